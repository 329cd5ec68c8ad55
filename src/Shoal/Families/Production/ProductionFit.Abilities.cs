using System.Text.Json.Nodes;
using Shoal.Advice;
using Shoal.Data;
using Shoal.Experiments;
using Shoal.Loops;
using Shoal.Numerics;
using Shoal.Numerics.Sampling;
using Shoal.Production.Checks;
using Shoal.Production.Results;
using Shoal.Production.Sections;
using Shoal.Production.Setup;
using Shoal.Production.Simulation;
using static Shoal.Quantities.QuantityNames;

namespace Shoal.Production;

// What the shared machinery asks of a production model's fit.
public sealed partial class ProductionFit : IRefittable, IHasChains, ISimulable, IProjectable, IOperatingModel
{
    IAssessment IHasStatus.Model => new ProductionAssessment(Model, Problem);

    IReadOnlyList<Message> IFit.Warnings => Cautions.Value;

    Message IFit.Description =>
        Say(
            $"{ModelWords.Title(Model.Curve!.Value)} production model, {(Problem.HasProcessError ? Say("state-space") : Say("observation error only"))}, "
                + $"{Model.Data.FirstYear}–{Model.Data.LastYear}"
        );

    Message IFit.Fitting => ConvergenceMessages.Sampling(this);

    FitStatistics IFit.Statistics => ProductionStatistics.Of(this);

    IReadOnlyDictionary<string, PosteriorSummary> IEstimates.Posterior => Quantities;

    SamplerRun IEstimates.Chains => Draws.Run;

    IEnumerable<KeyValuePair<string, PosteriorSummary>> IEstimates.DrawColumns =>
        Criteria is null ? Quantities : Quantities.Append(new("deviance", Criteria.Deviance));

    IEnumerable<string> IEstimates.Compared =>
        Quantities.Keys.Union(Problem.Stocks.Select(stock => stock.Own(BmsyOverK)));

    IEnumerable<KeyValuePair<string, PosteriorSummary>> IHasChains.Monitored => Draws.Monitored;

    IEnumerable<string> IHasChains.Parameters => Draws.Layout.Quantities.Estimated.Select(prior => prior.Name);

    StatusBasis IHasStatus.Basis => ProductionBasis.Of(Draws);

    Message IHasStatus.StatusNote =>
        Sentences(ConnectionSummary.Assumptions(Problem), ConvergenceMessages.Sampling(this));

    (string Name, double Level)[] IHasStatus.Trajectories =>
        [
            (B, Quantities[Targets.B].Median),
            (F, Quantities[Targets.F].Median),
            (Targets.BRatio, 1),
            (Targets.FRatio, 1),
            (
                BOverK,
                Numerics.Statistics.Ordering.Quantiles(
                    [.. Draws[Targets.B].Zip(Draws[K], (target, k) => target / k)],
                    0.5
                )[0]
            ),
            (CatchOverMsy, Model.Common.Points.IsMsy ? 1 : double.NaN),
        ];

    /// <summary>JABBA's count, whatever is fixed.</summary>
    int IHasResiduals.RmseParameters =>
        5
        + Problem.Indices.DistinctBy(index => index.Scale).Count()
        + Problem.Indices.DistinctBy(index => index.Variance).Count();

    private ProductionProblem Problem => Draws.Problem;

    private TargetNames Targets => Model.Common.Points.Names;

    IEnumerable<Block?> IFit.Methods() => ProductionMethods.Of(Problem);

    IEnumerable<YearDraws> IHasStatus.DrawsByYear() =>
        from row in Years
        where row.Series is null
        select new YearDraws(
            row.Stock,
            row.Year,
            row.Quantity,
            Draws.Yearly(
                row.Quantity,
                Array.Find(Problem.Stocks, stock => Problem.IsConnected && stock.Name == row.Stock),
                row.Year - Model.Data.FirstYear
            )
        );

    IEnumerable<Section?> IFit.Sections() => ProductionSections.Of(this);

