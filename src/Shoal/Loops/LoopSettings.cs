using Shoal.Advice;
using Shoal.Data;
using static Shoal.Refusals;

namespace Shoal.Loops;

/// <summary>What the truth of a closed loop meets after its data.</summary>
/// <param name="Conditions">The years, interim catches and errors, as in a projection.</param>
/// <param name="Indices">Those that go on; null for all with a recent observation.</param>
/// <param name="Robustness">Changes that no procedure is told of.</param>
/// <param name="Seed">The experiment's.</param>
internal sealed record LoopSettings(
    ProjectionSettings Conditions,
    IReadOnlyList<string>? Indices,
    Robustness Robustness,
    long Seed
)
{
    /// <summary>The indices that go on, once the settings have been checked against the truth's data.</summary>
    /// <param name="observed">The indices that the truth can observe.</param>
    /// <param name="lastYear">Of its data.</param>
    public string[] Continuing(IReadOnlyList<Series> observed, int lastYear)
    {
        Robustness.Check(lastYear + 1, lastYear + Conditions.Interim + Conditions.Years);
        string[] names = [.. observed.Select(index => index.Name)];
        foreach (string name in Indices ?? [])
        {
            Require(
                names.Contains(name),
                [LoopNames.Loop, "indices"],
                $"the truth has no index named '{name}'. {Suggest(name, names)}"
            );
        }

        string[] chosen =
        [
            .. observed
                .Where(index => Indices?.Contains(index.Name) ?? IsRecent(index, lastYear))
                .Select(index => index.Name),
        ];
        Require(
            chosen.Length > 0 || names.Length == 0 || Indices is not null,
            [LoopNames.Loop, "indices"],
            $"no index has a value in the last {FutureStock.RecentYears} years of the data. Name those that go on, from {List(names)}, or write [] for none."
        );
        Require(
            chosen.Length > 0 || Robustness is { Creep: 0, Hyperstability: 1 },
            [LoopNames.Robustness],
            $"no index goes on after the data, so there is none to creep or to be hyperstable."
        );
        return chosen;
    }

    public static bool IsRecent(Series series, int lastYear) =>
        series.ObservedYears.Any(year => year > lastYear - FutureStock.RecentYears);

    /// <summary>Does some work on <see cref="Conditions"/>, and moves any complaint about [projection] to [loop].</summary>
    public static T Checked<T>(Func<T> work) =>
        InputException.Moved(work, error =>
            error.Key[0] == "projection" ? new([LoopNames.Loop, .. error.Key.Skip(1)], $"{error.Cause}") : null
        );
}
