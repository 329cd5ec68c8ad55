using Shoal.AgeStructured.Dynamics;
using Shoal.Spelling;
using static Shoal.AgeStructured.Keys.AgeCodecs;
using static Shoal.Keys.Allowed;
using static Shoal.Keys.Codecs;

namespace Shoal.AgeStructured.Keys;

/// <summary>The keys of [fleets.NAME] and [indices.NAME].</summary>
internal static class SeriesKeys
{
    public static readonly Message NoDiscards = Say(
        "no fish that is released dies. See released and release_mortality"
    );

    /// <summary>Those that landings, discards and indices all have.</summary>
    private static readonly KeyTable<Observed> OfAny = new KeyTable<Observed>()
        .Key(
            "cv",
            Values,
            (table, o, scope) =>
                o.With(data =>
                    data with
                    {
                        Cvs = scope.Frame.ByYear(table["cv"], scope.Name, Cv, allowsGaps: true) ?? data.Cvs,
                    }
                ),
            WriteCvs
        )
        .Help("The CV of its totals, by year.", "Required, unless `data.se` gives it")
        .Usual(Say("CV of the totals"))
        .Key("weight", RealIn(NotNegative), o => o.Data.Weight, (o, v) => o.With(data => data with { Weight = v }))
        .Help("Multiplies their log-likelihood, as ASAP's λ does. It does not weight the ages.", "1")
        .Key("ages", Values, ReadSamples, WriteSamples)
        .Help("A table of amounts or shares, with a row for each year and a column for each age.", "No ages")
        .Usual(Say("File of ages"))
        .WrittenIf(o => o.Data.SampleSizes.Max() > 0)
        .Declare("sample_size", Values)
        .Help("The effective size of each year's sample of ages.", "That table's column `sample_size`")
        .Idle(IfNoAges)
        .Key(
            "age_weight",
            RealIn(new(x => x is >= 0 and <= 1000, Say("from 0 to 1,000"))),
            _ => null,
            (o, v) => o.With(data => data with { SampleSizes = Array.ConvertAll(data.SampleSizes, size => v * size) })
        )
        .Help("Multiplies those sample sizes.", "1")
        .Idle(IfNoAges)
        .Key(
            "body_weight",
            Values,
            (table, o, scope) =>
                o.With(data =>
                    data with
                    {
                        BodyWeights = scope.Frame.ByAge(table["body_weight"], scope.Name, NotNegative)
                            ?? data.BodyWeights,
                    }
                ),
            WriteBodyWeights
        )
        .Help("The weight of one fish, by age.", "The biology's, for the catch or the discards");

    public static readonly KeyTable<Fleet> OfFleet = new KeyTable<Fleet>()
        .Key("age_range", AgeCodecs.Range, f => f.Ages, (f, v) => f with { Ages = v })
        .Help("The ages that its observations cover.", "All")
        .Include("", OfAny, f => new(f.Landings, f.Ages, SeriesKind.Catch), (f, v) => f with { Landings = v.Data })
        .Key("selectivity", Shape.Name | Shape.ByName(Shape.Name), ReadBlocks, WriteBlocks)
        .Help(
            "The name of its curve, or blocks by their first years: `{ 1980 = \"early\", 1995 = \"late\" }`.",
            "The curve of its own name"
        )
        .Key(
            "released",
            Values,
            (table, f, scope) =>
                f with
                {
                    Released = scope.Frame.ByAge(table["released"], f.Name, Share) ?? f.Released,
                },
            (f, scope) => WriteByAge(scope, scope.Numbered("released"), f.Released)
        )
        .Help("The share of its catch that it releases, by age.", "0")
        .WrittenIf(Releases)
        .Key("release_mortality", RealIn(Share), f => f.ReleaseMortality, (f, v) => f with { ReleaseMortality = v })
        .Help("The share of released fish that die.", "1")
        .WrittenIf(Releases)
        .Idle(
            (model, _, table) =>
                Releases(model.Aged.Fleets.First(fleet => fleet.Name == table.Key[^1]))
                    ? null
                    : Say("the fleet releases nothing")
        )
        .Key("first_f", Parameter(Phases.Scale, Positive), f => f.FirstF, (f, v) => f with { FirstF = v })
        .Help("A parameter: its F in the first year.", "Estimated")
        .Key("f_walk", Walk, f => f.Walk, (f, v) => f with { Walk = v })
        .Help("A walk: whether its F changes from year to year.", "`true`")
        .Key("directed", Flag, f => f.IsDirected, (f, v) => f with { IsDirected = v })
        .Help("`false` is for bycatch, which reference points and projections hold at its last F.", "`true`")
        .WrittenIf(f => !f.IsDirected)
        .Key(
            "discards",
            OfAny.AsChange(),
            f => new(f.Discards, f.Ages, SeriesKind.Discard),
            (f, v) => f with { Discards = v.Data }
        )
        .Help("A table for its dead discards, with the keys from `cv` to `body_weight`.")
        .WrittenIf(f =>
            Releases(f)
            || f.Discards.Weight > 0
            || f.Discards.Totals.Any(total => total > 0)
            || f.Discards.SampleSizes.Max() > 0
        )
        .Idle(IfNoDiscards);

