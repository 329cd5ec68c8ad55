namespace Shoal.AgeStructured.Sections;

/// <summary>An age-structured model in words and equations, with only the terms that it has.</summary>
internal static class AgeMethods
{
    private static readonly Source Asap = new(
        "Legault & Restrepo 1999",
        "Legault, C. M., Restrepo, V. R. 1999. A flexible forward age-structured assessment program. ICCAT Collective Volume of Scientific Papers 49(2): 246–253."
    );
    private static readonly Source Francis = new(
        "Francis 2011",
        "Francis, R. I. C. C. 2011. Data weighting in statistical fisheries stock assessment models. Canadian Journal of Fisheries and Aquatic Sciences 68: 1124–1138."
    );

    public static IEnumerable<Block?> Of(AgeStructuredFit fit)
    {
        AgeStructuredModel model = fit.Model;
        bool releases = model.Fleets.Any(fleet => fleet.Released.Any(year => year.Max() > 0));
        bool deviates = model.Recruitment.Deviations.IsEstimated;
        return
        [
            new Paragraph(
                Say(
                    $"The stock was assessed with a statistical catch-at-age model in the form of ASAP ({Asap}), over the ages {model.FirstAge} to {model.LastAge}, of which the last is a plus group. The numbers N at age a in year y fall by natural mortality M and by the fishing of each fleet f, whose selectivity is s:"
                )
            )
            {
                Cites = [Asap],
            },
            new Equation(
                $@"N_{{a+1,y+1}} = N_{{a,y}} e^{{−Z_{{a,y}}}}; Z_{{a,y}} = M_{{a,y}} + \sum{{f}}{{F_{{f,y}} s_{{f,a,y}}{(releases ? " (1 − p_{f,a,y} + p_{f,a,y} d_{f})" : "")}}}"
            ),
            new Paragraph(
                Sentences(
                    releases
                        ? Say("A fleet releases the share p of its catch, and the share d of those fish die.")
                        : null,
                    Say(
                        $"Spawning biomass S counts the fish that are alive when {Plain(model.Biology.SpawningTime)} of the year has passed, by their maturity m and weight w. Recruits R follow a Beverton-Holt curve with the steepness h:"
                    )
                )
            ),
            new Equation(
                @"S_{y} = \sum{a}{N_{a,y} m_{a,y} w_{a,y}"
                    + (
                        model.Biology.SpawningTime > 0
                            ? $" e^{{−{Plain(model.Biology.SpawningTime)} Z_{{a,y}}}}}}"
                            : "}"
                    )
            ),
            new Equation(
                @"R_{y} = \frac{4 h R_{0} S_{y−1}}{S_{0} (1 − h) + S_{y−1} (5 h − 1)}" + (deviates ? " e^{ε_{y}}" : "")
            ),
            new Paragraph(
                Sentences(
                    Say("R_{0} and S_{0} are the unfished recruits and spawning biomass."),
                    deviates ? Say("The deviations ε have a mean of zero.") : null,
                    Say("The landed weight C follows Baranov's equation:")
                )
            ),
            new Equation(
                $@"C_{{f,y}} = \sum{{a}}{{\frac{{F_{{f,y}} s_{{f,a,y}}{(releases ? " (1 − p_{f,a,y})" : "")}}}{{Z_{{a,y}}}} N_{{a,y}} w_{{a,y}} (1 − e^{{−Z_{{a,y}}}})}}"
            ),
            new Paragraph(
                Sentences(
                    model.Indices.Length == 0
                        ? null
                        : Say(
                            "An index is its catchability times the numbers or the biomass that it selects, at its time of year."
                        ),
                    Say(
                        "The objective L treats each total X as lognormal, with a weight λ and σ² = ln(1 + CV²). It treats each sample of ages as multinomial, with the sample size n, the observed shares o and the expected shares π. The penalties Q are those in the table of settings."
                    )
                )
            ),
            new Equation(
                @"L = \sum{X}{λ (ln(σ) + \frac{(ln(X_{obs}) − ln(X_{fit}))^{2}}{2 σ^{2}})} − \sum{y,a}{n_{y} o_{a,y} ln(π_{a,y})} + Q"
            ),
            fit.Reweighting is null
                ? null
                : new Paragraph(
                    Say(
                        $"The sample sizes were reweighted by method TA1.8 ({Francis}), over {Count(fit.Reweighting.Fits, "fit")}."
                    )
                )
                {
                    Cites = [Francis],
                },
            new Paragraph(
                Sentences(
                    model.FollowsAsap
                        ? Say("The likelihood is ASAP's own, so the estimates are those that ASAP gives.")
                        : null,
                    Say(
                        $"Reference points use the biology and selectivity of {model.LastYear}. B is spawning biomass, and F is the fully selected F of the directed fleets."
                    )
                )
            ),
        ];
    }
}
