using Shoal.Data;
using Shoal.Families.Latent;
using Shoal.Numerics.Derivatives;
using Shoal.Numerics.Laplace;
using Shoal.Numerics.Vectors;
using static Shoal.Numerics.Derivatives.Expr;
using static Shoal.Quantities.QuantityNames;

namespace Shoal.Continuous;

/// <summary>A model's parameters, with their starting values and their priors.</summary>
internal sealed class ModelParameters : ParameterTable
{
    public const string Sigma = "sigma_index";

    /// <summary>SPiCT's start for every sd. It stays there where the model has no such series.</summary>
    public const double UsualSd = 0.2;

    public ModelParameters(ContinuousProblem problem, LatentModel model)
        : base(
            model,
            ContinuousKeys.Kinds,
            problem.Model.Parameters,
            [.. Sharing(Catchability, problem.Model.SameQ), .. Sharing(Sigma, problem.Model.SameVariance)]
        )
    {
        (ContinuousModel given, TimedData data) = (problem.Model, problem.Data);
        double k = Of(K).Start ?? 4 * data.Catch.Values.Max(one => one.Value);
        // The shape of Fox's curve is moved a hair, since the formulas are 0/0 there.
        double shape = (Of(M).Start ?? 2) is var stated && Math.Abs(stated - 1) < 1e-7 ? 1 + 1e-7 : stated;
        Expr logK = Declare(K, k, one => one with { IsProfiled = true, Cure = Cure(K, 2.5 * k) });
        Expr logShape = Declare(M, 2, one => one with { IsProfiled = true, Bounds = (-6, 5) }, shape);
        Expr logSd = Declare(ProcessSd, UsualSd, one => one with { IsProfiled = true });
        Dynamics = new(logK, logShape, Exp(logSd), problem.Grid.Step);

        double rPerMsy = Math.Pow(shape, shape / (shape - 1)) / k;
        double msy = Of(R).Start / rPerMsy ?? GuessMsy(problem);
        string[] regimes =
            problem.RegimeCount == 1 ? [""] : Arrays.Tabulate(problem.RegimeCount, g => $"[{Plain(g + 1)}]");
        LogMsy = Array.ConvertAll(regimes, g =>
            FixedValue(R + g) is { } logR
                ? logR - Dynamics.LogR(0)
                : Declare(Msy + g, msy, one => one with { Cure = Cure(R, 0.3) })
        );

        Expr logFishingSd = Declare("sigma_F", UsualSd);
        Expr logCatchSd = FixedValue("beta") is { } logBeta ? logBeta + logFishingSd : Declare("sigma_catch", UsualSd);
        (FishingSd, Sd[TimedData.CatchName]) = (Exp(logFishingSd), Exp(logCatchSd));
        foreach (TimedSeries index in data.Indices)
        {
            LogQ[index.Name] = Shared(given.SameQ, index.Name, LogQ, first =>
                Declare(Q(first), index.Values.Max(one => one.Value) / k)
            );
            Sd[index.Name] = Shared(given.SameVariance, index.Name, Sd, first =>
                Exp(FixedValue("alpha") is { } logAlpha ? logAlpha + logSd : Declare($"{Sigma}[{first}]", UsualSd))
            );
        }

        Expr logEffortSd = Math.Log(Of("sigma_effort").Start ?? UsualSd);
        if (data.Effort is { } effort)
        {
            LogQ[effort.Name] = Declare("q_effort", msy * rPerMsy / effort.Values.Max(one => one.Value));
            Sd[effort.Name] = Exp(logEffortSd = Declare("sigma_effort", UsualSd));
        }

        Expr[] coefficients = Arrays.Tabulate(given.Seasons!.Value, s =>
            s == 0 ? 0 : Declare($"season[{Plain(s + 1)}]", 1)
        );

        // A closed quarter leaves the spline with a coefficient too many.
        Belief? bridge =
            !given.FollowsSpict && data.FishedParts(coefficients.Length) < coefficients.Length
                ? Belief.LogNormal(1, 1)
                : null;
        Array.ForEach(coefficients[1..], coefficient => Penalise(bridge, coefficient));
        Seasons = Arrays.Tabulate(problem.Grid.PerYear, i =>
            Exp(Dynamics.Season(coefficients, given.SplineOrder!.Value, i * problem.Grid.Step))
        );

        // SPiCT averages over all its steps, so there the management interval has a slight effect.
        int points =
            1
            + (
                given.FollowsSpict
                    ? problem.Grid.Steps
                    : (int)Math.Round((data.Years.Last + 2 - problem.Grid.Start) * problem.Grid.PerYear)
            );
        IEnumerable<Expr> seasons = Enumerable
            .Range(0, points)
            .CountBy(problem.Grid.InYear)
            .Select(same => same.Value * Seasons[same.Key]);
        LogMeanSeason = coefficients.Length == 1 ? 0 : Log(Sum([.. seasons]) / points);
        CovariateEffect = data.Covariate is null ? 0 : Declare("covariate_effect", 0);
        (DriftSd, Reversion) = given.Drifts
            ? (Exp(Declare("sigma_drift", 0.1)), Exp(Declare("drift_reversion", 0.01)))
            : (0, 0);
        (OutlierOdds, OutlierExcess) =
            given.Robust.Count > 0
                ? (Exp(Declare("outlier_odds", 1 / 19.0)), Exp(Declare("outlier_excess", 14)))
                : (0, 0);
        LogMultiplier = model.Parameter(0);
        FixedPsi = FixedValue(Psi);

        // A prior may be on a quantity that follows from the parameters.
        Array.ForEach([.. regimes.Zip(LogMsy)], regime => Believe(R + regime.First, Dynamics.LogR(regime.Second)));
        Believe(BmsyOverK, Dynamics.LogBmsy - logK);
        Believe("ln_m", logShape);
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

    private static IEnumerable<string[]> Sharing(string kind, IEnumerable<IEnumerable<string>> groups) =>
        groups.Select(group => group.Select(index => $"{kind}[{index}]").ToArray());

    private static Expr Shared(
        IReadOnlyList<IReadOnlyList<string>> groups,
        string index,
        Dictionary<string, Expr> made,
        Func<string, Expr> make
    ) =>
        groups.FirstOrDefault(group => group.Contains(index))?.FirstOrDefault(made.ContainsKey) is { } other
            ? made[other]
            : make(index);
}
