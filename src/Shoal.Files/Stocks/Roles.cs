using Shoal.Files.Tables;

namespace Shoal.Files.Stocks;

/// <summary>Tells from names what columns hold, and which standard errors belong to which index.</summary>
internal static class Roles
{
    /// <summary>The order matters: "seCatch" is no catch, and nor is "catch rate".</summary>
    public static Role Of(string name) =>
        TimingColumns.SpictWords(name) is [var kind, var of, ..] ? OfSpict(kind, of)
        : Vocabulary.Cv.IsIn(name) ? Role.Cv
        : Vocabulary.Se.IsIn(name) ? Role.Se
        : Vocabulary.Qualifier.IsIn(name) || (Vocabulary.Catch.IsIn(name) && Folding.Words(name).Contains("value"))
            ? Role.Aside
        : OfValues(name);

    /// <summary>Pairs the error columns of one table with their values, and sees through names that only look like an error's.</summary>
    public static void Settle(List<RawSeries> all)
    {
        // Beside NW, NE or SW, "SE" is the south-east.
        HashSet<string> keys = [.. all.Select(series => Folding.Key(series.Name))];
        foreach (
            RawSeries series in all.Where(series =>
                series.Role == Role.Se
                && Folding.Words(series.Name) is var words
                && words.Contains("se")
                && "nw ne sw"
                    .Split(' ')
                    .Any(point => keys.Contains(string.Concat(words.Select(word => word == "se" ? point : word))))
            )
        )
        {
            series.Role = OfValues(series.Name);
        }

        // "Upper Bay" is a place, since no column is called Bay. "CPUE upper" and a bare "upper 95" are limits.
        foreach (
            RawSeries series in all.Where(series =>
                series.Role == Role.Aside
                && Vocabulary.Qualifier.Remainder(series.Name) is { } rest
                && rest.Count(char.IsLetter) > 2
                && OfValues(series.Name) is Role.Unknown or Role.Index
                && !all.Exists(other =>
                    other != series && rest.Contains(Folding.Key(other.Name), StringComparison.Ordinal)
                )
            )
        )
        {
            series.Role = Folding
                .Words(series.Name)
                .Any(word => word is "limit" or "bound" or "ci" or "lcl" or "ucl" or "lci" or "uci")
                ? Role.Aside
                : OfValues(series.Name);
        }

        // EE and DP are Spanish and Portuguese for SE and SD, if they are small beside the column before them. EE is also Estonia.
        foreach ((RawSeries before, RawSeries series) in all.Zip(all.Skip(1)))
        {
            bool isSmall =
                series.RoughValues.Length > 0
                && series.RoughValues.Max() < Math.Min(1, before.RoughValues.DefaultIfEmpty().Average());
            series.Role =
                series.Role == Role.Unknown && isSmall && Folding.Words(series.Name).Any(word => word is "ee" or "dp")
                    ? Role.Se
                    : series.Role;
        }

        // CMSY's names count only in pairs. Apart, ct and bt are as likely to be Chinese Taipei and bottom trawl.
        foreach (
            (string catches, string index) in new[] { ("ct", "bt"), ("c", "i") }.Where(pair =>
                keys.Contains(pair.Item1) && keys.Contains(pair.Item2)
            )
        )
        {
            all.ForEach(series =>
                series.Role =
                    Folding.Key(series.Name) == catches ? Role.Catch
                    : Folding.Key(series.Name) == index ? Role.Index
                    : series.Role
            );
        }

        var unpaired = new List<RawSeries>();
        ILookup<string, RawSeries> owners = all.Where(series => !series.IsError)
            .OrderBy(series => series.Role == Role.Catch)
            .SelectMany(series => KeysOf(series.Name).Select(key => (Key: key, Series: series)))
            .ToLookup(pair => pair.Key, pair => pair.Series);
        foreach (
            RawSeries series in all.Where(series =>
                series.IsError || series.Role is Role.Unknown or Role.Index or Role.Catch
            )
        )
        {
            if (
                OwnerKeys(series).SelectMany(key => owners[key]).FirstOrDefault(other => other != series) is { } owner
                && (series.IsError || LooksLikeErrors(series))
            )
            {
                series.Role = ErrorRole(series);
                owner.Errors = owner.Errors is { Role: Role.Se } ? owner.Errors : series;
            }
            else if (
                series.IsError
                || (
                    series.Role == Role.Unknown
                    && Folding.Key(series.Name).Length == 3
                    && Prefix(series) is not null
                    && all.IndexOf(series) > 0
                )
            )
            {
                unpaired.Add(series);
            }
        }

        PairByPlace(all, unpaired);
    }

