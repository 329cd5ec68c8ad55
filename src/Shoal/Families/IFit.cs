using System.Text.Json.Nodes;
using Shoal.Experiments;
using Shoal.Fits;
using Shoal.Numerics;
using Shoal.Numerics.Sampling;

namespace Shoal.Families;

/// <summary>
/// A fitted model of any family. Checks, advice, experiments and reports ask it for the abilities in Abilities.cs, and never for its kind.
/// The members that have a default are for what a family has to say besides.
/// </summary>
internal interface IFit : IEstimates
{
    IModel Model { get; }

    bool Converged { get; }

    /// <summary>With the reason for any failure to converge first.</summary>
    IReadOnlyList<Message> Warnings { get; }

    /// <summary>The first reason why it did not converge.</summary>
    Message Failure => Warnings[0];

    double IEstimates.Level => Model.Common.Level;

    /// <summary>What the model is, for the subtitle of a report.</summary>
    Message Description => Model.Family.Name;

    /// <summary>Its main finding.</summary>
    Headline Headline { get; }

    /// <summary>How the fitting went, in a sentence.</summary>
    Message? Fitting => null;

    /// <summary>What an experiment ranks it by.</summary>
    FitStatistics Statistics { get; }

    /// <summary>The fit on which the checks are made.</summary>
    IFit Checked => this;

    /// <summary>The sections of its report. One with the id "stock", "fit" or "settings" is added to the shared one, and gives it its heading.</summary>
    IEnumerable<Section?> Sections() => [new("parameters", Say("Parameters"), EstimateTables.Shown(this))];

    /// <summary>For a paper, what it was fitted to, besides any yearly catches and indices.</summary>
    Message? Data => null;

    /// <summary>For a paper, the model that was fitted, in words and equations. Shared code adds its settings and how it was estimated.</summary>
    IEnumerable<Block?> Methods() => [];

    /// <summary>What the terminal shows below its headline and any status.</summary>
    IEnumerable<Block?> Printout() => [];

    /// <summary>The tables of its results folder, besides years.csv and draws.csv.</summary>
    /// <param name="hasReport">Whether a report is made too, with whatever that computes.</param>
    IEnumerable<Table> Tables(bool hasReport) => [];

    /// <summary>Its further fields in summary.json.</summary>
    JsonObject Summary() => [];
}

/// <summary>A fit's quantities, from draws or from standard errors. It has a posterior, a maximum or both.</summary>
internal interface IEstimates
{
    /// <summary>The probability in each interval.</summary>
    double Level { get; }

    IReadOnlyDictionary<string, PosteriorSummary>? Posterior => null;

    /// <summary>The chains of a posterior, if it was sampled in any.</summary>
    SamplerRun? Chains => null;

    /// <summary>The columns of draws.csv.</summary>
    IEnumerable<KeyValuePair<string, PosteriorSummary>> DrawColumns => Posterior!;

    IReadOnlyDictionary<string, Estimate>? AtMaximum => null;

    /// <summary>The rows of years.csv.</summary>
    IReadOnlyList<YearEstimate> Years { get; }

    /// <summary>Those rows, or as few of them as hold the stock's own.</summary>
    IEnumerable<YearEstimate> StockYears => Years;

    /// <summary>The names of the quantities that an experiment keeps.</summary>
    IEnumerable<string> Compared => Posterior?.Keys ?? AtMaximum!.Keys;

    /// <summary>The rows of years.csv that an experiment keeps.</summary>
    IEnumerable<YearEstimate> ComparedYears => StockYears.Where(row => row.Series is null);

    bool Has(string quantity) => Posterior?.ContainsKey(quantity) ?? AtMaximum!.ContainsKey(quantity);

    Interval Estimate(string quantity) =>
        Posterior is { } posterior
            ? Interval.Of(posterior[quantity], Level)
            : Interval.LogNormal(AtMaximum![quantity], Level);

    /// <summary>A quantity, or a parameter that is not among them; null if there is neither of that name.</summary>
    Interval? Parameter(string name) => Has(name) ? Estimate(name) : null;

    /// <summary>At the maximum.</summary>
    double StandardError(string quantity) => AtMaximum![quantity].Se;
}
