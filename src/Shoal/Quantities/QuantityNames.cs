namespace Shoal.Quantities;

/// <summary>The names under which results are written. Users' scripts rely on them.</summary>
internal static class QuantityNames
{
    /// <summary>What the name of F, or of a ratio of it, ends with once the seasons are averaged out.</summary>
    public const string Deseasoned = "_deseasoned";

    public const string K = "K";
    public const string R = "r";
    public const string M = "m";
    public const string Z = "z";
    public const string BmsyOverK = "Bmsy_K";
    public const string Psi = "psi";
    public const string FirstBiomass = "B_first";
    public const string ProcessSd = "sigma_proc";
    public const string Autocorrelation = "rho_proc";
    public const string Eta = "eta";
    public const string Msy = "MSY";
    public const string Bmsy = "Bmsy";
    public const string Fmsy = "Fmsy";
    public const string F01 = "F0.1";
    public const string LastBOverBmsy = "B_Bmsy_last";
    public const string LastFOverFmsy = "F_Fmsy_last";
    public const string LastBOverK = "B_K_last";

    // Against the reference points that the user chose. A fit has these unless they are those of MSY.
    public const string Btarget = "Btarget";
    public const string Ftarget = "Ftarget";
    public const string BOverTarget = "B_Btarget";
    public const string FOverTarget = "F_Ftarget";
    public const string LastBOverTarget = BOverTarget + Last;
    public const string LastFOverTarget = FOverTarget + Last;

    // By year, for the stock.
    public const string B = "B";
    public const string F = "F";
    public const string BOverBmsy = "B_Bmsy";
    public const string FOverFmsy = "F_Fmsy";
    public const string BOverK = "B_K";
    public const string CatchOverMsy = "C_MSY";
    public const string Catch = "catch";
    public const string Deviation = "process_deviation";

    // By year, for an index or an auxiliary series.
    public const string Observed = "observed";
    public const string Fitted = "fitted";
    public const string Residual = "residual";
    public const string Catchability = "q";

    /// <summary>Of a model with ages: its unfished spawning biomass and steepness, and then its quantities by year.</summary>
    public const string Ssb0 = "SSB0",
        Steepness = "steepness",
        Ssb = "ssb",
        FReport = "f_report",
        Recruits = "recruits",
        January = "jan1_biomass";

    private const string Last = "_last";
    private const string Alone = "_isolated";

    /// <summary>A quantity's name in a sentence.</summary>
    public static Message Label(string name) =>
        name.Split('[', 2) is [var head, var subject] ? Label(head) + $"[{subject}"
        : name.EndsWith(Last, StringComparison.Ordinal) ? Say($"last {Label(name[..^Last.Length])}")
        : name.EndsWith(Alone, StringComparison.Ordinal) ? Say($"isolated {Label(name[..^Alone.Length])}")
        : name is BOverBmsy or FOverFmsy or BOverK or CatchOverMsy or BmsyOverK or BOverTarget or FOverTarget
            ? name.Replace('_', '/')
        : name == Deviation ? Say("process deviation")
        : name == Ssb ? "SSB"
        : name == FReport ? Say("reported F")
        : name == Recruits ? Say("recruits")
        : name == Steepness ? Say("steepness")
        : name;

    /// <summary>The name without its stock or index.</summary>
    public static string Kind(string name) => name.Split('[', 2)[0];

    /// <summary>The name of a reference point or a status as it would be without exchange.</summary>
    public static string Isolated(string name) =>
        name.EndsWith(Last, StringComparison.Ordinal) ? name[..^Last.Length] + Alone + Last : name + Alone;

    /// <summary>The last B/Bmsy and F/Fmsy of the whole, and of each connected stock as if isolated, since those are always defined.</summary>
    public static string[] LastStatus(IEnumerable<string> stocks) =>
        [
            LastBOverBmsy,
            LastFOverFmsy,
            .. stocks.SelectMany(stock =>
                new[] { LastBOverBmsy, LastFOverFmsy }.Select(name => $"{Isolated(name)}[{stock}]")
            ),
        ];

    /// <summary>For a yearly ratio, the yearly quantity and the reference point that it divides; otherwise null.</summary>
    public static (string Of, string Per)? RatioOf(string name) =>
        name switch
        {
            BOverBmsy => (B, Bmsy),
            BOverBmsy + Alone => (B, Bmsy + Alone),
            FOverFmsy => (F, Fmsy),
            FOverFmsy + Alone => (F, Fmsy + Alone),
            BOverTarget => (B, Btarget),
            FOverTarget => (F, Ftarget),
            BOverK => (B, K),
            CatchOverMsy => (Catch, Msy),
            _ => null,
        };

    public static bool IsLast(string name) => Kind(name).EndsWith(Last, StringComparison.Ordinal);

    /// <summary>Whether a yearly quantity is a fishing mortality, or its ratio to Fmsy.</summary>
    public static bool IsFishing(string name) => name is F or FReport or FOverFmsy or FOverTarget or FOverFmsy + Alone;

    public static string WalkSd(string index) => $"sigma_q[{index}]";

    public static string BiomassIn(int year) => $"B[{Wording.Plain(year)}]";

    public static string Q(string index) => $"q[{index}]";

    public static string Tau(string index) => $"tau[{index}]";

    public static string Scale(string series) => $"scale[{series}]";
}
