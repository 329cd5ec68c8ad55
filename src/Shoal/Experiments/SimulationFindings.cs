using System.Text.Json.Nodes;

namespace Shoal.Experiments;

/// <summary>What a simulation test has found.</summary>
/// <param name="results">Its runs.</param>
/// <param name="first">Gives the first data set of its first truth.</param>
/// <param name="withEstimates">Whether its tables have every run's estimates by year.</param>
internal sealed class SimulationFindings(SimulationResults results, Func<SimulatedData> first, bool withEstimates)
    : IFindings
{
    /// <summary>A table has a row for each level of the first factor, if the others need no more columns than this.</summary>
    private const int MostColumns = 12,
        MostRows = 300;

    public bool IsComplete => results.IsComplete;

    public IEnumerable<Message> Warnings => [.. Problems.Take(5), .. results.Warnings];

    private Design Design => results.Design;

    private IEnumerable<Message> Problems =>
        results.Unusable.Select(run => Say($"{results.Settings.Design.Label(run)}: {results.Status(run)}"));

    public JsonObject Summary() =>
        results
            .Heading("simulation-test", results.Warnings, Design)
            .With(Json.Numbers(("replicates", results.Replicates), ("level", results.Level)))
            .With(
                "scenarios",
                Json.Array(results.Scenarios.Zip(Design.GroupsOver([])), pair => Summary(pair.First, pair.Second))
            );

    public IEnumerable<Table> Tables(bool hasReport) => results.Tables(withEstimates);

    public IEnumerable<Block?> Printout()
    {
        (string Heading, string Measure, string Quantity)[] columns =
        [
            .. from measure in new[]
            {
                ("RMSE", Performance.Rmse),
                ("MRE", Performance.Mre),
                ("Coverage", Performance.Coverage),
            }
            from name in results.Quantities.Take(2)
            select ($"{measure.Item1}: {name}", measure.Item2, name),
        ];
        IEnumerable<Cell[]> rows =
            from scenario in results.Scenarios.Take(ExperimentFindings.MostPrinted)
            let cells = columns.Select(column =>
                Cell.Decimals(scenario[column.Quantity]?.Measures[column.Measure].Value ?? double.NaN, 2)
            )
            select (Cell[])[results.Label(scenario), Cell.Percent(scenario.Converged.Value), .. cells];
        return
        [
            new Paragraph(results.Settings.Title),
            new Paragraph(results.Sentence),
            new Table(
                "overview",
                [Say("Scenario"), Say("Converged"), .. columns.Select(column => column.Heading)],
                rows
            ),
            new Paragraph(
                Design.Count > ExperimentFindings.MostPrinted ? Say($"The rest are in {"performance.csv"}.") : null
            ),
        ];
    }

    public Document Report()
    {
        Message replicates = Count(results.Replicates, "replicate");
        bool any = results.Counts.Ok > 0;
        return new(
            results.Settings.Title ?? Say("Simulation test"),
            Design.Factors.Count == 0
                ? Say($"A simulation test of {replicates}")
                : Say($"A simulation test of {replicates}, over {List(Design.Factors.Select(factor => factor.Name))}"),
            [
                new Headline(results.Sentence, results.Tone) { Id = "outcome" },
                new WarningList([.. results.Warnings, .. Problems.Take(3)]) { Id = "warnings" },
            ],
            [
                new("truth", Say("The truth and its data"), SimulationFigures.Truth(first(), results.Quantities)),
                .. any ? Errors() : [],
                new(
                    "reliability",
                    Say("Coverage and convergence"),
                    [
                        .. any
                            ? TablesOf(Performance.Coverage, name =>
                                Say($"Coverage, %, by the {IntervalName(results.Level)}s of {name}")
                            )
                            : [],
                        TableOf(
                            "convergence_rate",
                            Say("Fits that converged, %"),
                            scenario => scenario.Converged,
                            inPercent: true
                        ),
                        new Note(
                            Say(
                                $"Made by Shoal {Product.Version}. The file performance.csv has every measure of every quantity, and errors.csv the years."
                            )
                        ),
                    ]
                ),
            ]
        );
    }

    private static JsonObject Summary(Scenario scenario, RunGroup group) =>
        new JsonObject { ["levels"] = group.Levels, ["convergence_rate"] = scenario.Converged.Summary() }.With(
            Json.Object(
                scenario.Quantities,
                one => one.Quantity,
                one => Json.Object(one.Measures, measure => measure.Key, measure => measure.Value.Summary())
            )
        );

    private Section[] Errors()
    {
        var figures = new SimulationFigures(results);
        return
        [
            new(
                "rmse",
                Say("Relative RMSE"),
                [
                    .. TablesOf(Performance.Rmse, name => Say($"Relative RMSE of {name}"), inPercent: false),
                    new Note(
                        Say(
                            "The root of the mean squared error over all years and replicates, over the mean truth. Every ± is a Monte Carlo standard error."
                        )
                    ),
                    new Folded(
                        Say("The same for the median error of each year, which is the bias alone"),
                        TablesOf(
                            Performance.RmseOfMedian,
                            name => Say($"Relative RMSE of the median {name}"),
                            inPercent: false
                        )
                    ),
                ]
            ),
            new("years", Say("Relative error by year"), [.. figures.ByYear()]),
            new(
                "trend",
                Say("Last year over first"),
                [
                    .. figures.Ratios(),
                    .. TablesOf(Performance.RatioMare, name => Say($"MARE, %, of last over first: {name}")),
                    .. TablesOf(Performance.RatioMre, name => Say($"MRE, %, of last over first: {name}")),
                    new Note(Say("MRE is the median relative error, and MARE the median of its size.")),
                ]
            ),
            new("status", Say("Status and MSY"), [.. results.Quantities[^3..].Select(LastError)]),
        ];

        Table LastError(string name) =>
            TableOf(
                $"{Performance.LastMre}_{name}",
                name == QuantityNames.Msy
                    ? Say("MRE, %, of MSY")
                    : Say($"MRE, %, of the last {QuantityNames.Label(name)}"),
                scenario => scenario[name]?.Measures[Performance.LastMre],
                inPercent: true
            );
    }

    /// <summary>For F, and then for biomass.</summary>
    private Block[] TablesOf(string measure, Func<Message, Message> caption, bool inPercent = true) =>
        [
            .. results
                .Quantities[..2]
                .Reverse()
                .Select(name =>
                    TableOf(
                        $"{measure}_{name}",
                        caption(QuantityNames.Label(name)),
                        scenario => scenario[name]?.Measures[measure],
                        inPercent
                    )
                ),
        ];

    private Table TableOf(string name, Message caption, Func<Scenario, Measured?> measure, bool inPercent)
    {
        RunGroup[] columns = Design.Factors.Count < 2 ? [] : [.. Design.GroupsOver([Design.Factors[0]])];
        if (columns.Length is 0 or > MostColumns)
        {
            return new(
                name,
                [Say("Scenario"), ""],
                results.Scenarios.Take(MostRows).Select(one => new[] { results.Label(one), CellOf(one) })
            )
            {
                Caption = caption,
            };
        }

        Cell[][] headings = [.. Design.Factors.Skip(1).Select(HeadingRow)];
        IEnumerable<Cell[]> rows = Enumerable
            .Range(0, Math.Min(MostRows, Design.Factors[0].Levels.Count))
            .Select(level =>
                (Cell[])
                    [
                        Design.Factors[0].LabelOf(level),
                        .. columns.Select(column => CellOf(results.Scenarios[column.Runs[level]])),
                    ]
            );
        return new(name, [.. headings[0].Select(cell => cell.Shown)], [.. headings[1..], .. rows])
        {
            Caption = caption,
            Layout = TableLayout.Wide,
        };

        Cell[] HeadingRow(Factor factor, int k) =>
            [
                (Cell)factor.ShortName with
                {
                    Style = CellStyle.Heading,
                },
                .. columns.Select(column => factor.Levels[column.Shared[k].Level]),
            ];

        Cell CellOf(Scenario scenario)
        {
            (double scale, int decimals) = inPercent ? (100, 0) : (1, 2);
            Measured measured = measure(scenario) ?? Measured.Mean([]);
            double error = scale * measured.Mcse;
            string spread = double.IsFinite(error)
                ? $"±{Decimals(error, error < 0.95 * Math.Pow(10, -decimals) && error > 0 ? decimals + 1 : decimals)}"
                : "";

            // A figure from the few fits that inform it must not pass for one from all.
            string basis =
                measured.Count > 0 && measured.Count < scenario.Count ? $"(n = {Plain(measured.Count)})" : "";
            return Cell.ShownAs(
                scale * measured.Value,
                Decimals(Math.Round(scale * measured.Value, decimals) + 0.0, decimals)
            ) with
            {
                Aside = $"{spread} {basis}".Trim(),
            };
        }
    }
}
