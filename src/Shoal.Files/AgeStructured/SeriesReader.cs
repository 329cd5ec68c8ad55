using Shoal.AgeStructured;
using Shoal.AgeStructured.Setup;
using Shoal.Files.Settings;
using Shoal.Files.Tables;
using static Shoal.Files.AgeStructured.AgeValues;
using static Shoal.Files.AgeStructured.Allowed;

namespace Shoal.Files.AgeStructured;

/// <summary>Reads the fleets, the indices and their curves of selectivity, over those of any base.</summary>
internal sealed class SeriesReader(Setting root, AgeValues values, AgeStructuredModel model, Biology? baseBiology)
{
    private readonly Setting _data = root.Section("data");
    private readonly List<Selectivity> _curves = [.. model.Curves];

    public List<string> Notes { get; } = [];

    private AgeRange AllAges => new(0, values.Ages - 1);

    public AgeStructuredModel Read()
    {
        foreach ((string name, Setting table) in root.Section("selectivity").Entries)
        {
            int place = _curves.FindIndex(curve => curve.Name == name);
            _curves.Insert(place < 0 ? _curves.Count : place + 1, ReadCurve(name, table, place < 0 ? null : _curves[place]));
            _curves.RemoveRange(Math.Max(0, place), place < 0 ? 0 : 1);
        }

        Fleet[] fleets = [.. Names("fleets", "catch", model.Fleets.Select(fleet => fleet.Name), AgeLimits.Fleets).Select(ReadFleet)];
        string[] all = Names("indices", "index", model.Indices.Select(index => index.Name), AgeLimits.Indices),
            used = [.. _data["indices"]?.Items.Select(item => Among(item, item.Scalar(), all, "index")) ?? all];
        if ((long)values.Years * values.Ages * ((2 * fleets.Length) + all.Length) > AgeLimits.Cells)
        {
            throw _data.Fault($"years times ages times series pass the limit of {Decimals(AgeLimits.Cells, 0)}.");
        }

        foreach ((string key, string[] known) in new[] { ("discards", Array.ConvertAll(fleets, fleet => fleet.Name)), ("se", all) })
        {
            Array.ForEach(
                _data[key] is { } file && values.Table(file) is var table ? [.. table.Columns.Select(table.NameOf)] : Array.Empty<string>(),
                name => Among(_data[key]!, name, known, key == "se" ? "index" : "fleet")
            );
        }

        Survey[] indices = [.. all.Select(name => ReadIndex(name, fleets))];
        foreach ((string name, Setting table) in root.Section("selectivity").Entries)
        {
            int place = _curves.FindIndex(curve => curve.Name == name);
            if (place >= model.Curves.Length && !fleets.Any(fleet => fleet.Curves.Contains(place)) && !indices.Any(index => index.Curve == place))
            {
                string hint = Suggest(name, fleets.Select(fleet => fleet.Name).Concat(all));

                // A file converted from ASAP may have idle blocks, and each of those states its form.
                Notes.Add(
                    table["form"] is not null
                        ? $"Nothing uses the selectivity '{name}'. {hint}"
                        : throw table.Fault($"nothing uses this curve. {hint}")
                );
            }
        }

        Survey[] kept = [.. indices.Where(index => used.Contains(index.Name) && index.Data.Years.Any())];
        Notes.AddRange(
            indices
                .Except(kept)
                .Where(index => used.Contains(index.Name))
                .Select(index => $"The index '{index.Name}' has no value in the model's years, and is left out.")
        );
        return (model with { Curves = [.. _curves], Fleets = fleets, Indices = indices }).Keeping(index => kept.Contains(index));
    }

    private static string Among(Setting place, string name, string[] known, string kind) =>
        known.Find(other => other, name) ?? throw place.Fault($"there is no {kind} named '{name}'. {Suggest(name, known)}");

