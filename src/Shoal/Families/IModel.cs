using Shoal.Advice;
using Shoal.Data;
using Shoal.Experiments;
using Shoal.Loops;
using Shoal.Loops.Procedures;
using Shoal.Numerics;

namespace Shoal.Families;

/// <summary>A model of any family with its data, ready to be fitted.</summary>
internal interface IModel
{
    Family Family { get; }

    CommonSettings Common { get; }

    /// <summary>The settings that decide its fit, in words.</summary>
    IEnumerable<SettingLine> Settings { get; }

    /// <summary>What a reader of any result should know about its data.</summary>
    IEnumerable<Message> Caveats => [];

    /// <summary>Guesses about the data that the user should confirm, besides the warnings of a fit.</summary>
    IEnumerable<Message> Doubts => [];

    /// <summary>Makes the checks of a model that take too long to be made as it is read.</summary>
    void Check() { }

    /// <summary>Every setting, such that reading them gives this model again with these common ones. Its data are added to the scope.</summary>
    Setting Write(CommonSettings common, Scope scope);

    IFit Fit(RunOptions options);
}

internal sealed record SettingLine(Message Name, Message Value, bool IsDefault = false);

/// <summary>A model of a fished stock. It can be checked and projected, and can be a truth or an estimator in an experiment.</summary>
internal interface IAssessment : IModel
{
    /// <summary>The first and last years of catch.</summary>
    (int First, int Last) Years { get; }

    /// <summary>Of catch and biomass.</summary>
    string? Unit { get; }

    /// <summary>The names of connected stocks; none in a model of one stock.</summary>
    IReadOnlyList<string> Stocks => [];

    /// <summary>The truth that the model states outright, with nothing to fit. Null if its truth is its fit.</summary>
    ISimulable? StatedTruth => null;

    /// <summary>The model that is written with a simulated data set, for fitting it again.</summary>
    IAssessment ForRefitting => this;

    /// <summary>Refuses settings that do not suit the model, before any time is spent on a fit.</summary>
    void CheckProjection(ProjectionSettings settings) =>
        ProjectionChecks.Check(settings, Years, Stocks, Family.HasAges);

    /// <summary>What fits it to each data set of a simulation test.</summary>
    /// <param name="first">The first of them.</param>
    /// <param name="startsWarm">Whether fits may start from the fit to that.</param>
    Estimator Estimator(SimulatedData first, bool startsWarm);

    /// <summary>What fits it to the data of the day in a closed loop, and applies a rule to the fit.</summary>
    /// <param name="rule">The rule.</param>
    /// <param name="ess">The procedure's key of that name, if it is given.</param>
    /// <param name="past">The data before the loop.</param>
    IProcedure Procedure(Rule rule, int? ess, Evidence past);
}

/// <summary>An assessment whose data are yearly catches and indices. Being able to change those is all that repeated fits need of it.</summary>
internal interface IStockModel : IAssessment
{
    StockData Data { get; }

    (int First, int Last) IAssessment.Years => (Data.FirstYear, Data.LastYear);

    string? IAssessment.Unit => Data.Unit;

    IEnumerable<Message> IModel.Caveats => Data.Caveats;

    /// <summary>The same model of other data, with another seed.</summary>
    IStockModel With(StockData data, long seed);

    Estimator IAssessment.Estimator(SimulatedData first, bool startsWarm) =>
        new((simulated, seed, options) => With(Data.WithValuesOf(simulated.Data), seed).Fit(options));

    IProcedure IAssessment.Procedure(Rule rule, int? ess, Evidence past) =>
        ess is null
            ? new Assessment(rule, day => With(Data.ContinuedBy(day.Data), day.Seed).Fit(day.Options))
            : throw Assessment.NoEss();
}