    /// <summary>Whether a series is named as the standard error or CV of another: se_A, A.cv, seA or ASE.</summary>
    public static bool IsErrorOf(RawSeries series, string name) => OwnerKeys(series).Intersect(KeysOf(name)).Any();

    /// <summary>Whether all its values are small enough to be log standard errors or CVs.</summary>
    public static bool LooksLikeErrors(RawSeries series) =>
        series.Entries.All(entry =>
            series.Cell(entry) is var cell
            && (
                Numerals.Parse(cell, '.') is not > ObservationReader.LargestLogSd
                || Numerals.Parse(cell, ',') is <= ObservationReader.LargestLogSd
            )
        );

    private static string[] KeysOf(string name) => [Folding.Key(name), Folding.Key(Vocabulary.WithoutUnit(name))];

    /// <summary>The keys of the names that a series could be the error of.</summary>
    private static IEnumerable<string> OwnerKeys(RawSeries series)
    {
        string own = Folding.Key(series.Name);
        string?[] keys =
        [
            series.IsError ? Vocabulary.Cv.Remainder(series.Name) ?? Vocabulary.Se.Remainder(series.Name) : null,
            own is ['s', 'e', ..] or ['c', 'v', ..] ? own[2..] : null,
            own is [.., 's', 'e'] or [.., 'c', 'v'] ? own[..^2] : null,
        ];
        return keys.OfType<string>().Where(key => key.Length > 0);
    }

    /// <summary>Of SPiCT's inputs, stdevfac only scales an error that is estimated, and dtc is the length of a catch's interval.</summary>
    private static Role OfSpict(string kind, string of) =>
        (kind, of) switch
        {
            ("obs", "c") => Role.Catch,
            ("obs", "i") => Role.Index,
            ("obs", "e") => Role.Effort,
            _ => Role.Aside,
        };

    private static Role OfValues(string name) =>
        Vocabulary.Index.IsIn(name) || IsRate(name) ? Role.Index
        : Vocabulary.Effort.IsIn(name) ? Role.Effort
        : Vocabulary.ExtraCatch.IsIn(name) ? Role.ExtraCatch
        : Vocabulary.Catch.IsIn(name) ? Role.Catch
        : Vocabulary.Aside.Is(name) ? Role.Aside
        : Role.Unknown;

    /// <summary>Such as "Catch (kg/day)" or "catch per trip". Tonnes per year are still a catch.</summary>
    private static bool IsRate(string name) =>
        Units.IsRate(Vocabulary.UnitOf(name)) || Units.IsRate(name.Replace('/', ' '));

    private static Role ErrorRole(RawSeries series) =>
        series.IsError ? series.Role
        : Prefix(series) == "cv" ? Role.Cv
        : Role.Se;

    private static string? Prefix(RawSeries series) =>
        Folding.Key(series.Name) is var key && key.StartsWith("cv", StringComparison.Ordinal) ? "cv"
        : key.StartsWith("se", StringComparison.Ordinal) ? "se"
        : key.EndsWith("cv", StringComparison.Ordinal) ? "cv"
        : null;

    /// <summary>A plain "SE", or a short "ses", belongs to the only index, or else to the column before it if every one of them follows a column of its own.</summary>
    private static void PairByPlace(List<RawSeries> all, List<RawSeries> unpaired)
    {
        RawSeries[] candidates =
        [
            .. all.Except(unpaired)
                .Where(series => series is { Role: Role.Index or Role.Unknown, Errors: null, Likeness: null }),
        ];
        RawSeries?[] before = [.. unpaired.Select(series => all.ElementAtOrDefault(all.IndexOf(series) - 1))];
        bool alternate = before.All(series =>
            series is { Errors: null, Role: Role.Index or Role.Unknown or Role.Catch } && !unpaired.Contains(series)
        );
        foreach ((RawSeries series, RawSeries? previous) in unpaired.Zip(before))
        {
            RawSeries? owner =
                unpaired.Count == 1 && candidates is [var only] ? only
                : alternate ? previous
                : null;

            // A name such as "sem" or "sea" is an error's only if its values could be.
            if (series.IsError || LooksLikeErrors(series))
            {
                series.Role = ErrorRole(series);
                owner?.Errors = series;
            }
        }
    }
}
