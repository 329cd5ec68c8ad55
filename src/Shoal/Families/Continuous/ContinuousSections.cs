using Shoal.Families.Latent;
using Shoal.Fits;
using Shoal.Numerics.Derivatives;
using static Shoal.Numerics.Derivatives.Expr;
using static Shoal.Quantities.QuantityNames;

namespace Shoal.Continuous;

/// <summary>The parts of a report that only this family has.</summary>
internal static class ContinuousSections
{
    private static readonly Source Spict = new(
        "Pedersen & Berg 2017",
        "Pedersen, M. W., Berg, C. W. 2017. A stochastic surplus production model in continuous time. Fish and Fisheries 18: 226–243."
    );
    private static readonly Source Stochastic = new(
        "Bordet & Rivest 2014",
        "Bordet, C., Rivest, L.-P. 2014. A stochastic Pella Tomlinson model and its maximum sustainable yield. Journal of Theoretical Biology 360: 46–53."
    );

    public static IEnumerable<Section?> Of(ContinuousFit fit) =>
        [
            new(
                "stock",
                StockSection.Heading(fit),
                Curve(fit),
                fit.Setup.Model.Seasons > 1 ? Seasons(fit) : null,
                Productivity(fit)
            ),
            new("parameters", Say("Parameters"), EstimateTables.Shown(fit)),
            fit.Chains is null ? null : LatentSampling.Section(fit),
        ];

    public static IEnumerable<SettingLine> Settings(ContinuousProblem problem)
    {
        ContinuousModel model = problem.Model;
        (Message Name, Message? Value)[] chosen =
        [
            (Say("Steps in a year"), Plain(problem.Grid.PerYear)),
            (Say("Spin-up steps"), model.SpinUpSteps > 0 ? Plain(model.SpinUpSteps) : null),
            (
                Say("Seasons"),
                model.Seasons > 1
                    ? Say($"{model.Seasons.Value}, by a spline of order {model.SplineOrder!.Value}")
                    : null
            ),
            (Say("New regimes from"), model.Regimes.Count > 0 ? List(model.Regimes.Select(Plain)) : null),
            (Say("Productivity"), model.Drifts ? Say("drifts at random") : null),
            (
                Say("Covariate of productivity"),
                problem.Data.Covariate is { } covariate ? Count(covariate.Values.Length, "value") : null
            ),
            (Say("Robust errors"), model.Robust.Count > 0 ? List(model.Robust) : null),
            ("same_q", model.SameQ.Count > 0 ? Semicolons(model.SameQ.Select(group => List(group))) : null),
            (
                "same_variance",
                model.SameVariance.Count > 0 ? Semicolons(model.SameVariance.Select(group => List(group))) : null
            ),
            (Say("SPiCT's known errors"), model.FollowsSpict ? Say("kept") : null),
            .. model.StatePriors.Select(prior =>
                (Say($"{Label(prior.Of)} in {Plain(prior.Time)}"), prior.Prior.InWords())
            ),
        ];
        return
        [
            .. problem.Parameters.Lines,
            .. chosen.Where(line => line.Value is not null).Select(line => new SettingLine(line.Name, line.Value!)),
        ];
    }

    public static IEnumerable<Block?> Methods(ContinuousFit fit)
    {
        ContinuousModel model = fit.Setup.Model;
        return
        [
            new Paragraph(
                Say(
                    $"The stock was assessed with a surplus production model in continuous time, SPiCT ({Spict}). Biomass B follows a Pella-Tomlinson curve with the carrying capacity K, the growth parameter r and the shape m, and the log of the fishing mortality F is a random walk. W and V are Brownian motions, and each year is worked out in {Count(fit.Setup.Grid.PerYear, "step")}."
                )
            )
            {
                Cites = [Spict],
            },
            new Equation(
                @"ΔB = (\frac{r}{m − 1} B (1 − (\frac{B}{K})^{m−1}) − F B) Δt + σ_{B} B ΔW; Δln(F) = σ_{F} ΔV"
            ),
            new Paragraph(
                Sentences(
                    model.Seasons > 1 ? Say("F is multiplied by a periodic spline in the time of year.") : null,
                    model.Regimes.Count > 0
                        ? Say($"Productivity changes at {List(model.Regimes.Select(Plain))}.")
                        : null,
                    model.Observed.Covariate is not null
                        ? Say("The log of productivity is linear in a smoothed covariate.")
                        : null,
                    model.Drifts
                        ? Say("The log of productivity drifts about its mean, as an Ornstein-Uhlenbeck process.")
                        : null,
                    fit.Setup.Open.Any(share => share < 1) ? Say("F is zero wherever the catch is.") : null,
                    Say(
                        "A catch C is summed over its interval, and an index I sees the biomass at its own time. Each has a lognormal error:"
                    )
                )
            ),
            new Equation(@"C = \sum{t}{F_{t} B_{t} Δt} e^{ε}; I_{t} = q B_{t} e^{ε}"),
            new Paragraph(
                Sentences(
                    model.Observed.Effort is null
                        ? null
                        : Say("Effort is in proportion to the sum of F over its interval."),
                    model.Robust.Count > 0
                        ? Say(
                            $"The errors of {List(model.Robust)} are a mixture of two normal distributions, which allows for outliers."
                        )
                        : null,
                    Say(
                        "The states are random effects. The likelihood has them integrated out by Laplace's approximation, and includes the priors."
                    ),
                    fit.Outputs.IsStochastic
                        ? Say($"The reference points of MSY allow for the process error ({Stochastic}).")
                        : Say("The reference points of MSY are the deterministic ones.")
                )
            )
            {
                Cites = fit.Outputs.IsStochastic ? [Stochastic] : [],
            },
        ];
    }

