namespace Shoal.Documents;

/// <summary>Which results are written, and how they look. None of this changes a number.</summary>
internal sealed record ReportSettings
{
    public ReportFormats Formats { get; init; } = ReportFormats.Html;

    public FigureFormats Figures { get; init; }

    /// <summary>Of every figure, in millimetres. Null leaves each its own.</summary>
    public double? FigureWidth { get; init; }

    /// <summary>The name of the figures' font. Another serves for any character that it lacks.</summary>
    public string? Font { get; init; }

    public bool IsGreyscale { get; init; }

    /// <summary>Of PNG figures, and of those in Word.</summary>
    public int DotsPerInch { get; init; } = 300;

    /// <summary>Whether each caption is followed by the same in the other language.</summary>
    public bool HasBilingualCaptions { get; init; }

    /// <summary>Whether year_draws.csv is written.</summary>
    public bool HasYearlyDraws { get; init; }

    /// <summary>The languages of a caption, in order.</summary>
    public Language[] CaptionLanguages(Language first) =>
        HasBilingualCaptions ? [first, first == Language.English ? Language.Chinese : Language.English] : [first];
}
