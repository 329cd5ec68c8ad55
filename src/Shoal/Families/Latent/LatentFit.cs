using System.Text.Json.Nodes;
using Shoal.Checks;
using Shoal.Experiments;
using Shoal.Numerics;
using Shoal.Numerics.Derivatives;
using Shoal.Numerics.Laplace;
using Shoal.Numerics.Sampling;
using Shoal.Numerics.Statistics;

namespace Shoal.Families.Latent;

/// <summary>
/// What the fits of all models on the Laplace engine share: estimates from the normal approximation or from a posterior, draws,
/// convergence and restarts. A family adds which quantities there are.
/// </summary>
/// <param name="problem">The model.</param>
/// <param name="maximum">The least of its objective.</param>
/// <param name="common">Its settings.</param>
internal abstract class LatentFit(LatentProblem problem, LaplaceFit maximum, CommonSettings common) : IEstimates
{
    /// <summary>The count of values that stand in for a posterior's draws.</summary>
    private const int Stand = 2000;

    /// <summary>Normal scores of equal probability, in two orders that are as good as independent.</summary>
    private static readonly Lazy<double[][]> Scores = new(() =>
        [
            .. new[] { 1, 1237 }.Select(stride =>
                Arrays.Tabulate(Stand, i => Special.NormalQuantile(((i * stride % Stand) + 0.5) / Stand))
            ),
        ]
    );

    /// <summary>The position and the variables of each draw of the posterior.</summary>
    private (double[], double[])[]? _draws;

    private (double[], double[])? _lastStatus;

    public LatentProblem Problem => problem;

    public LaplaceFit Maximum => maximum;

    /// <summary>How many starts the search took.</summary>
    public int Starts { get; init; } = 1;

    public SamplerRun? Chains { get; init; }

    /// <summary>Why the posterior cannot be used, if it was asked for and cannot.</summary>
    public Message? SamplingFailure { get; init; }

    public double Level => common.Level;

    public double Objective => -maximum.Best.LogDensity;

    public bool Converged => FailureOrNull is null;

    public IReadOnlyDictionary<string, Estimate> AtMaximum =>
        field ??= new OrderedDictionary<string, Estimate>(
            Laplace(Scalars).Select(row => KeyValuePair.Create(row.Quantity, new Estimate(row.Estimate, row.Se)))
        );

    public IReadOnlyDictionary<string, PosteriorSummary>? Posterior =>
        Chains is null
            ? null
            : field ??= new OrderedDictionary<string, PosteriorSummary>(
                Scalars.Items.Zip(Chains.Columns, (item, column) =>
                    KeyValuePair.Create(
                        item.Name,
                        new Summariser(Chains.Chains, Chains.DrawsPerChain).Summarise(
                            Array.ConvertAll(column, item.Natural)
                        )
                    )
                )
            );

    public abstract IReadOnlyList<YearEstimate> Years { get; }

    public Message Fitting =>
        Chains is { } run
            ? Say(
                $"The posterior has {Count(run.Chains * run.DrawsPerChain, "draw")}, with a largest R-hat of {Decimals(run.WorstRhat, 3)} and a least effective sample size of {Decimals(run.LeastEss, 0)}."
            )
            : Say(
                $"Laplace's objective is {Decimals(Objective, 4)}, with {Count(maximum.Box.Free.Length, "parameter")} and {Count(maximum.Model.IsEffect.Count(1), "random effect")}."
            );

    public bool HasFuture => problem.FailureOf(maximum) is null;

    /// <summary>Joint draws of the last biomass and F over their targets.</summary>
    public (double[] Biomass, double[] Fishing) LastStatus =>
        _lastStatus ??= Joint([LogOf(common.Points.Names.LastB), LogOf(common.Points.Names.LastF)], i =>
            Scores.Value[i]
        )
            is [var biomass, var fishing]
            ? (Array.ConvertAll(biomass, Math.Exp), Array.ConvertAll(fishing, Math.Exp))
            : default;

    public KobeProbabilities? Kobe =>
        double.IsNaN(LastStatus.Biomass[0] + LastStatus.Fishing[0])
            ? null
            : new(LastStatus.Biomass, LastStatus.Fishing, common.Points);

    protected CommonSettings Common => common;

    /// <summary>The quantities that have no year.</summary>
    protected abstract ReportedSet Scalars { get; }

