using Shoal.Cpue.Setup;

namespace Shoal.Cpue.Sections;

/// <summary>A CPUE model in words and equations, with only the terms that it has.</summary>
internal static class CpueMethods
{
    private static readonly Source Review = new(
        "Maunder & Punt 2004",
        "Maunder, M. N., Punt, A. E. 2004. Standardizing catch and effort data: a review of recent approaches. Fisheries Research 70: 141–159."
    );

    public static Message Records(CpueProblem problem) =>
        Say(
            $"The model was fitted to {Decimals(problem.Rows.Length, 0)} of {Count(problem.Model.Records.Count, "record")}, from {Spans(problem.Years)}."
        );

    public static IEnumerable<Block?> Of(CpueProblem problem)
    {
        bool isMixed = problem.Formula.Groupings.Length > 0;
        string predictor = "x_{i} β" + (isMixed ? " + z_{i} b" : "");
        return
        [
            new Paragraph(
                Sentences(
                    Say(
                        $"CPUE was standardised ({Review}) with a {problem.Family} model, whose formula was {problem.Model.Formula}. Record i has the CPUE U_{{i}} and the terms x_{{i}}, whose coefficients are β."
                    ),
                    isMixed ? Say("The random intercepts b are normal, and z_{i} picks those of the record.") : null,
                    problem.IsDelta
                        ? Say(
                            "The first equation gives the probability that a record has a catch, and the second the CPUE of those that do."
                        )
                        : null
                )
            )
            {
                Cites = [Review],
            },
            problem.IsDelta ? new Equation(@"ln(\frac{p_{i}}{1 − p_{i}}) = x_{i} γ; p_{i} = Pr(U_{i} > 0)") : null,
            new Equation(
                problem.IsLognormal
                    ? $"ln(U_{{i}}) = {predictor} + ε_{{i}}; ε_{{i}} ∼ N(0, σ^{{2}})"
                    : $"ln(μ_{{i}}) = {predictor}; E(U_{{i}}) = μ_{{i}}; Var(U_{{i}}) = φ μ_{{i}}^{{{(problem.Model.Family == CpueFamily.Tweedie ? "p" : "2")}}}"
            ),
            new Paragraph(
                Sentences(
                    problem.IsSpatial
                        ? Say(
                            "The errors ε of one year are correlated, by a function of distance that the table of settings names."
                        )
                        : null,
                    Say($"The index is {problem.Domain.Description}. Its CV is the standard error of its logarithm.")
                )
            ),
        ];
    }
}
