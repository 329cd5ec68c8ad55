using Shoal.Data;
using Shoal.Families.Latent;
using Shoal.Numerics.Derivatives;
using Shoal.Numerics.Laplace;
using Shoal.Numerics.Statistics;
using static Shoal.Quantities.QuantityNames;
using static Shoal.Refusals;

namespace Shoal.Continuous;

/// <summary>A model that has been checked, laid on its grid and compiled. Any number of threads may fit it.</summary>
internal sealed class ContinuousProblem
{
    private const int MostSteps = 40_000;

    private readonly int _catchEnd;

    public ContinuousProblem(ContinuousModel given)
    {
        Data = given.FollowsSpict ? AsSpictTakes(given.Observed) : given.Observed;
        Model = given = WithDefaults(given, Data);
        Check(given);
        int perYear = given.StepsPerYear!.Value;
        (double from, double to) = given.Management.Interval ?? (Data.Years.Last + 1, Data.Years.Last + 2);
        double first = given.FollowsSpict
            ? Data.Start
            : Math.Floor((Data.Start + TimedValue.Moment) * perYear) / perYear;
        double end = Math.Max(Math.Max(to, given.Management.Evaluation ?? to), Data.Years.Last + 1);
        double steps = ((end - first) * perYear) + given.SpinUpSteps;
        Require(
            steps <= MostSteps,
            ["dynamics", "steps_per_year"],
            $"the model would have {steps:N0} steps in all, and the limit is {MostSteps:N0}."
        );
        Grid = new(
            first - ((double)given.SpinUpSteps / perYear),
            perYear,
            (int)(given.FollowsSpict ? Math.Floor(steps + 1e-4) : Math.Ceiling(steps - 1e-4))
        );
        (ManagedFrom, ManagedTo, Evaluated) = (
            Grid.Nearest(from),
            Grid.Nearest(to),
            Grid.Nearest(given.Management.Evaluation ?? to)
        );
        _catchEnd = Grid.AtOrAfter(Data.Catch.Values[^1].End);
        Require(
            ManagedFrom >= _catchEnd - (given.FollowsSpict ? 1 : 0) && ManagedTo > ManagedFrom,
            ["management", "interval"],
            $"must last a step or more, and start no earlier than the end of the catches, {Plain(Grid[_catchEnd])}."
        );
        Require(Evaluated >= ManagedFrom, ["management", "evaluation"], $"must not be before the interval starts.");
        Last = Grid.AtOrBefore(
            Data.All.SelectMany(series => series.Values).Max(one => one.Length > 0 ? one.End - Grid.Step : one.Time)
        );
        Open = OpenShares();
        Used =
        [
            .. from series in Data.All
            from one in series.Values
            where one.Value > 0 && (one.Length == 0 || StepsOver(one.Time, one.End).Any())
            select (series.Name, one),
        ];
        Require(
            Used.Count(one => one.Series == TimedData.CatchName) == Data.Catch.Values.Count(one => one.Value > 0),
            ["dynamics", "steps_per_year"],
            $"is too small for the shortest interval of catch."
        );
        SmoothingSpline? smooth = Data.Covariate is { Values: var values }
            ? new([.. values.Select(one => one.Time)], [.. values.Select(one => one.Value)], given.CovariateSmoothing)
            : null;
        Covariate = Arrays.Tabulate(Grid.Steps + 1, i => smooth?.At(Grid[i]) ?? 0);

        var model = new LatentModel();
        Parameters = new(this, model);
        Stock = new(this, Parameters, model);
        AddStatePriors();
        foreach (
            (string name, ParameterSetting setting) in given.Parameters.ByName.Where(entry =>
                entry.Value.Start is not null && entry.Key.Contains('[') && !Parameters.Priors.ContainsKey(entry.Key)
            )
        )
        {
            Require(
                given.SameQ.Concat(given.SameVariance).Any(),
                ["estimation", "start"],
                $"there is no parameter '{name}'. {Suggest(name, Parameters.All.Select(one => one.Name))}"
            );
        }

        // Euler's steps swing about once r nears twice the steps in a year, and such swings can fit any noise.
        Latent = new(model.Compile(), [.. Parameters.Free])
        {
            Artefacts = new(
                Parameters.LogMsy.Select(logMsy => new Reported(
                    R,
                    Parameters.Dynamics.LogR(logMsy) - Math.Log(Math.Max(5, perYear))
                ))
            ),
        };
    }

    /// <summary>With its defaults filled in.</summary>
    public ContinuousModel Model { get; }

    /// <summary>The data as they are fitted.</summary>
    public TimedData Data { get; }

    public TimeGrid Grid { get; }

    /// <summary>The points at which management starts and ends, and at which its outcome is judged.</summary>
    public int ManagedFrom { get; }

    /// <inheritdoc cref="ManagedFrom"/>
    public int ManagedTo { get; }

    /// <inheritdoc cref="ManagedFrom"/>
    public int Evaluated { get; }

    /// <summary>The last point that the data see, for which status is reported.</summary>
    public int Last { get; }

