using Shoal.AgeStructured;
using Shoal.AgeStructured.Dynamics;
using Shoal.Documents;
using Shoal.Files.Models;
using Shoal.Files.Results;
using Shoal.Production;
using static Shoal.Files.Models.TomlText;

namespace Shoal.Files.AgeStructured;

/// <summary>Writes an age-structured model as model.toml and the tables under data/. What is the same in every year stays in the model file.</summary>
internal sealed class AgeWriter
{
    private readonly AgeStructuredModel _model;
    private readonly TomlDocument _file;
    private readonly List<Table> _tables = [];

    /// <summary>The columns of each table that has one for each series.</summary>
    private readonly OrderedDictionary<string, List<(string Name, double[] Values)>> _columns = [];

    private AgeWriter(AgeStructuredModel model, TomlDocument file) => (_model, _file) = (model, file);

    /// <param name="model">The model.</param>
    /// <param name="file">Its heading.</param>
    /// <param name="figures">With the settings for a run, and these formats; or null to leave all that to the defaults.</param>
    public static OutputFile[] Files(AgeStructuredModel model, TomlDocument file, FigureFormats? figures)
    {
        var writer = new AgeWriter(model, file);
        writer.WriteModel();
        if (figures is { } formats)
        {
            writer.WriteRun(formats);
        }

        IEnumerable<Table> shared = writer._columns.Select(table => new Table(
            table.Key,
            ["Year", .. table.Value.Select(column => column.Name)],
            Enumerable.Range(0, model.YearCount).Select(y => (Cell[])[model.FirstYear + y, .. table.Value.Select(column => (Cell)column.Values[y])])
        ));
        return
        [
            new("model.toml", file.ToString()),
            .. shared.Concat(writer._tables).Select(table => CsvOutput.File(table with { Name = "data/" + table.Name })),
        ];
    }

    private static string Flag(bool value) => value ? "true" : "false";

    private static (string, string?)[] Entries(Penalty penalty) =>
        penalty.Applies ? [("cv", Of(penalty.Cv)), ("weight", penalty.Weight == 1 ? null : Of(penalty.Weight))] : [];

    private static string Text(Guess guess, int shift = 0)
    {
        double value = shift == 0 ? guess.Value : Math.Round(guess.Value + shift, 12);
        return guess.IsEstimated ? Table([("start", double.IsNaN(value) ? null : Of(value)), .. Entries(guess.Penalty)]) : Of(value);
    }

    private static string Text(Penalty walk) => walk.Applies ? Table(Entries(walk)) : Flag(walk.IsEstimated);

