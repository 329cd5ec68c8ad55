using System.Text;

namespace Shoal.Files.Tables;

/// <summary>From a file's bytes to its text.</summary>
internal static class TextDecoder
{
    public static string Decode(byte[] bytes, string path)
    {
        try
        {
            return new UTF8Encoding(false, throwOnInvalidBytes: true).GetString(bytes).TrimStart('\uFEFF');
        }
        catch (DecoderFallbackException error)
        {
            throw new InputException($"{path}, line {1 + bytes.AsSpan(0, Math.Clamp(error.Index, 0, bytes.Length)).Count((byte)'\n')}: this is not UTF-8 text. Save the file as UTF-8.");
        }
    }
}
