using System.Globalization;

namespace Shoal.Files.Experiments;

/// <summary>One of so many parts of an experiment, numbered from 1. The runs are dealt out in turn, so each part has some of every kind.</summary>
internal readonly record struct Shard(int Number, int Count)
{
    public static readonly Shard Whole = new(1, 1);

    public static Shard Of(int run, int count) => new((run % count) + 1, count);

    /// <summary>From "3/10"; null if the text is not of that form.</summary>
    public static Shard? Parse(string text) =>
        text.Split('/') is [var first, var second]
        && int.TryParse(first, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
        && int.TryParse(second, NumberStyles.None, CultureInfo.InvariantCulture, out int count)
        && number >= 1
        && number <= count
            ? new(number, count)
            : null;

    public bool Has(int run) => Of(run, Count) == this;

    public override string ToString() => $"{Wording.Plain(Number)}/{Wording.Plain(Count)}";
}
