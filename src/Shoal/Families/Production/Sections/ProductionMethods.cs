using Shoal.Production.Setup;

namespace Shoal.Production.Sections;

/// <summary>A production model in words and equations, with only the terms that it has.</summary>
internal static class ProductionMethods
{
    private static readonly Source StateSpace = new(
        "Meyer & Millar 1999",
        "Meyer, R., Millar, R. B. 1999. BUGS in Bayesian stock assessments. Canadian Journal of Fisheries and Aquatic Sciences 56: 1078–1087."
    );
    private static readonly Source Jabba = new(
        "Winker et al. 2018",
        "Winker, H., Carvalho, F., Kapur, M. 2018. JABBA: Just Another Bayesian Biomass Assessment. Fisheries Research 204: 275–288."
    );

    public static IEnumerable<Block?> Of(ProductionProblem problem) =>
        [.. Production(problem), .. Process(problem), .. Observations(problem), .. Equilibrium(problem)];

    private static IEnumerable<Block?> Production(ProductionProblem problem)
    {
        ProductionModel model = problem.Model;
        yield return new Paragraph(
            Say(
                $"The stock was assessed with a Bayesian surplus production model ({StateSpace}; {Jabba}). P_{{t}} is the biomass B_{{t}} at the start of year t, as a share of the carrying capacity K. Production follows the {ModelWords.Title(model.Curve!.Value)} curve, with the growth parameter r:"
            )
        )
        {
            Cites = [StateSpace, Jabba],
        };

        yield return new Equation(
            model.Curve switch
            {
                ProductionCurve.Schaefer => "g(P) = r P (1 − P)",
                ProductionCurve.Fox => "g(P) = −r P ln(P)",
                ProductionCurve.HilbornWalters => "g(P) = r P (1 − P^{z}); m = z + 1",
                ProductionCurve.FletcherSchaefer => @"g(P) = r P (1 − \frac{K P}{2 B_{MSY}}); K P < B_{MSY}",
                _ => @"g(P) = \frac{r}{m − 1} P (1 − P^{m−1})",
            }
        );
        yield return model.Curve == ProductionCurve.FletcherSchaefer
            ? new Equation(@"g(P) = \frac{r m}{2 (m − 1)} P (1 − P^{m−1}); K P ≥ B_{MSY}")
            : null;
        yield return new Paragraph(
            Sentences(
                model.Curve is ProductionCurve.Schaefer or ProductionCurve.Fox
                    ? null
                    : Say("The shape m sets the biomass at which production is greatest."),
                model.Plim > 0
                    ? Say($"Below P = {Plain(model.Plim)}, production is multiplied by P/{Plain(model.Plim)}.")
                    : null,
                model.Covariates.Count > 0
                    ? Say(
                        $"A covariate x multiplies the parameter that it acts on by exp(βx). The effects are {List(model.Covariates.Select(Effect.NameOf))}."
                    )
                    : null
            )
        );
    }

    private static IEnumerable<Block?> Process(ProductionProblem problem)
    {
        ProductionModel model = problem.Model;
        bool isCorrelated = problem.Stocks.Any(stock => stock.Persistence is not null);
        string next = $@"P_{{t}} + g(P_{{t}}) − \frac{{C_{{t}}{(problem.Flows.Length > 0 ? " + E_{t}" : "")}}}{{K}}";
        yield return new Paragraph(
            Sentences(
                problem.IsConnected
                    ? Say(
                        $"Each of the stocks {List(model.Stocks.Select(stock => stock.Name))} follows these equations."
                    )
                    : null,
                problem.Flows.Length > 0
                    ? Say(
                        "E_{t} is the biomass that moves out of a stock, less that which moves in. Each flow is a share of the stock that it leaves."
                    )
                    : null,
                problem.HasProcessError
                    ? Say("The stock changes by its production, less the catch C_{t}, with a lognormal process error:")
                    : Say("The stock changes by its production, less the catch C_{t}, with no process error:")
            )
        );
        yield return new Equation(
            problem.HasProcessError
                ? $"P_{{t+1}} = ({next}) e^{{η_{{t+1}}}}; η_{{t}} ∼ N(0, σ^{{2}})"
                : $"P_{{t+1}} = {next}"
        );
        yield return new Paragraph(
            Sentences(
                model.FirstBiomass is null
                    ? Say("The median of the first year's P is ψ (psi).")
                    : Say("The median of the first year's biomass is a parameter, B_first."),
                isCorrelated ? Say("Each year's process error is correlated with the last.") : null,
                problem.Noise.FirstFull > 0
                    ? Say($"Before {model.ProcessErrorFrom!.Value}, σ is {Plain(ProcessNoise.EarlySd)}.")
                    : null,
                model.StateDependentNoise
                    ? Say("The process variance grows as the stock falls, about as Bmsy/B.")
                    : null,
                !problem.HasCatchError ? null
                    : model.CatchUnderReported ? Say("The true catch exceeds the reported one by a lognormal error.")
                    : Say("The true catch differs from the reported one by a lognormal error."),
                model.Reporting.Count > 0
                    ? Say(
                        "In some periods the reported catch is a multiple of the true one, as the table of settings shows."
                    )
                    : null,
                model.Depletion.Count > 0
                    ? Say(
                        $"There is a lognormal prior on the stock's status in {Spans(model.Depletion.Select(prior => prior.Year).Distinct())}."
                    )
                    : null
            )
        );
    }

