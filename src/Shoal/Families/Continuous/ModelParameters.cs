using Shoal.Data;
using Shoal.Families.Latent;
using Shoal.Numerics;
using Shoal.Numerics.Derivatives;
using Shoal.Numerics.Laplace;
using Shoal.Numerics.Priors;
using Shoal.Numerics.Vectors;
using static Shoal.Numerics.Derivatives.Expr;
using static Shoal.Quantities.QuantityNames;

namespace Shoal.Continuous;

/// <summary>A model's parameters, with their starting values and their priors.</summary>
internal sealed class ModelParameters
{
    public const string Sigma = "sigma_index",
        Effect = "covariate_effect",
        LogOfShape = "ln_m";

    /// <summary>SPiCT's start for every sd. It stays there where the model has no such series.</summary>
    public const double UsualSd = 0.2;

    private readonly ContinuousModel _given;
    private readonly LatentModel _model;

    public ModelParameters(ContinuousProblem problem, LatentModel model)
    {
        (_given, _model) = (problem.Model, model);
        TimedData data = problem.Data;
        double k = Of(K).Start ?? 4 * data.Catch.Values.Max(one => one.Value);
        Expr logK = Declare(K, k);
        Expr logShape = Declare(M, 2);
        Expr logSd = Declare(ProcessSd, UsualSd);
        Dynamics = new(logK, logShape, Exp(logSd), problem.Grid.Step);
        double shape = Math.Exp(Nudged(Of(M).Start ?? 2));
        double rPerMsy = Math.Pow(shape, shape / (shape - 1)) / k;
        double msy = Of(R).Start / rPerMsy ?? GuessMsy(problem);
        string[] regimes =
            problem.RegimeCount == 1 ? [""] : Arrays.Tabulate(problem.RegimeCount, g => $"[{Plain(g + 1)}]");
        LogMsy = Array.ConvertAll(regimes, g =>
            FixedValue(R + g) is { } logR ? logR - Dynamics.LogR(0) : Declare(Msy + g, msy)
        );

        Expr logFishingSd = Declare("sigma_F", UsualSd);
        Expr logCatchSd = FixedValue("beta") is { } logBeta ? logBeta + logFishingSd : Declare("sigma_catch", UsualSd);
        (FishingSd, Sd[TimedData.CatchName]) = (Exp(logFishingSd), Exp(logCatchSd));
        foreach (TimedSeries index in data.Indices)
        {
            LogQ[index.Name] = Shared(_given.SameQ, index.Name, LogQ, first =>
                Declare(Q(first), index.Values.Max(one => one.Value) / k)
            );
            Sd[index.Name] = Shared(_given.SameVariance, index.Name, Sd, first =>
                Exp(FixedValue("alpha") is { } logAlpha ? logAlpha + logSd : Declare($"{Sigma}[{first}]", UsualSd))
            );
        }

        Expr logEffortSd = Math.Log(Of("sigma_effort").Start ?? UsualSd);
        if (data.Effort is { } effort)
        {
            LogQ[effort.Name] = Declare("q_effort", msy * rPerMsy / effort.Values.Max(one => one.Value));
            Sd[effort.Name] = Exp(logEffortSd = Declare("sigma_effort", UsualSd));
        }

        Expr[] coefficients = Arrays.Tabulate(_given.Seasons!.Value, s =>
            s == 0 ? 0 : Declare($"season[{Plain(s + 1)}]", 1)
        );
        Seasons = Arrays.Tabulate(problem.Grid.PerYear, i =>
            Exp(Dynamics.Season(coefficients, _given.SplineOrder!.Value, i * problem.Grid.Step))
        );
        LogMeanSeason =
            coefficients.Length == 1
                ? 0
                : Log(
                    Sum([
                        .. Enumerable
                            .Range(0, problem.Grid.Steps + 1)
                            .CountBy(problem.Grid.InYear)
                            .Select(same => same.Value * Seasons[same.Key]),
                    ]) / (problem.Grid.Steps + 1)
                );
        CovariateEffect = data.Covariate is null ? 0 : Declare(Effect, 0);
        (DriftSd, Reversion) = _given.Drifts
            ? (Exp(Declare("sigma_drift", 0.1)), Exp(Declare("drift_reversion", 0.01)))
            : (0, 0);
        (OutlierOdds, OutlierExcess) =
            _given.Robust.Count > 0
                ? (Exp(Declare("outlier_odds", 1 / 19.0)), Exp(Declare("outlier_excess", 14)))
                : (0, 0);
        LogMultiplier = model.Parameter(0);
        FixedPsi = FixedValue(Psi);

        // A prior may be on a quantity that follows from the parameters.
        Array.ForEach([.. regimes.Zip(LogMsy)], regime => Believe(R + regime.First, Dynamics.LogR(regime.Second)));
        Believe(BmsyOverK, Dynamics.LogBmsy - logK);
        Believe(LogOfShape, logShape);
        Believe("beta", logCatchSd - logFishingSd);
        Array.ForEach(
            [.. data.Indices.Select(index => Sd[index.Name]).Distinct().DefaultIfEmpty(Of(Sigma).Start ?? UsualSd)],
            sd => Believe("alpha", Log(sd) - logSd)
        );
        if (data.Effort is null)
        {
            Believe("sigma_effort", logEffortSd);
        }
    }

