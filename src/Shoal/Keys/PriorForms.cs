namespace Shoal.Keys;

/// <summary>The ways to state a prior, for a form that lets a user change one into another.</summary>
internal static class PriorForms
{
    /// <summary>Which of the forms a setting has: its family, or "fixed", "range" or its one word.</summary>
    public static string KindOf(Setting prior) =>
        prior.AsTable is null ? (prior.IsText ? prior.Text() : "fixed")
        : prior["range"] is not null ? "range"
        : prior["prior"] is { IsText: true } family ? family.Text().ToLowerInvariant()
        : "";

    /// <summary>Each form that a key takes, with about the centre and the spread that its prior has now.</summary>
    /// <param name="shape">The key's.</param>
    /// <param name="name">The key's.</param>
    /// <param name="curve">Its prior, if it has one.</param>
    /// <param name="otherwise">The centre to take if it has none.</param>
    public static IEnumerable<Setting> Like(Shape shape, string name, PriorCurve? curve, double otherwise)
    {
        string[] families = [.. shape.Priors!.Value.Forms.Select(form => form.Keys![0].Shape.Words[0])];
        bool isSigned = !families.Contains("lognormal");
        double median = curve?.Quantile(0.5) ?? otherwise;
        median = isSigned || median is > 1e-30 and < 1e30 ? median : 1;

        // A vague prior has no spread worth keeping. Half of a normal distribution lies within 1.35 sds.
        double sd = (curve?.Quantile(0.75) - curve?.Quantile(0.25)) / 1.35 ?? double.NaN;
        double cv = sd / median is > 0.01 and < 2 and var own ? own : 0.5;
        sd =
            !isSigned ? cv * median
            : sd > 0 ? sd
            : 0.2;
        (double low, double high) = isSigned
            ? (median - (2 * sd), median + (2 * sd))
            : (median / Math.Exp(2 * cv), median * Math.Exp(2 * cv));
        double size = 1 / (cv * cv);
        Setting?[] all =
        [
            Round(median),
            Of("lognormal", ("median", median), ("cv", cv)),
            Setting.Of(("prior", "lognormal"), ("range", Setting.Of([Round(low), Round(high)]))),
            Of("normal", ("mean", median), ("sd", sd)),
            Of("uniform", ("lower", low), ("upper", high)),
            Of("log-uniform", ("lower", low), ("upper", high)),
            Of("gamma", ("shape", size), ("rate", size / median)),
            Of("inverse-gamma", ("shape", size + 2), ("scale", median * (size + 1))),
            median <= 1 ? Of("beta", ("mean", Math.Min(median, 0.9)), ("cv", Math.Min(cv, 0.2))) : null,
            name is "r" ? Setting.Of(("prior", "resilience"), ("level", "medium")) : null,
            name is "r" or "m" ? Of(PriorCodecs.LifeHistory) : null,
        ];
        return all.OfType<Setting>()
            .Where(prior => prior.IsNumber || families.Contains(prior.Required("prior").Text()))
            .Concat(shape.Words.Select(word => (Setting)word));
    }

    /// <summary>What a form calls a kind of prior, or one of its numbers.</summary>
    public static Message Label(string word) =>
        word switch
        {
            "fixed" => Say("Fixed value"),
            "lognormal" => Say("Lognormal"),
            "range" => Say("Lognormal, by its range"),
            "normal" => Sense("Normal", "Normal distribution"),
            "uniform" => Say("Uniform"),
            "log-uniform" => Say("Log-uniform"),
            "gamma" => Say("Gamma"),
            "inverse-gamma" => Say("Inverse gamma"),
            "beta" => Say("Beta"),
            "resilience" => Say("From resilience"),
            PriorCodecs.LifeHistory => Say("From life history"),
            "none" => Say("No prior"),
            _ => word,
        };

    public static Message NumberLabel(string key) =>
        key switch
        {
            "median" => Say("Median"),
            "mean" => Say("Mean"),
            "cv" => "CV",
            "sd" => Say("SD"),
            "sdlog" => Say("Log-sd"),
            "range" => Say("Likely range"),
            "lower" => Say("Lower bound"),
            "upper" => Say("Upper bound"),
            "shape" => Sense("Shape", "Shape parameter"),
            "scale" => Sense("Scale", "Scale parameter"),
            "rate" => Sense("Rate", "Rate parameter"),
            "level" => Say("Resilience"),
            _ => key,
        };

    private static Setting Round(double value) => ToFigures(value, 3);

    private static Setting Of(string family, params (string Key, double Value)[] numbers) =>
        Setting.Of([("prior", family), .. numbers.Select(number => (number.Key, (Setting?)Round(number.Value)))]);
}
