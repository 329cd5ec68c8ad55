namespace Shoal.Experiments;

/// <summary>One combination of truth and estimator, over its replicates.</summary>
/// <param name="Place">Its number in the design of scenarios.</param>
/// <param name="Converged">The share of its fits that converged.</param>
/// <param name="Count">Their number.</param>
/// <param name="Quantities">Over those fits; none if there are none.</param>
internal sealed record Scenario(int Place, Measured Converged, int Count, Performance[] Quantities)
{
    public Performance? this[string quantity] => Array.Find(Quantities, one => one.Quantity == quantity);
}

/// <summary>The runs of a simulation test, and how near they come to the truth. The design's last factor is the replicate.</summary>
internal sealed class SimulationResults : RunResults
{
    public const string Replicate = "replicate";

    private static readonly string[] MeasureColumns = ["quantity", "measure", "value", "mcse", "replicates"];
    private static readonly string[] EstimateColumns =
    [
        "converged",
        "quantity",
        "year",
        "true_value",
        "estimate",
        "lower",
        "upper",
    ];

    /// <summary>By run, its quantities' figures in runs.csv.</summary>
    private readonly double[]?[] _figures;

    public SimulationResults(
        ExperimentSettings settings,
        IReadOnlyList<Attempt<RunSummary>> runs,
        Func<int, RunDetail> detail,
        IEnumerable<Message> notes,
        int threads
    )
        : base(settings, runs, detail, notes)
    {
        _figures = new double[runs.Count][];
        Replicates = settings.Design.Factors[^1].Levels.Count;
        Design = new([.. settings.Design.Factors.SkipLast(1)]);
        Scenarios = Numerics.Workers.Map(Design.Count, threads, Summarise);
        Quantities = [.. Finished.Take(1).SelectMany(run => detail(run).Recovered!).Select(one => one.Quantity)];
    }

    /// <summary>Of the scenarios, without the replicate.</summary>
    public Design Design { get; }

    public int Replicates { get; }

    public Scenario[] Scenarios { get; }

    /// <summary>With the stock's biomass and its F first.</summary>
    public string[] Quantities { get; }

    public IReadOnlyList<Message> Warnings => [.. Notes, .. OfRuns()];

    public double Level => Finished.Select(run => this[run]!.Level).FirstOrDefault(0.95);

    public Message Sentence =>
        Say(
            $"Of {Count(Settings.Design.Count, "fit")} in {Count(Design.Count, "scenario")}, {Decimals(Counts.Ok, 0)} converged, {Decimals(Counts.NotConverged, 0)} did not and {Decimals(Counts.Failed, 0)} failed."
        );

    /// <summary>Whether a factor of this name would share it with another column. Each quantity has several for its last year.</summary>
    public static bool IsColumn(string name) =>
        name is Replicate or "run" or "scenario_number" or "status" or "seed"
        || MeasureColumns.Concat(EstimateColumns).Concat(YearError.Columns).Contains(name)
        || (
            Factor.IsPlain(name)
            && (
                name.EndsWith("_last", StringComparison.Ordinal)
                || name.EndsWith("_last_over_first", StringComparison.Ordinal)
            )
        );

    public Message Label(Scenario scenario) =>
        Design.Factors.Count == 0 ? Say("All replicates") : Design.Label(scenario.Place);

    /// <param name="withEstimates">Whether to add every run's estimates by year.</param>
    public IEnumerable<Table> Tables(bool withEstimates)
    {
        string[] factors = ["scenario_number", .. Design.Columns[1..]];
        string[] levels = [.. Design.Factors.SelectMany(factor => factor.Levels)];
        string[] figures =
        [
            .. Quantities.SelectMany(name =>
                new[] { $"{name}_last", $"true_{name}_last", $"re_{name}_last", $"re_{name}_last_over_first" }
            ),
        ];
        yield return Settings
            .Design.RunTable(Status)
            .Column("seed", run => (double?)this[run]?.Seed ?? double.NaN)
            .Columns(figures, run => figures.Select((_, i) => (Cell)(_figures[run]?[i] ?? double.NaN)))
            .ToTable("runs");
        yield return new(
            "performance",
            [.. factors, .. MeasureColumns],
            from scenario in Scenarios
            from row in scenario
                .Quantities.SelectMany(one =>
                    one.Measures.Select(measure => (one.Quantity, measure.Key, measure.Value))
                )
                .Prepend((Quantity: "", Key: "convergence_rate", Value: scenario.Converged))
            select (Cell[])[.. Design.Cells(scenario.Place), row.Quantity, row.Key, .. row.Value.Cells()]
        );

        IEnumerable<Cell[]> errors =
            from scenario in Scenarios
            let cells = Design.Cells(scenario.Place)
            from one in scenario.Quantities
            from year in one.Years
            select (Cell[])[.. cells, one.Quantity, .. year.Cells()];
        yield return new("errors", [.. factors, "quantity", .. YearError.Columns], errors) { Text = levels };

        if (withEstimates)
        {
            IEnumerable<Cell[]> years =
                from run in Finished
                let cells = Settings.Design.Cells(run)
                from one in Detail(run).Recovered!
                from t in Enumerable.Range(0, one.Truth.Length)
                select (Cell[])
                    [
                        .. cells,
                        IsUsable(run),
                        one.Quantity,
                        one.FirstYear + t,
                        one.Truth[t],
                        one.Estimate[t],
                        one.Lower[t],
                        one.Upper[t],
                    ];

            yield return new("years", [.. Settings.Design.Columns, .. EstimateColumns], years) { Text = levels };
        }
    }

    private static int Uninformed(Scenario scenario) =>
        scenario.Count - (scenario[QuantityNames.Msy]?.Measures[Performance.LastMre].Count ?? 0);

    private IEnumerable<Message> OfRuns()
    {
        if (!IsComplete)
        {
            yield return Say(
                $"{Count(Settings.Design.Count - Counts.Ok, "fit")} failed or did not converge, and only the convergence rate counts them. The status column of runs.csv says why."
            );
        }

        if (Array.FindAll(Scenarios, scenario => Uninformed(scenario) > 0) is [var first, ..] some)
        {
            yield return Say(
                $"In {Count(some.Sum(Uninformed), "converged fit")} of {Count(some.Length, "scenario")}, such as {Label(first)}, the data do not inform MSY. The errors of MSY and status leave those out, and their coverage counts them as misses."
            );
        }
    }

    private Scenario Summarise(int place)
    {
        var converged = new List<Recovered[]>();
        foreach (int run in Enumerable.Range(place * Replicates, Replicates).Where(run => this[run] is not null))
        {
            Recovered[] all = Detail(run).Recovered!;
            _figures[run] =
            [
                .. all.SelectMany(one =>
                    new[]
                    {
                        one.Estimate[^1],
                        one.Truth[^1],
                        one.Error(one.Truth.Length - 1),
                        one.Truth.Length > 1 ? one.RatioError() : double.NaN,
                    }
                ),
            ];
            if (IsUsable(run))
            {
                converged.Add(all);
            }
        }

        double share = converged.Count / (double)Replicates;
        return new(
            place,
            new(share, Math.Sqrt(share * (1 - share) / Replicates), Replicates),
            converged.Count,
            [
                .. converged
                    .Take(1)
                    .SelectMany(first => first.Select((_, k) => new Performance([.. converged.Select(run => run[k])]))),
            ]
        );
    }
}
