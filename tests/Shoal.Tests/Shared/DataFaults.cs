using Shoal.AgeStructured;
using Shoal.AgeStructured.Results;
using Shoal.Cpue;
using Shoal.Cpue.Results;
using Shoal.Cpue.Setup;
using Shoal.Data;
using Shoal.Production;
using Shoal.Production.Results;
using Shoal.Production.Setup;

namespace Shoal.Tests.Shared;

/// <summary>Puts a fault into a sound data set, and tells whether a warning names its place.</summary>
/// <param name="random">Makes the data set.</param>
/// <param name="factor">The size of the fault, if it has one.</param>
internal delegate bool FaultTrial(RandomStream random, double factor);

/// <summary>The screens of <see cref="SoundData"/> as they are, and with one thing wrong.</summary>
internal static class DataFaults
{
    /// <summary>Which of a series' years are wrong.</summary>
    private static readonly OrderedDictionary<string, Func<int[], RandomStream, int[]>> Places = new()
    {
        ["one year"] = (years, random) => [years[(int)random.Uniform(1, years.Length - 1)]],
        ["first or last year"] = (years, random) => [random.Uniform() < 0.5 ? years[0] : years[^1]],
        ["first or last third"] = (years, random) =>
            random.Uniform() < 0.5 ? years[..(years.Length / 3)] : years[^(years.Length / 3)..],
    };

    private static readonly OrderedDictionary<string, Func<RandomStream, ProductionModel>> Stocks = new()
    {
        ["production"] = SoundData.Usual,
        ["production, short"] = SoundData.Short,
        ["production, noisy"] = SoundData.Noisy,
        ["connected stocks"] = SoundData.Connected,
    };

    /// <summary>The warnings of a sound data set of each family.</summary>
    public static OrderedDictionary<string, Func<RandomStream, string[]>> Sound { get; } = Families();

    /// <summary>Faults that multiply something by a factor, by family and place.</summary>
    public static OrderedDictionary<(string Family, string Fault), FaultTrial> Scaled { get; } = ScaledFaults();

    /// <summary>Faults that have no size.</summary>
    public static OrderedDictionary<(string Family, string Fault), FaultTrial> Others { get; } = OtherFaults();

    public static string[] Warnings(ProductionModel model) =>
        ProductionScreen.Run(new ProductionProblem(model)).Warnings.In(Language.English);

    public static string[] Warnings(AgeStructuredModel model) => AgeScreen.Run(model).Warnings.In(Language.English);

    public static string[] Warnings(CpueModel model) =>
        new LogbookScreen(new CpueProblem(model)).Run().Warnings.In(Language.English);

    public static CpueModel Model(CpueFamily family, IEnumerable<Haul> hauls) =>
        new()
        {
            Records = Fishery.Logbook([.. hauls]),
            Formula = $"catch / effort ~ {Fishery.Terms} + (1 | vessel)",
            Family = family,
        };

    /// <summary>The share of some seeded trials that are true. A trial's data depend only on its name and number.</summary>
    public static double Share(string name, int count, Func<RandomStream, bool> trial) =>
        Workers
            .Map(count, Environment.ProcessorCount, i => trial(new RandomStream(RandomStream.SeedOf(1, name), i)))
            .Average(yes => yes ? 1.0 : 0);

    /// <summary>The model with its last fleet's catch, or its last index, changed.</summary>
    public static ProductionModel Changed(ProductionModel model, bool isCatch, Func<Series, Series> change)
    {
        Series[] catches = [.. model.Data.Catches];
        Series[] indices = [.. model.Data.Indices];
        Series[] changed = isCatch ? catches : indices;
        changed[^1] = change(changed[^1]);
        return model with { Data = new StockData(catches, indices) };
    }

    public static AgeStructuredModel Changed(AgeStructuredModel model, bool isCatch, Func<Series, Series> change) =>
        model.WithData(
            (kind, name, data) =>
            {
                if (
                    isCatch
                        ? kind != SeriesKind.Catch || name != model.Fleets[^1].Name
                        : kind != SeriesKind.Index || name != model.Indices[^1].Name
                )
                {
                    return data;
                }

                Series changed = change(new(name, model.FirstYear, data.Totals, data.Cvs));
                int[] years = [.. Enumerable.Range(model.FirstYear, model.YearCount)];
                return data with
                {
                    Totals = Array.ConvertAll(years, year => changed[year]),
                    Cvs = Array.ConvertAll(years, changed.StandardError),
                };
            }
        );

    private static OrderedDictionary<string, Func<RandomStream, string[]>> Families()
    {
        OrderedDictionary<string, Func<RandomStream, string[]>> all = new()
        {
            ["production, any design"] = r => Warnings(SoundData.AnyDesign(r)),
        };
        foreach ((string name, Func<RandomStream, ProductionModel> make) in Stocks)
        {
            all[name] = random => Warnings(make(random));
        }

        all["ages"] = random => Warnings(SoundData.Aged(random));
        foreach (CpueFamily family in Enum.GetValues<CpueFamily>())
        {
            all[NameOf(family)] = random => Warnings(Model(family, SoundData.Logbook(family, random)));
        }

        return all;
    }

    private static string NameOf(CpueFamily family) => $"CPUE, {CpueWords.Families.WordFor(family)}";

