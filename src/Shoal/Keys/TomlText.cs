using System.Globalization;

namespace Shoal.Keys;

/// <summary>Values as TOML. Numbers are written so that they read back exactly.</summary>
internal static class TomlText
{
    /// <summary>A setting on one line.</summary>
    public static string Of(Setting setting) =>
        setting switch
        {
            { AsList: { } items } => $"[{string.Join(", ", items.Select(Of))}]",
            { AsTable.Count: 0 } => "{}",
            { AsTable: { } table } =>
                $"{{ {string.Join(", ", table.Select(entry => $"{Key(entry.Key)} = {Of(entry.Value)}"))} }}",
            { IsText: true } => $"\"{string.Concat(setting.Text().Select(Escaped))}\"",
            _ => setting.Describe().English.Replace("Infinity", "inf", StringComparison.Ordinal).Replace('E', 'e'),
        };

    /// <summary>A list of names.</summary>
    public static string Of(IEnumerable<string> names) => Of(Setting.Of(names.Select(name => (Setting)name)));

    public static string Key(string name) =>
        name.Length > 0 && name.All(character => char.IsAsciiLetterOrDigit(character) || character is '_' or '-')
            ? name
            : Of(name);

    private static string Escaped(char character) =>
        character is '"' or '\\' ? $"\\{character}"
        : char.IsControl(character) ? string.Create(CultureInfo.InvariantCulture, $"\\u{(int)character:X4}")
        : character.ToString();
}