    /// <summary>The share of each step in which the fishery is open. A catch of zero closes it.</summary>
    public double[] Open { get; }

    /// <summary>The observations that have a term.</summary>
    public (string Series, TimedValue Value)[] Used { get; }

    /// <summary>The smoothed covariate at each point.</summary>
    public double[] Covariate { get; }

    public ModelParameters Parameters { get; }

    public StockEquations Stock { get; }

    public LatentProblem Latent { get; }

    public int RegimeCount => Model.RegimeNumbers.Count > 0 ? Model.RegimeNumbers.Max() : Model.Regimes.Count + 1;

    /// <summary>SPiCT tests the shape at which its search starts.</summary>
    public bool WantsStochasticMsy => Model.HasStochasticMsy && !(Model.FollowsSpict && Model.Parameters[M].Start <= 1);

    /// <summary>The point of the last twelve months of the catches that is at the same time of year as a later one.</summary>
    public int InLastYear(int point) =>
        Math.Max(0, _catchEnd - Grid.PerYear + ((point - _catchEnd + Grid.PerYear) % Grid.PerYear));

    /// <summary>The same for the first twelve months of management.</summary>
    public int Managed(int point) =>
        Math.Min(Grid.Steps, ManagedFrom + ((((point - ManagedFrom) % Grid.PerYear) + Grid.PerYear) % Grid.PerYear));

    public int RegimeAt(int point) =>
        Model.Regimes.Count == 0 ? 0
        : Model.Regimes.Count(time => time <= Grid[point] + TimedValue.Moment) is var period
        && Model.RegimeNumbers.Count > 0
            ? Model.RegimeNumbers[period] - 1
        : period;

    public bool IsRobust(string series) =>
        Model.Robust.Intersect(Model.SameVariance.FirstOrDefault(group => group.Contains(series)) ?? [series]).Any();

    public int LastPointOf(TimedValue value) =>
        value.Length == 0 ? Grid.Nearest(value.Time) : Grid.AtOrAfter(value.End) - 1;

    /// <summary>The steps of an interval, each with the years for which it is fished within that.</summary>
    public IEnumerable<(int Point, double Weight)> StepsOver(double start, double end) =>
        from step in Grid.Over(start, end, Model.FollowsSpict)
        where Open[step.Point] > 0
        select (step.Point, Grid.Step * Math.Min(step.Share, Open[step.Point]));

    /// <summary>The calendar year of a point, or the last twelve months before management or of it, where that year would run on into something else.</summary>
    public int[] YearAbout(int point)
    {
        int end =
            point < _catchEnd ? _catchEnd
            : point < ManagedFrom ? ManagedFrom
            : Grid.Steps + 1;
        return
        [
            .. Enumerable.Range(0, Math.Min(end, point - Grid.InYear(point) + Grid.PerYear)).TakeLast(Grid.PerYear),
        ];
    }

    /// <summary>SPiCT drops a catch or an effort of zero, and then runs each catch on to the start of the next.</summary>
    private static TimedData AsSpictTakes(TimedData data)
    {
        data = data.Changed(series => series.Where(one => one.Value > 0));
        TimedValue[] catches = data.Catch.Values;
        return data with
        {
            Catch = data.Catch with
            {
                Values =
                [
                    .. catches.Select(
                        (one, i) => i + 1 < catches.Length ? one with { Length = catches[i + 1].Time - one.Time } : one
                    ),
                ],
            },
        };
    }

    /// <summary>Months need steps that divide them. Seasons need catches in two or more parts of the year.</summary>
    private static ContinuousModel WithDefaults(ContinuousModel model, TimedData data)
    {
        TimedValue[] spans = [.. data.Catch.Values, .. data.Effort?.Values ?? []];
        int seasons = model.Seasons
            ?? (
                data.FishedParts(4) > 1 ? 4
                : data.FishedParts(2) > 1 ? 2
                : 1
            );
        return model with
        {
            StepsPerYear = model.StepsPerYear ?? (!Divides(16) && Divides(24) ? 24 : 16),
            Seasons = seasons,
            SplineOrder = Math.Min(model.SplineOrder ?? 3, seasons == 4 ? 3 : 2),
        };

        bool Divides(int steps) =>
            spans
                .SelectMany(one => new[] { one.Time, one.End })
                .All(time => Math.Abs(Math.IEEERemainder(time * steps, 1)) < 1e-3);
    }

