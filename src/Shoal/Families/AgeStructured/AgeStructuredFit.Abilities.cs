using System.Text.Json.Nodes;
using Shoal.Advice;
using Shoal.AgeStructured.Checks;
using Shoal.AgeStructured.Dynamics;
using Shoal.AgeStructured.Results;
using Shoal.AgeStructured.Sections;
using Shoal.AgeStructured.Setup;
using Shoal.AgeStructured.Simulation;
using Shoal.Data;
using Shoal.Experiments;
using Shoal.Fits;
using Shoal.Loops;
using Shoal.Numerics;
using Shoal.Numerics.Sampling;
using static Shoal.Quantities.QuantityNames;

namespace Shoal.AgeStructured;

// What the shared machinery asks of an age-structured fit.
public sealed partial class AgeStructuredFit : IRefittable, ISimulable, IProjectable, IOperatingModel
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

    IEnumerable<string> IEstimates.Compared => [.. Outputs.Core, .. Outputs.Points[1..]];

    IEnumerable<YearEstimate> IEstimates.ComparedYears =>
        Outputs.CoreYearly.Append(BOverK).SelectMany(name => Years.Over(name));

    (double[] Biomass, double[] Fishing) IHasStatus.LastStatus => Status;

    StatusBasis IHasStatus.Basis => AgeBasis.Of(Maximum);

    IEnumerable<(Message Label, string Name)> IHasStatus.KeyQuantities => AgeSummary.KeyQuantities(Model);

    Message IHasStatus.StatusNote => Say($"B is spawning biomass. {AgeSummary.Fitting(this)}");

    (string Name, double Level)[] IHasStatus.Trajectories =>
        [
            (Ssb, Maximum[Bmsy]),
            (FReport, Maximum[AgeNames.Reported(Fmsy)]),
            (Recruits, Maximum[AgeNames.R0]),
            (January, double.NaN),
        ];

    Message IHasStatus.TrajectoryNote =>
        Say(
            $"The dashed levels are SSBmsy, Fmsy as a reported F, and R0. F is the mean over ages {Spans(Model.ReportedF.Ages.Ages.Select(age => Model.FirstAge + age))}, "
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

    IEnumerable<Section?> IFit.Sections() => new AgeSections(this).All();

    IEnumerable<Block?> IFit.Printout() => [new Paragraph(AgeSummary.Shape(this))];

    IEnumerable<Table> IFit.Tables(bool hasReport) => AgeTables.Of(this);

    JsonObject IFit.Summary() => AgeStatistics.Summary(this);

    double IEstimates.StandardError(string quantity) => Maximum.Error(Maximum.IndexOf(quantity));

    double[] IHasStatus.Draws(string quantity, int? year)
    {
        int output = year is int given
            ? Maximum.Outputs.YearlyAt(Array.IndexOf(Outputs.CoreYearly, quantity)) + given - Model.FirstYear
            : Maximum.IndexOf(quantity);
        double value = Maximum.Delta.Values[output];
        double se = Maximum.Error(output);
        return Draws?.Columns[output]
            ?? Array.ConvertAll(Scores.Value, z => se > 0 ? value * Math.Exp(z * se / value) : value);
    }

    ITruth IOperatingModel.Truth(LoopSettings settings) => new AgeTruth(this, settings);

    IReadOnlyList<Series> IHasResiduals.Indices => Model.IndexSeries;

    IEnumerable<int> IRefittable.ObservedYears => Enumerable.Range(Model.FirstYear, Model.YearCount);

    IEnumerable<YearEstimate> IEstimates.StockYears => AgeYears.OfStock(Maximum, Draws);

    IFuture IProjectable.Future(ProjectionSettings settings, int count) => new AgeFuture(this, settings, count);

    Interval IEstimates.Estimate(string quantity) => IntervalOf(quantity);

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