    private void WriteModel()
    {
        (AgeStructuredModel model, Biology biology, Recruitment recruitment) = (_model, _model.Biology, _model.Recruitment);
        ObservedSeries[] all = ObservedSeries.AllOf(model);
        _file.Section(
            null,
            ("likelihood", Of(AgeNames.Likelihoods.WordFor(model.FollowsAsap))),
            ("constants", Flag(model.HasConstants)),
            ("max_f", Of(model.MaxF))
        );
        _file.Section(
            "data",
            ("ages", Range(new(0, model.AgeCount - 1))),
            ("catch", Totals("catch", SeriesKind.Catch)),
            ("discards", Totals("discards", SeriesKind.Discard)),
            ("index", Totals("index", SeriesKind.Index)),
            ("delimiter", Of("comma")),
            ("unit", model.Unit is null ? null : Of(model.Unit)),
            ("caveats", model.Caveats.Length == 0 ? null : List(model.Caveats.Select(caveat => Of(caveat.English))))
        );

        // Maturity above 1 is a kind of fecundity.
        bool isFecundity = biology.SpawningWeights is null || biology.Maturity.Any(year => year.Max() > 1);
        _file.Section(
            "biology",
            ("natural_mortality", ByAge("natural_mortality", biology.Mortality)),
            isFecundity
                ? (
                    "fecundity",
                    ByAge("fecundity", Arrays.Tabulate(model.YearCount, y => Arrays.Tabulate(model.AgeCount, a => biology.Fecundity(y, a))))
                )
                : ("maturity", ByAge("maturity", biology.Maturity)),
            ("spawning_time", Of(biology.SpawningTime)),
            ("spawning_weight", isFecundity ? null : ByAge("spawning_weight", biology.SpawningWeights!)),
            ("january_weight", ByAge("january_weight", biology.JanuaryWeights)),
            ("catch_weight", ByAge("catch_weight", biology.CatchWeights)),
            ("discard_weight", biology.DiscardWeights.SameAs(biology.CatchWeights) ? null : ByAge("discard_weight", biology.DiscardWeights))
        );
        _file.Section(
            "recruitment",
            (QuantityNames.Steepness, Text(recruitment.Steepness)),
            (recruitment.ScalerIsR0 ? AgeNames.R0 : QuantityNames.Ssb0, Text(recruitment.Scaler)),
            ("cv", ByYear("recruitment", "cv", recruitment.Cvs)),
            ("weight", Of(recruitment.Deviations.Weight)),
            ("estimate", Flag(recruitment.Deviations.IsEstimated))
        );
        FirstNumbers first = model.FirstNumbers;
        _file.Section(
            "first_year",
            [
                ("numbers", first.Values is null ? null : List(first.Values.Select(Of))),
                ("estimate", Flag(first.Penalty.IsEstimated)),
                .. Entries(first.Penalty),
                ("about", first.Penalty.Applies ? Of(AgeNames.Centres.WordFor(first.AboutEquilibrium)) : null),
            ]
        );
        _file.Section("reported_f", ("ages", Range(model.ReportedF.Ages)), ("weighting", Of(AgeNames.Weightings.WordFor(model.ReportedF.Weighting))));
        Array.ForEach(model.Curves, WriteCurve);
        Array.ForEach(all[..model.Fleets.Length], landings => WriteFleet(landings, all[model.Fleets.Length + landings.Place]));
        Array.ForEach(all[(2 * model.Fleets.Length)..], WriteIndex);
        foreach (ForecastStep step in model.Forecast)
        {
            bool hasTarget = step.Rule is not (ForecastRule.Fmsy or ForecastRule.CurrentF);
            _file.Section(
                "[forecast]",
                ("rule", Of(AgeNames.Rules.WordFor(step.Rule))),
                ("target", hasTarget ? Of(step.Target) : null),
                ("recruits", Maybe(step.Recruits)),
                ("bycatch", Of(step.Bycatch))
            );
        }

        string? Totals(string table, SeriesKind kind) =>
            all.Where(series => series.Kind == kind && (kind != SeriesKind.Discard || series.Data.Totals.Any(total => total > 0)))
                .Select(series => Column(table, series.Name, series.Data.Totals))
                .ToList()
                .FirstOrDefault();
    }

    private void WriteRun(FigureFormats figures)
    {
        ProductionWriter.WriteSampler(_file, _model.Sampler);
        _file.Section(
            "checks",
            ("peels", Of(_model.Checks.Peels)),
            ("lifespan", Of(ModelWords.Lifespans.WordFor(_model.Checks.ShortLived))),
            ("jitters", Of(_model.Jitters))
        );
        _file.Section(
            "simulation",
            ("replicates", Of(_model.Simulation.Replicates)),
            ("process_error", Of(ModelWords.Histories.WordFor(_model.Simulation.NewProcessError))),
            ("noise", Flag(_model.Truth.HasNoise)),
            ("shared_noise", _model.Truth.SharedNoise.Length == 0 ? null : List(_model.Truth.SharedNoise.Select(Of)))
        );
        ProjectionWriter.Write(_file, _model.Projection);
        _file.Report(_model.Level, figures);
    }

    private void WriteCurve(Selectivity curve) =>
        _file.Section(
            $"selectivity.{Key(curve.Name)}",
            [
                ("form", Of(AgeNames.Forms.WordFor(curve.Form))),
                .. curve.Form == SelectivityForm.ByAge
                    ?
                    [
                        (
                            "values",
                            $"[\n{string.Concat(curve.Parameters.Select((guess, a) => $"  {Text(guess)},  # age {Of(_model.FirstAge + a)}\n"))}]"
                        ),
                    ]
                    : curve.Parameters.Select(
                        (guess, k) => (Selectivity.Limbs[k], (string?)Text(guess, curve.IsMidpoint(k) ? _model.FirstAge - 1 : 0))
                    ),
            ]
        );

