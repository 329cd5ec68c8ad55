using Shoal.Data;
using Shoal.Families.Latent;
using Shoal.Numerics.Derivatives;
using Shoal.Numerics.Laplace;
using static Shoal.Numerics.Derivatives.Expr;
using static Shoal.Quantities.QuantityNames;

namespace Shoal.Continuous;

/// <summary>The quantities that a fit reports, as formulas. Its peels and refits share them.</summary>
/// <param name="problem">The model.</param>
/// <param name="isStochastic">The kind of reference point.</param>
internal sealed class Outputs(ContinuousProblem problem, bool isStochastic)
{
    private readonly StockEquations _stock = problem.Stock;
    private readonly Dynamics _dynamics = problem.Parameters.Dynamics;
    private readonly ReferencePoints _points = problem.Model.Common.Points;
    private readonly Dictionary<int, (Targets Msy, Targets Chosen)> _byRegime = [];

    public bool IsStochastic => isStochastic;

    public bool HasSeasons { get; } =
        problem.Model.Seasons > 1
        || problem.Open.Any(share => share < 1) && problem.Data.Catch.Values.Any(one => one.Length < 0.9);

    /// <summary>Whether Fmsy changes within a regime.</summary>
    public bool Varies => problem.Model.Drifts || problem.Data.Covariate is not null;

    public ReportedSet Scalars => field ??= new(AllScalars().DistinctBy(one => one.Name));

    /// <summary>The stock at the start of each year, with that year's catch.</summary>
    public ReportedSet Yearly =>
        field ??= new(ByYear(Years, year => [.. At(problem.Grid.Nearest(year)), .. CatchOf(year)]));

    /// <summary>The same with the seasons of F averaged out, which is how runs are compared.</summary>
    public ReportedSet Levels => field ??= WithoutSeasons(Yearly);

    /// <summary>The means over each year that SPiCT compares between peels.</summary>
    public ReportedSet Means =>
        field ??= new(
            ByYear(Years.Append(problem.Model.Years.Last + 1), year =>
                from same in problem
                    .Grid.Over(year, year + 1, isWhole: true)
                    .SelectMany(step => At(step.Point).Take(4))
                    .GroupBy(one => one.Name, one => Exp(one.Log))
                select (same.Key, Log(Sum([.. same]) / same.Count()))
            )
        );

    private Formulas Shares =>
        field ??= new(
            Enumerable
                .Range(0, Varies ? problem.Grid.Steps + 1 : 0)
                .Select(_stock.LogMsy)
                .Concat(problem.Parameters.LogMsy)
                .SelectMany(_dynamics.StochasticShares)
        );

    private IEnumerable<int> Years =>
        Enumerable.Range(problem.Model.Years.First, problem.Model.Years.Last - problem.Model.Years.First + 1);

    /// <summary>The deterministic reference points, if the stochastic ones are not all above zero at a fit.</summary>
    public Outputs Suiting(LaplaceFit fit) =>
        isStochastic && Shares.Values(fit.Best.Position, fit.Errors.State).Any(share => share <= Dynamics.LeastShare)
            ? new(problem, false)
            : this;

    /// <summary>The stock at some points of the grid.</summary>
    public ReportedSet Along(IEnumerable<int> points) =>
        new(
            from point in points
            from one in At(point)
            select new Reported(one.Name, one.Log, TimedValue.YearOf(problem.Grid[point]))
            {
                Time = problem.Grid[point],
            }
        );

    public ReportedSet WithoutSeasons(ReportedSet set) =>
        !HasSeasons
            ? set
            : new(
                from one in set.Items
                where !IsFishing(one.Name)
                select one with
                {
                    Name = one.Name.Replace(Deseasoned, "", StringComparison.Ordinal),
                }
            );

    public Targets Msy(int point) => TargetsAt(point).Msy;

    /// <summary>Those that the user chose.</summary>
    public Targets Target(int point) => TargetsAt(point).Chosen;

    private static IEnumerable<Reported> ByYear(
        IEnumerable<int> years,
        Func<int, IEnumerable<(string Name, Expr Log)>> of
    ) =>
        years
            .SelectMany(of, (year, one) => new Reported(one.Name, one.Log, year))
            .GroupBy(one => one.Name)
            .SelectMany(same => same);

    private (Targets Msy, Targets Chosen) TargetsAt(int point)
    {
        lock (_byRegime)
        {
            return _byRegime.GetOrMake(Varies ? point : problem.RegimeAt(point), _ => (
                    OfMsy(point),
                    _points.Basis switch
                    {
                        TargetBasis.Msy => OfMsy(point),
                        TargetBasis.F01 => _dynamics.AtF01(_stock.LogMsy(point)),
                        TargetBasis.Depletion => _dynamics.AtDepletion(_points.Depletion!.Value, _stock.LogMsy(point)),
                        _ => new(
                            Math.Log(_points.GivenB!.Value),
                            Math.Log(_points.GivenF!.Value),
                            Math.Log(_points.GivenB.Value * _points.GivenF.Value)
                        ),
                    }
                ));
        }
    }

