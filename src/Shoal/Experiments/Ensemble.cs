using Shoal.Fits;
using Shoal.Numerics;
using Shoal.Numerics.Statistics;

namespace Shoal.Experiments;

/// <summary>A weighted mixture of the posteriors of several runs.</summary>
internal sealed class Ensemble
{
    /// <summary>Of the runs that its checks leave out.</summary>
    private const int MostNamed = 6;

    /// <summary>The mixture is held as so many values of equal weight, however many runs it has.</summary>
    public const int Size = 4000,
        CloudSize = 1200;

    /// <summary>Only these mean the same under every curve and index.</summary>
    public static readonly string[] Mixed =
    [
        .. TargetNames.OfOthers.Scalars,
        QuantityNames.LastBOverBmsy,
        QuantityNames.LastFOverFmsy,
        QuantityNames.LastBOverK,
        QuantityNames.Msy,
        QuantityNames.Bmsy,
        QuantityNames.Fmsy,
        QuantityNames.F01,
        QuantityNames.K,
        QuantityNames.M,
        QuantityNames.BmsyOverK,
    ];

    /// <summary>Normal scores in an order (steps of the golden ratio) of which any stretch covers the distribution evenly.</summary>
    private static readonly double[] NormalScores = Arrays.Tabulate(Size, i =>
        Special.NormalQuantile(((i * 0.6180339887498949) + 0.5) % 1)
    );

    private readonly ExperimentResults _results;

    private Ensemble(RunGroup group, (int Run, double Weight)[] members, ExperimentResults results)
    {
        (double Weight, RunSummary Fit)[] fits = [.. members.Select(member => (member.Weight, results[member.Run]!))];
        RunSummary first = fits[0].Fit;
        Group = group;
        Members = members;
        _results = results;
        LastYear = first.LastYear;
        Level = first.Level;
        Unit = first.Unit;

        Basis = StatusBasis.OfMixture([
            .. fits.Where(member => member.Weight > 0).Select(member => member.Fit.Basis ?? StatusBasis.Sound),
        ]);

        string[] mixed = [.. Mixed.Where(name => fits.All(member => member.Fit.Quantities.ContainsKey(name)))];
        Dictionary<string, double[]> values = mixed.ToDictionary(name => name, _ => new double[Size]);
        var byYear = new Dictionary<string, double[][]>();
        var cloud = new List<DataPoint>();
        double before = 0;
        int years = int.MaxValue;
        foreach ((int run, double weight) in members)
        {
            Range share = Place(before, Size)..Place(before + weight, Size);
            if (share.End.Value > share.Start.Value)
            {
                RunDetail detail = results.Detail(run);
                Array.ForEach(mixed, name =>
                    detail.Sketches[name].Fill(NormalScores.AsSpan(share), values[name].AsSpan(share))
                );
                foreach ((string name, QuantileSketch[] sketches) in detail.StatusByYear)
                {
                    // Counted back from the last year, as far as every run goes.
                    years = Math.Min(years, sketches.Length);
                    double[][] columns = byYear.GetOrMake(name, _ => [.. sketches.Select(_ => new double[Size])]);
                    for (int back = 1; back <= years; back++)
                    {
                        sketches[^back].Fill(NormalScores.AsSpan(share), columns[^back].AsSpan(share));
                    }
                }

                cloud.AddRange(
                    detail
                        .LastStatus.Take(Place(before + weight, CloudSize) - Place(before, CloudSize))
                        .Select(draw => new DataPoint(draw[0], draw[1]))
                );
            }

            before += weight;
        }

        Cloud = [.. cloud];
        ReferencePoints points = first.Targets;
        var ofDraws = new KobeProbabilities(values[points.Names.LastB], values[points.Names.LastF], points);
        Kobe = new(Arrays.Tabulate(4, quadrant => fits.Sum(member => member.Weight * member.Fit.Kobe[quadrant])))
        {
            Points = points,
            BelowLimit = ofDraws.BelowLimit,
            AboveLimit = ofDraws.AboveLimit,
        };
        Quantities = new(
            mixed.Select(name => KeyValuePair.Create(name, WithExactMoments(name, RunQuantity.Of(values[name], Level))))
        );

        Years =
        [
            .. from entry in byYear
            from column in entry.Value[^years..].Index()
            select YearEstimate.Of(entry.Key, null, null, LastYear - years + 1 + column.Index, column.Item, Level),
        ];

        RunQuantity WithExactMoments(string name, RunQuantity mixture)
        {
            // A mixture has mean μ = Σw·μᵢ and variance Σw·(σᵢ² + (μᵢ - μ)²).
            (double Weight, RunQuantity Own)[] parts =
            [
                .. fits.Select(member => (member.Weight, member.Fit.Quantities[name])),
            ];
            double origin = parts[0].Own.Mean;
            double mean = origin + parts.Sum(part => part.Weight * (part.Own.Mean - origin));
            double sd = Math.Sqrt(
                parts.Sum(part => part.Weight * (Math.Pow(part.Own.Sd, 2) + Math.Pow(part.Own.Mean - mean, 2)))
            );
            return sd == 0 ? parts.MaxBy(part => part.Weight).Own : mixture with { Mean = mean, Sd = sd };
        }

        static int Place(double share, int size) => (int)Math.Round(share * size);
    }

    public RunGroup Group { get; }

    public Message Name => Group.Label.IsEmpty ? Say("Ensemble") : Say($"Ensemble for {Group.Label}");

