namespace Shoal.Keys;

/// <summary>How one kind of value is read from a setting, and written as one.</summary>
/// <param name="Shape">The forms that it may take.</param>
/// <param name="Read">Gets the setting, the value that it replaces or changes, and the scope.</param>
/// <param name="Write">Gives null to leave the key out.</param>
internal sealed record Codec<T>(Shape Shape, Func<Setting, T?, Scope, T> Read, Func<T, Scope, Setting?> Write)
{
    public Codec(Shape shape, Func<Setting, T> read, Func<T, Setting?> write)
        : this(shape, (setting, _, _) => read(setting), (value, _) => write(value)) { }

    /// <summary>One of these or a list of them. An empty list is not written, unless that would mean something else than none.</summary>
    public Codec<IReadOnlyList<T>> Many(bool writesEmpty = false) =>
        new(
            Shape.OneOrList,
            (list, _, scope) => [.. list.Items.Select(item => Read(item, default, scope))],
            (values, scope) =>
                values.Count == 0 && !writesEmpty
                    ? null
                    : Setting.Of(values.Select((value, i) => Write(value, scope with { Place = i })!))
        );

    /// <summary>A table of these, under names that the user chooses.</summary>
    public Codec<IReadOnlyDictionary<string, T>> ByName() =>
        new(
            Shape.ByName(Shape),
            (table, _, scope) =>
                table.Entries.ToDictionary(
                    entry => entry.Key,
                    entry => Read(entry.Value, default, scope with { Name = entry.Key })
                ),
            (values, scope) => WriteNamed(values.Select(entry => (entry.Key, entry.Value)), scope)
        );

    public Setting? WriteNamed(IEnumerable<(string Name, T Value)> values, Scope scope) =>
        values.Any()
            ? Setting.Of(
                values.Select((one, i) => (one.Name, Write(one.Value, scope with { Name = one.Name, Place = i })))
            )
            : null;
}

/// <summary>The codecs of plain values.</summary>
internal static class Codecs
{
    public static readonly Codec<double> Real = new(Shape.Number, setting => setting.Number(), value => value);
    public static readonly Codec<int> Integer = new(Shape.Integer, setting => setting.Integer(), value => value);
    public static readonly Codec<bool> Flag = new(Shape.Flag, setting => setting.Flag(), value => value);
    public static readonly Codec<string> Text = new(Shape.Text, setting => setting.Text(), value => value);
    public static readonly Codec<string> Name = new(Shape.Name, setting => setting.Scalar(), value => value);
    public static readonly Codec<(double, double)> Pair = new(
        Shape.Pair,
        setting => setting.Pair(),
        pair => Setting.Of([pair.Item1, pair.Item2])
    );

    /// <summary>A first and a last year.</summary>
    public static readonly Codec<(int, int)> Years = new(
        Shape.Pair,
        setting =>
            setting.Pair() is var (from, to) && double.IsInteger(from) && double.IsInteger(to) && from <= to
                ? ((int)from, (int)to)
                : throw setting.Fault(Say("must be a first and a last year.")),
        years => Setting.Of([years.Item1, years.Item2])
    );

    public static Codec<double> RealIn(Allowed allowed) => new(Shape.Number, allowed.Read, value => value);

    public static Codec<int> IntegerIn(int least, int most) =>
        new(Shape.Integer, setting => (int)Allowed.Whole(least, most).Read(setting), value => value);

    public static Codec<T> Choice<T>(params (string Word, T Value)[] choices) =>
        new(Shape.OneOf(choices), setting => setting.Choice(choices), value => choices.WordFor(value));

    public static Codec<string> Word(params string[] words) =>
        new(Shape.OneOf(words), setting => setting.Word(words), word => word);

    /// <summary>Each value of an enum under its own name, as "double-logistic" for DoubleLogistic.</summary>
    public static (string Word, T Value)[] Lowercase<T>()
        where T : struct, Enum =>
        Array.ConvertAll(Enum.GetValues<T>(), value =>
            (System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString()), value)
        );
}
