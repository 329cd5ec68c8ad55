using System.Buffers.Binary;
using System.Text;

namespace Shoal.Files.Tables;

/// <summary>Takes one stream out of the container of an .xls file. The offsets are those of Microsoft's specification [MS-CFB].</summary>
internal static class CompoundFile
{
    private const int EntryBytes = 128;
    private const int SmallSector = 64;
    private const int SectorsInHeader = 109;

    /// <summary>The first stream that has one of the names.</summary>
    public static byte[] ReadStream(byte[] file, params string[] names)
    {
        int size = file[30] is 9 or 12 ? 1 << file[30] : throw Damaged();
        List<int> tableSectors = [.. Integers(file.AsSpan(76, 4 * SectorsInHeader))];
        for (
            int next = Integer(file, 68);
            next >= 0 && tableSectors.Count < Integer(file, 44);
            next = Integer(Sector(next), size - 4)
        )
        {
            tableSectors.AddRange(
                tableSectors.Count * size > file.Length ? throw Damaged() : Integers(Sector(next))[..^1]
            );
        }

        int[] table = [.. tableSectors.Where(sector => sector >= 0).SelectMany(sector => Integers(Sector(sector)))];
        byte[] directory = Chain(Integer(file, 48), table, Sector);
        byte[] smallTable = Chain(Integer(file, 60), table, Sector);
        byte[] entry = directory
            .Chunk(EntryBytes)
            .FirstOrDefault(one => names.Contains(NameOf(one), StringComparer.OrdinalIgnoreCase))
            ?? throw Numerics.Complaint.Of($"it holds no sheets that can be read");
        int start = Integer(entry, 116);
        int length = Integer(entry, 120);
        if (length >= Integer(file, 56))
        {
            return Chain(start, table, Sector)[..length];
        }

        // A short stream lies within that of the first entry, in small sectors.
        byte[] small = Chain(Integer(directory, 116), table, Sector);
        return Chain(start, Integers(smallTable), sector => small.AsSpan(sector * SmallSector, SmallSector).ToArray())[
            ..length
        ];

        // Some programs leave off the end of the last sector.
        byte[] Sector(int number)
        {
            var sector = new byte[size];
            ReadOnlySpan<byte> rest = file.AsSpan(checked((number + 1) * size));
            rest[..Math.Min(size, rest.Length)].CopyTo(sector);
            return sector;
        }
    }

    private static byte[] Chain(int first, int[] table, Func<int, byte[]> sector)
    {
        using var stream = new MemoryStream();
        HashSet<int> seen = [];
        for (int next = first; next >= 0; next = table[next])
        {
            stream.Write(seen.Add(next) ? sector(next) : throw Damaged());
        }

        return stream.ToArray();
    }

    private static string NameOf(byte[] entry) => Encoding.Unicode.GetString(entry, 0, 64).Split('\0')[0];

    private static int Integer(ReadOnlySpan<byte> bytes, int offset) =>
        BinaryPrimitives.ReadInt32LittleEndian(bytes[offset..]);

    private static int[] Integers(ReadOnlySpan<byte> bytes) =>
        System.Runtime.InteropServices.MemoryMarshal.Cast<byte, int>(bytes).ToArray();

    private static ArgumentException Damaged() => Numerics.Complaint.Of($"its table of sectors is not valid");
}
