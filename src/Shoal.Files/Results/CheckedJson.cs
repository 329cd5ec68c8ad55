using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Shoal.Files.Results;

/// <summary>
/// A record stored as a JSON object whose first field, "checksum", is the SHA-256 of the bytes after that field. Version 0.1.0 wrote no
/// checksum and ignores one. The record's type must refuse unknown fields, so that a damaged checksum cannot pass for an absent one.
/// </summary>
internal static class CheckedJson
{
    /// <summary>The length of {"checksum":"…", with its 64 digits.</summary>
    private const int HeadLength = 79;

    public static void Write<T>(string path, T value, JsonTypeInfo<T> type)
    {
        byte[] fields = JsonSerializer.SerializeToUtf8Bytes(value, type)[1..];
        WholeFile.Write(path, [.. HeadOf(fields), .. fields]);
    }

    /// <summary>Null if the bytes are damaged.</summary>
    /// <param name="bytes">The file.</param>
    /// <param name="type">Its record.</param>
    /// <param name="isVerified">False for a file with no checksum, whose damage shows only if it is no longer such a record.</param>
    public static T? Read<T>(ReadOnlySpan<byte> bytes, JsonTypeInfo<T> type, out bool isVerified)
        where T : class
    {
        isVerified = bytes.Length > HeadLength && bytes.StartsWith(HeadOf(bytes[HeadLength..]));
        try
        {
            return JsonSerializer.Deserialize(isVerified ? [(byte)'{', .. bytes[HeadLength..]] : bytes, type);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static byte[] HeadOf(ReadOnlySpan<byte> fields) =>
        Encoding.ASCII.GetBytes($$"""{"checksum":"{{Sha256.Of(fields)}}",""");
}
