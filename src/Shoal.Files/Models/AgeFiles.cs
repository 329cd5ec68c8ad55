using Shoal.Files.Stocks;

namespace Shoal.Files.Models;

/// <summary>Sets apart the tables that have a column for each age, which must not be added to the catches or fitted as indices.</summary>
internal sealed class AgeFiles
{
    private readonly InputFiles _inputs;
    private readonly string[] _byAge;

    public AgeFiles(string[] files, InputFiles inputs)
    {
        _inputs = inputs;
        _byAge =
            Array.FindAll(files, file => IsOne(file, inputs)) is var found && found.Length < files.Length ? found : [];
        Others = [.. files.Except(_byAge)];
    }

    public string[] Others { get; }

    public static bool IsOne(string path, InputFiles inputs) => AgesIn(path, inputs) is [_, _, _, ..];

    /// <summary>
    /// Gives a model that has ages their range. A table whose name says that it is of the catch, or of an index, goes to the only fleet or
    /// index. Gives whether the model can use these tables.
    /// </summary>
    public bool AddTo(Setting root, Shape keys, Origin origin)
    {
        if (_byAge is [] || keys.At("data", "ages") is null)
        {
            return false;
        }

        int[] ages = [.. _byAge.SelectMany(file => AgesIn(file, _inputs))];
        Overrides.Put(root, ["data", "ages"], Setting.Of([ages.Min(), ages.Max()]), origin);
        foreach (
            (Role role, string key, string table) in new[]
            {
                (Role.Catch, "catch", "fleets"),
                (Role.Index, "index", "indices"),
            }
        )
        {
            if (
                Array.FindAll(_byAge, file => Sources.RoleOfName(Path.GetFileNameWithoutExtension(file)) == role)
                    is [var only]
                && root.At("data", key) is { IsText: true } totals
                && SeriesIn(Path.Combine(origin.Folder, totals.Text()), _inputs) is [var series]
            )
            {
                Overrides.Put(root, [table, series.Name, "ages"], ModelChoice.Relative(only, origin), origin);
            }
        }

        return true;
    }

    private static int[] AgesIn(string path, InputFiles inputs) =>
        [
            .. AgeLabels
                .In([
                    .. SeriesIn(path, inputs)
                        .Where(series => series.Likeness?.Measure == Measure.Class)
                        .Select(series => series.Name),
                ])
                .OfType<int>(),
        ];

    private static RawSeries[] SeriesIn(string path, InputFiles inputs) =>
        InputException.Or<RawSeries[]>(
            () =>
                [
                    .. new Sources(Setting.Of(), inputs)
                        .All(new Setting(["data", "file"], Origin.Shoal, path))
                        .SelectMany(source => source.Series),
                ],
            _ => []
        );
}
