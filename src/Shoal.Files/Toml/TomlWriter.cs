using System.Text;

namespace Shoal.Files.Toml;

/// <summary>Writes settings as a TOML file.</summary>
internal sealed class TomlWriter
{
    private readonly StringBuilder _text = new();
    private readonly bool _explains;
    private readonly Language _language;

    private TomlWriter(bool explains, Language language)
    {
        _explains = explains;
        _language = language;
    }

    /// <param name="comment">The lines at the top.</param>
    /// <param name="root">The settings.</param>
    /// <param name="keys">Their declarations.</param>
    /// <param name="explains">Whether each key below the top level gets its help as a comment.</param>
    /// <param name="language">That of the comments.</param>
    public static string Write(
        Message comment,
        Setting root,
        Shape keys,
        bool explains = false,
        Language language = Language.English
    )
    {
        var writer = new TomlWriter(explains, language);
        writer._text.Append(comment.In(language)).Append('\n');
        writer.WriteTable(null, "", root, keys);
        return writer._text.ToString();
    }

    /// <summary>Users' text could otherwise end a comment.</summary>
    private string Comment(Message text) =>
        "# " + string.Concat(text.In(_language).Select(character => char.IsControl(character) ? ' ' : character));

    /// <summary>A list whose items have remarks takes a line for each.</summary>
    private string Value(Setting value) =>
        value.AsList is [{ Remark: not null }, ..] items
            ? $"[\n{string.Concat(items.Select(item => $"  {TomlText.Of(item)},  {Comment(item.Remark!)}\n"))}]"
            : TomlText.Of(value);

    /// <summary>Whether a value gets a [header] of its own, or one for each of its items.</summary>
    private static bool IsSection(string path, Setting value, Shape shape) =>
        shape.IsTable
        && value.Mark == SettingMark.None
        && (value.AsTable is not null ? shape.Merges is not null : path is "");

    private void WriteTable(string? header, string path, Setting table, Shape shape, string? help = null)
    {
        ILookup<bool, KeyValuePair<string, Setting>> entries = table.Entries.ToLookup(entry =>
            IsSection(path, entry.Value, shape.Child(entry.Key)!)
        );

        // A table with nothing in it still stands for something if the user named it.
        if (header is not null && (entries[false].Any() || (shape.Named is null && !entries[true].Any())))
        {
            _text
                .Append('\n')
                .Append(header)
                .Append(_explains && help is not null ? "  " + Comment(Key.Plain(help, _language)) : "")
                .Append('\n');
        }

        foreach ((string name, Setting value) in entries[false])
        {
            WriteKey(name, value, header is null ? null : shape.Find(name));
        }

        foreach ((string name, Setting value) in entries[true])
        {
            string inner = $"{path}.{TomlText.Key(name)}".TrimStart('.');
            foreach (Setting item in value.Items)
            {
                WriteTable(
                    value.AsList is null ? $"[{inner}]" : $"[[{inner}]]",
                    inner,
                    item,
                    shape.Child(name)!,
                    shape.Find(name)?.Help
                );
            }
        }
    }

    private void WriteKey(string name, Setting value, Key? key)
    {
        if (_explains && key is not null)
        {
            _text.Append(Comment(Key.Plain(key.Help, _language))).Append('\n');
        }

        string[] others =
        [
            .. key?.Shape.Words.Where(word => value.Mark != SettingMark.None && value.IsText && word != value.Text())
                ?? [],
        ];
        Message? remark = value.Remark ?? (others is [] ? null : Say($"or {string.Join(", ", others)}"));
        remark = value.Mark == SettingMark.Guess ? Say($"GUESS: {remark}") : remark;
        _text
            .Append(value.Mark == SettingMark.Example ? "# " : "")
            .Append(TomlText.Key(name))
            .Append(" = ")
            .Append(Value(value));
        _text.Append(remark is null ? "" : "  " + Comment(remark)).Append('\n');
    }
}
