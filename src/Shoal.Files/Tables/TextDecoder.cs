using System.Text;
using System.Text.Unicode;

namespace Shoal.Files.Tables;

/// <summary>From a file's bytes to its text. A byte-order mark or valid UTF-8 settles the encoding; otherwise it is a guess, which is said.</summary>
internal static class TextDecoder
{
    /// <summary>GB18030, which holds all of GBK.</summary>
    private const int Gbk = 54936,
        Western = 1252;

    static TextDecoder() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>The text, and the name of its encoding if that was guessed.</summary>
    public static (string Text, string? Guess) Decode(byte[] bytes, string path, int? codePage = null)
    {
        (int? marked, int skip) = bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (65001, 3),
            [0xFF, 0xFE, 0, 0, ..] => (12000, 4),
            [0xFF, 0xFE, ..] => (1200, 2),
            [0xFE, 0xFF, ..] => (1201, 2),
            _ => ((int?)null, 0),
        };
        int? certain = marked
            ?? codePage
            ?? UnmarkedUtf16(bytes)
            ?? (Utf8.IsValid(bytes) || IsDamagedUtf8(bytes) ? 65001 : null);
        int page = certain ?? (LooksChinese(bytes) ? Gbk : Western);
        try
        {
            string text = Encoding
                .GetEncoding(page, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback)
                .GetString(bytes, skip, bytes.Length - skip);

            // DOS programs end a file with Ctrl-Z.
            text = text.TrimStart('\uFEFF').TrimEnd('\u001A', '\0');
            return text.Contains('\0', StringComparison.Ordinal)
                ? throw new InputException(
                    Say($"{path}: this is not a text file or an Excel workbook. Save it as CSV or .xlsx.")
                )
                : (text, certain is null ? (page == Gbk ? "GBK" : "Windows-1252") : null);
        }
        catch (DecoderFallbackException error)
        {
            int line = 1 + bytes.AsSpan(0, Math.Clamp(skip + error.Index, 0, bytes.Length)).Count((byte)'\n');
            throw new InputException(
                Say(
                    $"{path}, line {line}: a character here is not valid {Encoding.GetEncoding(page).WebName}. Save the file as UTF-8, or for a table set data.encoding."
                )
            );
        }
    }

    /// <summary>Mostly digits in UTF-16 have a zero in every other byte.</summary>
    private static int? UnmarkedUtf16(byte[] bytes)
    {
        int pairs = Math.Min(bytes.Length, 4096) / 2;
        int low = 0;
        int high = 0;
        for (int i = 0; i < pairs; i++)
        {
            low += bytes[2 * i] == 0 ? 1 : 0;
            high += bytes[(2 * i) + 1] == 0 ? 1 : 0;
        }

        return 2 * high > pairs && 10 * low < pairs ? 1200
            : 2 * low > pairs && 10 * high < pairs ? 1201
            : null;
    }

    /// <summary>UTF-8 with a stray byte is an error to point at, not a reason to read every other character as something else.</summary>
    private static bool IsDamagedUtf8(ReadOnlySpan<byte> bytes)
    {
        int good = 0;
        int bad = 0;
        while (good + bad < 10_000 && bytes.IndexOfAnyInRange((byte)0x80, (byte)0xFF) is >= 0 and int next)
        {
            bool valid = Rune.DecodeFromUtf8(bytes[next..], out _, out int used) == System.Buffers.OperationStatus.Done;
            (good, bad) = valid ? (good + 1, bad) : (good, bad + 1);
            bytes = bytes[(next + used)..];
        }

        return good >= 5 * bad;
    }

    /// <summary>
    /// Chinese is runs of pairs of high bytes. Accented letters stand alone, and where two meet, as in "ção" or "Größe", they are
    /// lower case and within a word.
    /// </summary>
    private static bool LooksChinese(byte[] bytes)
    {
        int chinese = 0;
        int western = 0;
        for (int i = 0; i < bytes.Length; i++)
        {
            if (bytes[i] < 0x80)
            {
                continue;
            }

            if (i + 1 == bytes.Length || bytes[i] is 0x80 or 0xFF || bytes[i + 1] is < 0x40 or 0x7F or 0xFF)
            {
                return false;
            }

            bool afterLetter = i > 0 && char.IsAsciiLetter((char)bytes[i - 1]);
            bool beforeLetter = i + 2 < bytes.Length && char.IsAsciiLetter((char)bytes[i + 2]);
            bool endsRun = i + 2 == bytes.Length || bytes[i + 2] < 0x80;
            bool lowerCase = bytes[i] >= 0xDF && bytes[i + 1] >= 0xDF;
            bool isWestern =
                bytes[++i] < 0x80
                || (
                    afterLetter && endsRun && (lowerCase || (beforeLetter && bytes[i - 1] >= 0xC0 && bytes[i] >= 0xC0))
                );
            (chinese, western) = isWestern ? (chinese, western + 1) : (chinese + 1, western);
        }

        return chinese > western;
    }
}