    private static IEnumerable<Block?> Observations(ProductionProblem problem)
    {
        if (problem.Indices.Count > 0)
        {
            bool isTimed = problem.Indices.Any(index => index.Timing > 0);
            yield return new Paragraph(
                Say(
                    "Each index I_{i} is in proportion to biomass, with the catchability q_{i}. Its lognormal error has three parts: the standard error s_{i,t} that came with the value, a fixed sd f_{i}, and an sd τ_{i} that may be estimated."
                )
            );
            yield return new Equation(
                $"I_{{i,t}} = q_{{i}} {(isTimed ? "B_{t}^{1−u_{i}} B_{t+1}^{u_{i}}" : "B_{t}")} e^{{ε_{{i,t}}}}; ε_{{i,t}} ∼ N(0, s_{{i,t}}^{{2}} + f_{{i}}^{{2}} + τ_{{i}}^{{2}})"
            );
            yield return new Paragraph(
                Sentences(
                    isTimed
                        ? Say("The timing u_{i} is the share of the year that has passed when the index is taken.")
                        : null,
                    problem.Indices.Any(index => index.Drifts)
                        ? Say(
                            $"The catchability of {List(problem.Indices.Where(index => index.Drifts).Select(index => index.Name))} changes over the years."
                        )
                        : null,
                    problem.Indices.Any(index => index.Series.HasCovariance)
                        ? Say(
                            "Where an index came with a covariance between its years, that takes the place of its standard errors."
                        )
                        : null
                )
            );
        }

        yield return problem.Auxiliary.Count == 0
            ? null
            : new Paragraph(
                Say(
                    $"The model is also fitted to {List(problem.Auxiliary.Select(series => series.Name))}, as a measure of {ModelWords.AuxiliaryTypes.WordFor(problem.Model.Auxiliary!.Type)} with a lognormal error."
                )
            );
    }

    private static IEnumerable<Block?> Equilibrium(ProductionProblem problem) =>
        [
            new Paragraph(
                Sentences(
                    problem.IsConnected
                        ? Say(
                            "The reference points of connected stocks are those of the largest total yield. For a stock in isolation, they are as follows."
                        )
                        : null,
                    Say("F is the catch over the biomass at the start of the year. Yield is greatest at:")
                )
            ),
            new Equation(
                problem.Model.Curve switch
                {
                    ProductionCurve.Schaefer => @"B_{MSY} = \frac{K}{2}; F_{MSY} = \frac{r}{2}",
                    ProductionCurve.Fox => @"B_{MSY} = \frac{K}{e}; F_{MSY} = r",
                    ProductionCurve.HilbornWalters => @"B_{MSY} = K m^{−1/(m−1)}; F_{MSY} = \frac{r z}{z + 1}",
                    ProductionCurve.FletcherSchaefer => @"B_{MSY} = K m^{−1/(m−1)}; F_{MSY} = \frac{r}{2}",
                    _ => @"B_{MSY} = K m^{−1/(m−1)}; F_{MSY} = \frac{r}{m}",
                } + "; MSY = F_{MSY} B_{MSY}"
            ),
        ];
}
