using System.Text.Json.Nodes;
using Shoal.Advice;
using Shoal.AgeStructured.Checks;
using Shoal.AgeStructured.Dynamics;
using Shoal.AgeStructured.Results;
using Shoal.AgeStructured.Sections;
using Shoal.AgeStructured.Setup;
using Shoal.AgeStructured.Simulation;
using Shoal.Checks;
using Shoal.Data;
using Shoal.Experiments;
using Shoal.Fits;
using Shoal.Loops;
using Shoal.Numerics;
using Shoal.Numerics.Sampling;
using static Shoal.Quantities.QuantityNames;

namespace Shoal.AgeStructured;

// What the shared machinery asks of an age-structured fit.
public sealed partial class AgeStructuredFit : IRefittable, ISimulable, IProjectable, IOperatingModel, IHasOptimum
{
    /// <summary>Normal scores of equal probability, which stand in for draws.</summary>
    private static readonly Lazy<double[]> Scores = new(() =>
        Arrays.Tabulate(2000, i => Special.NormalQuantile((i + 0.5) / 2000))
    );

    IAssessment IHasStatus.Model => new AgeAssessment(Model, Maximum.Problem);

    IReadOnlyList<Message> IFit.Warnings => _warnings.Value;

    Message IFit.Failure => Failures[0];

    Message IFit.Description => Say($"Age-structured model, {AgeSummary.Size(Model)}");

    Headline IFit.Headline => StatusSummary.Headline(this, AgeSummary.AgainstProxy(this));

    Message IFit.Fitting => AgeSummary.Fitting(this);

    FitStatistics IFit.Statistics => AgeStatistics.Of(this);

    /// <summary>The checks are made at the maximum, even if the posterior was sampled.</summary>
    IFit IFit.Checked => Draws is null ? this : new AgeStructuredFit(Maximum) { Sampled = this };

    SamplerRun? IEstimates.Chains => Draws;

    IReadOnlyDictionary<string, Estimate> IEstimates.AtMaximum => Quantities;

    IEnumerable<string> IEstimates.Compared => [.. Outputs.Core.Union(Targets.Scalars), .. Outputs.Points[1..]];

    IEnumerable<YearEstimate> IEstimates.ComparedYears =>
        Outputs.CoreYearly.Append(BOverK).Union(Targets.Ratios).SelectMany(name => Years.Over(name));

    (double[] Biomass, double[] Fishing) IHasStatus.LastStatus => Status;

    StatusBasis IHasStatus.Basis => AgeBasis.Of(Maximum);

    IEnumerable<(Message Label, string Name)> IHasStatus.KeyQuantities => AgeSummary.KeyQuantities(Model);

    Message IHasStatus.StatusNote => Say($"B is spawning biomass. {AgeSummary.Fitting(this)}");

    (string Name, double Level)[] IHasStatus.Trajectories =>
        [
            (Ssb, Maximum[Targets.B]),
            (FReport, Maximum[AgeNames.Reported(Targets.F)]),
            (Recruits, Maximum[AgeNames.R0]),
            (January, double.NaN),
            .. Model.Common.Points == ReferencePoints.Usual ? [] : Targets.Ratios.Select(ratio => (ratio, 1.0)),
        ];

    Message IHasStatus.TrajectoryNote =>
        Say(
            $"The dashed levels are {(Model.Common.Points.IsMsy ? "SSBmsy" : Model.Common.Points.BLabel)}, {Model.Common.Points.FLabel} as a reported F, and R0. F is the mean over ages {Spans(Model.ReportedF.Ages.Ages.Select(age => Model.FirstAge + age))}, "
                + $"recruits are of age {Model.FirstAge}, and biomass is that of all ages on January 1."
        );

    IEnumerable<FittedSeries> IHasResiduals.FittedSeries =>
        [
            .. FittedSeries.IndicesOf(this),
            .. Maximum.Problem.Series.Where(series => series.Kind != SeriesKind.Index).Select(FittedCatch),
        ];

    /// <summary>This is the name that was released.</summary>
    string IHasResiduals.IndexFigureName => "index-fit";

    bool IProjectable.HasFuture => Maximum.Converged;

    OptimumFacts IHasOptimum.Optimum =>
        new(
            (Sampled ?? this).Failures.FirstOrDefault(),
            (Maximum.Best.Slope, Search.GradientLimit, string.Concat(Maximum.NamesOf([Maximum.Best.Steepest]))),
            Maximum.Delta.IsMaximum ? [.. Maximum.NamesOf(Maximum.Uninformed)] : null,
            [.. Maximum.NamesOf(Maximum.OnBounds)],
            Model.Jitters,
            (AgeNames.LastSsb, WithUnit(Say("Last SSB"), Model.Unit), Maximum[AgeNames.LastSsb])
        );

