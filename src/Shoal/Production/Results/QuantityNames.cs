namespace Shoal.Production.Results;

/// <summary>The names under which results are written. Users' scripts rely on them.</summary>
internal static class QuantityNames
{
    public const string K = "K",
        R = "r",
        M = "m",
        Z = "z",
        BmsyOverK = "Bmsy_K",
        Psi = "psi",
        FirstBiomass = "B_first",
        ProcessSd = "sigma_proc",
        Eta = "eta";
    public const string Msy = "MSY",
        Bmsy = "Bmsy",
        Fmsy = "Fmsy",
        F01 = "F0.1";
    public const string LastBOverBmsy = "B_Bmsy_last",
        LastFOverFmsy = "F_Fmsy_last",
        LastBOverK = "B_K_last";

    // By year, for the stock.
    public const string B = "B",
        F = "F",
        BOverBmsy = "B_Bmsy",
        FOverFmsy = "F_Fmsy",
        BOverK = "B_K",
        CatchOverMsy = "C_MSY",
        Catch = "catch",
        Deviation = "process_deviation";

    // By year, for an index or an auxiliary series.
    public const string Observed = "observed",
        Fitted = "fitted",
        Residual = "residual";

    /// <summary>A quantity's name in a sentence.</summary>
    public static string Label(string name) =>
        name switch
        {
            BOverBmsy or FOverFmsy or BOverK or CatchOverMsy or BmsyOverK => name.Replace('_', '/'),
            LastBOverBmsy or LastFOverFmsy or LastBOverK => "last " + Label(name[..^"_last".Length]),
            Deviation => "process deviation",
            _ => name,
        };

    public static string BiomassIn(int year) => $"B[{Wording.Plain(year)}]";

    public static string Q(string index) => $"q[{index}]";

    public static string Tau(string index) => $"tau[{index}]";

    public static string Scale(string series) => $"scale[{series}]";

    public static string Reporting(ReportingPeriod period) => FormattableString.Invariant($"reporting[{period.From}-{period.To}]");
}
