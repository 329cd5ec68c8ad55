using Shoal.Files.Models;

namespace Shoal.Files.Experiments;

/// <summary>Chooses the levels of a profile for which the user gave no range.</summary>
internal static class ProfileRange
{
    /// <summary>What stands for the levels in [vary].</summary>
    public const string Word = "profile";

    private const int LevelCount = 11;

    /// <summary>The range is the base fit's interval, this much wider on the log scale: about three standard errors each way.</summary>
    private const double Widening = 1.5;

    /// <summary>The least and the most by which the range reaches from its centre, as factors.</summary>
    private const double LeastReach = 1.05,
        MostReach = 10;

    /// <summary>Even steps on the log scale, less any that the model refuses. A fixed value is tried from half to double.</summary>
    public static double[] Levels(ModelVariants variants, string[] key, Setting asked)
    {
        var source = new ModelSource(variants.Base.CopyAs([]), variants.Inputs, []);
        ProfiledKey profiled = source.Model.Family.Profiled(key);
        Setting? written = key.Aggregate(
            (Setting?)source.Located(() => source.Model.Write(source.Model.Common, new())),
            (table, name) => table?.AsTable?.GetValueOrDefault(name)
        );
        Interval? known = written is { IsNumber: true } ? null : Estimated();
        double centre = known?.Estimate
            ?? (written?.AsTable?.GetValueOrDefault("start") ?? written) switch
            {
                { IsNumber: true } number => number.Number(),
                _ => double.NaN,
            };
        asked.RefuseIf(
            !(centre > 0),
            Say(
                "Shoal can choose a range only for a parameter that the base estimates, or that is one number above zero. Give one, such as { from = 1, to = 2, count = 11 }."
            )
        );
        double low = Math.Max(profiled.Least, centre / Reach(centre / known?.Lower));
        double high = Math.Min(profiled.Most, centre * Reach(known?.Upper / centre));
        double[] tried =
        [
            .. Enumerable
                .Range(0, LevelCount)
                .Select(i => ToFigures(low * Math.Pow(high / low, i / (LevelCount - 1.0)), 3))
                .Distinct(),
        ];
        double[] levels = Array.FindAll(tried, level => RefusalOf(level) is null);
        return levels.Length >= 3
            ? levels
            : throw asked.Fault(
                Say(
                    $"the model refuses the values from {Number(low)} to {Number(high)}. {tried.Select(RefusalOf).FirstOrDefault(cause => cause is not null)}"
                )
            );

        static double Reach(double? ofInterval) =>
            ofInterval > 1 ? Math.Clamp(Math.Pow(ofInterval.Value, Widening), LeastReach, MostReach) : 2;

        Interval? Estimated()
        {
            IFit fit = source.Fit(variants.Inputs.Options);
            return
                profiled.Quantities.Select(fit.Parameter).FirstOrDefault(found => found is not null)
                    is var (estimate, lower, upper)
                ? new(
                    Math.Pow(estimate, profiled.Power),
                    Math.Pow(lower, profiled.Power),
                    Math.Pow(upper, profiled.Power)
                )
                : null;
        }

        Message? RefusalOf(double level) =>
            InputException.Or<Message?>(
                () =>
                {
                    _ = new ModelSource(
                        variants.Model([new(key, new(asked.Key, asked.Origin, level))]),
                        variants.Inputs,
                        []
                    );
                    return null;
                },
                refusal => refusal.Words
            );
    }
}
