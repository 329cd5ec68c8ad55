using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Shoal.Files.Foreign;

/// <summary>R's serialised form, versions 2 and 3, in binary or in ASCII. Each value starts with a word that has its type and its flags.</summary>
internal sealed class RSerialised(byte[] bytes, int start, string path)
{
    private const int Symbol = 1,
        PairList = 2,
        Characters = 9,
        Logical = 10,
        Integer = 13,
        Real = 14,
        Strings = 16,
        List = 19,
        Compact = 238,
        Nil = 254,
        Reference = 255;
    private const int HasAttributes = 1 << 9,
        HasTag = 1 << 10,
        IsLatin1 = 1 << 14;

    private readonly byte _form = bytes[start];
    private readonly List<RValue> _symbols = [];
    private int _at = start + 2;
    private long _values;

    public RValue Read()
    {
        int version = Whole();
        _ = (Whole(), Whole(), version == 3 ? Text(Whole(), Encoding.ASCII) : "");
        return version is 2 or 3 ? Value(0) : throw RData.Damaged(path);
    }

    private RValue Value(int depth) => Value(Whole(), depth);

    private RValue Value(int flags, int depth)
    {
        _values += depth > RData.MostDepth ? throw RData.TooLarge(path) : 1;
        switch (flags & 0xFF)
        {
            case Nil:
                return RValue.Null;
            case Reference:
                return _symbols.ElementAtOrDefault((flags >> 8 == 0 ? Whole() : flags >> 8) - 1)
                    ?? throw RData.Damaged(path);
            case Symbol:
                _symbols.Add(Value(depth + 1));
                return _symbols[^1];
            case PairList:
                return Pairs(flags, depth);
            case Characters:
                return new(
                    Texts:
                    [
                        Whole() is >= 0 and int length
                            ? Text(length, (flags & IsLatin1) != 0 ? Encoding.Latin1 : Encoding.UTF8)
                            : null,
                    ]
                );
            case Compact:
                return Named(Expanded(Value(depth + 1), Value(depth + 1)), Value(depth + 1));
        }

        RValue value = (flags & 0xFF) switch
        {
            Logical or Integer => new(Each(() => Whole() is not int.MinValue and int whole ? whole : double.NaN)),
            Real => new(Each(Number)),
            Strings => new(Texts: Each(() => Value(depth + 1).Texts?.FirstOrDefault())),
            List => new(Items: Each(() => Value(depth + 1))),
            _ => throw new InputException(
                Say(
                    $"{path} holds more than data, such as a function or a fitted model. Save the input list alone, as in saveRDS(inp, \"inp.rds\")."
                )
            ),
        };
        return (flags & HasAttributes) == 0 ? value : Named(value, Value(depth + 1));

        static RValue Named(RValue value, RValue attributes) => value with { Names = attributes["names"]?.Texts ?? [] };
    }

    /// <summary>A chain of cells, each with a name and a value, as a list.</summary>
    private RValue Pairs(int flags, int depth)
    {
        List<(string? Name, RValue Value)> cells = [];
        for (; (flags & 0xFF) == PairList; flags = Whole())
        {
            _ = (flags & HasAttributes) == 0 ? null : Value(depth + 1);
            cells.Add(((flags & HasTag) == 0 ? null : Value(depth + 1).Texts?.FirstOrDefault(), Value(depth + 1)));
            Spend(1);
        }

        cells.Add((null, Value(flags, depth + 1)));
        return new(Items: [.. cells.Select(cell => cell.Value)]) { Names = [.. cells.Select(cell => cell.Name)] };
    }

    /// <summary>R keeps a range such as 1990:2020 as its length, start and step, and may wrap a vector or put off turning it into text.</summary>
    private RValue Expanded(RValue kind, RValue state)
    {
        string name = kind.Items?.FirstOrDefault()?.Texts?.FirstOrDefault() ?? "";
        RValue? wrapped = state.Items?.FirstOrDefault();
        return name.StartsWith("compact_", StringComparison.Ordinal)
            && state.Numbers is [>= 0 and double length, double first, double step]
                ? new(Arrays.Tabulate(Spend(length), i => first + (i * step)))
            : name == "deferred_string" && wrapped?.Numbers is { } numbers
                ? new(Texts: Array.ConvertAll(numbers, number => number.ToString(CultureInfo.InvariantCulture)))
            : name.StartsWith("wrap_", StringComparison.Ordinal) && wrapped is not null ? wrapped
            : throw RData.Damaged(path);
    }

    private T[] Each<T>(Func<T> read) =>
        Arrays.Tabulate(
            Whole() is >= 0 and int length && length <= bytes.Length - _at ? Spend(length) : throw RData.Damaged(path),
            _ => read()
        );

    private int Spend(double count) =>
        count <= RData.MostValues && (_values += (long)count) <= RData.MostValues
            ? (int)count
            : throw RData.TooLarge(path);

    private int Whole() =>
        _form switch
        {
            (byte)'X' => BinaryPrimitives.ReadInt32BigEndian(Take(4)),
            (byte)'B' => BinaryPrimitives.ReadInt32LittleEndian(Take(4)),
            _ => Number() is not double.NaN and double number ? (int)number : int.MinValue,
        };

    private double Number() =>
        _form switch
        {
            (byte)'X' => BinaryPrimitives.ReadDoubleBigEndian(Take(8)),
            (byte)'B' => BinaryPrimitives.ReadDoubleLittleEndian(Take(8)),
            _ => RText.NumberOf(Encoding.ASCII.GetString(Word())) ?? throw RData.Damaged(path),
        };

    /// <summary>In ASCII, text is one word, in which a byte may be written as a backslash and three octal digits.</summary>
    private string Text(int length, Encoding encoding) =>
        encoding.GetString(
            _form != 'A' ? Take(length)
            : length == 0 ? []
            : Encoding.Latin1.GetBytes(
                Regex.Replace(Encoding.Latin1.GetString(Word()), @"\\(?:([0-3][0-7]{2})|(.))", escape =>
                    escape.Groups[1].Success
                        ? $"{(char)Convert.ToByte(escape.Groups[1].Value, 8)}"
                        : escape.Groups[2].Value
                )
            )
        );

    private ReadOnlySpan<byte> Word()
    {
        Take(bytes.AsSpan(_at).IndexOfAnyExcept("\r\n "u8));
        return Take(bytes.AsSpan(_at).IndexOfAny("\r\n "u8));
    }

    private ReadOnlySpan<byte> Take(int count)
    {
        _at += count >= 0 && count <= bytes.Length - _at ? count : throw RData.Damaged(path);
        return bytes.AsSpan(_at - count, count);
    }
}