    public static readonly KeyTable<Survey> OfIndex = new KeyTable<Survey>()
        .Key("age_range", AgeCodecs.Range, i => i.Ages, (i, v) => i with { Ages = v })
        .Help("The ages that it covers.", "All")
        .Include(
            "",
            OfAny,
            i => new(i.Data, i.Ages, SeriesKind.Index, i.TotalInBiomass || i.AgesInBiomass),
            (i, v) => i with { Data = v.Data }
        )
        .At("body_weight")
        .Idle(
            IfIndex(
                i => !i.TotalInBiomass && !(i.AgesInBiomass && i.Data.SampleSizes.Max() > 0),
                Say("the index is in numbers")
            )
        )
        .Declare("years", Shape.Pair)
        .Help("The first and last year that it has, or that are used.", "All")
        .Key("selectivity", Shape.Name, ReadCurve, (i, scope) =>
            i.Curve is int curve ? scope.Frame.Curves[curve].Name : null
        )
        .Help("The name of its curve.", "The curve of its own name")
        .Idle(IfIndex(i => i.Fleet is not null, Say("the index has its fleet's")))
        .Declare("fleet", Shape.Name, (i, scope) => i.Fleet is int fleet ? scope.Frame.Fleets[fleet] : null)
        .Help("The fleet whose selectivity it has, in place of a curve.")
        .Key("month", Shape.Number | Shape.OneOf("mean"), ReadMonth, (i, _) => (Setting?)i.Month ?? "mean")
        .Help(
            "When it is taken, where 1 is the start of January. `mean` is the mean over the year.",
            "That of its table's dates, or `mean`"
        )
        .Key("units", Choice(AgeNames.Units), i => i.TotalInBiomass, (i, v) => i with { TotalInBiomass = v })
        .Help("The units of its values.", "`biomass`")
        .Key("age_units", Choice(AgeNames.Units), i => i.AgesInBiomass, (i, v) => i with { AgesInBiomass = v })
        .Help("The units of its ages.", "`numbers`")
        .WrittenIf(i => i.AgesInBiomass)
        .Idle(IfNoAges)
        .Key("q", Parameter(Phases.Scale, Positive), i => i.Q, (i, v) => i with { Q = v })
        .Help("A parameter: its catchability.", "Estimated")
        .Key("q_walk", Walk, i => i.Walk, (i, v) => i with { Walk = v })
        .Help("A walk: whether q changes from each observation to the next.", "`false`")
        .WrittenIf(i => i.Walk.IsEstimated);

    /// <summary>The one of some names that another spells.</summary>
    public static string Among(Setting place, string name, string[] known, Message kind) =>
        known.Find(other => other, name)
        ?? throw place.Fault(Say($"there is no {kind} named '{name}'. {Suggest(name, known)}"));