    /// <summary>The reason for any failure to converge, and then the doubts about the search.</summary>
    protected IEnumerable<Message> SearchWarnings =>
        new[]
        {
            FailureOrNull,
            Starts > 1 && Converged
                ? Say(
                    $"The fit converged only from start number {Starts}. 'shoal check' shows whether other starts agree with it."
                )
                : null,
        }
            .OfType<Message>()
            .Concat(
                from parameter in problem.Uninformed(maximum).Concat(problem.OnBounds(maximum))
                where Converged
                select Sentences(
                    Say($"The data do not inform {parameter.Name}, so the intervals may be too narrow."),
                    LatentProblem.Advice(parameter)
                )
            );

    private Message? FailureOrNull =>
        problem.FailureOf(maximum) is { } failure
            ? Sentences(
                Starts > 1
                    ? Say($"The fit did not converge from any of {Count(Starts, "start")}.")
                    : Say("The fit did not converge."),
                failure
            )
            : SamplingFailure;

    public Interval Estimate(string quantity) =>
        Posterior is { } posterior ? Interval.Of(posterior[quantity], Level) : LaplaceEstimate(quantity);

    public Interval LaplaceEstimate(string quantity) =>
        IntervalOf(
            AtMaximum[quantity].Value,
            AtMaximum[quantity].Se,
            Array.Find(Scalars.Items, item => item.Name == quantity)!.IsSigned
        );

    /// <summary>The posterior's draws of a quantity, or values of equal probability from its normal approximation.</summary>
    public double[] Draws(string quantity, int? year = null)
    {
        Reported item = Array.Find((year is null ? Scalars : Yearly).Items, item =>
            item.Name == quantity && item.Year == (year ?? 0) && item.Series is null
        )!;
        return Array.ConvertAll(Joint([item.Value], i => Scores.Value[i])[0], item.Natural);
    }

    /// <summary>So many joint draws of a few logarithms, or other quantities. A posterior's own are taken evenly, and again if need be.</summary>
    public double[][] Draws(Expr[] quantities, int count, RandomStream random) =>
        Array.ConvertAll(Joint(quantities, _ => Arrays.Tabulate(count, _ => random.Normal())), all =>
            Arrays.Tabulate(count, i => all[count < all.Length ? (int)((long)i * all.Length / count) : i % all.Length])
        );

    public IEnumerable<YearDraws> DrawsByYear()
    {
        var set = new ReportedSet(Yearly.Items.Where(item => item.Series is null));
        double[][] columns = Chains is null
            ? maximum.Errors.ManyDraws(set.Formulas, Stand, new(RandomStream.SeedOf(common.Seed, "years")))
            : Sampled(set.Formulas);
        return set.Items.Zip(columns, (item, column) =>
            new YearDraws(null, item.Year, item.Name, Array.ConvertAll(column, item.Natural))
        );
    }

    /// <summary>Each quantity's estimate, standard error and interval.</summary>
    public YearEstimate[] Rows(ReportedSet set) =>
        Chains is null
            ? Laplace(set)
            :
            [
                .. set
                    .Items.Chunk(1000)
                    .SelectMany(some =>
                        some.Zip(Sampled(new(some.Select(item => item.Value))), (item, column) =>
                            YearEstimate.Of(
                                item.Name,
                                item.Series,
                                null,
                                item.Year,
                                Array.ConvertAll(column, item.Natural),
                                Level
                            )
                                is var row
                                ? RowOf(item, row.Se, row.Interval)
                                : null!
                        )
                    ),
            ];

    public IEnumerable<Block?> Printout() => [Chains is null ? null : new Paragraph(LatentSampling.Sentence(this))];

    public JsonObject Summary() =>
        new()
        {
            ["objective"] = Json.Numbers(("total", Objective), ("parameter_priors", maximum.ParameterCosts)),
            ["parameters"] = maximum.Box.Free.Length,
            ["random_effects"] = maximum.Model.IsEffect.Count(1),
            ["max_gradient"] = maximum.Best.Slope,
            ["hessian_positive_definite"] = maximum.Errors.Parameters.IsMaximum,
            ["starts"] = Starts,
            ["on_bounds"] = Json.Strings(problem.OnBounds(maximum).Select(one => one.Name)),
            ["uninformed"] = Json.Strings(problem.Uninformed(maximum).Select(one => one.Name)),
        };

