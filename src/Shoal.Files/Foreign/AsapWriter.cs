using System.Globalization;
using System.Text;
using Shoal.AgeStructured;

namespace Shoal.Files.Foreign;

/// <summary>Writes a model as an ASAP 3 input file.</summary>
internal sealed class AsapWriter
{
    public const string FileName = "asap.dat";

    /// <summary>ASAP has one phase for all the fleets' or indices' parameters of a kind. A penalty this tight holds one of them fixed.</summary>
    private const double Holding = 1e-4;

    private readonly AgeStructuredModel _model;
    private readonly StringBuilder _text = new();
    private readonly List<double[][]> _weights = [];

    /// <summary>The curves that are written as blocks.</summary>
    private readonly int[] _blocks;

    private AsapWriter(AgeStructuredModel model)
    {
        _model = model;
        _blocks = [.. Enumerable.Range(0, model.Curves.Length).Where(IsBlock)];

        bool IsBlock(int c) =>
            model.IsFleetCurve(c) || (model.FollowsAsap && !model.Indices.Any(index => index.Curve == c));
    }

    /// <summary>Null if an index shares an estimated curve in a way that ASAP has no form for.</summary>
    public static string? Write(AgeStructuredModel model)
    {
        AgeStructuredModel restated = AsapForm.Of(model);
        var writer = new AsapWriter(restated);
        IEnumerable<int> used = restated.Indices.Select(index => index.Curve).OfType<int>();
        int[] own = [.. used.Where(c => restated.Curves[c].Parameters.Any(guess => guess.IsEstimated))];
        return own.Except(writer._blocks).Count() < own.Length ? null : writer.Write(AsapForm.Notes(model));
    }

    private static double Cv(double cv) => double.IsNaN(cv) ? 0 : cv;

    private static string OneLine(string text) =>
        string.Concat(
            text.Select(character => char.IsControl(character) || character is '\u2028' or '\u2029' ? ' ' : character)
        );

    private static int PhaseOf(IEnumerable<Penalty> all) =>
        all.Select(penalty => penalty.Phase).DefaultIfEmpty(-1).Max();

    private string Write(IEnumerable<string> notes)
    {
        AgeStructuredModel model = _model;
        Biology biology = _model.Biology;
        Fleet[] fleets = _model.Fleets;
        Survey[] indices = _model.Indices;
        _text
            .Append("# ASAP VERSION 3.0\n# ")
            .Append(OneLine(model.Title ?? "Written by Shoal"))
            .Append(CultureInfo.InvariantCulture, $" (age 1 here is the real age {model.FirstAge})\n");
        _text.AppendJoin("", notes.Select(note => $"# {note}\n"));
        Row("Years", model.YearCount);
        Row("First year", model.FirstYear);
        Row("Ages", model.AgeCount);
        Row("Fleets", fleets.Length);
        Row("Selectivity blocks", _blocks.Length);
        Row("Indices", indices.Length);
        Rows("Natural mortality", biology.Mortality);
        Row("Fecundity option", biology.SpawningWeights is null ? 1 : 0);
        Row("Fraction of the year before spawning", biology.SpawningTime);
        Rows("Maturity", biology.Maturity);
        double[][][] uses =
        [
            .. fleets.SelectMany(fleet => new[] { fleet.Landings.BodyWeights, fleet.Discards.BodyWeights }),
            biology.CatchWeights,
            biology.DiscardWeights,
            biology.SpawningWeights ?? biology.JanuaryWeights,
            biology.JanuaryWeights,
        ];
        double[] pointers = [.. uses.Select(Pointer)];
        double[] indexPointers = [.. indices.Select(index => Pointer(index.Data.BodyWeights))];
        Row("Weight matrices", _weights.Count);
        _weights.Index().ToList().ForEach(entry => Rows($"Weight matrix {Plain(entry.Index + 1)}", entry.Item));
        Row(
            "Weight matrix of each fleet's landings and discards, all landings, all discards, spawning and January 1",
            pointers
        );
        WriteFleets();
        WriteIndices(indexPointers);
        WriteObjective();
        Row("Projection flag", model.Forecast.Length > 0 ? 1 : 0);
        Row("Directed fleets", fleets, fleet => fleet.IsDirected ? 1 : 0);
        ForecastStep[] steps = [.. model.Forecast.DefaultIfEmpty(new(ForecastRule.Fmsy, 0, null, 1))];
        Row("Final year of the projection", model.LastYear + steps.Length);
        Rows(
            "Projection: year, recruits, rule, target, bycatch multiplier",
            steps.Select(
                (step, t) =>
                    new[] { model.LastYear + 1 + t, step.Recruits ?? -1, (int)step.Rule, step.Target, step.Bycatch }
            )
        );
        Row("MCMC: flag, year option, draws, thinning, seed", 0, 0, 1000, 200, 1);
        Row("AGEPRO recruits: option, first year, last year", 0, model.FirstYear, model.LastYear);
        Row("R file flag", 1);
        Row("Check value", AsapNumbers.CheckValue);
        return _text
            .AppendJoin(
                "",
                fleets
                    .Select(fleet => fleet.Name)
                    .Concat(indices.Select(index => index.Name))
                    .Select(name => $"#${OneLine(name)}\n")
            )
            .ToString();
    }

