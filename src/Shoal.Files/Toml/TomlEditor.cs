using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace Shoal.Files.Toml;

/// <summary>
/// Changes one key in the text of a TOML file, and leaves the rest as its user wrote it. No comment is lost. TOML has several ways to
/// write a table, so each edit that might do is read back, and the first that says just what was wanted is taken.
/// </summary>
internal sealed class TomlEditor
{
    private readonly string _text;
    private readonly List<(string[] Path, int Start, int End)> _headers = [];
    private readonly List<Pair> _pairs = [];

    private TomlEditor(string text)
    {
        _text = text;
        DocumentSyntax document = SyntaxParser.Parse(text, "", validate: false);
        Add([], document.KeyValues);

        // By the path of each list of tables, its length so far.
        Dictionary<string, int> lengths = [];
        foreach (TableSyntaxBase table in document.Tables)
        {
            string[] names = TomlReader.PartsOf(table.Name!);
            List<string> path = [];
            foreach ((int depth, string name) in names.Index())
            {
                path.Add(name);
                string list = Dotted(path);
                if (table is TableArraySyntax && depth == names.Length - 1)
                {
                    lengths[list] = lengths.GetValueOrDefault(list) + 1;
                }

                path.AddIf(lengths.TryGetValue(list, out int length), Plain(length));
            }

            _headers.Add(([.. path], table.OpenBracket!.Span.Start.Offset, table.CloseBracket!.Span.End.Offset + 1));
            Add([.. path], table.Items);
        }

        void Add(string[] table, IEnumerable<KeyValueSyntax> pairs) =>
            _pairs.AddRange(
                pairs.Select(pair => new Pair(
                    [.. table, .. TomlReader.PartsOf(pair.Key!)],
                    table.Length,
                    pair.Key!.Span.Start.Offset,
                    pair.Value!
                ))
            );
    }

    /// <summary>The text with a key changed, or removed if the value is null.</summary>
    /// <param name="text">Valid TOML.</param>
    /// <param name="file">Its name, for messages.</param>
    /// <param name="path">The key. Items of a list are numbered from 1.</param>
    /// <param name="value">Its new value.</param>
    public static string Set(string text, string file, string[] path, Setting? value)
    {
        Setting wanted = TomlReader.ReadFile(text, file);
        string before = Leaves(wanted, path);
        Overrides.Put(wanted, path, value?.CopyAs(path), wanted.Origin);
        string after = Leaves(wanted, path);
        if (after == before)
        {
            return text;
        }

        string plain = TomlSource.Prepare(text, _ => file);
        var editor = new TomlEditor(plain is [] or [.., '\n'] ? plain : plain + "\n");

        // If the key cannot be changed by itself, what holds it is written anew.
        string edited = Enumerable
            .Range(0, path.Length)
            .SelectMany(up => editor.Edits(path[..^up], wanted, removes: up == 0 && value is null))
            .FirstOrDefault(edit =>
                InputException.Or(() => Leaves(TomlReader.ReadFile(edit, file), path) == after, _ => false)
            )
            ?? throw new InputException(
                Say($"{file}: {Dotted(path)} cannot be changed without rewriting the file. Edit its text.")
            );
        return text.Contains("\r\n", StringComparison.Ordinal)
            ? edited.Replace("\n", "\r\n", StringComparison.Ordinal)
            : edited;
    }

    /// <summary>A key as TOML and --set write it.</summary>
    public static string Dotted(IEnumerable<string> path) => string.Join('.', path.Select(TomlText.Key));

    /// <summary>Every value of a file, in any order. A table on the way to a key that is removed may go with it.</summary>
    private static string Leaves(Setting root, string[] changed)
    {
        return string.Join('\n', Within(root, []).Order(StringComparer.Ordinal));

        IEnumerable<string> Within(Setting value, string[] path) =>
            value.AsTable is { Count: > 0 } table ? table.SelectMany(entry => Within(entry.Value, [.. path, entry.Key]))
            : value.AsList is { Count: > 0 } list
                ? list.SelectMany((item, i) => Within(item, [.. path, $"[{Plain(i + 1)}]"]))
            : (value.AsTable is not null && changed.SkipLast(1).ToArray().StartsWith(path))
            || (value.AsList is not null && changed.SkipLast(1).SequenceEqual(path))
                ? []
            : [$"{Dotted(path)}={TomlText.Of(value)}"];
    }

    /// <summary>A list of tables takes a line for each.</summary>
    private static string Written(Setting value) =>
        value.AsList is [{ AsTable: not null }, _, ..] items
            ? $"[\n{string.Concat(items.Select(item => $"  {TomlText.Of(item)},\n"))}]"
            : TomlText.Of(value);

    private static string Line(IEnumerable<string> key, Setting value) => $"{Dotted(key)} = {Written(value)}\n";