    /// <summary>The quantities that have a year.</summary>
    protected abstract ReportedSet Yearly { get; }

    /// <summary>New observations of a draw from the fit, with the variables behind them.</summary>
    protected (double[] Position, double[] State) Simulated(int replicate)
    {
        var random = new RandomStream(RandomStream.SeedOf(common.Seed, "simulation"), replicate);
        (double[] position, double[] state) = Chains is null
            ? ([.. maximum.Best.Position], maximum.Errors.DrawState(random))
            : LatentPosterior.DrawOf(Chains, maximum.Errors, (int)(random.Uniform() * Chains.Columns[0].Length));
        maximum.Model.Simulate(position, state, common.Simulation.NewProcessError ? 0 : state.Length, random);
        return (position, state);
    }

    /// <summary>The priors of the parameters are taken out of the objective, so that a change of prior is no gain.</summary>
    protected FitStatistics StatisticsOf(double[] data)
    {
        int count = maximum.Box.Free.Length;
        double deviance = 2 * (Objective - maximum.ParameterCosts);
        return new(
            FitStatistics.HashOf(data),
            new()
            {
                [Criteria.Aic] = new(deviance + (2 * count), 0),
                [Criteria.Bic] = new(deviance + (count * Math.Log(maximum.Model.Observations.Length)), 0),
            }
        )
        {
            Diagnostics = new()
            {
                ["objective"] = Objective,
                ["parameters"] = count,
                ["max_gradient"] = maximum.Best.Slope,
            },
        };
    }

    protected OptimumFacts Facts(int restarts, string watched) =>
        new(
            FailureOrNull,
            (
                maximum.Best.Slope,
                LaplaceFit.SlopeLimit,
                Array.Find(problem.Parameters, one => one.Place == maximum.Best.Steepest)?.Name ?? ""
            ),
            maximum.Errors.Parameters.IsMaximum ? [.. problem.Uninformed(maximum).Select(one => one.Name)] : null,
            [.. problem.OnBounds(maximum).Select(one => one.Name)],
            restarts,
            (watched, QuantityNames.Label(watched), AtMaximum[watched].Value)
        );

    /// <summary>Where the Hessian of the effects is nearly singular, the objective falls without limit. So an unfinished search is never the better one.</summary>
    protected Restart Restart(int number, string watched)
    {
        (Numerics.Optimising.Optimum best, double[] state) = maximum.Restart(problem.Jittered(common.Seed, number));
        bool isAtRest = best.Slope <= LaplaceFit.SlopeLimit && problem.ArtefactAt(best.Position) is null;
        double excess = -best.LogDensity - Objective;
        return new(
            isAtRest || excess > 0 ? excess : double.NaN,
            isAtRest,
            Math.Exp(
                Scalars.Formulas.Values(best.Position, state)[
                    Array.FindIndex(Scalars.Items, item => item.Name == watched)
                ]
            )
        );
    }

    private static YearEstimate RowOf(Reported item, double se, Interval interval) =>
        new(item.Name, item.Series, item.Year, interval.Estimate, se, interval.Lower, interval.Upper)
        {
            Time = item.Time,
        };

    private Expr LogOf(string name) => Array.Find(Scalars.Items, item => item.Name == name)!.Value;

    private Interval IntervalOf(double value, double se, bool isSigned)
    {
        double reach = se * Special.NormalQuantile(1 - Interval.Tail(Level));
        return isSigned || value == 0
            ? new(value, value - reach, value + reach)
            : Interval.LogNormal(value, se / value, Level);
    }

    private YearEstimate[] Laplace(ReportedSet set) =>
        [
            .. from one in set.Items.Zip(maximum.Errors.Of(set.Formulas))
            let value = one.First.Natural(one.Second.Value)
            let se = one.Second.Se * (one.First.IsSigned ? 1 : value)
            select RowOf(one.First, se, IntervalOf(value, se, one.First.IsSigned)),
        ];

    private double[][] Joint(Expr[] quantities, Func<int, double[]> standard) =>
        Chains is null ? maximum.Errors.Draws(new(quantities), standard) : Sampled(new(quantities));

    private double[][] Sampled(Formulas formulas) =>
        formulas.Values(
            _draws ??= Arrays.Tabulate(Chains!.Columns[0].Length, draw =>
                LatentPosterior.DrawOf(Chains, maximum.Errors, draw)
            ),
            _draws.Length
        );
}