    IEnumerable<Block?> IFit.Printout() =>
        [
            Problem.IsConnected ? ConnectionSummary.Table(Draws) : null,
            new Paragraph(ConnectionSummary.Assumptions(Problem)),
        ];

    JsonObject IFit.Summary() => ProductionStatistics.Summary(this);

    double[] IHasStatus.Draws(string quantity, int? year) =>
        year is int given ? Draws.Yearly(quantity, null, given - Model.Data.FirstYear)
        : Array.Find(Problem.Stocks, stock => stock.Own(BmsyOverK) == quantity) is { } own ? Draws.BmsyOverK(own)
        : Draws[quantity];

    IReadOnlyDictionary<string, double[]> IHasResiduals.OneStepResiduals() => OneStepAhead.Residuals(Draws);

    ITruth IOperatingModel.Truth(LoopSettings settings) => new ProductionTruth(Draws, settings);

    IRefittable IRefittable.Peeled(int lastYear, long seed, RunOptions options)
    {
        DepletionPrior[] kept =
        [
            .. Model.Depletion.Where(prior => prior.Year <= lastYear || !Model.Checks.PeelDepletion),
        ];
        return Refit(Model with { Data = Model.Data.Until(lastYear), Depletion = kept }, seed, options);
    }

    Message? IRefittable.PeelDoubt(int lastYear) =>
        !Model.Checks.PeelDepletion && Model.Depletion.Any(prior => prior.Year > lastYear)
            ? Say(
                "The peels keep a depletion prior on a year after their data, which can hide a pattern; checks.peel_depletion removes it."
            )
            : null;

    IRefittable IRefittable.Without(string index, long seed, RunOptions options) =>
        Refit(
            Model with
            {
                Data = Model.Data.Without(index),
                Sampler = Model.Sampler with { IsRough = true },
            },
            seed,
            options
        );

    IReadOnlyList<Series> IHasResiduals.Indices => [.. Problem.Indices.Select(index => index.Series)];

    IReadOnlyList<Series> IHasResiduals.Auxiliary =>
        [
            .. Problem.Auxiliary.Select(used =>
                used.Series.With(year => used.Years.Contains(year) ? used.Series[year] : double.NaN)
            ),
        ];

    /// <summary>A peel must end before a year that has a status, so an index value after the last catch is peeled with that catch's year.</summary>
    IEnumerable<int> IRefittable.ObservedYears =>
        Problem
            .Observed.SelectMany(series => series.Years)
            .Select(year => Math.Min(year, Model.Data.LastYear))
            .Distinct()
            .Order();

    IFuture IProjectable.Future(ProjectionSettings settings, int count) =>
        new ProductionFuture(Draws, settings, count, Model.Sampler.Seed);

    double IRefittable.Predict(string index, int year)
    {
        if (Problem.Indices.FirstOrDefault(used => used.Name == index) is not { } series)
        {
            return double.NaN;
        }

        var column = new double[Draws.Count];
        Draws.Predict(series, year - Model.Data.FirstYear, column, new double[Draws.Count]);
        return Numerics.Statistics.Ordering.Quantiles(column, 0.5)[0];
    }

    IRefittable IRefittable.Refit(SimulatedData simulated, long seed, RunOptions options) =>
        Refit(
            Model with
            {
                Data = simulated.Data,
                Sampler = ProductionFitter.RoughSampler,
            },
            seed,
            options,
            withYears: false
        );

    /// <summary>A refit uses the method that this fit came to. Those of a model that has not converged cannot pass, so they are not run on.</summary>
    private ProductionFit Refit(ProductionModel model, long seed, RunOptions options, bool withYears = true)
    {
        SamplerSettings sampler = model.Sampler with
        {
            Seed = seed,
            Method = Draws.Run.Islands > 0 ? SamplerMethod.Smc : SamplerMethod.Nuts,
            MaxIterations = Math.Min(model.Sampler.MaxIterations, Converged ? int.MaxValue : 1000),
        };
        return ProductionFitter.Refit(
            new ProductionProblem(model with { Sampler = sampler }, Problem),
            options,
            withYears
        );
    }
}