    public Message Sentence =>
        Basis.IsInformed
            ? StatusSummary.Sentence(LastYear, Kobe, Basis)
            : Say(
                "There is no stock status, since in one or more of the ensemble's runs neither an index nor a depletion prior informs it."
            );

    /// <summary>The runs that converged and passed any checks that they must, with weights that sum to 1.</summary>
    public IReadOnlyList<(int Run, double Weight)> Members { get; }

    public int LastYear { get; }

    public double Level { get; }

    public string? Unit { get; }

    public KobeProbabilities Kobe { get; }

    public StatusBasis Basis { get; }

    public OrderedDictionary<string, RunQuantity> Quantities { get; }

    /// <summary>B/Bmsy and F/Fmsy, and the same against any other targets.</summary>
    public IReadOnlyList<YearEstimate> Years { get; }

    /// <summary>Joint draws of the last status against the targets.</summary>
    public DataPoint[] Cloud { get; }

    /// <summary>The seed with which a member was fitted.</summary>
    public long SeedOf(int run) => _results[run]!.Seed;

    /// <summary>The ensemble of a group of runs, or null with a warning that says why there can be none.</summary>
    public static (Ensemble? Ensemble, Message? Warning) Of(
        RunGroup group,
        EnsembleSettings settings,
        ExperimentResults results
    )
    {
        int[] usable = [.. group.Runs.Where(results.IsUsable)];
        int[] runs = Array.FindAll(usable, run => !FailedChecks(run).Any());
        RunSummary[] fits = [.. runs.Select(run => results[run]!)];

        bool byFit = settings.Weighting is Weighting.Stacking or Weighting.Criterion;
        Message? refusal =
            usable.Length == 0 ? Say("none of its runs converged")
            : runs.Length == 0 ? Say("every run that converged failed a check of ensemble.must_pass")
            : fits.DistinctBy(fit => fit.Targets).Count() > 1
                ? Say("its runs differ in their reference points, so they have no one status")
            : settings.Weighting == Weighting.Hindcast && fits.Any(fit => !(MaseOf(fit) > 0))
                ? Say("a run has no hindcasts by which to weigh it. Use equal or given weights")
            : fits.DistinctBy(fit => fit.LastYear).Count() > 1
                ? Say("its runs end in different years, so they have no one status")
            : fits.DistinctBy(fit => (fit.Unit, fit.Level)).Count() > 1
                ? Say("its runs differ in their unit or in the level of their intervals")
            : byFit && fits.Any(fit => fit.Criteria.Count == 0)
                ? Say("a run has no index by which to weigh it. Use equal or given weights")
            : byFit && fits.DistinctBy(fit => fit.Data).Count() > 1
                ? Say("its runs fit different data, so their fits cannot weigh them. Use equal or given weights")
            : null;
        double[] weights = refusal is null ? Weights() : [];
        return weights.Sum() is > 0 and double total
            ? (
                new Ensemble(group, [.. runs.Zip(weights, (run, weight) => (run, weight / total))], results),
                Sentences(Omissions(), Unfairness()) is { IsEmpty: false } warning ? warning : null
            )
            : (null, Say($"There is no {Name()}: {refusal ?? Say("no run with a weight converged")}."));

        Message Name() => group.Label.IsEmpty ? Say("ensemble") : Say($"ensemble for {group.Label}");

        Message Omissions() =>
            Sentences([
                usable.Length == group.Runs.Length
                    ? null
                    : Say(
                        $"The {Name()} leaves out {Phrases.Count(group.Runs.Length - usable.Length, "run")} that failed or did not converge, and shares out the weight among the rest."
                    ),
                .. usable
                    .Except(runs)
                    .Take(MostNamed)
                    .Select(run =>
                        Say(
                            $"The {Name()} leaves out {results.Design.Label(run)}, which failed: {Semicolons(FailedChecks(run))}."
                        )
                    ),
                usable.Length - runs.Length > MostNamed
                    ? Say($"In all, its checks leave out {Phrases.Count(usable.Length - runs.Length, "run")}.")
                    : null,
            ]);

        Message? Unfairness() =>
            settings.Weighting == Weighting.Hindcast
            && fits.DistinctBy(fit => string.Join('\n', fit.Checks!.Hindcast)).Count() > 1
                ? Say(
                    $"The runs of the {Name()} predict different indices, so its weights reflect how easy those are to predict as well as each run's skill."
                )
                : null;

        IEnumerable<Message> FailedChecks(int run) =>
            from check in settings.MustPass.Count == 0 ? [] : results[run]!.Checks!.All
            where check.Verdict == Checks.Verdict.Fail && settings.MustPass.Any(check.IsNamedBy)
            select check.Label;

        static double MaseOf(RunSummary fit) => fit.Checks!.Find(Diagnostics.Mase)?.Value ?? double.NaN;

        double[] Weights()
        {
            double[] scores = byFit ? [.. fits.Select(fit => fit.Criteria[results.Settings.Criterion].Value)] : [];
            return settings.Weighting switch
            {
                Weighting.Given => [.. settings.Given.Where((_, i) => runs.Contains(group.Runs[i]))],
                Weighting.Hindcast => [.. fits.Select(fit => 1 / MaseOf(fit))],
                Weighting.Stacking =>
                [
                    .. Stacking
                        .Weights([.. fits.Select(fit => fit.PointwiseLoo)])
                        .Select(weight => Math.Round(weight, 6)),
                ],
                Weighting.Criterion => [.. scores.Select(score => Math.Exp(0.5 * (scores.Min() - score)))],
                _ => [.. runs.Select(_ => 1.0)],
            };
        }
    }
}
