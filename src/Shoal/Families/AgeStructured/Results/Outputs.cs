using System.Runtime.CompilerServices;
using Shoal.AgeStructured.Dynamics;
using Shoal.Numerics.Vectors;
using static Shoal.AgeStructured.AgeNames;
using static Shoal.Quantities.QuantityNames;

namespace Shoal.AgeStructured.Results;

/// <summary>Lays out all that is derived from a history as one row of numbers, for the delta method, the sampler and the truth alike.</summary>
internal sealed class Outputs
{
    /// <summary>The quantities that every fit has. They come first, and the sampler is judged on them.</summary>
    public static readonly string[] Core =
    [
        LastBOverBmsy,
        LastFOverFmsy,
        LastBOverK,
        LastSsb,
        LastF,
        CurrentF,
        Msy,
        Bmsy,
        Fmsy,
        R0,
        Ssb0,
        Steepness,
        BmsyOverK,
        M,
    ];

    /// <summary>The yearly ones likewise.</summary>
    public static readonly string[] CoreYearly = [Ssb, FReport, Recruits, BOverBmsy, FOverFmsy];

    public static readonly string[] Points = [Fmsy, F01, Fmax, F30, F40];

    private readonly AgeStructuredModel _model;
    private readonly bool _isFull;

    /// <summary>Where the quantities of any targets other than MSY's begin.</summary>
    private readonly int _targetsAt;

    private (Fishery Fishery, MsyPoint Optimum, double[] Others)? _first;
    private (double[][] Curves, double[][] Multipliers, double[] Values)? _firstFishing;

    /// <param name="model">The model.</param>
    /// <param name="isFull">False for only the core.</param>
    public Outputs(AgeStructuredModel model, bool isFull)
    {
        _model = model;
        _isFull = isFull;
        Quantities = !isFull
            ? Core
            :
            [
                .. Core,
                .. Points[1..],
                .. Points.Select(Reported),
                "alpha",
                "beta",
                "unfished_spr",
                .. model.Indices.Select(index => Q(index.Name)),
            ];
        bool hasTargets = !model.Common.Points.IsMsy;
        _targetsAt = Quantities.Length;
        Quantities = hasTargets ? [.. Quantities, .. TargetNames.OfOthers.Scalars, Reported(Ftarget)] : Quantities;
        Yearly =
        [
            .. CoreYearly
                .Concat(isFull ? [BOverK, January, AgeNames.Deviation] : [])
                .Select(name => (name, (string?)null)),
            .. isFull ? model.Fleets.Select(fleet => (Multiplier, (string?)fleet.Name)) : [],
            .. isFull ? model.Indices.Select(index => (Catchability, (string?)index.Name)) : [],
            .. hasTargets ? TargetNames.OfOthers.Ratios.Select(name => (name, (string?)null)) : [],
        ];
        CurvesAt = YearlyAt(Yearly.Length);
        StateAt = CurvesAt + (isFull ? model.Curves.Length * model.AgeCount : 0);
        Count = StateAt + (isFull ? FinalState.LengthOf(model) : 0);
    }

    public string[] Quantities { get; }

    /// <summary>Each has a number for every year.</summary>
    public (string Name, string? Series)[] Yearly { get; }

    /// <summary>Where each curve's selectivity at age begins.</summary>
    public int CurvesAt { get; }

    /// <summary>Where the <see cref="FinalState"/> begins.</summary>
    public int StateAt { get; }

    public int Count { get; }

    public int YearlyAt(int row) => Quantities.Length + (row * _model.YearCount);

    /// <summary>Where one of the stock's own yearly quantities begins.</summary>
    public int YearlyAt(string name) => YearlyAt(Array.IndexOf(Yearly, (name, null)));

    public int SelectivityAt(int curve, int age) => CurvesAt + (curve * _model.AgeCount) + age;

    /// <summary>A value for each of the <see cref="Quantities"/>, by name. The function is given the quantity's place in a row.</summary>
    public OrderedDictionary<string, T> Named<T>(Func<int, T> value) =>
        new(Quantities.Select((name, i) => KeyValuePair.Create(name, value(i))));