    private static bool Releases(Fleet fleet) => fleet.Released.Any(year => year.Max() > 0);

    private static Setting? WriteCvs(Observed series, Scope scope)
    {
        Observations data = series.Data;
        double[] cvs = [.. data.Cvs.Select((cv, y) => double.IsNaN(data.Totals[y]) ? double.NaN : cv)];
        return WriteByYear(scope.Frame, $"{series.Kind.Word()}_cv", scope.Name, cvs, data.Years.Select(y => cvs[y]));
    }

    private static Observed ReadSamples(Setting table, Observed series, Scope scope)
    {
        AgeValues frame = scope.Frame;
        Observations old = series.Data;
        (double[][] atAge, double[]? sizes) = table["ages"] is { } samples
            ? frame.Samples(samples, series.Ages, frame.FollowsAsap ? Any : NotNegative)
            : (old.AtAge, null);
        sizes = frame.ByYear(table["sample_size"], scope.Name, SampleSize, allowsGaps: true) ?? sizes;
        int unsized = Enumerable
            .Range(0, frame.Years)
            .FirstOrDefault(
                y => atAge[y].Sum() > 0 && (sizes is null ? old.SampleSizes.Max() == 0 : double.IsNaN(sizes[y])),
                -1
            );
        table.RefuseIf(
            table["ages"] is not null && unsized >= 0,
            Say(
                $"the ages of {Plain(frame.FirstYear + unsized)} have no sample size. Give sample_size here, or a column of that name in the table."
            )
        );

        return series.With(data =>
            data with
            {
                AtAge = atAge,
                SampleSizes = Array.ConvertAll(sizes ?? old.SampleSizes, size => double.IsNaN(size) ? 0 : size),
            }
        );
    }

    private static Setting WriteSamples(Observed series, Scope scope)
    {
        Observations data = series.Data;
        IEnumerable<Cell[]> rows = data
            .Years.Where(y => data.SampleSizes[y] > 0)
            .Select(y => Row(scope.Frame, y, [data.SampleSizes[y], .. data.AtAge[y]]));
        return scope.Write(
            new(
                scope.Numbered($"{series.Kind.Word()}_ages"),
                ["Year", "sample_size", .. AgeColumns(scope.Frame)],
                rows.DefaultIfEmpty(Row(scope.Frame, 0, new double[scope.Frame.Ages + 1]))
            )
        );
    }

    private static Setting? WriteBodyWeights(Observed series, Scope scope)
    {
        double[][] usual =
            series.Kind == SeriesKind.Discard ? scope.Frame.Biology.DiscardWeights : scope.Frame.Biology.CatchWeights;
        return series.IsWeighed && !series.Data.BodyWeights.SameAs(usual)
            ? WriteByAge(scope, scope.Numbered($"{series.Kind.Word()}_weight"), series.Data.BodyWeights)
            : null;
    }

    private static Fleet ReadBlocks(Setting table, Fleet fleet, Scope scope)
    {
        AgeValues frame = scope.Frame;
        Setting? given = table["selectivity"];
        if (given is null && fleet.Curves is not [])
        {
            return fleet;
        }

        if (given?.AsTable is null)
        {
            return fleet with
            {
                Curves = (
                    given is null
                        ? SelectivityKeys.Set(fleet.Name, Setting.Of(), frame)
                        : SelectivityKeys.Named(given, frame)
                ).Repeated(frame.Years),
            };
        }

        (int From, int Curve)[] blocks =
        [
            .. given.Entries.Values.Select(block => (FirstYear(block), SelectivityKeys.Named(block, frame))).Order(),
        ];
        given.RefuseIf(
            blocks is [] || blocks[0].From > frame.FirstYear,
            Say($"the first block must begin by {Plain(frame.FirstYear)}.")
        );
        return fleet with
        {
            Curves = Arrays.Tabulate(frame.Years, y => blocks.Last(block => block.From <= frame.FirstYear + y).Curve),
        };

        int FirstYear(Setting block) =>
            int.TryParse(block.Key[^1], out int year)
                ? year
                : throw block.Fault(
                    Say(
                        $"each key here is a block's first year. Describe a curve under [selectivity.{TomlText.Key(fleet.Name)}]."
                    )
                );
    }

