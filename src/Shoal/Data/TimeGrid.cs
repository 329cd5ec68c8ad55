namespace Shoal.Data;

/// <summary>The times at which the stock has a state: points 0 to <paramref name="Steps"/>, with so many in each year.</summary>
internal sealed record TimeGrid(double Start, int PerYear, int Steps)
{
    public double Step => 1.0 / PerYear;

    private double Slack => TimedValue.Moment * PerYear;

    public double this[int point] => Start + ((double)point / PerYear);

    /// <summary>The earlier point wins a tie.</summary>
    public int Nearest(double time) => Math.Clamp((int)Math.Ceiling(Place(time) - 0.5 - Slack), 0, Steps);

    public int AtOrBefore(double time) => Math.Clamp((int)Math.Floor(Place(time) + Slack), 0, Steps);

    public int AtOrAfter(double time) => Math.Clamp((int)Math.Ceiling(Place(time) - Slack), 0, Steps);

    public bool Has(double time) => Math.Abs(this[Nearest(time)] - time) < TimedValue.Moment;

    /// <summary>The place of a point within its calendar year, from 0.</summary>
    public int InYear(int point) => (int)Math.Floor(((this[point] - TimedValue.YearOf(this[point])) * PerYear) + Slack);

    /// <summary>The points whose steps make up an interval, each with the share of its step that lies within that.</summary>
    /// <param name="start">Its start.</param>
    /// <param name="to">Its end.</param>
    /// <param name="isWhole">True to take the whole step of each point within the interval, as SPiCT does.</param>
    public (int Point, double Share)[] Over(double start, double to, bool isWhole = false) =>
        [
            .. from point in Enumerable.Range(0, AtOrAfter(to)).Skip(isWhole ? AtOrAfter(start) : AtOrBefore(start))
            let share = Math.Min(point + 1, Place(to)) - Math.Max(point, Place(start))
            select (point, isWhole || share > 1 - (2 * Slack) ? 1 : share),
        ];

    private double Place(double time) => (time - Start) * PerYear;
}