    [MethodImpl(Lanes.Hot)]
    public void Fill(History history, Span<double> row)
    {
        // Most steps of a Hessian leave the last year's fishing, and so the reference points, as they were.
        var fishery = Fishery.Of(history);
        (_, MsyPoint optimum, double[] others) =
            _first is { } first && first.Fishery.IsSameAs(fishery) ? first : Solve(fishery);
        _first ??= (fishery, optimum, others);
        StockRecruit curve = history.Curve;
        int years = _model.YearCount;
        double[] directed = Directed(history);
        for (int y = 0, at = Quantities.Length; y < years; y++, at++)
        {
            row[at] = history.Spawners[y];
            row[at + years] = history.ReportedF(y);
            row[at + (2 * years)] = history.Recruits(y);
            (row[at + (3 * years)], row[at + (4 * years)]) = (
                history.Spawners[y] / optimum.Ssb,
                directed[y] / optimum.F
            );
            if (_isFull)
            {
                row[at + (5 * years)] = history.Spawners[y] / curve.Ssb0;
                row[at + (6 * years)] = history.Biomass(y);
                row[at + (7 * years)] = history.Deviations[y];
            }
        }

        double ssb = history.Spawners[years - 1];
        double f = directed[years - 1];
        double share = optimum.Ssb / curve.Ssb0;
        ReadOnlySpan<double> core =
        [
            ssb / optimum.Ssb,
            f / optimum.F,
            ssb / curve.Ssb0,
            ssb,
            history.ReportedF(years - 1),
            f,
            optimum.Yield,
            optimum.Ssb,
            optimum.F,
            curve.R0,
            curve.Ssb0,
            curve.Steepness,
            share,
            share is > 0 and < 1 ? CurveShape.ShapeOf(Math.Log(share)) : double.NaN,
        ];
        core.CopyTo(row);
        if (_isFull)
        {
            FillRest(history, fishery, others, row);
        }

        if (_targetsAt < Quantities.Length)
        {
            FillTargets(history, fishery, directed, row);
        }
    }

    private void FillTargets(History history, Fishery fishery, double[] directed, Span<double> row)
    {
        double recruits = AgeEquilibrium.MeanRecruitsOf(history);
        (double ssb, double f) = _model.Common.Points.Of(new AgeEquilibrium(fishery, recruits));
        int last = _model.YearCount - 1;
        ReadOnlySpan<double> scalars = [history.Spawners[last] / ssb, directed[last] / f, ssb, f, fishery.Reported(f)];
        scalars.CopyTo(row[_targetsAt..]);
        for (int y = 0, at = YearlyAt(Yearly.Length - 2); y <= last; y++)
        {
            row[at + y] = history.Spawners[y] / ssb;
            row[at + _model.YearCount + y] = directed[y] / f;
        }
    }

    /// <summary>Each year's directed F. It is worked out again only where the fishing differs from that of the first history.</summary>
    [MethodImpl(Lanes.Hot)]
    private double[] Directed(History history)
    {
        (double[][] curves, double[][] multipliers, double[] known) = _firstFishing ??= (
            Copy(history.Curves),
            Copy(history.Multipliers),
            Arrays.Tabulate(_model.YearCount, history.DirectedF)
        );
        double[] values = [.. known];
        bool sameCurves = curves.SameAs(history.Curves);
        for (int y = 0; y < values.Length; y++)
        {
            bool same = sameCurves;
            for (int f = 0; f < multipliers.Length; f++)
            {
                same &= multipliers[f][y] == history.Multipliers[f][y];
            }

            values[y] = same ? values[y] : history.DirectedF(y);
        }

        return values;

        static double[][] Copy(double[][] table) => Array.ConvertAll(table, row => row.ToArray());
    }

    private (Fishery, MsyPoint, double[]) Solve(Fishery fishery)
    {
        MsyPoint optimum = fishery.Msy();
        double[] points = _isFull
            ? [optimum.F, fishery.F01(), fishery.Fmax(), fishery.AtSpr(0.3), fishery.AtSpr(0.4)]
            : [];
        return (fishery, optimum, [.. points.Skip(1), .. points.Select(fishery.Reported)]);
    }

    private void FillRest(History history, Fishery fishery, double[] others, Span<double> row)
    {
        double[] rest =
        [
            .. others,
            history.Curve.Alpha,
            history.Curve.Beta,
            history.Curve.UnfishedSpr,
            .. history.Catchabilities.Select(q => q[0]),
        ];
        rest.CopyTo(row[Core.Length..]);
        int at = YearlyAt(CoreYearly.Length + 3);
        foreach (double[] series in history.Multipliers.Concat(history.Catchabilities))
        {
            series.AsSpan(0, _model.YearCount).CopyTo(row[at..]);
            at += _model.YearCount;
        }

        at = CurvesAt;
        foreach (double[] curve in history.Curves)
        {
            curve.CopyTo(row[at..]);
            at += curve.Length;
        }

        FinalState.Of(history, fishery).Write(row[at..]);
    }
}
