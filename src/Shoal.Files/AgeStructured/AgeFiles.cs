using System.Text.Json;
using Shoal.Advice;
using Shoal.AgeStructured;
using Shoal.AgeStructured.Results;
using Shoal.AgeStructured.Simulation;
using Shoal.Checks;
using Shoal.Files.Models;
using Shoal.Files.Results;

namespace Shoal.Files.AgeStructured;

/// <summary>The files of an age-structured model's results folder.</summary>
internal static class AgeFiles
{
    public static List<OutputFile> Of(AgeStructuredFit fit, FigureFormats figures, CheckResults? checks, Projection? projection) =>
        [
            new("summary.json", stream => JsonOutput.WriteObject(stream, json => WriteSummary(json, fit, checks, projection))),
            .. AgeTables.Of(fit).Select(table => ResultTables.File(table)),
            .. fit.Posterior is { } posterior
                ? [new OutputFile("draws.csv", stream => ResultTables.WriteDraws(stream, [.. posterior], fit.Draws!))]
                : Array.Empty<OutputFile>(),
            .. Model(fit.Model with { Projection = projection?.Settings ?? fit.Model.Projection }, figures),
        ];

    /// <summary>One simulated data set: a model file with its data, and the same for ASAP.</summary>
    public static IEnumerable<OutputFile> Simulated(SimulatedData simulated, int replicate, bool isStated)
    {
        AgeStructuredModel model = (isStated ? StatedTruth.Estimating(simulated.Aged!) : simulated.Aged!) with
        {
            Title = $"{simulated.Aged!.Title ?? "Stock assessment"}: simulated data set {Wording.Plain(replicate)}",
            Simulation = new(),
        };
        return Model(model, FigureFormats.None);
    }

    private static OutputFile[] Model(AgeStructuredModel model, FigureFormats figures) =>
        [
            .. AgeWriter.Files(model, TomlDocument.OfRun(AgeNames.Kind, model.Title), figures),
            .. AsapWriter.Write(model) is { } text ? [new OutputFile(AsapWriter.FileName, text)] : Array.Empty<OutputFile>(),
        ];

    private static void WriteSummary(Utf8JsonWriter json, AgeStructuredFit fit, CheckResults? checks, Projection? projection)
    {
        (AgeStructuredModel model, Maximum maximum) = (fit.Model, fit.Maximum);
        SummaryJson.WriteHeading(json, AgeNames.Kind, model.Title, fit.Converged, fit.Warnings);
        json.WriteString("likelihood", Production.ModelWords.WordFor(AgeNames.Likelihoods, model.FollowsAsap));
        json.WriteString("unit", model.Unit);
        json.Numbers(
            ("first_year", model.FirstYear),
            ("last_year", model.LastYear),
            ("first_age", model.FirstAge),
            ("plus_group", model.FirstAge + model.AgeCount - 1),
            ("level", model.Level)
        );
        if (fit.Posterior is { } posterior)
        {
            SummaryJson.WritePosterior(json, posterior, model.Level);
            SummaryJson.WriteSampler(json, fit.Draws!);
        }

        SummaryJson.WriteEstimates(json, fit.Quantities, fit.Posterior is null ? "quantities" : "maximum");
        json.WriteString("status", AgeSummary.Sentence(fit));
        if (fit.Kobe is not null)
        {
            SummaryJson.WriteKobe(json, AgeSummary.InformedKobe(fit));
        }

        json.WriteStartObject("objective");
        json.Numbers(("total", fit.Objective));
        json.ObjectOfNumbers("components", [.. fit.Components.Select(part => (part.Key, part.Value))]);
        json.ObjectOfNumbers(
            "by_series",
            [.. maximum.Terms.Where(term => term.Series is not null).Select(term => ($"{term.Component}[{term.Series}]", term.Value))]
        );
        json.WriteEndObject();
        json.Numbers(("parameters", fit.ParameterCount), ("aic", fit.Aic), ("max_gradient", maximum.Tops[0].Slope));
        json.WriteBoolean("hessian_positive_definite", maximum.Delta.IsMaximum && !maximum.Uninformed.Any());
        json.Strings("on_bounds", maximum.OnBounds.Select(i => maximum.Problem.Coordinates[i].Name));
        json.Strings("uninformed", maximum.Uninformed.Select(i => maximum.Problem.Coordinates[i].Name));
        json.ObjectOfNumbers("francis", [.. fit.Compositions.Select(one => ($"{one.Series.Kind.Word()}[{one.Series.Name}]", one.Francis))]);
        json.ObjectOfNumbers(
            "mcallister_ianelli",
            [.. fit.Compositions.Select(one => ($"{one.Series.Kind.Word()}[{one.Series.Name}]", one.McAllisterIanelli))]
        );
        SummaryJson.WriteAdditions(json, checks, projection);
    }
}
