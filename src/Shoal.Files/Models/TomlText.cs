using System.Globalization;
using System.Text;
using Shoal.Data;
using Shoal.Files.Settings;
using Shoal.Numerics;
using Shoal.Numerics.Priors;

namespace Shoal.Files.Models;

/// <summary>Values as TOML. Numbers are written so that they read back exactly.</summary>
internal static class TomlText
{
    public static string Of(double value) =>
        double.IsInfinity(value) ? "inf" : value.ToString("R", CultureInfo.InvariantCulture).Replace("E", "e", StringComparison.Ordinal);

    public static string Of(string text)
    {
        var result = new StringBuilder("\"");
        foreach (char character in text)
        {
            result.Append(
                character is '"' or '\\' ? $"\\{character}"
                : char.IsControl(character) ? $"\\u{(int)character:X4}"
                : character.ToString()
            );
        }

        return result.Append('"').ToString();
    }

    public static string Of(Prior prior)
    {
        if (prior.IsFixed)
        {
            return Of(prior.A);
        }

        (string family, string? first, string? second) = prior.Family switch
        {
            PriorFamily.LogNormal => ("lognormal", "median", "sdlog"),
            PriorFamily.Normal => ("normal", "mean", "sd"),
            PriorFamily.Gamma => ("gamma", "shape", "rate"),
            PriorFamily.InverseGamma => ("inverse-gamma", "shape", "scale"),
            PriorFamily.Beta => ("beta", "alpha", "beta"),
            _ => (prior.Family == PriorFamily.Uniform ? "uniform" : "log-uniform", null, null),
        };
        return Table(
            ("prior", Of(family)),
            (first ?? "", first is null ? null : Of(prior.A)),
            (second ?? "", second is null ? null : Of(prior.B)),
            ("lower", prior.Lower > 0 || first is null ? Of(prior.Lower) : null),
            ("upper", prior.IsBounded && double.IsFinite(prior.Upper) ? Of(prior.Upper) : null)
        );
    }

    /// <param name="setting">A setting of a model, or a part of one.</param>
    /// <param name="sorted">Whether keys are put in order, so that the text does not depend on how they were written.</param>
    /// <param name="file">The text to put for a path.</param>
    public static string Of(Setting setting, bool sorted = false, Func<Setting, string>? file = null) =>
        setting.AsList is { } items ? List(items.Select(item => Of(item, sorted, file)))
        : setting.AsTable is { } table
            ? Table([
                .. table
                    .OrderBy(entry => sorted ? entry.Key : "", StringComparer.Ordinal)
                    .Select(entry => (Key(entry.Key), Of(entry.Value, sorted, file))),
            ])
        : file is not null && (ModelKeys.IsPath(setting.Key) || (setting.IsText && AgeStructured.AgeKeys.IsPath(setting.Key))) ? Of(file(setting))
        : setting.IsText ? Of(setting.Text())
        : setting.Describe().Replace("Infinity", "inf", StringComparison.Ordinal).Replace('E', 'e');

    public static string? Maybe(double? value) => value is double number ? Of(number) : null;

    public static string? MaybePrior(Prior? prior) => prior is null ? null : Of(prior);

    public static string? MaybeSigned(SignedPrior? prior) =>
        prior is null ? null
        : prior.Sd == 0 ? Of(prior.Mean)
        : Table([
            .. double.IsInfinity(prior.Sd)
                ? [("prior", Of("uniform"))]
                : new (string, string?)[] { ("prior", Of("normal")), ("mean", Of(prior.Mean)), ("sd", Of(prior.Sd)) },
            ("lower", double.IsFinite(prior.Lower) ? Of(prior.Lower) : null),
            ("upper", double.IsFinite(prior.Upper) ? Of(prior.Upper) : null),
        ]);

    /// <summary>Its one number, or the file that has its years.</summary>
    public static string Of(YearlyValue value, string file) => value.ByYear is null ? Of(value[0]) : Table(("file", Of(file)));

    public static string List(IEnumerable<string> values) => $"[{string.Join(", ", values)}]";

    /// <summary>An inline table of the entries that have a value.</summary>
    public static string Table(params (string Key, string? Value)[] entries) =>
        string.Join(", ", entries.Where(entry => entry.Value is not null).Select(entry => $"{entry.Key} = {entry.Value}")) is { Length: > 0 } body
            ? $"{{ {body} }}"
            : "{}";

    public static string Key(string name) =>
        name.Length > 0 && name.All(character => char.IsAsciiLetterOrDigit(character) || character is '_' or '-') ? name : Of(name);
}
