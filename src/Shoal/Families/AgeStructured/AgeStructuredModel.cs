using Shoal.Advice;
using Shoal.AgeStructured.Results;
using Shoal.AgeStructured.Setup;
using Shoal.Checks;
using Shoal.Data;
using Shoal.Numerics;

namespace Shoal.AgeStructured;

/// <summary>A statistical catch-at-age model in the form of ASAP 3, with its data. A model file or an ASAP file makes one.</summary>
public sealed record AgeStructuredModel
{
    // Within the model, years and ages are counted from 0, and a table is indexed by year and then by age. No array is ever changed.
    internal AgeStructuredModel(int firstYear, int firstAge, Biology biology)
    {
        FirstYear = firstYear;
        FirstAge = firstAge;
        Biology = biology;
    }

    /// <summary>The heading of the report.</summary>
    public string? Title
    {
        get => Common.Title;
        init => Common = Common with { Title = value };
    }

    /// <summary>Whether to keep ASAP's statistical errors, and so give its estimates. Otherwise they are corrected.</summary>
    public bool FollowsAsap { get; init; }

    /// <summary>The probability in each reported interval. The default is 0.95.</summary>
    public double Level
    {
        get => Common.Level;
        init => Common = Common with { Level = value };
    }

    /// <summary>The seed and, if its method is <see cref="SamplerMethod.Nuts"/>, how long to sample. Otherwise the fit is the maximum alone.</summary>
    public SamplerSettings Sampler
    {
        get => Common.Sampler;
        init => Common = Common with { Sampler = value };
    }

    /// <summary>How the fit is checked.</summary>
    public CheckSettings Checks
    {
        get => Common.Checks;
        init => Common = Common with { Checks = value };
    }

    /// <summary>How data are simulated from the fit.</summary>
    public SimulationSettings Simulation
    {
        get => Common.Simulation;
        init => Common = Common with { Simulation = value };
    }

    /// <summary>How the fit is carried forward.</summary>
    public ProjectionSettings Projection
    {
        get => Common.Projection;
        init => Common = Common with { Projection = value };
    }

    internal CommonSettings Common { get; init; } = new();

    internal int FirstYear { get; }

    /// <summary>The real age of recruits.</summary>
    internal int FirstAge { get; init; }

    internal int YearCount => Biology.Mortality.Length;

    internal int AgeCount => Biology.Mortality[0].Length;

    internal int LastYear => FirstYear + YearCount - 1;

    /// <summary>The real age of the plus group.</summary>
    internal int LastAge => FirstAge + AgeCount - 1;

    internal IEnumerable<int> YearIndices => Enumerable.Range(0, YearCount);

    internal IEnumerable<int> AgeIndices => Enumerable.Range(0, AgeCount);

    internal Series[] IndexSeries => [.. Indices.Select(index => new Series(index.Name, FirstYear, index.Data.Totals))];

    internal string? Unit { get; init; }

    internal Biology Biology { get; init; }

    internal Selectivity[] Curves { get; init; } = [];

    internal Fleet[] Fleets { get; init; } = [];

    internal Survey[] Indices { get; init; } = [];

    internal Recruitment Recruitment { get; init; } = new();

    internal FirstNumbers FirstNumbers { get; init; } = new();

    internal ReportedF ReportedF { get; init; } = new(default, FWeighting.None);

    /// <summary>A fleet's F above this is penalised.</summary>
    internal double MaxF { get; init; } = 5;

    /// <summary>Whether the objective has the likelihoods' constants.</summary>
    internal bool HasConstants { get; init; }

    /// <summary>A deterministic projection, with a step for each year after the data.</summary>
    internal ForecastStep[] Forecast { get; init; } = [];

    /// <summary>Whether the sample sizes of ages are reweighted by Francis's method until they settle.</summary>
    internal bool IteratesFrancis { get; init; }

    /// <summary>The number of restarts in the check for other optima.</summary>
    internal int Jitters { get; init; } = 50;

    internal AgeSimulation Truth { get; init; } = new();

    /// <summary>What a reader of any result should know about the data.</summary>
    internal Message[] Caveats { get; init; } = [];

    /// <summary>Fits the model. Look at <see cref="AgeStructuredFit.Converged"/> before using the result.</summary>
    /// <exception cref="InputException">The settings are impossible, or contradict each other or the data.</exception>
    public AgeStructuredFit Fit(RunOptions? options = null) =>
        AgeFitter.Fit(new AgeProblem(this), options ?? new RunOptions());

    /// <summary>The same model with every input cut to its first years.</summary>
    internal AgeStructuredModel Until(int lastYear) => Lasting(lastYear).Keeping(index => index.Data.Years.Any());

    /// <summary>The same with all its indices. Any years past its own are like its last, with their totals to come.</summary>
    internal AgeStructuredModel Lasting(int lastYear)
    {
        int count = lastYear - FirstYear + 1;
        return this with
        {
            Biology = Biology.Lasting(count),
            Fleets = [.. Fleets.Select(fleet => fleet.Lasting(count))],
            Indices = [.. Indices.Select(index => index with { Data = index.Data.Lasting(count) })],
            Recruitment = Recruitment with { Cvs = Recruitment.Cvs.Lasting(count) },
            Forecast = [],
        };
    }

    /// <summary>The seed of the random draws that are made for one purpose.</summary>
    internal long SeedFor(string purpose) => RandomStream.SeedOf(Sampler.Seed, purpose);

    /// <summary>The places of some years, or with null of all.</summary>
    internal int[] PlacesOf(YearRange? years) => YearIndices.ToArray()[years?.Within(FirstYear, YearCount) ?? ..];

    internal double DirectedLandings(int year) =>
        Fleets.Where(fleet => fleet.IsDirected).Sum(fleet => fleet.Landings.Totals[year]);

    internal bool IsFleetCurve(int curve) => Fleets.Any(fleet => fleet.Curves.Contains(curve));

    /// <summary>The same model with only some of its indices. The curves that only the others used are no longer estimated.</summary>
    internal AgeStructuredModel Keeping(Func<Survey, bool> keeps)
    {
        Survey[] kept = [.. Indices.Where(keeps)];
        return this with
        {
            Indices = kept,
            Curves = [.. Curves.Select((curve, c) => IsIdle(c) ? curve.WithParameters(Fixed) : curve)],
        };

        bool IsIdle(int c) =>
            Indices.Any(index => index.Curve == c) && !kept.Any(index => index.Curve == c) && !IsFleetCurve(c);

        static Guess Fixed(Guess guess, int _) => guess.FixedAt(guess.OrStart(1).Value);
    }

    /// <summary>The same model with each series of observations changed.</summary>
    internal AgeStructuredModel WithData(Func<SeriesKind, string, Observations, Observations> change) =>
        this with
        {
            Fleets =
            [
                .. Fleets.Select(fleet =>
                    fleet with
                    {
                        Landings = change(SeriesKind.Catch, fleet.Name, fleet.Landings),
                        Discards = change(SeriesKind.Discard, fleet.Name, fleet.Discards),
                    }
                ),
            ],
            Indices =
            [
                .. Indices.Select(index => index with { Data = change(SeriesKind.Index, index.Name, index.Data) }),
            ],
        };
}