    /// <summary>The base's, or else the columns of the table of totals, or else the tables of settings.</summary>
    private string[] Names(string section, string file, IEnumerable<string> old, int most)
    {
        OrderedDictionary<string, Setting> tables = root.Section(section).Entries;
        string[] columns = _data[file] is { } entry && values.Table(entry) is var table ? [.. table.Columns.Select(table.NameOf)] : [];
        bool isStated = root.Section("simulation")["truth"]?.Choice(AgeNames.Truths) ?? false;
        string[] names = section == "fleets" && model.Fleets.Length > 0 ? [.. old] : [.. old.Union(columns)];
        names = isStated || (names.Length == 0 && model.Fleets.Length == 0) ? [.. names.Union(tables.Keys)] : names;
        Array.ForEach(columns, name => Among(_data[file]!, name, names, "fleet"));
        foreach ((string name, Setting setting) in tables.Where(entry => !names.Contains(entry.Key) || string.IsNullOrWhiteSpace(entry.Key)))
        {
            throw setting.Fault($"the data have none of this name. {Suggest(name, names)}");
        }

        foreach (string total in columns.Where(name => columns.Length > 1 && section == "fleets" && Vocabulary.Total.Is(name)))
        {
            throw _data[file]!.Fault($"the column '{total}' would count the other fleets' catches twice. Remove it.");
        }

        return names.Length <= most
            ? names
            : throw (_data[file] ?? root.Section(section)).Fault($"there are {Plain(names.Length)} {section}, and the limit is {Plain(most)}.");
    }

    private double[]? Totals(string file, string name, Allowed allowed) =>
        _data[file] is { } entry && values.Table(entry) is var table && table.ColumnNamed(name) is int column
            ? values.Column(table, column, allowed)
            : null;

    /// <summary>The month at which an index's table puts its values, if it dates one a year. A mean of quarters or months has none.</summary>
    private double? MonthInTable(string index) =>
        _data["index"] is { } entry
        && values.Table(entry) is var table
        && table.ColumnNamed(index) is int column
        && table.CoverageOf(column) is { Parts: 0 } dates
            ? 1 + (12 * dates.Timing)
            : null;

    private Fleet ReadFleet(string name)
    {
        (Setting table, Biology biology) = (root.Section("fleets").Section(name), model.Biology);
        Fleet old = Array.Find(model.Fleets, fleet => fleet.Name == name)
            ?? new(
                name,
                [],
                AllAges,
                Observations.Blank(Observations.ToCome, biology.CatchWeights, 1),
                Observations.Blank(0, biology.DiscardWeights, 1),
                new double[values.Ages].Repeated(values.Years)
            );
        AgeRange ages = values.Range(table["age_range"]) ?? old.Ages;
        double[]? discards = Totals("discards", name, NotNegative);
        Observations dead = old.Discards with
        {
            Totals = discards is null ? old.Discards.Totals : [.. discards.Select(total => double.IsNaN(total) && model.FollowsAsap ? 0 : total)],
        };
        return new(
            name,
            table["selectivity"] is null && old.Curves.Length > 0 ? old.Curves : ReadBlocks(table["selectivity"], name),
            ages,
            ReadObservations(
                table,
                name,
                ages,
                old.Landings with
                {
                    Totals = Totals("catch", name, NotNegative) ?? old.Landings.Totals,
                },
                baseBiology?.CatchWeights,
                biology.CatchWeights
            ),
            ReadObservations(
                table.Section("discards"),
                name,
                ages,
                old.Curves.Length == 0 && (discards is null && table["discards"] is null) ? dead with { Weight = 0 } : dead,
                baseBiology?.DiscardWeights,
                biology.DiscardWeights
            ),
            values.ByAge(table["released"], name, Share) ?? old.Released
        )
        {
            ReleaseMortality = Maybe(table["release_mortality"], Share) ?? old.ReleaseMortality,
            FirstF = Parameter(table["first_f"], old.FirstF, Phases.Scale, Positive),
            Walk = Walk(table["f_walk"], old.Walk),
            IsDirected = table["directed"]?.Flag() ?? old.IsDirected,
        };
    }

