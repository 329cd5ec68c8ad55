using Shoal.Cpue.Results;
using Shoal.Cpue.Sections;
using Shoal.Cpue.Setup;
using Shoal.Data;
using Shoal.Numerics;
using Shoal.Numerics.Regression;

namespace Shoal.Cpue;

/// <summary>A fitted <see cref="CpueModel"/>, and its index.</summary>
public sealed class CpueFit : Result, IGivesIndex
{
    internal const string IndexQuantity = "index";
    internal const string ScaledQuantity = "index_scaled";
    internal const string NominalQuantity = "nominal";
    internal const string LastIndex = "index_scaled_last";

    private readonly Lazy<Message[]> _warnings;

    internal CpueFit(CpueProblem problem, Part[] parts, YearlyIndex yearly, RunOptions options)
    {
        Problem = problem;
        Parts = parts;
        Yearly = yearly;
        Options = options;
        Dictionary<int, int> places = yearly.Years.Index().ToDictionary(year => year.Item, year => year.Index);
        Index = Series.Correlated(
            Model.IndexName,
            problem.Years[0],
            Enumerable
                .Range(problem.Years[0], problem.Years[^1] - problem.Years[0] + 1)
                .Select(year => places.TryGetValue(year, out int t) ? yearly.Values[t] : double.NaN),
            (year, other) => yearly.Covariance[places[year]][places[other]]
        );
        IEnumerable<(string Name, Measured Value)> coefficients = parts
            .Reverse()
            .SelectMany(part => part.Reported().Select(entry => ($"{part.Prefix}beta[{entry.Name}]", entry.Value)));
        Quantities = new OrderedDictionary<string, Estimate>(
            Spreads
                .Concat(coefficients)
                .DistinctBy(entry => entry.Name)
                .Select(entry => KeyValuePair.Create(entry.Name, new Estimate(entry.Value.Value, entry.Value.Se)))
        );
        LogLikelihood = parts.Sum(part => part.Fit.LogLikelihood + part.Jacobian);
        ParameterCount = parts.Sum(part => part.ParameterCount);
        Years = [.. CpueYears.Of(problem, yearly)];

        _warnings = new(() => [.. CpueWarnings.Of(this)]);
    }

    /// <summary>The model that was fitted.</summary>
    public CpueModel Model => Problem.Model;

    /// <summary>Whether the maximum of the likelihood was found. If not, the first warning says so.</summary>
    public bool Converged => Parts.All(part => part.Fit.Converged);

    /// <summary>What a reader of the results should know.</summary>
    public IReadOnlyList<string> Warnings => _warnings.Value.In(Language.English);

    /// <summary>The index with the covariance of its logarithms, which a production model that is given it will use.</summary>
    public Series Index { get; }

    /// <summary>The rows of years.csv: "index", "index_scaled", "nominal", "records" and "share_positive".</summary>
    public IReadOnlyList<YearEstimate> Years { get; }

    /// <summary>Such as "sigma", "range", "nugget", "sd[vessel]", "beta[lat]" and "presence_beta[lat]".</summary>
    public IReadOnlyDictionary<string, Estimate> Quantities { get; }

    /// <summary>Of the CPUE itself, whatever the family.</summary>
    public double LogLikelihood { get; }

    /// <summary>Akaike's criterion, on the same scale for every family. That of a REML fit compares only with others of the same fixed effects.</summary>
    public double Aic => 2 * (ParameterCount - LogLikelihood);

    /// <summary>The number of records that were left out, by cause.</summary>
    public IReadOnlyDictionary<string, int> Excluded =>
        new OrderedDictionary<string, int>(
            ExcludedByCause.Select(cause => KeyValuePair.Create(cause.Key.English, cause.Value))
        );

    internal IEnumerable<KeyValuePair<Message, int>> ExcludedByCause =>
        Problem.Excluded.AggregateBy(cause => cause.Cause, 0, (sum, cause) => sum + cause.Rows.Length);