    /// <summary>The innermost value that holds the whole of a change, with the length of its path.</summary>
    private static (ValueSyntax Value, int Depth) Innermost(ValueSyntax value, string[] path, int depth)
    {
        IEnumerable<(string[] Names, ValueSyntax Value)> parts = value switch
        {
            InlineTableSyntax table => table.Items.Select(item =>
                (TomlReader.PartsOf(item.KeyValue!.Key!), item.KeyValue.Value!)
            ),
            ArraySyntax list => list.Items.Select((item, i) => (new[] { Plain(i + 1) }, item.Value!)),
            _ => [],
        };
        return parts.FirstOrDefault(part => path.AsSpan(depth).StartsWith(part.Names)) is ({ } names, { } inner)
            ? Innermost(inner, path, depth + names.Length)
            : (value, depth);
    }

    private IEnumerable<string> Edits(string[] path, Setting wanted, bool removes)
    {
        if (
            _pairs.Find(pair => path.StartsWith(pair.Path) && !(removes && path.Length == pair.Path.Length)) is
            { } holder
        )
        {
            (ValueSyntax value, int depth) = Innermost(holder.Value, removes ? path[..^1] : path, holder.Path.Length);
            Setting changed = wanted.At(path[..depth])!;
            int line = StartOfLine(holder.Start);
            (int start, int end) = (value.Span.Start.Offset, value.Span.End.Offset + 1);

            // The comments within a list that is written anew go above its key.
            string comments = string.Concat(TomlSource.Comments(_text[start..end]).Select(comment => comment + "\n"));
            return
            [
                _text[..line]
                    + comments
                    + _text[line..start]
                    + (value == holder.Value ? Written(changed) : TomlText.Of(changed))
                    + _text[end..],
            ];
        }

        string cleared = _pairs
            .Select(pair => (pair.Path, pair.Start, pair.End))
            .Concat(_headers)
            .Where(part => part.Path.StartsWith(path))
            .OrderByDescending(part => part.Start)
            .Aggregate(_text, (text, part) => Without(text, StartOfLine(part.Start), EndOfLine(part.End)));
        return removes ? [cleared] : new TomlEditor(cleared).Additions(path, wanted);

        // Lines that have a comment stay, as comments.
        static string Without(string text, int start, int end) =>
            text[..start]
            + (
                TomlSource.Comments(text[start..end]).Any()
                    ? string.Concat(text[start..(end - 1)].Split('\n').Select(line => $"# {line}\n"))
                    : ""
            )
            + text[end..];
    }

    /// <summary>A new key goes at the end of the nearest table that has a header, or else under a new header.</summary>
    private IEnumerable<string> Additions(string[] path, Setting wanted)
    {
        (string[] table, _, int headerEnd) = _headers
            .Where(header => header.Path.Length < path.Length && path.StartsWith(header.Path))
            .OrderBy(header => header.Path.Length)
            .LastOrDefault(([], 0, 0));
        int end =
            _pairs.FindLast(pair => pair.Depth == table.Length && pair.Path.StartsWith(table)) is { } last
                ? EndOfLine(last.End)
            : table is [] ? _text.Split('\n').TakeWhile(line => line.StartsWith('#')).Sum(line => line.Length + 1)
            : EndOfLine(headerEnd);
        if (table is not [] || (path.Length == 1 && wanted.At(path)!.AsTable is null))
        {
            yield return _text.Insert(end, Line([path[table.Length]], wanted.At(path[..(table.Length + 1)])!));
        }

        bool hasSiblings = _headers.Exists(header => header.Path[0] == path[0]);
        foreach (
            int depth in Enumerable.Range(1, path.Length).OrderBy(depth => hasSiblings ? Math.Abs(depth - 2) : depth)
        )
        {
            if (wanted.At(path[..depth])!.AsTable is { } entries)
            {
                IEnumerable<string> lines = entries
                    .Where(entry => depth == path.Length || entry.Key == path[depth])
                    .Select(entry => Line([entry.Key], entry.Value));
                yield return $"{_text}{(_text is "" ? "" : "\n")}[{Dotted(path[..depth])}]\n{string.Concat(lines)}";
            }
        }

        yield return _text.Insert(end, Line(path[table.Length..], wanted.At(path)!));
    }

    private int StartOfLine(int place) => _text.AsSpan(0, place).LastIndexOf('\n') + 1;

    private int EndOfLine(int place) => _text.IndexOf('\n', place) + 1;

    /// <summary>A key with its value, on a line of its own.</summary>
    /// <param name="Path">From the top of the file.</param>
    /// <param name="Depth">How much of that is the header's.</param>
    /// <param name="Start">Where its key starts in the text.</param>
    /// <param name="Value">Its value.</param>
    private sealed record Pair(string[] Path, int Depth, int Start, ValueSyntax Value)
    {
        public int End => Value.Span.End.Offset + 1;
    }
}
