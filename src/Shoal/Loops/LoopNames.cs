namespace Shoal.Loops;

/// <summary>The tables of a closed loop's file, and the factors that it adds to the design.</summary>
internal static class LoopNames
{
    public const string Loop = "loop";
    public const string Robustness = "robustness";
    public const string Procedures = "procedures";
    public const string Procedure = "procedure";

    public static readonly string[] Tables = [Loop, Robustness, Procedures];
}
