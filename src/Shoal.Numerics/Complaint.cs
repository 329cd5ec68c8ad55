namespace Shoal.Numerics;

/// <summary>Refusals of an argument that may reach a user. Each keeps its pattern, so that it can be translated.</summary>
internal static class Complaint
{
    public static ArgumentException Of(FormattableString cause) =>
        new(FormattableString.Invariant(cause)) { Data = { [nameof(Complaint)] = cause } };

    /// <summary>The pattern of a complaint, or the text of any other exception.</summary>
    public static object WordsOf(Exception error) => error.Data[nameof(Complaint)] ?? error.Message;
}