    private void WriteFleet(ObservedSeries landings, ObservedSeries discards)
    {
        Fleet fleet = _model.Fleets[landings.Place];
        int[] starts = [.. Enumerable.Range(0, _model.YearCount).Where(y => y == 0 || fleet.Curves[y] != fleet.Curves[y - 1])];
        bool releases = fleet.Released.Any(year => year.Max() > 0);
        _file.Section(
            $"fleets.{Key(fleet.Name)}",
            [
                .. Entries(landings, _model.Biology.CatchWeights),
                ("age_range", fleet.Ages.Count == _model.AgeCount ? null : Range(fleet.Ages)),
                (
                    "selectivity",
                    starts.Length == 1 ? CurveName(0) : Table([.. starts.Select(y => (Of(_model.FirstYear + y), (string?)CurveName(y)))])
                ),
                ("released", releases ? ByAge($"released_{Of(landings.Place + 1)}", fleet.Released) : null),
                ("release_mortality", releases ? Of(fleet.ReleaseMortality) : null),
                ("first_f", Text(fleet.FirstF)),
                ("f_walk", Text(fleet.Walk)),
                ("directed", fleet.IsDirected ? null : Flag(false)),
            ]
        );
        if (releases || fleet.Discards.Weight > 0 || fleet.Discards.Totals.Any(total => total > 0) || fleet.Discards.SampleSizes.Max() > 0)
        {
            _file.Section($"fleets.{Key(fleet.Name)}.discards", Entries(discards, _model.Biology.DiscardWeights));
        }

        string CurveName(int year) => Of(_model.Curves[fleet.Curves[year]].Name);
    }

    private void WriteIndex(ObservedSeries series)
    {
        Survey index = _model.Indices[series.Place];
        _file.Section(
            $"indices.{Key(index.Name)}",
            [
                .. Entries(series, index.TotalInBiomass || index.AgesInBiomass ? _model.Biology.CatchWeights : index.Data.BodyWeights),
                ("units", Of(AgeNames.Units.WordFor(index.TotalInBiomass))),
                ("age_units", index.AgesInBiomass ? Of(AgeNames.Units.WordFor(true)) : null),
                ("month", Maybe(index.Month) ?? Of("mean")),
                ("age_range", index.Ages.Count == _model.AgeCount ? null : Range(index.Ages)),
                ("selectivity", index.Curve is int curve ? Of(_model.Curves[curve].Name) : null),
                ("fleet", index.Fleet is int fleet ? Of(_model.Fleets[fleet].Name) : null),
                ("q", Text(index.Q)),
                ("q_walk", index.Walk.IsEstimated ? Text(index.Walk) : null),
            ]
        );
    }

    private (string, string?)[] Entries(ObservedSeries series, double[][] usualWeights)
    {
        (Observations data, string kind) = (series.Data, series.Kind.Word());
        bool hasAges = data.SampleSizes.Max() > 0;
        if (hasAges)
        {
            _tables.Add(
                new(
                    $"{kind}_ages_{Of(series.Place + 1)}",
                    ["Year", "sample_size", .. AgeColumns()],
                    data.Years.Where(y => data.SampleSizes[y] > 0)
                        .Select(y => (Cell[])[_model.FirstYear + y, data.SampleSizes[y], .. data.AtAge[y].Select(amount => (Cell)amount)])
                        .DefaultIfEmpty([_model.FirstYear, 0, .. new Cell[_model.AgeCount]])
                )
            );
        }

        return
        [
            ("cv", ByYear($"{kind}_cv", series.Name, [.. data.Cvs.Select((cv, y) => double.IsNaN(data.Totals[y]) ? double.NaN : cv)], data.Years)),
            ("weight", Of(data.Weight)),
            ("ages", hasAges ? PathOf(_tables[^1].Name) : null),
            ("body_weight", data.BodyWeights.SameAs(usualWeights) ? null : ByAge($"{kind}_weight_{Of(series.Place + 1)}", data.BodyWeights)),
        ];
    }

    private static string PathOf(string table) => Of($"data/{table}.csv");

    private string Range(AgeRange ages) => List([Of(_model.FirstAge + ages.First), Of(_model.FirstAge + ages.Last)]);

    private IEnumerable<string> AgeColumns() => Enumerable.Range(_model.FirstAge, _model.AgeCount).Select(age => $"age_{Of(age)}");

    private string Column(string table, string name, double[] values)
    {
        _columns.TryAdd(table, []);
        _columns[table].Add((name, values));
        return PathOf(table);
    }

    private string? ByYear(string table, string name, double[] values, IEnumerable<int>? years = null) =>
        (years?.Select(y => values[y]) ?? values).Distinct().ToArray() is [var only]
            ? double.IsNaN(only)
                ? null
                : Of(only)
            : Column(table, name, values);

    private string ByAge(string name, double[][] table)
    {
        if (table.SameAs(table[0].Repeated(table.Length)))
        {
            return table[0].Distinct().Count() == 1 ? Of(table[0][0]) : List(table[0].Select(Of));
        }

        _tables.Add(
            new(name, ["Year", .. AgeColumns()], table.Select((row, y) => (Cell[])[_model.FirstYear + y, .. row.Select(value => (Cell)value)]))
        );
        return PathOf(name);
    }
}
