namespace Shoal;

/// <summary>The forms in which a report is written.</summary>
[Flags]
public enum ReportFormats
{
    /// <summary>Only the figures.</summary>
    None = 0,

    /// <summary>report.html, which is one offline page.</summary>
    Html = 1,

    /// <summary>report.docx, a draft of a working paper for Word.</summary>
    Docx = 2,

    /// <summary>tables.xlsx, which has every table of that paper for Excel.</summary>
    Xlsx = 4,
}
