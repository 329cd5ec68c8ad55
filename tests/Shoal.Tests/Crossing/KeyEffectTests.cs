using Shoal.Files.Experiments;
using Shoal.Files.Models;
using Shoal.Files.Toml;
using Shoal.Keys;

namespace Shoal.Tests.Crossing;

/// <summary>No setting is accepted and then ignored.</summary>
public class KeyEffectTests
{
    /// <summary>A value for each key that says how to read a file, under which these files cannot be read as they were.</summary>
    private static readonly Dictionary<string, string> Misreadings = new()
    {
        ["file"] = "'@/absent.csv'",
        ["column"] = "'Absent'",
        ["sheet"] = "'Absent'",
        ["encoding"] = "'utf-16'",
        ["delimiter"] = "'bar'",
        ["decimal"] = "','",
        ["dates"] = "'dmy'",
        ["layout"] = "'plain'",
        ["year_column"] = "'Absent'",
        ["series_column"] = "'Absent'",
        ["stock_column"] = "'Absent'",
    };

    /// <summary>The keys that decide nothing of what an experiment keeps of a run.</summary>
    private static readonly string[] OutsideRuns =
    [
        "title",
        "checks",
        "projection",
        "report.figures",
        "report.yearly_draws",
        "simulation.replicates",
    ];

    public static TheoryData<string> Kinds => PairwiseTests.Kinds;

