using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using Shoal.Files.Tables;

namespace Shoal.Files.Foreign;

/// <summary>A value of R: numbers, text or a list. A logical is 0 or 1, a factor is its codes, and NA is NaN or null.</summary>
internal sealed record RValue(double[]? Numbers = null, string?[]? Texts = null, RValue[]? Items = null)
{
    public static readonly RValue Null = new();

    /// <summary>Of its elements, if they have any.</summary>
    public string?[] Names { get; init; } = [];

    public int Length => Numbers?.Length ?? Texts?.Length ?? Items?.Length ?? 0;

    /// <summary>The elements of a list that have names and are not NULL.</summary>
    public IEnumerable<(string Name, RValue Value)> Fields =>
        Names.Zip(Items ?? []).Where(one => one.First is { Length: > 0 } && one.Second != Null)!;

    public RValue? this[string name] => Fields.FirstOrDefault(field => field.Name == name).Value;
}

/// <summary>Reads what R's saveRDS, save and dput write. It takes only data: nothing in a file is ever run.</summary>
internal static partial class RData
{
    /// <summary>Of lists and calls within each other.</summary>
    public const int MostDepth = 32;

    /// <summary>The most values of any kind in one file, counting each element of a vector.</summary>
    public const int MostValues = 4_000_000;

    private static readonly string[] Endings = [".rds", ".rdata", ".rda", ".dput"];

    public static bool Recognises(byte[] bytes, string path) =>
        Endings.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase)
        || new[] { Encoding.UTF8, Encoding.Unicode }.Any(encoding =>
            StartOfList().IsMatch(encoding.GetString(bytes, 0, Math.Min(bytes.Length, 2000)))
        );

    /// <summary>The value in a file. What save wrote is a list of its objects, by name.</summary>
    public static RValue Read(byte[] bytes, string path)
    {
        bytes = Unpacked(bytes, path);
        int start =
            bytes is [(byte)'R', (byte)'D', _, _, (byte)'\n', ..] ? 5
            : bytes is [(byte)'R', (byte)'D', _, _, (byte)'\r', (byte)'\n', ..] ? 6
            : 0;
        return bytes.AsSpan(start) is [(byte)'X' or (byte)'A' or (byte)'B', (byte)'\n' or (byte)'\r', ..]
            ? new RSerialised(bytes, start, path).Read()
            : new RText(TextDecoder.Decode(bytes, path).Text, path).Read();
    }

    public static InputException TooLarge(string path) =>
        new(
            Say(
                $"{path} passes the limit of {Decimals(MostValues, 0)} values, or of lists {MostDepth} deep. Save the input list alone."
            )
        );

    public static InputException Damaged(string path) =>
        new(Say($"{path} is damaged or cut short. Save it again from R."));

    private static byte[] Unpacked(byte[] bytes, string path)
    {
        if (
            bytes is not ([0x1F, 0x8B, ..] or [(byte)'B', (byte)'Z', (byte)'h', ..] or [0xFD, (byte)'7', (byte)'z', ..])
        )
        {
            return bytes is [0x28, 0xB5, 0x2F, 0xFD, ..]
                ? throw new InputException(Say($"{path} is packed with zstd. Save it again with compress = \"gzip\"."))
                : bytes;
        }

        try
        {
            using var packed = new MemoryStream(bytes);
            using Stream stream =
                bytes[0] == 0x1F
                    ? new GZipStream(packed, CompressionMode.Decompress)
                    : Rarer(packed, isBzip: bytes[0] == 'B');
            using var unpacked = new MemoryStream();
            byte[] buffer = new byte[1 << 16];
            for (int count; (count = stream.Read(buffer, 0, buffer.Length)) > 0; )
            {
                unpacked.Write(buffer, 0, count);
                Refusals.Require(
                    unpacked.Length <= FileLimits.RBytes,
                    Say($"'{path}' passes the limit of {FileLimits.InMegabytes(FileLimits.RBytes)}.")
                );
            }

            return unpacked.ToArray();
        }
        catch (Exception error) when (error is not InputException)
        {
            // The decoders throw many kinds of exception at damaged input.
            throw Damaged(path);
        }
    }

    /// <summary>Kept apart, so that the library is loaded only for these.</summary>
    [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.NoInlining)]
    private static Stream Rarer(Stream packed, bool isBzip) =>
        isBzip
            ? new SharpCompress.Compressors.BZip2.BZip2Stream(
                packed,
                SharpCompress.Compressors.CompressionMode.Decompress,
                true
            )
            : new SharpCompress.Compressors.Xz.XZStream(packed);

    [GeneratedRegex(
        @"^\uFEFF?(?:\s|#.*\n)*(?:[\w.`]+\s*(?:<-|=)\s*)?(?:structure\s*\(\s*)?list\s*\(",
        RegexOptions.NonBacktracking
    )]
    private static partial Regex StartOfList();
}