    public Dynamics Dynamics { get; }

    /// <summary>By regime.</summary>
    public Expr[] LogMsy { get; }

    /// <summary>By series.</summary>
    public Dictionary<string, Expr> LogQ { get; } = [];

    /// <inheritdoc cref="LogQ"/>
    public Dictionary<string, Expr> Sd { get; } = [];

    /// <summary>The multiple of F at each step of a calendar year.</summary>
    public Expr[] Seasons { get; }

    public Expr LogMeanSeason { get; }

    public Expr FishingSd { get; }

    public Expr CovariateEffect { get; }

    public Expr DriftSd { get; }

    public Expr Reversion { get; }

    public Expr OutlierOdds { get; }

    public Expr OutlierExcess { get; }

    /// <summary>What management does to ln F. It is never estimated.</summary>
    public Expr LogMultiplier { get; }

    /// <summary>The log of the first B/K, if that is fixed.</summary>
    public Expr? FixedPsi { get; }

    public List<LatentParameter> Free { get; } = [];

    /// <summary>Every parameter, fixed or not.</summary>
    public List<Reported> All { get; } = [];

    /// <summary>Each quantity that may have a prior, with the one that it has.</summary>
    public OrderedDictionary<string, (Belief? Prior, ParameterSetting Given)> Priors { get; } = [];

    /// <summary>Adds a quantity's prior: the user's, or the default, or else one so wide that it only keeps the search in range.</summary>
    /// <param name="name">Its name.</param>
    /// <param name="value">Its logarithm, unless it has either sign.</param>
    public void Believe(string name, Expr value)
    {
        ParameterSetting given = Of(name);
        (double median, bool isDefault) = name switch
        {
            M => (2, true),
            "alpha" or "beta" => (1, true),
            "sigma_drift" => (0.2, true),
            "drift_reversion" => (0.01, true),
            Psi => (Math.Exp(-0.2234), false),
            "sigma_effort" => (0.4, false),
            _ => (0, false),
        };
        Belief? prior = given.Prior ?? (isDefault && !given.HasNoPrior ? Belief.LogNormal(median, 2) : null);
        Priors[name] = (prior, given);
        Penalise(
            prior
                ?? (
                    median > 0 && _given.Stabilises && !name.Contains("drift", StringComparison.Ordinal)
                        ? Belief.LogNormal(median, 10)
                        : null
                ),
            name == BmsyOverK && prior?.Family == PriorFamily.Normal ? Exp(value) : value
        );
    }

    /// <summary>A lognormal prior is on a logarithm, and any other on the value as it is.</summary>
    public void Penalise(Belief? prior, Expr value)
    {
        if (prior is var (family, a, b))
        {
            _model.Penalise(
                family == PriorFamily.Gamma
                    ? (b * value) - ((a - 1) * Log(value)) + (Special.LogFactorial(a - 1) - (a * Math.Log(b)))
                    : new Normal(family == PriorFamily.Normal ? a : Math.Log(a), b).Cost(value)
            );
        }
    }

    /// <summary>The log of a shape. That of Fox's curve is moved a hair, since the formulas are 0/0 there.</summary>
    private static double Nudged(double shape) => Math.Abs(Math.Log(shape)) < 1e-7 ? 1e-7 : Math.Log(shape);

