using System.Security.Cryptography;
using System.Text;

namespace Shoal.Files;

/// <summary>A hash as results folders and checkpoints record it, in lower-case hexadecimal.</summary>
internal static class Sha256
{
    public static string Of(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    public static string Of(string text) => Of(Encoding.UTF8.GetBytes(text));

    public static string Of(Stream stream) => Convert.ToHexStringLower(SHA256.HashData(stream));
}
