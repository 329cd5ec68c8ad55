using System.Text.Json;

namespace Shoal.Tests.Crossing;

/// <summary>An estimate from a results folder, with the standard error of its logarithm. A posterior gives its median.</summary>
internal sealed record Estimate(string Name, double Value, double RelativeError)
{
    /// <summary>From the results of one fit. The index of a CPUE model in a year has a name such as "index[2001]".</summary>
    public static Estimate OfFit(Scratch scratch, string folder, string name)
    {
        if (name.StartsWith("index[", StringComparison.Ordinal))
        {
            Dictionary<string, string> year = scratch
                .Table($"{folder}/years.csv")
                .Single(row => $"{row["quantity"]}[{row["year"]}]" == name);
            return new(name, year["estimate"].ToNumber(), year["se"].ToNumber() / year["estimate"].ToNumber());
        }

        JsonElement quantity = scratch.Json($"{folder}/summary.json").At("quantities", name);
        return quantity.TryGetProperty("q50", out _)
            ? new(name, quantity.Number("q50"), ErrorOf(quantity.Number("q2.5"), quantity.Number("q97.5")))
            : new(name, quantity.Number("estimate"), quantity.Number("se") / quantity.Number("estimate"));
    }

    /// <summary>From the last year of a simulation test with one run.</summary>
    public static Estimate OfSimulationTest(Scratch scratch, string folder, string name)
    {
        Dictionary<string, string> year = scratch
            .Table($"{folder}/years.csv")
            .Last(row => row["quantity"] == name.Replace("_last", ""));
        return new(name, year["estimate"].ToNumber(), ErrorOf(year["lower"].ToNumber(), year["upper"].ToNumber()));
    }

    /// <summary>A 95% interval spans 3.92 standard errors. Unlike the sd of the draws, this is not swayed by a long tail.</summary>
    private static double ErrorOf(double lower, double upper) => Math.Log(upper / lower) / 3.92;
}