    /// <summary>With yearly catches, the peak of I·E for the line I = a + b·E through the first index and its effort E = C/I, if that fits.</summary>
    private static double GuessMsy(ContinuousProblem problem)
    {
        TimedValue[] catches = problem.Data.Catch.Values;
        ILookup<double, double> index = (problem.Data.Indices.FirstOrDefault()?.Values ?? []).ToLookup(
            one => Math.Round(one.Time),
            one => one.Value
        );
        TimedValue[] paired = Array.FindAll(catches, one => problem.Model.Seasons == 1 && index.Contains(one.Time));
        (double[] y, double[] x) = (
            [.. paired.Select(one => index[one.Time].First())],
            [.. paired.Select(one => one.Value / index[one.Time].First())]
        );
        double b = (Columns.Dot(x, y) - (Columns.Sum(x) * Columns.Mean(y))) / (x.Length - 1) / Columns.Variance(x);
        return x.Length > 2 && b < 0 && b * b * Columns.Variance(x) >= 0.3 * Columns.Variance(y)
            ? -Math.Pow(Columns.Mean(y) - (b * Columns.Mean(x)), 2) / (4 * b)
            : catches.Average(one => one.Value / one.Length);
    }

    private static Expr Shared(
        IReadOnlyList<IReadOnlyList<string>> groups,
        string index,
        Dictionary<string, Expr> made,
        Func<string, Expr> make
    ) =>
        groups.FirstOrDefault(group => group.Contains(index))?.FirstOrDefault(made.ContainsKey) is { } other
            ? made[other]
            : make(index);

    /// <summary>A parameter's own settings, then those of any index that shares it, and then those for all of its kind.</summary>
    private ParameterSetting Of(string name)
    {
        string kind = Kind(name);
        IEnumerable<string> sharing = (kind == Sigma ? _given.SameVariance : _given.SameQ)
            .Select(group => group.Select(index => $"{kind}[{index}]"))
            .FirstOrDefault(group => group.Contains(name))
            ?? [];
        ParameterSetting[] all =
        [
            .. sharing
                .Prepend(name)
                .Append(kind)
                .Select(_given.Parameters.GetValueOrDefault)
                .OfType<ParameterSetting>(),
        ];
        ParameterSetting? said = Array.Find(all, one => one.IsFixed || one.HasNoPrior || one.Prior is not null);
        return (said ?? new()) with { Start = all.Select(one => one.Start).FirstOrDefault(start => start is not null) };
    }

    private Expr? FixedValue(string name) =>
        Of(name) is { IsFixed: true, Start: double value } ? Math.Log(value) : (Expr?)null;

    /// <summary>Gives its logarithm, unless it has either sign.</summary>
    private Expr Declare(string name, double usual)
    {
        ParameterSetting given = Of(name);
        string kind = Kind(name);
        double start = given.Start ?? usual;
        Expr value = _model.Parameter(
            name == Effect ? start
            : name == M ? Nudged(start)
            : Math.Log(start)
        );
        double centre = name == Effect ? start : Math.Log(start);
        bool isSpread =
            kind.StartsWith("sigma", StringComparison.Ordinal)
            || kind is "drift_reversion" or "outlier_odds" or "outlier_excess";
        if (!given.IsFixed)
        {
            // A prior on r is the usual way to inform MSY.
            (string key, Belief cure) = kind switch
            {
                Msy => (R, Belief.LogNormal(0.3, 0.5)),
                Effect => (kind, new(PriorFamily.Normal, 0, 0.5)),
                _ => (kind, Belief.LogNormal(ToFigures(kind == K ? 2.5 * usual : usual, 2), 0.5)),
            };
            Free.Add(
                new(
                    name,
                    value.Place,
                    name == M ? (-6, 5) : (centre - 15, centre + (isSpread ? 8 : 15)),
                    $"parameters.{key} = {TomlText.Of(cure.Written())}"
                )
                {
                    MayVanish = isSpread,
                    IsProfiled = name is K or M or ProcessSd,
                }
            );
        }

        All.Add(new(name, value) { IsSigned = name == Effect });
        Believe(name, value);
        return value;
    }
}
