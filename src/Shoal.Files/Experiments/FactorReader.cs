using Shoal.Experiments;

namespace Shoal.Files.Experiments;

/// <summary>A factor, and what each of its levels changes in the model.</summary>
internal sealed record VariedKeys(Factor Factor, IReadOnlyList<Change[]> Changes, Setting Written)
{
    public IEnumerable<Change> AllChanges => Changes.SelectMany(level => level);
}

/// <summary>Reads the [vary] table.</summary>
internal static class FactorReader
{
    private static readonly string[] RangeKeys = ["from", "to", "count", "step", "scale"];

    /// <param name="vary">The table.</param>
    /// <param name="keys">Those of the base model's kind.</param>
    /// <param name="families">Those that any model may be of.</param>
    /// <param name="allStocks">Lists the stocks of the data, or refuses the setting that asks for them.</param>
    /// <param name="profile">Chooses the levels of a key that is to be profiled.</param>
    public static List<VariedKeys> Read(
        Setting vary,
        Shape keys,
        FamilyList families,
        Func<Setting, IReadOnlyList<string>> allStocks,
        Func<string[], Setting, double[]> profile
    )
    {
        List<VariedKeys> factors =
        [
            .. Leaves(vary, [], families)
                .Select(leaf => ReadFactor(leaf.Path, leaf.Value, keys, families, allStocks, profile)),
        ];
        vary.RefuseIf(
            factors.Count == 0,
            Say("there is nothing to vary. Give a key and its levels, such as \"parameters.m\" = [1, 2].")
        );
        double runs = factors.Aggregate(1.0, (count, varied) => count * varied.Changes.Count);
        vary.RefuseIf(
            runs > Limits.Runs,
            Say($"these factors make {Decimals(runs, 0)} runs, and the limit is {Decimals(Limits.Runs, 0)}.")
        );

        // A later factor may refine an earlier one, as a prior's median does the prior, but must not undo it.
        foreach ((int i, VariedKeys later) in factors.Index())
        {
            foreach (VariedKeys earlier in factors.Take(i))
            {
                later.Written.RefuseIf(
                    earlier.Factor.Name == later.Factor.Name
                        || KeysOf(later).Any(change => KeysOf(earlier).Any(other => change.Replaces(other.Path))),
                    Say(
                        $"this replaces a key that the factor '{earlier.Factor.Name}' sets, which would then have no effect."
                    )
                );
            }
        }

        return factors;

        static IEnumerable<Change> KeysOf(VariedKeys varied) =>
            varied.AllChanges.DistinctBy(change => string.Join('\n', change.Path));
    }

    /// <summary>A dotted key with no quotes arrives as nested tables.</summary>
    private static IEnumerable<(string[] Path, Setting Value)> Leaves(
        Setting table,
        string[] prefix,
        FamilyList families
    ) =>
        from entry in table.Entries
        let path = (string[])[.. prefix, .. Change.PathOf(entry.Key, prefix, families)]
        from leaf in entry.Value.AsTable is { Count: > 0 } inner
        && !inner.Any(IsOfRange)
        && entry.Value["prior"] is null
            ? Leaves(entry.Value, path, families)
            : [(path, entry.Value)]
        select leaf;

    private static bool IsOfRange(KeyValuePair<string, Setting> entry) =>
        RangeKeys.Contains(entry.Key) && entry.Value.IsNumber;

    private static VariedKeys ReadFactor(
        string[] path,
        Setting written,
        Shape keys,
        FamilyList families,
        Func<Setting, IReadOnlyList<string>> allStocks,
        Func<string[], Setting, double[]> profile
    )
    {
        string name = string.Join('.', path);
        IReadOnlyList<Setting> levels =
            path is ["data", "stock"] && written.IsText && written.Text() == "all"
                ? [.. allStocks(written).Select(stock => new Setting(written.Key, written.Origin, stock))]
            : written.IsText && written.Text() == ProfileRange.Word && keys.Find(path[0]) is not null
                ? [.. profile(path, written).Select(value => new Setting(written.Key, written.Origin, value))]
            : written.AsTable is not null && written["prior"] is null
                ? [.. Range(written).Select(value => new Setting(written.Key, written.Origin, value))]
            : written.Items;
        bool named = levels.Any(level => level.AsTable?.ContainsKey("name") == true);
        written.RefuseIf(levels.Count == 0, Say("has no levels."));
        written.RefuseIf(
            !named && keys.Find(path[0]) is null,
            Say(
                $"this is no key of a model file, such as \"parameters.m\". If it is a list of scenarios, give each a name. {keys.Hint(path[0], keys)}"
            )
        );

        string[] labels =
        [
            .. levels.Select(level =>
                named ? level.Required("name").Scalar()
                : level.IsText ? level.Text()
                : TomlText.Of(level)
            ),
        ];
        if (labels.CountBy(label => label).FirstOrDefault(label => label.Value > 1).Key is { } repeated)
        {
            throw written.Fault(Say($"the level '{Excerpt(repeated)}' is given twice."));
        }

        return new VariedKeys(
            new Factor(
                name,
                labels,
                levels.All(level => level.IsNumber && double.IsFinite(level.Number()))
                    ? [.. levels.Select(level => level.Number())]
                    : null
            )
            {
                Changes = named
                    ?
                    [
                        .. levels.Select(level =>
                            string.Join(
                                "; ",
                                Scenario(level, families)
                                    .Select(change => $"{string.Join('.', change.Path)} = {TomlText.Of(change.Value)}")
                            )
                        ),
                    ]
                    : null,
            },
            [.. levels.Select(level => named ? Scenario(level, families) : [new Change(path, level)])],
            written
        );
    }

    /// <summary>Its keys stand beside its name, or under "set".</summary>
    private static Change[] Scenario(Setting level, FamilyList families) =>
        [
            .. Change.AllIn(
                level.Entries.Where(entry => entry.Key is not ("name" or "set")).Concat(level.Section("set").Entries),
                families
            ),
        ];

    private static IEnumerable<double> Range(Setting range)
    {
        range.RefuseOthers(RangeKeys, Say("a range has no such key"));

        double from = range.Required("from").Number();
        double to = range.Required("to").Number();
        bool geometric = range["scale"]?.Choice(("linear", false), ("log", true)) ?? false;
        double step = range["step"]?.Number() ?? 0;
        double count = range["count"]?.Integer() ?? (1 + Math.Floor((Math.Abs(to - from) / Math.Abs(step)) + 1e-9));
        Message? fault =
            (range["count"] is null) == (range["step"] is null) ? Say("a range needs one of count and step.")
            : !double.IsFinite(from + to) || from == to ? Say("from and to must be two different numbers.")
            : geometric && (range["count"] is null || from <= 0 || to <= 0)
                ? Say("a range on the log scale needs a count, and ends above zero.")
            : count is not (>= 2 and <= Limits.Runs)
                ? Say($"a range must have from 2 to {Decimals(Limits.Runs, 0)} levels.")
            : null;
        step = step == 0 ? (to - from) / (count - 1) : Math.CopySign(step, to - from);

        // Rounding gives 0.3 and not 0.30000000000000004.
        return fault is not null
            ? throw range.Fault(fault)
            : Enumerable
                .Range(0, (int)count)
                .Select(i => geometric ? from * Math.Pow(to / from, i / (count - 1)) : from + (i * step))
                .Select(value => !geometric && Math.Abs(value) < 1e-12 * Math.Abs(step) ? 0 : ToFigures(value, 12));
    }
}