    /// <summary>Where SPiCT falls back on the deterministic kind, its F/Fmsy does not.</summary>
    private Targets OfMsy(int point) =>
        _stock.Msy(point, isStochastic) with
        {
            F = _stock.Msy(point, isStochastic || problem.WantsStochasticMsy != problem.Model.HasStochasticMsy).F,
        };

    private (string Name, Expr Log)[] CatchOf(int year) =>
        Log(Sum(_stock.CatchesOver(year, year + 1))) is var taken
            ? [(Catch, taken), (CatchOverMsy, taken - Msy(problem.Grid.Nearest(year)).Yield)]
            : [];

    private IEnumerable<(string Name, Expr Log)> At(int point)
    {
        (Expr logB, Expr logF) = (_stock.LogB[point], _stock.LogWalk(point) + Log(_stock.Seasonal(point)));
        (Targets msy, Targets chosen) = TargetsAt(point);
        (string Name, Expr Log)[] fishing =
        [
            (F, 0),
            (FOverFmsy, msy.F),
            .. _points.IsMsy ? [] : new[] { (FOverTarget, chosen.F) },
        ];
        return
        [
            (B, logB),
            (BOverBmsy, logB - msy.B),
            .. fishing.Select(one => (one.Name, logF - one.Log)),
            (BOverK, logB - _dynamics.LogK),
            .. _points.IsMsy ? [] : new[] { (BOverTarget, logB - chosen.B) },
            .. HasSeasons ? fishing.Select(one => (one.Name + Deseasoned, _stock.LogLevel(point) - one.Log)) : [],
            .. Varies || problem.RegimeCount > 1
                ? [(Fmsy, msy.F), (QuantityNames.Msy, msy.Yield)]
                : Array.Empty<(string, Expr)>(),
        ];
    }

    private IEnumerable<Reported> AllScalars()
    {
        int last = problem.Last;
        Expr[] byRegime = problem.Parameters.LogMsy;
        Expr logMsy = byRegime[problem.RegimeAt(last)];
        (Targets msy, Targets chosen) = TargetsAt(last);
        (Expr logB, Expr logF) = (_stock.LogB[last], _stock.LogLevel(last));
        (string Name, Expr Log)[] all =
        [
            (LastBOverBmsy, logB - msy.B),
            (LastFOverFmsy, logF - msy.F),
            (LastBOverK, logB - _dynamics.LogK),
            ("B_last", logB),
            ("F_last", logF),
            .. Points(logMsy, ""),
            (F01, _dynamics.AtF01(logMsy).F),
            .. _points.IsMsy
                ? Array.Empty<(string, Expr)>()
                :
                [
                    (Btarget, chosen.B),
                    (Ftarget, chosen.F),
                    (LastBOverTarget, logB - chosen.B),
                    (LastFOverTarget, logF - chosen.F),
                ],
            .. byRegime.Length == 1 ? [] : byRegime.SelectMany((own, g) => Points(own, $"[{Plain(g + 1)}]")),
            (BmsyOverK, _dynamics.LogBmsy - _dynamics.LogK),
            (Psi, _stock.LogB[problem.Model.SpinUpSteps] - _dynamics.LogK),
            .. problem.Parameters.All.Where(one => !one.IsSigned).Select(one => (one.Name, one.Value)),
            ("sigma_catch", Log(problem.Parameters.Sd[TimedData.CatchName])),
            .. problem.Data.Indices.SelectMany(index =>
                new[]
                {
                    (Q(index.Name), problem.Parameters.LogQ[index.Name]),
                    ($"{ModelParameters.Sigma}[{index.Name}]", Log(problem.Parameters.Sd[index.Name])),
                }
            ),
        ];
        return all.Select(one => new Reported(one.Name, one.Log))
            .Concat(problem.Parameters.All.Where(one => one.IsSigned));

        IEnumerable<(string, Expr)> Points(Expr own, string regime) =>
            (
                from kind in isStochastic ? [("", true), ("_deterministic", false)] : new[] { ("", false) }
                let points = _dynamics.Msy(own, kind.Item2)
                from one in new[] { (QuantityNames.Msy, points.Yield), (Bmsy, points.B), (Fmsy, points.F) }
                select (one.Item1 + kind.Item1 + regime, one.Item2)
            ).Append((R + regime, _dynamics.LogR(own)));
    }
}
