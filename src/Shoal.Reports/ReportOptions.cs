namespace Shoal.Reports;

/// <summary>How to make a report.</summary>
public sealed record ReportOptions
{
    /// <summary>The forms of the report. The default is HTML alone.</summary>
    public ReportFormats Formats { get; init; } = ReportFormats.Html;

    /// <summary>Formats for the figures, besides SVG.</summary>
    public FigureFormats Figures { get; init; }

    /// <summary>The language of the page and its figures.</summary>
    public Language Language { get; init; }
}
