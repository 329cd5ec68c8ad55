using Shoal.Cpue.Formulas;
using Shoal.Cpue.Setup;
using Shoal.Numerics.Statistics;
using Shoal.Numerics.Vectors;

namespace Shoal.Cpue.Results;

/// <summary>CPUE, or the odds of a catch, at one value of a column, as a multiple of its geometric mean over the records.</summary>
/// <param name="X">The value, or for a factor its place from 0.</param>
/// <param name="Label">The value in words.</param>
/// <param name="Ratio">The multiple.</param>
internal sealed record EffectPoint(double X, string Label, Interval Ratio)
{
    public DataPoint Place => new(X, Ratio.Estimate);
}

/// <summary>What a column does to a part, through all the terms that have it.</summary>
/// <param name="Part">The part.</param>
/// <param name="Column">The column, or a random intercept.</param>
/// <param name="IsFactor">Whether its values are levels.</param>
/// <param name="By">A column that it interacts with.</param>
/// <param name="Lines">One for each of some values of that, or just one.</param>
internal sealed record Effect(
    Part Part,
    string Column,
    bool IsFactor,
    string? By,
    (string Level, EffectPoint[] Points)[] Lines
);

/// <summary>Works out effects by giving every record each value of a column in turn, so that they depend on no baseline.</summary>
internal sealed class Effects(Part part)
{
    private const int Sample = 1000;
    private const int Steps = 40;
    private const int MostLines = 8;

    private readonly PartDesign _design = part.Design;

    /// <summary>The records over which effects are averaged. Those at a separated level would make the mean infinite.</summary>
    private readonly Frame _ordinary = part.Design.Records.Take(part.FiniteRecords());

    /// <summary>Of each column, of each pair that interacts, and of each random intercept. The year's is left to the index, unless there are two parts.</summary>
    public IEnumerable<Effect> All() =>
        [
            .. from column in _design.Formula.Terms.SelectMany(term => term.Columns).Distinct()
            where column != _design.Problem.Year || _design.Problem.IsDelta
            select Of(column, null),
            .. from pair in _design
                .Formula.Terms.Select(term => term.Columns)
                .Where(columns => columns.Length == 2)
                .DistinctBy(columns => string.Join('\n', columns.Order()))
            let ordered = pair.OrderBy(column => column != _design.Problem.Year)
                .ThenByDescending(column => ValuesOf(column).Length)
                .ToArray()
            select Of(ordered[0], ordered[1]),
            .. _design.Random.Select(OfRandom),
        ];

    private bool IsFactor(string column) =>
        _design.Formula.Terms.Any(term => term.Variables.Any(variable => variable.FactorColumn == column));

    private double[] ValuesOf(string name, int steps = Steps)
    {
        LogbookColumn column = _design.Records[name];
        double[] distinct =
            IsFactor(name) || column.Values.Distinct().Take(steps + 1).Count() <= steps
                ? column.Sorted(column.Values)
                : [];
        (double low, double high) = Columns.Range(column.Values);
        return distinct.Length > 0 ? distinct
            : steps < Steps ? Ordering.Quantiles(column.Values, 0.1, 0.5, 0.9)
            : [.. Enumerable.Range(0, steps + 1).Select(k => double.Lerp(low, high, (double)k / steps))];
    }

    private Effect Of(string column, string? other)
    {
        Frame sample = _ordinary.Take([.. Ordering.Thinned(_ordinary.Count, Sample)]);
        double[] centre = MeanRow(_ordinary);
        double[] values = ValuesOf(column);
        bool isFactor = IsFactor(column) && column != _design.Problem.Year;
        if (other is null)
        {
            return new(part, column, isFactor, null, [("", Line(sample))]);
        }

        double[] levels = ValuesOf(other, 3);
        IEnumerable<double> shown = Ordering.Thinned(levels.Length, MostLines).Select(place => levels[place]);
        return new(
            part,
            column,
            isFactor,
            other,
            [.. shown.Select(level => (Label(other, level), Line(sample.With(other, level))))]
        );

        EffectPoint[] Line(Frame frame) =>
            [
                .. values
                    .Select((value, k) => Point(frame, value, k))
                    .Where(point => double.IsFinite(point.Ratio.Estimate)),
            ];

        EffectPoint Point(Frame frame, double value, int place)
        {
            double[] contrast = MeanRow(frame.With(column, value));
            Columns.Combine(1, contrast, -1, centre, 0, contrast);
            double log = Columns.Dot(contrast, part.Coefficients);
            double se = Math.Sqrt(Math.Max(0, part.Covariances([contrast])[0][0]));
            var ratio = Interval.LogNormal(Math.Exp(log), se, _design.Problem.Model.Level);
            return new(isFactor ? place : value, _design.Records[column].LabelOf(value), ratio);
        }

        double[] MeanRow(Frame frame) =>
            _design
                .Matrix.Rows(frame, term => term.Columns.Contains(column) || term.Columns.Contains(other))
                .ColumnMeans();
    }

    private string Label(string column, double value) =>
        IsFactor(column) ? _design.Records[column].LabelOf(value) : Wording.Number(value);

    private Effect OfRandom(RandomIntercept random, int g)
    {
        IEnumerable<EffectPoint> points = part.RandomEffects(g)
            .Zip(random.Names)
            .OrderBy(level => level.First)
            .Select((level, k) => new EffectPoint(k, level.Second, new(Math.Exp(level.First), double.NaN, double.NaN)));
        return new(part, random.Label, true, null, [("", [.. points])]);
    }
}