    /// <summary>The warnings of a family's data set once one of its series is changed.</summary>
    private static string[] WarningsAfter(
        string family,
        RandomStream random,
        bool isCatch,
        Func<Series, Series> change
    ) =>
        family == "ages"
            ? Warnings(Changed(SoundData.Aged(random), isCatch, change))
            : Warnings(Changed(Stocks[family](random), isCatch, change));

    private static bool Names(string[] warnings, params string[] words) =>
        warnings.Any(warning => words.All(word => warning.Contains(word, StringComparison.Ordinal)));

    private static OrderedDictionary<(string, string), FaultTrial> ScaledFaults()
    {
        OrderedDictionary<(string, string), FaultTrial> all = [];
        bool[] catchOrIndex = [true, false];
        foreach (string family in Stocks.Keys.Append("ages"))
        {
            foreach (
                (bool isCatch, string place) in catchOrIndex.SelectMany(isCatch =>
                    Places.Keys.Select(place => (isCatch, place))
                )
            )
            {
                all[(family, $"{(isCatch ? "catch" : "index")}, {place}")] = (random, factor) =>
                {
                    string named = "";
                    string[] warnings = WarningsAfter(family, random, isCatch, series =>
                    {
                        int[] wrong = Places[place]([.. series.ObservedYears], random);
                        named = $"In {Phrases.Spans(wrong)} the {(isCatch ? "catch of" : "index")} '{series.Name}'";
                        return series.With(year => series[year] * (wrong.Contains(year) ? factor : 1));
                    });
                    return Names(warnings, named);
                };
            }
        }

        all[("connected stocks", "catch, a whole fleet")] = (random, factor) =>
            Names(
                WarningsAfter("connected stocks", random, true, fleet => fleet.With(year => fleet[year] * factor)),
                "'south'",
                "one unit"
            );
        all[("production", "prior on K")] = (random, factor) =>
            Names(
                Warnings(SoundData.Usual(random) with { K = Prior.LogNormal(1100 * factor, 0.5) }),
                "setting of K",
                "same unit"
            );
        all[("ages", "fixed R0 or SSB0")] = (random, factor) =>
        {
            AgeStructuredModel model = SoundData.Aged(random);
            Guess scaler = model.Recruitment.Scaler.FixedAt(8000 * factor);
            return Names(
                Warnings(model with { Recruitment = model.Recruitment with { Scaler = scaler } }),
                "setting of",
                "same unit"
            );
        };
        foreach (CpueFamily family in Enum.GetValues<CpueFamily>())
        {
            all[(NameOf(family), "catch, one record")] = InLogbook(
                family,
                (haul, one) => ReferenceEquals(haul, one),
                one => "1 record"
            );
            all[(NameOf(family), "catch, one year")] = InLogbook(family, SameYear, one =>
                $"In {one.Date.Year} the median of the CPUE"
            );
            all[(NameOf(family), "catch, one vessel")] = InLogbook(
                family,
                (haul, one) => haul.Vessel == one.Vessel,
                one => $"V{one.Vessel + 1:00}"
            );
            all[(NameOf(family), "effort, one year")] = InLogbook(
                family,
                SameYear,
                one => $"{one.Date.Year} the median of effort",
                isEffort: true
            );
        }

        return all;

        static bool SameYear(Haul haul, Haul one) => haul.Date.Year == one.Date.Year;
    }

    /// <summary>Picks one haul with a catch, and changes those that are like it.</summary>
    private static FaultTrial InLogbook(
        CpueFamily family,
        Func<Haul, Haul, bool> isLike,
        Func<Haul, string> named,
        bool isEffort = false
    ) =>
        (random, factor) =>
        {
            Haul[] hauls = SoundData.Logbook(family, random);
            Haul one = hauls.Where(haul => haul.Catch > 0).MinBy(_ => random.Uniform())!;
            return Names(
                Warnings(Model(family, hauls.Select(haul => isLike(haul, one) ? Wrong(haul) : haul))),
                named(one)
            );

            Haul Wrong(Haul haul) =>
                isEffort ? haul with { Effort = haul.Effort * factor } : haul with { Catch = haul.Catch * factor };
        };

    private static OrderedDictionary<(string, string), FaultTrial> OtherFaults()
    {
        OrderedDictionary<(string, string), FaultTrial> all = [];
        foreach (string family in new[] { "production", "ages" })
        {
            all[(family, "a CV of 12")] = OfIndex(
                index => WithError(index, family == "ages" ? 12 : Prior.SdLogOfCv(12)),
                "a CV of 12.0"
            );
            all[(family, "a CV of 0.0012")] = OfIndex(index => WithError(index, 0.0012), "If 0.120 was meant");
            all[(family, "one value")] = OfIndex(
                index => index.With(year => year == index.LastYear ? index[year] : double.NaN),
                "only one value"
            );
            all[(family, "a constant index")] = OfIndex(index => index.With(_ => 1), "in every year");
            all[(family, "one index is inverted")] = OfIndex(
                index => index.With(year => 1 / index[year]),
                "contradicts"
            );

            FaultTrial OfIndex(Func<Series, Series> change, string words) =>
                (random, _) => Names(WarningsAfter(family, random, false, change), words);
        }

        return all;

        static Series WithError(Series index, double error)
        {
            int[] years = [.. Enumerable.Range(index.FirstYear, index.LastYear - index.FirstYear + 1)];
            return new(index.Name, index.FirstYear, years.Select(year => index[year]), years.Select(_ => error));
        }
    }
}
