using Shoal.AgeStructured.Dynamics;
using Shoal.AgeStructured.Results;
using Shoal.AgeStructured.Setup;
using Shoal.Fits;

namespace Shoal.AgeStructured.Sections;

/// <summary>What an age-structured model adds to the report of a fit.</summary>
internal sealed class AgeSections(AgeStructuredFit fit)
{
    private History History => fit.Maximum.History;

    /// <summary>A component of the objective, as a report names it.</summary>
    public static Message Component(string name) => Say(name);

    /// <summary>A reference point or the current F, as a report names it.</summary>
    public static Message Point(string name, int lastYear) =>
        name switch
        {
            AgeNames.CurrentF => Say($"F in {lastYear}"),
            AgeNames.F30 or AgeNames.F40 => name + "%",
            _ => name,
        };

    public Section?[] All() =>
        [
            new("stock", StockSection.Heading(fit), StockFigures.Numbers(History)),
            fit.Compositions.Length == 0
                ? null
                : new("ages", Say("Fit to the ages"), [.. CompositionFigures.Of(fit), .. Weights()]),
            new(
                "fishing",
                Say("Selectivity and fishing"),
                StockFigures.Selectivity(History, fit.Maximum),
                StockFigures.Fishing(History)
            ),
            new(
                "productivity",
                Say("Recruitment and reference points"),
                [YieldFigures.Recruitment(fit), YieldFigures.Equilibrium(fit), .. Points()]
            ),
            fit.Model.Forecast.Length == 0 ? null : new("forecast", Say("Deterministic forecast"), ForecastTable()),
            new(
                "parameters",
                Say("Objective and parameters"),
                Objective(),
                Parameters(),
                new Note(Say("The file parameters.csv has the yearly ones too."))
            ),
        ];

    private Block[] Weights() =>
        [
            new Table(
                "age_weights",
                [
                    Say("Ages of"),
                    Say("Samples"),
                    Say("Mean size"),
                    "Francis",
                    "McAllister-Ianelli",
                    .. fit.Reweighting is null ? [] : new[] { Say("Multiplier applied") },
                ],
                fit.Compositions.Select(one =>
                    (Cell[])
                        [
                            one.Series.Label,
                            one.Samples.Length,
                            one.MeanSize,
                            one.Francis,
                            one.McAllisterIanelli,
                            .. fit.Reweighting is { } done ? [done.MultiplierOf(one)] : Array.Empty<Cell>(),
                        ]
                )
            )
            {
                Title = Say("Sample sizes of ages"),
            },
            new Note(
                fit.Reweighting is null
                    ? Say(
                        "The last columns are the multipliers of the sample sizes that the misfit suggests. To iterate Francis's, set compositions.francis = true."
                    )
                    : Say(
                        "The mean size is that after reweighting, and the last column is what the given sizes were multiplied by. The two before it are the further multipliers that the misfit suggests."
                    )
            ),
        ];

    private Block[] Points()
    {
        var fishery = Fishery.Of(History);
        return
        [
            new Table(
                "reference_points",
                ["", Say("Fully selected F"), Say("As reported F"), Say("SPR, %"), Say("Yield per recruit")],
                from name in Outputs.Points.Append(AgeNames.CurrentF)
                let perRecruit = fishery.At(fit.Maximum[name])
                let reported = fit.Maximum[name == AgeNames.CurrentF ? AgeNames.LastF : AgeNames.Reported(name)]
                let spr = Cell.Decimals(100 * perRecruit.Spawners / fishery.Curve.UnfishedSpr, 0)
                select new[] { Point(name, fit.Model.LastYear), fit.IntervalOf(name), reported, spr, perRecruit.Yield }
            ),
            new Note(
                Say(
                    $"All use the biology and selectivity of {fit.Model.LastYear}. SPR is spawning biomass per recruit as a share of the unfished. An Fmax of {Plain(Fishery.MostFmax)} means that there is none."
                )
            ),
            new Paragraph(AgeSummary.Shape(fit)) { Id = "shape" },
        ];
    }

    private Table ForecastTable() =>
        Forecast.Of(History) with
        {
            Columns =
            [
                Say("Year"),
                Say("Fully selected F"),
                Say("Landings"),
                Say("Discards"),
                Say("January biomass"),
                "SSB",
                Say("Recruits"),
            ],
        };

    private Table Objective() =>
        new(
            "objective",
            [Say("Component"), Say("Series"), Say("Value")],
            [
                .. fit
                    .Maximum.Terms.Where(term => term.Value != 0)
                    .Select(term =>
                        new[] { Component(term.Component), term.Series ?? "", Cell.Decimals(term.Value, 3) }
                    ),
                [Say("total"), "", Cell.Decimals(fit.Objective, 3)],
            ]
        );

    private Folded Parameters()
    {
        Cell[][] rows =
        [
            .. from row in AgeTables.Parameters(fit.Maximum)
            let isYearly = row.Kind
                is PenaltyKind.FDevs
                    or PenaltyKind.RecruitDevs
                    or PenaltyKind.QDevs
                    or PenaltyKind.NYear1
            where !isYearly || !row.Status.IsEmpty
            select row.Cells,
        ];
        return new(
            Say($"{Count(rows.Length, "main parameter")}, at the maximum"),
            new Table("main_parameters", [Say("Parameter"), Say("Estimate"), Say("SE"), ""], rows)
        );
    }
}