    [Theory]
    [MemberData(nameof(Kinds))]
    public void EveryKeyHasACase(string kind)
    {
        Subject subject = Subject.Of(kind);
        IEnumerable<string> changed = OptionSpace
            .Rows(subject.Effects)
            .Select(cells => cells[0].Split('=')[0].Trim())
            .Concat(Readings(subject).Select(reading => $"{reading.Key}.{reading.Name}"));
        Assert.Empty(Leaves(subject.Keys, "").Except(changed.Select(key => Find(subject.Keys, key).Leaf)));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void EveryKeyChangesTheResults(string kind)
    {
        using var bench = new Bench(kind);
        var before = new Dictionary<(string, string), Probe>();
        Failures.Gather(
            OptionSpace.Rows(bench.Kind.Effects),
            cells => cells[0],
            cells =>
            {
                string model = bench.Model(cells[1]);
                string how = cells[2];
                if (how.StartsWith('!'))
                {
                    bench.AssertRefused(
                        bench.Run(
                            cells[0].StartsWith("projection", StringComparison.Ordinal) ? "project" : "fit",
                            model,
                            "--set",
                            cells[0]
                        ),
                        how[1..]
                    );
                    return;
                }

                // A key that settles doubtful data turns a refusal into a fit.
                bool settles = how == "settles";
                how = settles ? "" : how;
                Probe old = before[(cells[1], how)] = before.GetValueOrDefault((cells[1], how))
                    ?? Probe.Of(bench, model, how);
                Probe changed = Probe.Of(bench, model, how, cells[0]);
                Assert.True(old.IsRefused == settles, old.Value);
                Assert.False(changed.IsRefused, changed.Value);
                Assert.False(old.Value == changed.Value, "The results are the same.");
                Assert.DoesNotContain(
                    $"{cells[0].Split('=')[0].Trim()} {Key.NoEffect}",
                    changed.Notes,
                    StringComparison.Ordinal
                );
                if (!settles && !OutsideRuns.Any(cells[0].StartsWith))
                {
                    Assert.True(
                        ValuesOf(bench.Load(model)) != ValuesOf(bench.Load(model, cells[0])),
                        "A checkpoint would be resumed all the same."
                    );
                }
            }
        );
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void EveryFileHeedsTheKeysForReadingIt(string kind)
    {
        using var bench = new Bench(kind);
        var before = new Dictionary<(string, string), Probe>();
        Failures.Gather(
            Readings(bench.Kind),
            reading => $"{reading.Key}.{reading.Name}",
            reading =>
            {
                string form = reading.Name is "dates" or "layout" ? reading.Name : "";
                string how = reading.Key.StartsWith("simulation", StringComparison.Ordinal)
                    ? "simulate simulated/001/truth.csv"
                    : "";
                string named =
                    $"{(reading.Key == "data" ? FirstFile(bench.Kind) : reading.Key)}.file='@/as-{form}.csv'";
                if (!before.TryGetValue((reading.Key, form), out Probe? old))
                {
                    bench.Scratch.Write($"as-{form}.csv", Reformed(bench.Kind.Files[reading.File], form));
                    old = before[(reading.Key, form)] = Probe.Of(bench, bench.Model(reading.Settings), how, named);
                }

                Probe changed = Probe.Of(
                    bench,
                    bench.Scratch["model.toml"],
                    how,
                    named,
                    $"{reading.Key}.{reading.Name}={Misreadings[reading.Name]}"
                );
                Assert.False(old.IsRefused && form == "", old.Value);
                Assert.False(old.Value == changed.Value, "The results are the same.");
            }
        );
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void AKeyWithNoEffectIsNotedOrRefused(string kind)
    {
        using var bench = new Bench(kind);
        Failures.Gather(
            OptionSpace.Rows(bench.Kind.Idle),
            cells => $"{cells[0]} with {cells[1]}",
            cells =>
            {
                string model = bench.Model(cells[1]);
                if (cells[2].StartsWith('!'))
                {
                    bench.AssertRefused(bench.Run("fit", model, "--set", cells[0]), cells[2][1..]);
                    return;
                }

                string how = cells.ElementAtOrDefault(3) ?? "";
                Probe old = Probe.Of(bench, model, how);
                Probe changed = Probe.Of(bench, model, how, cells[0]);
                Assert.Equal(old.Value, changed.Value);
                Assert.Contains(cells[2], changed.Notes, StringComparison.Ordinal);
                Assert.DoesNotContain(cells[2], old.Notes, StringComparison.Ordinal);
            }
        );
    }

    /// <summary>The hunt for what <see cref="Subject.Idle"/> lacks: the changes to the density, made in the company of a row's other options.
    /// The usual seed has time for one row, and any other takes them all.</summary>
    [Theory]
    [MemberData(nameof(Kinds))]
    public void NoKeyIsIgnoredAmongOtherOptions(string kind)
    {
        using var bench = new Bench(kind);
        string[] changes =
        [
            .. OptionSpace
                .Rows(bench.Kind.Effects)
                .Where(cells => cells is [_, _, ""] && !cells[0].StartsWith("data.", StringComparison.Ordinal))
                .Select(cells => cells[0]),
        ];

        // With no observations the density may not reach the dynamics, which are then simulated.
        IEnumerable<Level[]> rows = bench.Kind.Space.Covering.Where(row => row.All(level => level.Name != "data=none"));
        Failures.Gather(
            rows.Take(CoveringArray.Seed == 1 ? 1 : int.MaxValue),
            row => string.Join(' ', row.Select(level => level.Name)),
            row =>
            {
                string model = bench.Model(row.Select(level => level.Lines));
                Probe old = Probe.Of(bench, model, "");
                Setting root = bench.Load(model).Settings;
                string[] ignored = [.. changes.Where(IsIgnored)];
                Assert.True(ignored.Length == 0, $"Ignored: {string.Join("; ", ignored)}");

                bool IsIgnored(string change) =>
                    Probe.Of(bench, model, "", change) is var changed
                    && changed.Value == old.Value
                    && changed.Notes == old.Notes
                    && !old.Notes.Contains($"{change.Split('.')[0]}.", StringComparison.Ordinal)
                    && TextOf(root) != TextOf(root.CopyAs([]).With([Override.OfSet(change)]))
                    && !old.Value.Contains("NaN", StringComparison.Ordinal);
            }
        );

        static string TextOf(Setting root) => TomlText.Of(root);
    }

    [Theory]
    [InlineData("dynamics.soft_bounds.tau=", "")]
    [InlineData("parameters.r.lower=", "")]
    [InlineData("projection.risk.year=", "project summary.json projection risk")]
    public void RemovingAKeyThatIsNotThereChangesNothing(string change, string how)
    {
        using var bench = new Bench(Subject.Production);
        string model = bench.Model("parameters.psi = 1.6");
        Probe changed = Probe.Of(bench, model, how, change);
        Assert.False(changed.IsRefused, changed.Value);
        Assert.Equal(Probe.Of(bench, model, how).Value, changed.Value);
    }

    private static string ValuesOf(ModelSource source) => ModelVariants.ValuesOf(source.Model, isTruth: true);

    /// <summary>Dates matter only where they are in doubt, a layout where the table is not plain, and the decimal mark where there is one.</summary>
    private static string Reformed(string table, string form) =>
        (form == "layout" ? "A title\n\n" : "")
        + string.Join(
            '\n',
            table
                .Trim()
                .Split('\n', StringSplitOptions.TrimEntries)
                .Select(
                    (line, i) =>
                        i == 0 ? line
                        : form == "dates" ? $"01/02/{line}\n03/04/{line}"
                        : line.Contains('.', StringComparison.Ordinal) ? line
                        : line + ".0"
                )
        );

    private static string FirstFile(Subject subject) => OptionSpace.Rows(subject.FileKeys)[1][0];

    /// <summary>The first line is for [data] itself, whose keys hold for all files, and the second for the file on which those are tried.</summary>
    private static IEnumerable<(string Key, string Name, string File, string Settings)> Readings(Subject subject) =>
        from cells in OptionSpace.Rows(subject.FileKeys)
        from child in Find(subject.Keys, cells[0]).Spec.Children
        where Misreadings.ContainsKey(child.Name) && child.Shape.Children is []
        select (cells[0], child.Name, cells[1], cells[2]);

    private static IEnumerable<string> Leaves(Shape spec, string path) =>
        spec.Children.Length == 0
            ? [path]
            : spec.Children.SelectMany(child => Leaves(child.Shape, $"{path}.{child.Name}"));

    /// <summary>A dotted key without the names and numbers that the user chooses, and without the parts of a prior.</summary>
    private static (Shape Spec, string Leaf) Find(Shape root, string key) =>
        key.Split('.')
            .Aggregate((Spec: root, Leaf: ""), (at, part) =>
                Array.Find(at.Spec.Children, child => child.Name == part) is { } next
                    ? (next.Shape, $"{at.Leaf}.{part}")
                    : at
            );
}
