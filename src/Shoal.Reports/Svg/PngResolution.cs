using System.Buffers.Binary;

namespace Shoal.Reports.Svg;

/// <summary>Records a PNG's resolution in it, which Skia does not, so that a journal's software reads its printed size.</summary>
internal static class PngResolution
{
    /// <summary>The signature and the header, which come before any other chunk.</summary>
    private const int HeaderLength = 33;

    public static void Write(ReadOnlySpan<byte> png, int dotsPerInch, Stream stream)
    {
        // The chunk is its length, its name, the dots per metre across and down, a 1 for that unit, and a checksum.
        Span<byte> chunk = [0, 0, 0, 9, .. "pHYs"u8, .. new byte[8], 1, .. new byte[4]];
        int perMetre = (int)Math.Round(dotsPerInch / 0.0254);
        BinaryPrimitives.WriteInt32BigEndian(chunk[8..], perMetre);
        BinaryPrimitives.WriteInt32BigEndian(chunk[12..], perMetre);
        BinaryPrimitives.WriteUInt32BigEndian(chunk[^4..], Crc32(chunk[4..^4]));
        stream.Write(png[..HeaderLength]);
        stream.Write(chunk);
        stream.Write(png[HeaderLength..]);
    }

    private static uint Crc32(ReadOnlySpan<byte> bytes)
    {
        uint crc = uint.MaxValue;
        foreach (byte next in bytes)
        {
            crc ^= next;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ (0xEDB88320 * (crc & 1));
            }
        }

        return ~crc;
    }
}
