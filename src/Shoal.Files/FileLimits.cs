namespace Shoal.Files;

/// <summary>Sizes far above real use, past which a file is refused before it can exhaust time or memory.</summary>
internal static class FileLimits
{
    public const int Megabyte = 1 << 20;
    public const int TableBytes = 256 * Megabyte,
        UnpackedWorkbookBytes = 512 * Megabyte,
        AsapBytes = 32 * Megabyte,
        ModelBytes = Megabyte / 4;
    public const int Rows = 5_000_000,
        Columns = 5_000,
        Cells = 100_000_000,
        Sheets = 200;
    public const int LineLength = Megabyte,
        NameLength = 200;

    /// <summary>Of lists and tables within each other in a model file, and of the parts of a dotted key.</summary>
    public const int Nesting = 16;

    public static string InMegabytes(int bytes) => $"{Wording.Plain((double)bytes / Megabyte)} MB";
}
