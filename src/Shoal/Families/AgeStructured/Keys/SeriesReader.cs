using Shoal.AgeStructured.Setup;
using Shoal.Data;
using Shoal.Spelling;
using static Shoal.Keys.Allowed;

namespace Shoal.AgeStructured.Keys;

/// <summary>Makes the fleets and the indices from the tables of [data] and those of any base, and gives each its own settings.</summary>
/// <param name="root">The model's settings.</param>
/// <param name="frame">Its years and ages, with the base's curves.</param>
/// <param name="model">With the base's series, and its own biology.</param>
/// <param name="baseBiology">Null if there is no base.</param>
internal sealed class SeriesReader(Setting root, AgeValues frame, AgeStructuredModel model, Biology? baseBiology)
{
    private readonly Setting _data = root.Section("data");

    private AgeRange AllAges => new(0, frame.Ages - 1);

    public AgeStructuredModel Read()
    {
        OrderedDictionary<string, Setting> curves = root.Section("selectivity").Entries;
        int[] places = [.. curves.Select(curve => SelectivityKeys.Set(curve.Key, curve.Value, frame))];
        string[] fleetNames = Names("fleets", "catch", model.Fleets.Select(fleet => fleet.Name), AgeLimits.Fleets);
        Fleet[] fleets = Array.ConvertAll(fleetNames, ReadFleet);
        string[] all = Names("indices", "index", model.Indices.Select(index => index.Name), AgeLimits.Indices);
        string[] used =
        [
            .. _data["indices"]?.Items.Select(item => SeriesKeys.Among(item, item.Scalar(), all, Say("index"))) ?? all,
        ];
        _data.RefuseIf(
            (long)frame.Years * frame.Ages * ((2 * fleets.Length) + all.Length) > AgeLimits.Cells,
            Say($"years times ages times series pass the limit of {Decimals(AgeLimits.Cells, 0)}.")
        );
        CheckColumns("discards", fleetNames, Say("fleet"));
        CheckColumns("se", all, Say("index"));
        Survey[] indices = Array.ConvertAll(all, name => ReadIndex(name, fleetNames));
        foreach ((Setting table, int place) in curves.Values.Zip(places))
        {
            if (
                place >= model.Curves.Length
                && !fleets.Any(fleet => fleet.Curves.Contains(place))
                && !indices.Any(index => index.Curve == place)
            )
            {
                // A file converted from ASAP may have idle blocks, and each of those states its form.
                Message hint = Suggest(table.Key[^1], fleetNames.Concat(all));
                table.RefuseIf(table["form"] is null, Say($"nothing uses this curve. {hint}"));
                frame.Data.Notes.Add(Say($"Nothing uses the selectivity '{table.Key[^1]}'. {hint}"));
            }
        }

        Survey[] kept = [.. indices.Where(index => used.Contains(index.Name) && index.Data.Years.Any())];
        frame.Data.Notes.AddRange(
            from index in indices.Except(kept)
            where used.Contains(index.Name)
            select Say($"The index '{index.Name}' has no value in the model's years, and is left out.")
        );
        return (model with { Curves = [.. frame.Curves], Fleets = fleets, Indices = indices }).Keeping(index =>
            kept.Contains(index)
        );
    }

    private IYearTable? TableOf(string key) => _data[key] is { } entry ? frame.Table(entry) : null;

    private void CheckColumns(string key, string[] known, Message kind) =>
        Array.ForEach(TableOf(key)?.Names ?? [], name => SeriesKeys.Among(_data[key]!, name, known, kind));

    /// <summary>The base's, or else the columns of the table of totals, or else the tables of settings.</summary>
    private string[] Names(string section, string file, IEnumerable<string> old, int most)
    {
        OrderedDictionary<string, Setting> tables = root.Section(section).Entries;
        string[] columns = TableOf(file)?.Names ?? [];
        string[] names = section == "fleets" && model.Fleets.Length > 0 ? [.. old] : [.. old.Union(columns)];
        names =
            model.Truth.IsStated || (names.Length == 0 && model.Fleets.Length == 0)
                ? [.. names.Union(tables.Keys)]
                : names;
        CheckColumns(file, names, Say("fleet"));
        root.Section(section)
            .RefuseOthers(
                [.. names.Where(name => !string.IsNullOrWhiteSpace(name))],
                Say("the data have none of this name")
            );

        string? total = columns.Length > 1 && section == "fleets" ? Array.Find(columns, Vocabulary.Total.Is) : null;
        _data[file]
            ?.RefuseIf(
                total is not null,
                Say($"the column '{total}' would count the other fleets' catches twice. Remove it.")
            );
        (_data[file] ?? root.Section(section)).RefuseIf(
            names.Length > most,
            Say($"there are {Plain(names.Length)} {section}, and the limit is {Plain(most)}.")
        );
        return names;
    }