    Restart IHasOptimum.Restart(int number)
    {
        var search = new Search(Maximum.Problem);
        Numerics.Optimising.Optimum optimum = search.Jittered(new RandomStream(Model.SeedFor("jitter"), number));
        search.Kernel.Terms(optimum.Position);
        return new(
            Maximum.Best.LogDensity - optimum.LogDensity,
            optimum.Slope <= Search.GradientLimit,
            search.Kernel.History.LastSsb
        );
    }

    IEnumerable<Section?> IFit.Sections() => new AgeSections(this).All();

    IEnumerable<Block?> IFit.Printout() => [new Paragraph(AgeSummary.Shape(this))];

    IEnumerable<Table> IFit.Tables(bool hasReport) => AgeTables.Of(this);

    JsonObject IFit.Summary() => AgeStatistics.Summary(this);

    double IEstimates.StandardError(string quantity) => Maximum.Error(Maximum.IndexOf(quantity));

    double[] IHasStatus.Draws(string quantity, int? year)
    {
        int output = year is int given
            ? Maximum.Outputs.YearlyAt(quantity) + given - Model.FirstYear
            : Maximum.IndexOf(quantity);
        double value = Maximum.Delta.Values[output];
        double se = Maximum.Error(output);
        return Draws?.Columns[output]
            ?? Array.ConvertAll(Scores.Value, z => se > 0 ? value * Math.Exp(z * se / value) : value);
    }

    Message? IFit.Data =>
        Compositions.Length == 0
            ? null
            : Say(
                $"There are {Count(Compositions.Sum(one => one.Samples.Length), "sample")} of ages, from {List(Compositions.Select(one => one.Series.Label))}."
            );

    IEnumerable<Block?> IFit.Methods() => AgeMethods.Of(this);

    /// <summary>Without a posterior, they are from the normal approximation to the logarithms of those that the data inform.</summary>
    IEnumerable<YearDraws> IHasStatus.DrawsByYear()
    {
        const int Count = 2000;
        (string Name, int Year, int Output)[] all =
        [
            .. from name in Outputs.CoreYearly.Append(BOverK).Union(Targets.Ratios)
            from y in Model.YearIndices
            let output = Maximum.Outputs.YearlyAt(name) + y
            where Draws is not null || (Maximum.Delta.IsMaximum && double.IsFinite(Maximum.Error(output)))
            select (name, Model.FirstYear + y, output),
        ];
        Func<RandomStream, double[]>? draw =
            Draws is null && all.Length > 0 ? Maximum.Drawing(Array.ConvertAll(all, one => one.Output)) : null;
        var random = new RandomStream(Model.SeedFor("years"));
        double[][] rows = draw is null ? [] : Arrays.Tabulate(Count, _ => draw(random));
        return all.Select(
            (one, i) =>
                new YearDraws(
                    null,
                    one.Year,
                    one.Name,
                    Draws?.Columns[one.Output] ?? Array.ConvertAll(rows, row => row[i])
                )
        );
    }

    ITruth IOperatingModel.Truth(LoopSettings settings) => new AgeTruth(this, settings);

    IReadOnlyList<Series> IHasResiduals.Indices => Model.IndexSeries;

    IEnumerable<int> IRefittable.ObservedYears => Enumerable.Range(Model.FirstYear, Model.YearCount);

    IEnumerable<YearEstimate> IEstimates.StockYears => AgeYears.OfStock(Maximum, Draws);

    IFuture IProjectable.Future(ProjectionSettings settings, int count) => new AgeFuture(this, settings, count);

    Interval IEstimates.Estimate(string quantity) => IntervalOf(quantity);

    Interval? IEstimates.Parameter(string name) =>
        Quantities.ContainsKey(name) ? IntervalOf(name)
        : AgeTables.Parameters(Maximum).Select(row => row.Cells).FirstOrDefault(cells => cells[0].Text?.English == name)
            is { } found
            ? Interval.LogNormal(new(found[1].Number, found[2].Number), Model.Level)
        : null;

    double IRefittable.Predict(string index, int year)
    {
        History history = Next ?? Maximum.History;
        return
            Array.Find(ObservedSeries.AllOf(history.Model), series => series.Is(SeriesKind.Index, index)) is { } found
            ? history.Observe(found, year - Model.FirstYear).Total
            : double.NaN;
    }

    IRefittable IRefittable.Peeled(int lastYear, long seed, RunOptions options) => Peels.Of(Model, lastYear, options);

    IRefittable IRefittable.Without(string index, long seed, RunOptions options) =>
        AgeFitter.QuickFit(Model.Keeping(other => other.Name != index), options);

    IRefittable IRefittable.Refit(SimulatedData simulated, long seed, RunOptions options) =>
        new AgeStructuredFit(
            AgeFitter.Refit(new AgeProblem(AgeAssessment.Observed(simulated.Model)), Maximum, options.Cancellation)
        );

    private FittedSeries FittedCatch(ObservedSeries series)
    {
        Message axis = WithUnit(Sense("Weight", "Weight of fish"), Model.Unit);
        return FittedSeries.Of(this, series.Name, axis, AgeYears.NameOf(series.Kind, "")) with
        {
            Name = series.Label,
            IsCatch = true,
        };
    }
}