    internal CpueProblem Problem { get; }

    /// <summary>Any presence part, and then the other.</summary>
    internal Part[] Parts { get; }

    internal YearlyIndex Yearly { get; }

    /// <summary>The residuals of the last part.</summary>
    internal Residuals Residuals => Parts[^1].Residuals;

    /// <summary>The parameters that are not coefficients, with those of the last part first.</summary>
    internal IEnumerable<(string Name, Measured Value)> Spreads => Parts.Reverse().SelectMany(part => part.Spreads);

    // The diagnostics are each worked out once, when they are first wanted.
    internal Effect[] Effects => field ??= [.. Parts.Reverse().SelectMany(part => new Effects(part).All())];
    internal TermInfluence[] Influences => field ??= [.. Parts.Reverse().SelectMany(TermInfluence.AllOf)];
    internal Step[] Steps => field ??= Step.AllOf(this);

    internal Screens.DataScreen Screen => field ??= new LogbookScreen(Problem).Run();

    internal RunOptions Options { get; }

    internal int ParameterCount { get; }

    internal double Bic => (ParameterCount * Math.Log(Problem.Values.Length)) - (2 * LogLikelihood);

    internal override IFindings Findings => new Fits.FitFindings(this);

    IEnumerable<Block?> IFit.Methods() => CpueMethods.Of(Problem);

    Message IFit.Data => CpueMethods.Records(Problem);

    IModel IFit.Model => new Standardisation(Problem);

    IReadOnlyList<Message> IFit.Warnings => _warnings.Value;

    Message IFit.Description =>
        Say($"A {Problem.Family} model of {Count(Problem.Rows.Length, "record")}, {Spans(Problem.Years)}");

    Headline IFit.Headline =>
        new(CpueSummary.Sentence(this), Converged ? Tone.Neutral : Tone.Unusable) { Id = "status" };

    Experiments.FitStatistics IFit.Statistics => CpueStatistics.Of(this);

    IReadOnlyDictionary<string, Estimate> IEstimates.AtMaximum => Quantities;

    IEnumerable<string> IEstimates.Compared => Spreads.Select(entry => entry.Name).Prepend(LastIndex);

    IEnumerable<YearEstimate> IEstimates.ComparedYears =>
        StandardisationFamily.Instance.ComparedByYear.SelectMany(name => this.Over(name));

    Message? IGivesIndex.Refusal =>
        !Converged ? Say("did not converge")
        : Problem.Terms.Any(term => term.Columns.Contains(Problem.Year)) ? null
        : Say("has no term for the year, so its index says nothing of the stock");

    IEnumerable<Message> IGivesIndex.Remarks =>
        [
            Say($"a {Problem.Family} model of {Count(Problem.Rows.Length, "record")}"),
            .. CpueSummary.Method(this) is { } method ? [method] : Array.Empty<Message>(),
        ];

    private YearEstimate Last => this.Over(ScaledQuantity)[^1];

    Interval IEstimates.Estimate(string quantity) =>
        quantity == LastIndex ? Last.Interval : Interval.LogNormal(Quantities[quantity], Model.Level);

    double IEstimates.StandardError(string quantity) => quantity == LastIndex ? Last.Se : Quantities[quantity].Se;

    IEnumerable<Section?> IFit.Sections() => Sections.CpueSections.Of(this);

    IEnumerable<Block?> IFit.Printout() =>
        [
            CpueSummary.Years(this),
            CpueSummary.Spreads(this),
            new Paragraph(CpueSummary.Criterion(this)),
            new Paragraph(CpueSummary.Approximation(this)),
        ];

    IEnumerable<Table> IFit.Tables(bool hasReport) => CpueTables.Of(this, withSteps: hasReport);

    System.Text.Json.Nodes.JsonObject IFit.Summary() => CpueStatistics.Summary(this);
}
