using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace Shoal.Files.Toml;

/// <summary>Turns TOML into <see cref="Setting"/>s. It works from the syntax tree, since only that has the line of every key.</summary>
internal sealed class TomlReader
{
    private readonly Func<int, Origin> _originOfLine;

    private TomlReader(Func<int, Origin> originOfLine) => _originOfLine = originOfLine;

    public static Setting ReadFile(string text, string path)
    {
        string folder = Path.GetDirectoryName(path) ?? "";
        text = TomlSource.Prepare(text, line => Say($"{path}, line {line}"));
        DocumentSyntax document = SyntaxParser.Parse(text, path, validate: true);
        if (document.Diagnostics.FirstOrDefault(message => message.Kind == DiagnosticMessageKind.Error) is { } error)
        {
            Message hint = TomlSource.Hint(text.Split('\n').ElementAtOrDefault(error.Span.Start.Line) ?? "");
            throw new InputException(
                Say(
                    $"{path}, line {error.Span.Start.Line + 1}, column {error.Span.Start.Column + 1}: this is not valid TOML. {error.Message.TrimEnd('.')}.{hint}"
                )
            );
        }

        return new TomlReader(line => new Origin(Say($"{path}, line {line}"), folder)).Read(
            document,
            new Origin(path, folder)
        );
    }

    /// <summary>One value, or null if the text is not a TOML value.</summary>
    public static Setting? ReadValue(string text, IReadOnlyList<string> key, Origin origin)
    {
        DocumentSyntax document = SyntaxParser.Parse(
            TomlSource.Prepare($"value = {text}", _ => origin.Place),
            "",
            validate: true
        );
        return
            document.HasErrors
            || document.Tables.Any()
            || document.KeyValues.ToList() is not [{ Value: { } value and not DateTimeValueSyntax }]
            ? null
            : new TomlReader(_ => origin).Convert(value, key, text);
    }

    public static string[] PartsOf(KeySyntax key) =>
        [NameOf(key.Key!), .. key.DotKeys.Select(item => NameOf(item.Key!))];

    private static string NameOf(BareKeyOrStringValueSyntax part) =>
        part is StringValueSyntax quoted ? quoted.Value! : ((BareKeySyntax)part).Key!.Text!;

    /// <summary>Follows or makes the tables along a path. In a list of tables, the last is the open one.</summary>
    private static Setting Descend(Setting table, IEnumerable<string> path, Origin origin)
    {
        foreach (string name in path)
        {
            Setting next = table.Entries.GetOrMake(name, _ => Setting.Table([.. table.Key, name], origin));
            table = next.AsList is [.., var last] ? last : next;
        }

        return table;
    }

    private Setting Read(DocumentSyntax document, Origin whole)
    {
        Setting root = Setting.Table([], whole);
        Fill(root, document.KeyValues);
        foreach (TableSyntaxBase table in document.Tables)
        {
            string[] path = PartsOf(table.Name!);
            Origin origin = OriginOf(table.Name!);
            if (table is TableArraySyntax)
            {
                Setting parent = Descend(root, path[..^1], origin);
                Setting list = parent.Entries.GetOrMake(path[^1], _ => new Setting(
                    [.. parent.Key, path[^1]],
                    origin,
                    new List<Setting>()
                ));
                (list.AsList ?? throw list.Fault(Say("is given twice."))).Add(
                    Setting.Table([.. list.Key, Wording.Plain(list.Items.Count + 1)], origin)
                );
            }

            Fill(Descend(root, path, origin), table.Items);
        }

        return root;
    }

    private void Fill(Setting table, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (KeyValueSyntax pair in pairs)
        {
            string[] path = PartsOf(pair.Key!);
            Setting parent = Descend(table, path[..^1], OriginOf(pair.Key!));
            Setting value = Convert(pair.Value!, [.. parent.Key, path[^1]], typed: null);
            value.RefuseIf(parent[path[^1]] is not null, Say("is given twice."));
            parent.Entries[path[^1]] = value;
        }
    }

    private Setting Convert(ValueSyntax syntax, IReadOnlyList<string> key, string? typed)
    {
        Origin origin = OriginOf(syntax);
        if (syntax is InlineTableSyntax inline)
        {
            Setting table = Setting.Table(key, origin);
            Fill(table, inline.Items.Select(item => item.KeyValue!));
            return table;
        }

        object value = syntax switch
        {
            IntegerValueSyntax whole => whole.Value,
            FloatValueSyntax number => number.Value,
            BooleanValueSyntax flag => flag.Value,
            StringValueSyntax text => text.Value ?? "",
            ArraySyntax list => list
                .Items.Select((item, i) => Convert(item.Value!, [.. key, Wording.Plain(i + 1)], typed: null))
                .ToList(),
            _ => throw Setting
                .Table(key, origin)
                .Fault(Say("no setting takes a date. Give a year, or put text in quotes.")),
        };
        return new Setting(key, origin, value) { Typed = typed };
    }

    private Origin OriginOf(SyntaxNode node) => _originOfLine(node.Span.Start.Line + 1);
}