    private Survey ReadIndex(string name, Fleet[] fleets)
    {
        Setting table = root.Section("indices").Section(name);
        Survey old = Array.Find(model.Indices, index => index.Name == name)
            ?? new(name, Observations.Blank(Observations.ToCome, model.Biology.CatchWeights, 1), AllAges);
        (AgeRange ages, (double from, double to)) = (
            values.Range(table["age_range"]) ?? old.Ages,
            table["years"]?.Pair() ?? (double.MinValue, double.MaxValue)
        );
        double[] totals =
        [
            .. (Totals("index", name, Positive) ?? old.Data.Totals).Select(
                (total, y) => values.FirstYear + y >= from && values.FirstYear + y <= to ? total : double.NaN
            ),
        ];
        double[]? errors = Totals("se", name, new(se => se is >= 1e-8 and <= 5, "above zero, and at most 5"));
        if (errors is not null && table["cv"] is { } second)
        {
            throw second.Fault("data.se has this index's errors too. Give only one of them.");
        }

        double[] cvs = errors?.Select(se => Math.Sqrt(Numerics.Special.ExpM1(se * se))).ToArray() ?? old.Data.Cvs;
        double? dated = MonthInTable(name);
        if (table["month"] is { IsNumber: true } given && Math.Abs(given.Number() - dated ?? 0) > 1)
        {
            values.Warn(
                Say($"Its file puts '{name}' in month {Plain(Math.Floor(dated!.Value))}, but the model fits it at month {Plain(given.Number())}.")
            );
        }

        string[] fleetNames = Array.ConvertAll(fleets, fleet => fleet.Name);
        int? fleet =
            table["fleet"] is { } linked ? Array.IndexOf(fleetNames, Among(linked, linked.Scalar(), fleetNames, "fleet"))
            : table["selectivity"] is null ? old.Fleet
            : null;
        return new(
            name,
            ReadObservations(table, name, ages, old.Data with { Totals = totals, Cvs = cvs }, baseBiology?.CatchWeights, model.Biology.CatchWeights),
            ages
        )
        {
            Curve = table["selectivity"] is { } curve ? CurveNamed(curve) : old.Curve ?? (fleet is null ? OwnCurve(name) : null),
            Fleet = fleet,
            Month =
                table["month"] is not { } month ? dated ?? old.Month
                : month.IsNumber ? Number(month, new(x => x is >= 0 and <= 13, "from 1 to 13"))
                : month.Choice(("mean", (double?)null)),
            TotalInBiomass = table["units"]?.Choice(AgeNames.Units) ?? old.TotalInBiomass,
            AgesInBiomass = table["age_units"]?.Choice(AgeNames.Units) ?? old.AgesInBiomass,
            Q = Parameter(table["q"], old.Q, Phases.Scale, Positive),
            Walk = Walk(table["q_walk"], old.Walk),
        };
    }

    /// <summary>A series of the base that had the base's usual body weights gets the new usual ones.</summary>
    private Observations ReadObservations(Setting table, string name, AgeRange ages, Observations old, double[][]? usualBefore, double[][] usual)
    {
        (double[][] atAge, double[]? sizes) = table["ages"] is { } samples
            ? values.Samples(samples, ages, model.FollowsAsap ? Any : NotNegative)
            : (old.AtAge, null);
        sizes = values.ByYear(table["sample_size"], name, SampleSize, allowsGaps: true) ?? sizes ?? old.SampleSizes;
        int unsized = Enumerable
            .Range(0, values.Years)
            .FirstOrDefault(
                y => table["ages"] is not null && atAge[y].Sum() > 0 && (double.IsNaN(sizes[y]) || (sizes == old.SampleSizes && sizes.Max() == 0)),
                -1
            );
        if (unsized >= 0)
        {
            throw table.Fault(
                $"the ages of {Plain(values.FirstYear + unsized)} have no sample size. Give sample_size here, or a column of that name in the table."
            );
        }

        double multiple = Maybe(table["age_weight"], new(x => x is >= 0 and <= 1000, "from 0 to 1,000")) ?? 1;
        return new(
            old.Totals,
            values.ByYear(table["cv"], name, Cv, allowsGaps: true) ?? old.Cvs,
            atAge,
            Array.ConvertAll(sizes, size => double.IsNaN(size) ? 0 : multiple * size),
            values.ByAge(table["body_weight"], name, NotNegative)
                ?? (usualBefore is not null && old.BodyWeights.SameAs(usualBefore) ? usual : old.BodyWeights),
            Maybe(table["weight"], NotNegative) ?? old.Weight
        );
    }