    private static Setting WriteBlocks(Fleet fleet, Scope scope)
    {
        (string Year, Setting? Curve)[] blocks =
        [
            .. from y in Enumerable.Range(0, fleet.Curves.Length)
            where y == 0 || fleet.Curves[y] != fleet.Curves[y - 1]
            select (Plain(scope.Frame.FirstYear + y), (Setting?)scope.Frame.Curves[fleet.Curves[y]].Name),
        ];
        return blocks is [var only] ? only.Curve! : Setting.Of(blocks);
    }

    private static Survey ReadCurve(Setting table, Survey index, Scope scope)
    {
        string[] fleets = scope.Frame.Fleets;
        int? fleet = table["selectivity"] is null ? index.Fleet : null;
        if (table["fleet"] is { } linked)
        {
            fleet = Array.IndexOf(fleets, Among(linked, linked.Scalar(), fleets, Say("fleet")));
        }

        int? curve = table["selectivity"] is { } named ? SelectivityKeys.Named(named, scope.Frame) : index.Curve;
        return index with
        {
            Fleet = fleet,
            Curve = curve ?? (fleet is null ? SelectivityKeys.Set(index.Name, Setting.Of(), scope.Frame) : null),
        };
    }

    private static Survey ReadMonth(Setting table, Survey index, Scope scope) =>
        table["month"] switch
        {
            null => index,
            { IsNumber: true } month => index with
            {
                Month = new Allowed(x => x is >= 0 and <= 13, Say("from 1 to 13")).Read(month),
            },
            var word => index with { Month = word.Choice(("mean", (double?)null)) },
        };

    private static ObservedSeries SeriesOf(IModel model, Setting table) =>
        ObservedSeries.AllOf(model.Aged).First(series => series.Key.SequenceEqual(table.Key));

    /// <summary>A truth or an estimator has sample sizes, and its ages are still to come.</summary>
    private static bool AwaitsData(AgeStructuredModel model) =>
        model.Truth.IsStated || model.Fleets.Any(fleet => fleet.Landings.Totals.Contains(Observations.ToCome));

    private static Message? IfNoAges(IModel model, Setting value, Setting table)
    {
        Observations data = SeriesOf(model, table).Data;
        return data.AtAge.Any(year => year.Sum() != 0) ? null
            : data.SampleSizes.Max() == 0 ? Say("the series has no ages")
            : AwaitsData(model.Aged) ? null
            : Say("the series has no ages. Only simulated data would use it");
    }

    private static Message? IfNoDiscards(IModel model, Setting table, Setting fleet)
    {
        ObservedSeries series = SeriesOf(model, table);
        bool lacksTotals =
            series.Data.Weight > 0
            && !model.Aged.FollowsAsap
            && !AwaitsData(model.Aged)
            && !series.Data.Totals.Any(total => total > 0);
        return !series.IsReal ? (table.Entries.Count > 0 ? NoDiscards : null)
            : lacksTotals ? Say("data.discards has none for this fleet. Only simulated data would use it")
            : null;
    }

    private static WhyIdle IfIndex(Func<Survey, bool> isIdle, Message reason) =>
        (model, _, table) => isIdle(model.Aged.Indices.First(index => index.Name == table.Key[^1])) ? reason : null;

    /// <summary>A series, with what its keys need to know of its fleet or index.</summary>
    private sealed record Observed(Observations Data, AgeRange Ages, SeriesKind Kind, bool IsWeighed = true)
    {
        public Observed With(Func<Observations, Observations> change) => this with { Data = change(Data) };
    }
}
