namespace Shoal.Files;

/// <summary>Sizes far above real use, past which a file is refused before it can exhaust time or memory.</summary>
internal static class FileLimits
{
    public const int Megabyte = 1 << 20;
    public const int TableBytes = 256 * Megabyte;
    public const int UnpackedWorkbookBytes = 512 * Megabyte;
    public const int AsapBytes = 32 * Megabyte;

    /// <summary>Of a file from R, both as it is and unpacked.</summary>
    public const int RBytes = 32 * Megabyte;
    public const int ModelBytes = Megabyte / 4;
    public const int Rows = 5_000_000;
    public const int Columns = 5_000;
    public const int Cells = 100_000_000;
    public const int Sheets = 200;
    public const int LineLength = Megabyte;
    public const int NameLength = 200;

    /// <summary>Of lists and tables within each other in a model file, and of the parts of a dotted key.</summary>
    public const int Nesting = 16;

    public static string InMegabytes(int bytes) => $"{Wording.Plain((double)bytes / Megabyte)} MB";
}
