using Shoal.Data;

namespace Shoal.Production.Keys;

/// <summary>A first production model, with Shoal's defaults spelt out as guesses.</summary>
internal sealed class ProductionStarter : IStarter
{
    public Setting Guesses(IModel model)
    {
        StockData data = model.Problem.Data;
        IndexOrigin[] indices = [.. ((ProductionAssessment)model).Tables!.Origins];
        bool needsTiming =
            indices.Any(index => index is { Timing: null, IsRatio: false })
            && indices.All(index => index.IsAbsolute is null);
        Setting depletion = Setting.Of([
            Setting.Of(("year", data.LastYear), ("of", "B_K"), ("median", 0.5), ("sdlog", 0.3)),
        ]);
        return Setting.Of(
            (
                "parameters",
                Setting.Of(
                    (
                        "K",
                        Setting.Guess(
                            LogNormal(ToFigures(model.Problem.Model.K!.A, 3), "cv", 1),
                            Say("8 times the largest catch")
                        )
                    ),
                    (
                        "r",
                        Setting.Guess(
                            LogNormal(0.2, "sdlog", 0.5),
                            Say("or { prior = \"resilience\", level = \"medium\" }")
                        )
                    ),
                    (
                        "psi",
                        Setting.Guess(
                            LogNormal(0.9, "cv", 0.25),
                            Say($"lower it if fishing began before {Plain(data.FirstYear)}")
                        )
                    )
                )
            ),
            (
                "dynamics",
                Setting.Of(
                    ("curve", Setting.Guess("schaefer")),
                    (
                        "depletion",
                        Setting.Example(depletion, indices is [] ? Say("with no index, status rests on this") : null)
                    )
                )
            ),
            (
                "observation",
                needsTiming ? Setting.Of(("timing", Setting.Guess(0, Say("0.5 suits CPUE from a whole year")))) : null
            ),
            (
                "indices",
                Setting.Of(
                    indices.Where(index => index.IsAbsolute is null).Select(index => (index.Name, OwnTiming(index)))
                )
            )
        );
    }

    private static Setting LogNormal(double median, string spread, double size) =>
        Setting.Of(("prior", "lognormal"), ("median", median), (spread, size));

    private static Setting? OwnTiming(IndexOrigin index) =>
        index.Timing is double dated ? Setting.Of(("timing", dated))
        : index.IsRatio ? Setting.Of(("timing", Setting.Guess(0.5, Say("catch over effort is of the whole year"))))
        : null;
}