    private void WriteFleets()
    {
        Fleet[] fleets = _model.Fleets;
        Rows(
            "Selectivity block of each fleet and year",
            fleets.Select(fleet => fleet.Curves.Select(curve => Array.IndexOf(_blocks, curve) + 1.0))
        );
        Row("Selectivity type of each block", _blocks, c => (int)_model.Curves[c].Form + 1);
        Array.ForEach(_blocks, c =>
            WriteCurve($"Selectivity block {Plain(Array.IndexOf(_blocks, c) + 1)}", _model.Curves[c])
        );
        Row("First age of each fleet", fleets, fleet => fleet.Ages.First + 1);
        Row("Last age of each fleet", fleets, fleet => fleet.Ages.Last + 1);
        Row("Ages of the reported F", _model.ReportedF.Ages.First + 1, _model.ReportedF.Ages.Last + 1);
        Row("Weighting of the reported F", (int)_model.ReportedF.Weighting + 1);

        // The constants are one of ASAP's errors.
        Row("Likelihood constants flag", _model is { HasConstants: true, FollowsAsap: true } ? 1 : 0);
        Row("Release mortality", fleets, fleet => fleet.ReleaseMortality);
        Array.ForEach(fleets, fleet => WriteCatch($"Landings at age and total weight: {fleet.Name}", fleet.Landings));
        Array.ForEach(fleets, fleet =>
            WriteCatch($"Dead discards at age and total weight: {fleet.Name}", fleet.Discards)
        );
        Array.ForEach(fleets, fleet => Rows($"Proportion released: {fleet.Name}", fleet.Released));

        void WriteCatch(string comment, Observations data) =>
            Rows(comment, data.AtAge.Zip(data.Totals, (ages, total) => ages.Append(double.IsNaN(total) ? 0 : total)));
    }

    private void WriteIndices(double[] pointers)
    {
        Survey[] indices = _model.Indices;
        Row("Units of each index", indices, index => index.TotalInBiomass ? 1 : 2);
        Row("Units of its ages", indices, index => index.AgesInBiomass ? 1 : 2);
        Row("Its weight matrix", pointers);
        Row("Its month", indices, index => index.Month ?? -1);
        Row("The fleet that it is linked to", indices, index => index.Fleet + 1 ?? -1);
        Row("Its selectivity type", indices, index => (int)(CurveOf(index)?.Form ?? SelectivityForm.Logistic) + 1);
        Row("Its first age", indices, index => index.Ages.First + 1);
        Row("Its last age", indices, index => index.Ages.Last + 1);
        Row("Whether its ages are fitted", indices, index => index.Data.SampleSizes.Max() > 0 ? 1 : 0);
        Row("Whether it is used", indices, _ => 1);
        Array.ForEach(indices, index => WriteCurve($"Selectivity: {index.Name}", CurveOf(index)));
        Array.ForEach(indices, index =>
            Rows(
                $"Year, value, CV, ages and sample size: {index.Name}",
                _model.YearIndices.Select(y => RowOf(index.Data, y))
            )
        );

        double[] RowOf(Observations data, int y) =>
            double.IsNaN(data.Totals[y])
                ? [_model.FirstYear + y, .. new double[_model.AgeCount + 3]]
                : [_model.FirstYear + y, data.Totals[y], Cv(data.Cvs[y]), .. data.AtAge[y], data.SampleSizes[y]];

        Selectivity? CurveOf(Survey index) =>
            index.Curve is int c && (index.Fleet is null || _model.FollowsAsap) ? _model.Curves[c] : null;
    }