    private int[] ReadBlocks(Setting? setting, string fleet)
    {
        if (setting?.AsTable is null)
        {
            return (setting is null ? OwnCurve(fleet) : CurveNamed(setting)).Repeated(values.Years);
        }

        (int From, int Curve)[] blocks =
        [
            .. setting
                .Entries.Select(entry =>
                    (
                        int.TryParse(entry.Key, out int year)
                            ? year
                            : throw entry.Value.Fault(
                                $"each key here is a block's first year. Describe a curve under [selectivity.{Models.TomlText.Key(fleet)}]."
                            ),
                        CurveNamed(entry.Value)
                    )
                )
                .Order(),
        ];
        return blocks is [var first, ..] && first.From <= values.FirstYear
            ? Arrays.Tabulate(values.Years, y => blocks.Last(block => block.From <= values.FirstYear + y).Curve)
            : throw setting.Fault($"the first block must begin by {Plain(values.FirstYear)}.");
    }

    private int CurveNamed(Setting setting) =>
        _curves.FindIndex(curve => curve.Name == setting.Scalar()) is >= 0 and int place
            ? place
            : throw setting.Fault(
                $"there is no [selectivity.{Models.TomlText.Key(setting.Scalar())}]. {Suggest(setting.Scalar(), _curves.Select(curve => curve.Name))}"
            );

    private int OwnCurve(string name)
    {
        _curves.AddRange(_curves.Exists(curve => curve.Name == name) ? [] : [ReadCurve(name, root.Section("selectivity").Section(name), null)]);
        return _curves.FindIndex(curve => curve.Name == name);
    }

    private Selectivity ReadCurve(string name, Setting table, Selectivity? old)
    {
        SelectivityForm form = table["form"]?.Choice(AgeNames.Forms)
            ?? (
                table["values"] is not null ? SelectivityForm.ByAge
                : (table["a50_down"] ?? table["spread_down"]) is not null ? SelectivityForm.DoubleLogistic
                : old?.Form ?? SelectivityForm.Logistic
            );
        int count = Selectivity.CountOf(form, values.Ages);
        Guess[] before = old?.Form == form ? old.Parameters : Guess.Free(Phases.Selectivity).Repeated(count);
        foreach (
            (string key, Setting entry) in table.Entries.Where(entry =>
                entry.Key != "form" && !(form == SelectivityForm.ByAge ? ["values"] : Selectivity.Limbs[..count]).Contains(entry.Key)
            )
        )
        {
            throw entry.Fault($"a curve of the form {AgeNames.Forms.WordFor(form)} has no {key}.");
        }

        if (table["values"] is { } list && list.Items.Count != count)
        {
            throw list.Fault($"needs {Plain(count)} values, one for each age, and has {Plain(list.Items.Count)}.");
        }

        return new(name, form, Arrays.Tabulate(count, k => form == SelectivityForm.ByAge
                    ? Parameter(table["values"]?.Items[k], before[k], Phases.Selectivity, model.FollowsAsap ? Any : Share)
                : k % 2 == 0 ? Parameter(table[Selectivity.Limbs[k]], before[k], Phases.Selectivity, Any, values.FirstAge - 1)
                : Parameter(table[Selectivity.Limbs[k]], before[k], Phases.Selectivity, model.FollowsAsap ? Any : Positive)));
    }
}
