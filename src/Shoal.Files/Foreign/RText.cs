using System.Globalization;
using System.Text.RegularExpressions;

namespace Shoal.Files.Foreign;

/// <summary>The text that R's dput and dump write: constants and ranges, within list, c and structure. Any other code is refused.</summary>
internal sealed partial class RText(string text, string path)
{
    private static readonly string[] Empties = ["numeric", "double", "integer", "logical", "character"];

    private Match _token = Token().Match(text);
    private long _values;

    private string Next => _token.Groups[1].Value;

    /// <summary>A number in any of R's spellings, with NaN for NA. Null if it is none.</summary>
    public static double? NumberOf(string word)
    {
        if (Hexadecimal().Match(word) is { Success: true, Groups: var parts })
        {
            double digits = (parts[2].Value + parts[3].Value).Aggregate(0.0, (sum, digit) =>
                (16 * sum) + Convert.ToInt32($"{digit}", 16)
            );
            return (parts[1].Length > 0 ? -1 : 1)
                * Math.ScaleB(digits, int.Parse(parts[4].Value, CultureInfo.InvariantCulture) - (4 * parts[3].Length));
        }

        return word switch
        {
            "NA" or "NaN" or "NA_real_" or "NA_integer_" or "NA_character_" => double.NaN,
            "TRUE" or "T" => 1,
            "FALSE" or "F" => 0,
            "Inf" => double.PositiveInfinity,
            "-Inf" => double.NegativeInfinity,
            _ => word is [(>= '0' and <= '9') or '.' or '-', ..]
            && double.TryParse(word.TrimEnd('L'), NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                ? number
                : null,
        };
    }

    public RValue Read()
    {
        _ = NameBefore("<-") ?? NameBefore("=");
        RValue value = Value(0);
        return Next is "" ? value : throw Unexpected();
    }

    [GeneratedRegex(
        """\G(?>(?:\s|#.*)*)("(?>[^"\\]+|\\.)*"|'(?>[^'\\]+|\\.)*'|`[^`]*`|<-|[0-9.](?>[eEpP][+-]|[\w.])*|[\w.]+|.|$)"""
    )]
    private static partial Regex Token();

    [GeneratedRegex("^(-?)0x([0-9a-f]{1,16})\\.?([0-9a-f]{0,16})p([+-]?[0-9]{1,4})$")]
    private static partial Regex Hexadecimal();

    private static string Unquoted(string token) =>
        token is ['"' or '\'' or '`', .. var inside, _]
            ? Regex.Replace(inside, @"\\(?:u\{?([0-9a-fA-F]{4})\}?|(.))", escape =>
                escape.Groups[1].Success
                    ? $"{(char)Convert.ToInt32(escape.Groups[1].Value, 16)}"
                    : escape.Groups[2].Value
            )
            : token;

    private RValue Value(int depth)
    {
        Spend(depth > RData.MostDepth ? double.PositiveInfinity : 1);
        if (Next is ['"' or '\'', _, ..])
        {
            return new(Texts: [Unquoted(Take())]);
        }

        if (Skip("NULL"))
        {
            return RValue.Null;
        }

        if (Next is "list" or "c" or "structure" || Empties.Contains(Next))
        {
            return Call(Take(), depth);
        }

        double first = Number();
        double last = Skip(":") ? Number() : first;
        return new(
            first.Equals(last)
                ? [first]
                : Arrays.Tabulate(Spend(Math.Abs(last - first) + 1), i => first + (i * Math.Sign(last - first)))
        );
    }

    private RValue Call(string function, int depth)
    {
        List<(string? Name, RValue Value)> arguments = [];
        for (Expect("("); !Skip(")"); _ = Next == ")" || Expect(","))
        {
            arguments.Add((NameBefore("="), Value(depth + 1)));
        }

        var all = new RValue(Items: [.. arguments.Select(one => one.Value)])
        {
            Names = [.. arguments.Select(one => one.Name)],
        };
        return function switch
        {
            "list" => all,
            "structure" when all.Items is [var value, ..] => value with
            {
                Names = (all["names"] ?? all[".Names"])?.Texts ?? value.Names,
            },
            "c" when all.Items!.All(item => item.Numbers is not null) => new([
                .. all.Items!.SelectMany(item => item.Numbers!),
            ])
            {
                Names = all.Names,
            },
            "c" when all.Items!.All(item => item.Items is null) => new(
                Texts: [.. all.Items!.SelectMany(item => item.Texts ?? new string?[item.Length])]
            ),
            _ => Empties.Contains(function) && all.Items is [] or [{ Numbers: [0] }]
                ? new([])
                : throw Unexpected(function),
        };
    }

    private double Number()
    {
        int sign = Skip("-") ? -1 : 1;
        double number = NumberOf(Next) ?? throw Unexpected();
        Take();
        return sign * number;
    }

    private string? NameBefore(string mark)
    {
        if (_token.NextMatch().Groups[1].Value != mark)
        {
            return null;
        }

        string name = Unquoted(Take());
        Take();
        return name;
    }

    private int Spend(double count) =>
        count <= RData.MostValues && (_values += (long)count) <= RData.MostValues
            ? (int)count
            : throw RData.TooLarge(path);

    private string Take()
    {
        string taken = Next;
        _token = _token.NextMatch();
        return taken;
    }

    private bool Skip(string token) => Next == token && Take() == token;

    private bool Expect(string token) => Skip(token) ? true : throw Unexpected();

    private InputException Unexpected(string? word = null) =>
        (word ?? Next) is ""
            ? RData.Damaged(path)
            : new(
                Say(
                    $"{path}, line {text.AsSpan(0, _token.Groups[1].Index).Count('\n') + 1}: '{Excerpt(word ?? Next)}' is not data as dput writes them, and Shoal runs no R code. In R, write the list with dput(inp, \"inp.txt\")."
                )
            );
}