    private double[]? Totals(string file, string name, Allowed allowed) =>
        TableOf(file) is { } table && AgeValues.Named(table, name) is int column
            ? frame.Column(table, column, allowed)
            : null;

    private Fleet ReadFleet(string name)
    {
        Setting table = root.Section("fleets").Section(name);
        Biology biology = model.Biology;
        Fleet old = Array.Find(model.Fleets, fleet => fleet.Name == name)
            ?? new(
                name,
                [],
                AllAges,
                Observations.Blank(Observations.ToCome, biology.CatchWeights, 1),
                Observations.Blank(0, biology.DiscardWeights, 1),
                new double[frame.Ages].Repeated(frame.Years)
            );
        double[]? discards = Totals("discards", name, NotNegative);
        Fleet fleet = old with
        {
            Landings = Reweighed(old.Landings, b => b.CatchWeights) with
            {
                Totals = Totals("catch", name, NotNegative) ?? old.Landings.Totals,
            },
            Discards = Reweighed(old.Discards, b => b.DiscardWeights) with
            {
                Totals = discards?.Select(total => double.IsNaN(total) && model.FollowsAsap ? 0 : total).ToArray()
                    ?? old.Discards.Totals,
                Weight = old.Curves is [] && discards is null && table["discards"] is null ? 0 : old.Discards.Weight,
            },
        };
        return SeriesKeys.OfFleet.Read(table, fleet, frame with { Name = name });
    }

    private Survey ReadIndex(string name, string[] fleets)
    {
        Setting table = root.Section("indices").Section(name);
        Survey old = Array.Find(model.Indices, index => index.Name == name)
            ?? new(name, Observations.Blank(Observations.ToCome, model.Biology.CatchWeights, 1), AllAges);
        (double from, double to) = table["years"]?.Pair() ?? (double.MinValue, double.MaxValue);
        double[] totals = Totals("index", name, Positive) ?? old.Data.Totals;
        double[]? errors = Totals("se", name, new(se => se is >= 1e-8 and <= 5, Say("above zero, and at most 5")));
        table["cv"]?.RefuseIf(errors is not null, Say("data.se has this index's errors too. Give only one of them."));
        double? dated =
            TableOf("index") is { } indices && AgeValues.Named(indices, name) is int column
                ? 1 + (12 * indices.Timing(column))
                : null;
        if (table["month"] is { IsNumber: true } given && Math.Abs(given.Number() - dated ?? 0) > 1)
        {
            frame.Doubts.Add(
                Say(
                    $"Its file puts '{name}' in month {Plain(Math.Floor(dated!.Value))}, but the model fits it at month {Plain(given.Number())}."
                )
            );
        }

        Observations data = Reweighed(old.Data, b => b.CatchWeights) with
        {
            Totals =
            [
                .. totals.Select(
                    (total, y) => frame.FirstYear + y >= from && frame.FirstYear + y <= to ? total : double.NaN
                ),
            ],
            Cvs = errors?.Select(se => Math.Sqrt(Numerics.Special.ExpM1(se * se))).ToArray() ?? old.Data.Cvs,
        };
        return SeriesKeys.OfIndex.Read(
            table,
            old with
            {
                Data = data,
                Month = dated ?? old.Month,
            },
            frame with
            {
                Name = name,
                Fleets = fleets,
            }
        );
    }

    /// <summary>A series of the base that had the base's usual body weights gets the new usual ones.</summary>
    private Observations Reweighed(Observations old, Func<Biology, double[][]> usual) =>
        baseBiology is not null && old.BodyWeights.SameAs(usual(baseBiology))
            ? old with
            {
                BodyWeights = usual(model.Biology),
            }
            : old;
}
