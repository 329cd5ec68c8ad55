namespace Shoal;

/// <summary>The language of a report and its figures, and of what the command prints. The other result files are the same in every one.</summary>
public enum Language
{
    /// <summary>English.</summary>
    English,

    /// <summary>Simplified Chinese.</summary>
    Chinese,
}