    private static Chart Curve(ContinuousFit fit)
    {
        (ContinuousProblem problem, string? unit) = (fit.Setup, fit.Setup.Data.Unit);
        Dynamics dynamics = problem.Parameters.Dynamics;
        YearEstimate[] biomass = fit.Years.Over(B);
        DataPoint[] catches = [.. biomass.Zip(fit.Years.Over(Catch), (b, c) => new DataPoint(b.Estimate, c.Estimate))];
        double right = 1.1 * Math.Max(fit.Estimate(K).Estimate, catches.Max(point => point.X));
        YearEstimate[][] curves = Array.ConvertAll(problem.Parameters.LogMsy, logMsy =>
            fit.Rows(
                new(
                    Densities
                        .Grid(1e-4 * right, right)
                        .Select(b => new Reported("", b * dynamics.Growth(Math.Log(b), logMsy))
                        {
                            IsSigned = true,
                            Time = b,
                        })
                )
            )
        );
        double top = 1.3 * Math.Max(curves.Max(curve => curve.Max(row => row.Estimate)), catches.Max(point => point.Y));
        Panel panel = new Panel(WithUnit(Say("Biomass"), unit), WithUnit(Say("Surplus production and catch"), unit))
            .WithLegend()
            .XRange(0, right)
            .YRange(-0.025 * top, top);
        foreach ((int g, YearEstimate[] curve) in curves.Index())
        {
            panel.Estimates(
                curve,
                Palette.Line(g),
                curves.Length == 1 ? Say("Surplus production") : Say($"Regime {g + 1}")
            );
        }

        panel
            .Line(catches, Palette.Ink, 0.8, Say("Catch"), Marker.Circle, 2)
            .Ends(catches, biomass[0].Year, biomass[^1].Year)
            .Points(
                [new(fit.Estimate(Bmsy).Estimate, fit.Estimate(Msy).Estimate)],
                Palette.Orange,
                5,
                "MSY",
                Marker.Diamond,
                Palette.Ink
            );
        return new(
            "production-curve",
            Say("Production curve"),
            Sentences(
                Say(
                    $"Surplus production at each biomass with no process error, within its {IntervalName(fit.Level)}, and each year's catch at the biomass that it started with."
                ),
                Say("A catch above the curve tends to shrink the stock.")
            ),
            [panel],
            PanelHeight: 400
        );
    }

    private static Chart Seasons(ContinuousFit fit)
    {
        Expr[] seasons = fit.Setup.Parameters.Seasons;
        Expr mean = Sum(seasons) / seasons.Length;
        YearEstimate[] rows = fit.Rows(
            new(
                Enumerable
                    .Range(0, seasons.Length + 1)
                    .Select(i => new Reported("", Log(seasons[i % seasons.Length] / mean))
                    {
                        Time = 12.0 * i / seasons.Length,
                    })
            )
        );
        return new(
            "seasons",
            Say("The seasons of fishing"),
            Say($"F through the year over its mean, within its {IntervalName(fit.Level)}."),
            [
                new Panel(Say("Months since January 1"), Say("Multiple of F")) { X = { Scale = AxisScale.Whole } }
                    .XRange(0, 12)
                    .FromZero()
                    .Level(1)
                    .Estimates(rows, Palette.Red),
            ],
            PanelHeight: 260
        );
    }

    private static Chart Productivity(ContinuousFit fit) =>
        Chart.Tiled(
            "productivity",
            Say("Productivity through time"),
            Say($"Bands are {IntervalName(fit.Level)}s."),
            from name in new[] { Msy, Fmsy }
            let rows = fit.Course.Over(name)
            where rows.Length > 0
            select Panel
                .ByYear(rows[0].X, rows[^1].X, Labels.Quantity(name, fit.Setup.Data.Unit))
                .FromZero()
                .Estimates(rows, Palette.Green)
        );
}
