namespace Shoal;

/// <summary>Formats in which to write a report's figures, besides SVG.</summary>
[Flags]
public enum FigureFormats
{
    /// <summary>SVG only.</summary>
    None = 0,

    /// <summary>PNG, at 300 dots per inch.</summary>
    Png = 1,

    /// <summary>PDF.</summary>
    Pdf = 2,
}