    private void WriteObjective()
    {
        Fleet[] fleets = _model.Fleets;
        Survey[] indices = _model.Indices;
        Recruitment recruitment = _model.Recruitment;
        FirstNumbers first = _model.FirstNumbers;
        Penalty[][] groups =
        [
            [.. fleets.Select(fleet => fleet.FirstF.Penalty)],
            [.. fleets.Select(fleet => fleet.Walk)],
            [recruitment.Deviations],
            [first.Penalty],
            [.. indices.Select(index => index.Q.Penalty)],
            [.. indices.Select(index => index.Walk)],
            [recruitment.Scaler.Penalty],
            [recruitment.Steepness.Penalty],
        ];
        Row(
            "Phases: first F, F deviations, recruitment deviations, first numbers, first q, q deviations, scaler, steepness",
            groups,
            group => PhaseOf(group)
        );
        Rows("Recruitment CV", recruitment.Cvs.Select(cv => new[] { cv }));
        Row("Lambda of each index", indices, index => index.Data.Weight);
        Row("Lambda of each fleet's landings", fleets, fleet => fleet.Landings.Weight);
        Row("Lambda of each fleet's discards", fleets, fleet => fleet.Discards.Weight);
        ByFleet("Landings CV", (fleet, y) => Cv(fleet.Landings.Cvs[y]));
        ByFleet("Discard CV", (fleet, y) =>
            _model.FollowsAsap || fleet.Discards.Totals[y] > 0 ? Cv(fleet.Discards.Cvs[y]) : 0
        );
        ByFleet("Landings sample size", (fleet, y) => fleet.Landings.SampleSizes[y]);
        ByFleet("Discard sample size", (fleet, y) => fleet.Discards.SampleSizes[y]);
        Penalties("first F", groups[0]);
        Penalties("F deviations", groups[1]);
        Penalties("first numbers", groups[3]);
        Row("Lambda: recruitment deviations", recruitment.Deviations.Weight);
        Penalties("first q", groups[4]);
        Penalties("q deviations", groups[5]);
        Penalties("steepness", groups[7]);
        Penalties("scaler", groups[6]);
        Row("Centre of the penalty on the first numbers", first.AboutEquilibrium ? 1 : 2);
        Row("Initial numbers", first.Values!);
        Row("Initial F", fleets, fleet => fleet.FirstF.Value);
        Row("Initial q", indices, index => index.Q.Value);
        Row("Whether the scaler is R0", recruitment.ScalerIsR0 ? 1 : 0);
        Row("Initial scaler", recruitment.Scaler.Value);
        Row("Initial steepness", recruitment.Steepness.Value);
        Row("Maximum F", _model.MaxF);
        Row("Ignore guesses", 0);

        void ByFleet(string comment, Func<Fleet, int, double> value) =>
            Rows(comment, _model.YearIndices.Select(y => fleets.Select(fleet => value(fleet, y))));

        void Penalties(string of, Penalty[] group)
        {
            Penalty[] held =
            [
                .. group.Select(penalty => penalty.IsEstimated || PhaseOf(group) <= 0 ? penalty : new(1, Holding, 1)),
            ];
            Row($"Lambda: {of}", held, penalty => penalty.Weight);
            Row($"CV: {of}", held, penalty => penalty.Cv);
        }
    }

    private void WriteCurve(string comment, Selectivity? curve)
    {
        Guess[] rows = Guess.Free(-1, 1).Repeated(AsapForm.CurveRows(_model.AgeCount));
        curve?.Parameters.CopyTo(rows, AsapForm.FirstRow(curve.Form, _model.AgeCount));
        Rows(
            $"{comment}: initial value, phase, lambda, CV",
            rows.Select(guess => new[] { guess.Value, guess.Penalty.Phase, guess.Penalty.Weight, guess.Penalty.Cv })
        );
    }

    private double Pointer(double[][] weights)
    {
        if (!_weights.Exists(weights.SameAs))
        {
            _weights.Add(weights);
        }

        return _weights.FindIndex(weights.SameAs) + 1;
    }

    private void Row(string comment, params double[] values) => Rows(comment, [values]);

    private void Row<T>(string comment, IEnumerable<T> items, Func<T, double> value) =>
        Rows(comment, [items.Select(value)]);

    private void Rows(string comment, IEnumerable<IEnumerable<double>> rows)
    {
        _text.Append("# ").Append(OneLine(comment)).Append('\n');
        foreach (IEnumerable<double> row in rows)
        {
            _text.AppendJoin(' ', row.Select(value => TomlText.Of(value))).Append('\n');
        }
    }
}