    private static void Check(ContinuousModel model)
    {
        TimedData data = model.Observed;
        string[] indices = data.IndexNames;
        LatentSampling.Check(model.Common);
        Require(
            indices.Length > 0 || data.Effort?.Values.Any(one => one.Value > 0) == true,
            ["data"],
            $"this kind of model needs data.index or data.effort, or a data.file that has either. For catches alone, use model = \"production\"."
        );
        Require(!model.Drifts || model.Regimes.Count == 0, ["dynamics", "drift"], $"does not go with regimes.");
        Require(
            model.Regimes.Prepend(data.Start).Zip(model.Regimes.Append(data.End)).All(pair => pair.First < pair.Second),
            ["dynamics", "regimes"],
            $"must be times in order, between {Plain(data.Start)} and {Plain(data.End)}."
        );
        Require(
            model.RegimeNumbers.Count == 0
                || (
                    model.RegimeNumbers.Count == model.Regimes.Count + 1
                    && model.RegimeNumbers.Distinct().Count() == model.RegimeNumbers.Max()
                ),
            ["dynamics", "regime_numbers"],
            $"needs a number for each of the {model.Regimes.Count + 1} periods, from 1 and with none left out."
        );
        Require(
            data.Covariate is null
                || data.Covariate.Values.Length >= SmoothingSpline.LeastPoints
                    && data.Covariate.Values.Zip(data.Covariate.Values.Skip(1))
                        .All(pair => pair.Second.Time > pair.First.Time + 1e-3),
            ["dynamics", "covariate"],
            $"needs {SmoothingSpline.LeastPoints} or more values, at different times."
        );
        Array.ForEach([.. model.Robust], name =>
            RequireNamed(Say("series"), name, data.All.Select(series => series.Name), ["observation", "robust"])
        );
        foreach (
            (string key, string[] names) in new[]
            {
                ("same_q", model.SameQ),
                ("same_variance", model.SameVariance),
            }.Select(one => (one.Item1, one.Item2.SelectMany(group => group).ToArray()))
        )
        {
            Array.ForEach(names, name => RequireNamed(Say("index"), name, indices, ["observation", key]));
            Require(names.Distinct().Count() == names.Length, ["observation", key], $"an index is named twice.");
        }

        foreach (
            (string one, string other) in new[] { (R, Msy), ("alpha", ModelParameters.Sigma), ("beta", "sigma_catch") }
        )
        {
            Require(
                !model.Parameters.Fixes(one) || !model.Parameters.Fixes(other),
                ["parameters", one],
                $"this and {other} cannot both be fixed, since one follows from the other."
            );
        }
    }

    /// <summary>After the catches end, the fishery keeps the closures of its last twelve months. Management reopens one that had no opening.</summary>
    private double[] OpenShares()
    {
        double[] open = 1.0.Repeated(Grid.Steps + 1);
        foreach (
            (int point, double share) in Data
                .Catch.Values.Where(one => one.Value == 0)
                .SelectMany(one => Grid.Over(one.Time, one.End))
        )
        {
            open[point] = Math.Round(Math.Max(0, open[point] - share), 4);
        }

        bool isShut = open[.._catchEnd].TakeLast(Grid.PerYear).All(share => share == 0);
        for (int i = Math.Max(_catchEnd, Grid.PerYear); i < open.Length; i++)
        {
            open[i] = isShut && i >= ManagedFrom ? 1 : open[i - Grid.PerYear];
        }

        return open;
    }

    /// <summary>SPiCT puts the first B/K before any spin-up, drops a prior whose time is off the grid, and counts one on F/Fmsy twice.</summary>
    private void AddStatePriors()
    {
        bool asSpict = Model.FollowsSpict;
        Require(
            Parameters.FixedPsi is null || Model.SpinUpSteps == 0,
            ["parameters", Psi],
            $"cannot be fixed in a model with spin-up steps. Give it a prior."
        );
        Parameters.Believe(Psi, Stock.LogB[asSpict ? 0 : Model.SpinUpSteps] - Parameters.Dynamics.LogK);
        StatePrior[] used = [.. Model.StatePriors.Where(prior => !asSpict || Grid.Has(prior.Time))];
        Parameters.Penalise(
            Model.Parameters.Stabilises && !Array.Exists(used, prior => prior.Of == F)
                ? Belief.LogNormal(Math.Exp(-0.2234), 10)
                : null,
            Stock.LogWalk(0)
        );
        Parameters.Penalise(
            Model.Parameters.Stabilises && !asSpict && Model.SpinUpSteps > 0 ? Belief.LogNormal(0.8, 1) : null,
            Stock.LogB[0] - Parameters.Dynamics.LogK
        );
        foreach (StatePrior prior in used.Concat(used.Where(prior => asSpict && prior.Of == FOverFmsy)))
        {
            int i = Grid.Nearest(prior.Time);
            Require(
                asSpict || (prior.Time >= Grid.Start && prior.Time <= Data.End),
                ["dynamics", "state_priors"],
                $"the time {Plain(prior.Time)} is outside those of the data, {Plain(Grid.Start)} to {Plain(Data.End)}."
            );
            Expr logF = asSpict ? Stock.LogWalk(i) : Stock.LogLevel(i);
            Require(
                !IsFishing(prior.Of) || YearAbout(i).Any(point => Open[point] > 0),
                ["dynamics", "state_priors"],
                $"F is zero at {Plain(prior.Time)}, since there was no catch."
            );
            Targets msy = Stock.Msy(i, WantsStochasticMsy);
            Parameters.Penalise(
                prior.Prior,
                prior.Of switch
                {
                    B => Stock.LogB[i],
                    F => logF,
                    BOverBmsy => Stock.LogB[i] - msy.B,
                    _ => logF - msy.F,
                }
            );
        }
    }
}
