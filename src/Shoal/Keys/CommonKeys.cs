using Shoal.Advice;
using Shoal.Checks;
using Shoal.Numerics;
using static Shoal.Keys.Codecs;

namespace Shoal.Keys;

/// <summary>The keys that mean the same in every family.</summary>
internal static class CommonKeys
{
    /// <summary>The version of model files and of experiments' files.</summary>
    public const int Format = 1;

    /// <summary>The tables that some commands read and no fit does.</summary>
    public static readonly string[] TablesOfCommands = ["checks", "simulation", "projection"];

    /// <summary>Whether a simulation draws new process errors.</summary>
    public static readonly (string Word, bool Value)[] Histories = [("fitted", false), ("new", true)];

    public static readonly (string Word, SamplerMethod Value)[] Methods =
    [
        ("auto", SamplerMethod.Auto),
        ("nuts", SamplerMethod.Nuts),
        ("smc", SamplerMethod.Smc),
    ];

    public static readonly Key FormatKey = new("format", Shape.Integer, "The version of the file format.", "1");

    public static readonly KeyTable<SamplerSettings> Sampler = new KeyTable<SamplerSettings>()
        .Key("chains", Integer, s => s.Chains, (s, v) => s with { Chains = v })
        .Help("The number of chains.", "4")
        .Key("method", Choice(Methods), s => s.Method, (s, v) => s with { Method = v })
        .Help(
            "The [sampler](sampler.md#sequential-monte-carlo). `auto` takes `smc` for a small model with no process error.",
            "`auto`"
        )
        .Key("draws", Integer, s => s.Draws, (s, v) => s with { Draws = v })
        .Help("The draws that are kept from each chain.", "As many as convergence needs")
        .Key("target_ess", Integer, s => s.TargetEss, (s, v) => s with { TargetEss = v })
        .Help("The bulk and tail effective sample size that every quantity must reach, which is at least 400.", "400")
        .Key("max_iterations", Integer, s => s.MaxIterations, (s, v) => s with { MaxIterations = v })
        .Help("The most iterations of each chain, when `draws` is left out.", "64,000")
        .Key(
            "seed",
            new Codec<long>(Shape.Integer, seed => seed.Long(), seed => seed),
            s => s.Seed,
            (s, v) => s with { Seed = v }
        )
        .Help("The same seed gives the same bytes on one machine.", "1")
        .Unread(_ => null);

    public static readonly KeyTable<CommonSettings> Report = new KeyTable<CommonSettings>()
        .Section("report", "How results are shown.")
        .Unread(usage => usage.OfResults)
        .Key("report.level", Real, c => c.Level, (c, v) => c with { Level = v })
        .Help("The probability in each interval.", "0.95")
        .Include("report", ReportKeys.All, c => c.Report, (c, v) => c with { Report = v });

    private static readonly KeyTable<CheckSettings> Checks = new KeyTable<CheckSettings>()
        .Key("peels", Integer, c => c.Peels, (c, v) => c with { Peels = v })
        .Help("The number of retrospective peels, which the hindcasts use too.", "5")
        .Usual(Say("Number of peels"))
        .Key(
            "lifespan",
            Choice(("long", false), ("short", true)),
            c => c.ShortLived,
            (c, v) => c with { ShortLived = v }
        )
        .Help("Sets the limits of Mohn's rho.", "`long`")
        .Usual(Say("Lifespan"));

    private static readonly KeyTable<SimulationSettings> Simulation = new KeyTable<SimulationSettings>()
        .Key("replicates", Integer, s => s.Replicates, (s, v) => s with { Replicates = v })
        .Help("The number of simulated data sets.", "50")
        .Usual(Say("Data sets of the self-test"))
        .Unread(usage =>
            usage.IsAgainstTruth ? Say("an experiment has its own key, replicates") : WhyNotSimulated(usage)
        )
        .Key("process_error", Choice(Histories), s => s.NewProcessError, (s, v) => s with { NewProcessError = v })
        .Help(
            "Whether each data set keeps the history of its draw from the fit, or gets a [new one](checks.md#simulation).",
            "`fitted`"
        );

    /// <summary>The tables that follow an assessment's own.</summary>
    private static readonly KeyTable<CommonSettings> OfAssessments = new KeyTable<CommonSettings>()
        .Section(ReferencePointKeys.Table, "The targets and limits by which the stock is judged.")
        .Include(ReferencePointKeys.Table, ReferencePointKeys.All, c => c.Points, (c, v) => c with { Points = v })
        .Section("sampler", "How long to sample.")
        .Unread(usage => usage.Use == ModelUse.SimulateStated ? Say("a stated truth is not fitted") : null)
        .Include("sampler", Sampler, c => c.Sampler, (c, v) => c with { Sampler = v })
        .Section("checks", "How `shoal check` checks the fit.")
        .Unread(usage => usage.Use == ModelUse.Check || usage.IsChecked ? null : Say("only 'shoal check' uses it"))
        .Include("checks", Checks, c => c.Checks, (c, v) => c with { Checks = v })
        .Section("simulation", "How `shoal simulate` and the self-test simulate data.")
        .Unread(WhyNotSimulated)
        .Include("simulation", Simulation, c => c.Simulation, (c, v) => c with { Simulation = v })
        .Section("projection", "How `shoal project` carries the fit forward.")
        .Unread(ProjectionKeys.WhyNotProjected)
        .Include("projection", ProjectionKeys.All, c => c.Projection, (c, v) => c with { Projection = v })
        .Include(Report)
        .Include("report", ReportKeys.OfAssessments, c => c.Report, (c, v) => c with { Report = v });

    /// <summary>The top level of a family's files.</summary>
    public static KeyTable<CommonSettings> Heading(string family) =>
        new KeyTable<CommonSettings>()
            .Declare("", [FormatKey])
            .Written("format", (_, _) => Format)
            .Declare("model", Shape.OneOf(family), (_, _) => family)
            .Help("The kind of model.")
            .Key("title", Text, c => c.Title, (c, v) => c with { Title = v })
            .Help("The heading of the report.")
            .Usual(Say("Title"))
            .Unread(usage => usage.OfResults);

    /// <summary>All the keys of an assessment: the heading, the family's own, and then the tables that every assessment has.</summary>
    public static KeyTable<T> Around<T>(
        string family,
        KeyTable<T> own,
        Func<T, CommonSettings> get,
        Func<T, CommonSettings, T> set
    ) => new KeyTable<T>().Include("", Heading(family), get, set).Include(own).Include("", OfAssessments, get, set);

    public static Message? WhyNotSimulated(Usage usage) =>
        usage switch
        {
            { IsOfTruth: true }
            or { IsChecked: true }
            or { Use: ModelUse.Simulate or ModelUse.SimulateStated or ModelUse.Check } => null,
            { IsAgainstTruth: true } => usage.HasOwnTruth
                ? Say("only the truth simulates. Start the key with 'truth.'")
                : null,
            _ => Say("this command simulates no data"),
        };
}
