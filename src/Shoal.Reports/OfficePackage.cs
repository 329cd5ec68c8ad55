using System.IO.Compression;

namespace Shoal.Reports;

/// <summary>Writes a Word or Excel file, which is a zip archive, so that the same content gives the same bytes.</summary>
internal static class OfficePackage
{
    /// <summary>The earliest time that a zip archive can record.</summary>
    private static readonly DateTimeOffset NoTime = new(1980, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public static void Write(Stream stream, Action<Stream> fill)
    {
        using var package = new MemoryStream();
        fill(package);
        using (var archive = new ZipArchive(package, ZipArchiveMode.Update, leaveOpen: true))
        {
            foreach (ZipArchiveEntry entry in archive.Entries)
            {
                entry.LastWriteTime = NoTime;
            }
        }

        package.WriteTo(stream);
    }
}
