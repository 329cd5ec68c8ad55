using System.Runtime.CompilerServices;
using Shoal.Advice;
using Shoal.AgeStructured.Dynamics;
using Shoal.Numerics.Vectors;

namespace Shoal.AgeStructured.Simulation;

/// <summary>The numbers at age of some draws, stepping forward under catches.</summary>
internal sealed class AgePath : IPath
{
    private readonly double[][] _multiples;
    private readonly double[][] _numbers;
    private readonly double[] _spawners;
    private readonly double[] _fishing;
    private readonly double[] _z;
    private readonly bool _followsCurve;

    /// <summary>The last F whose catch was asked for, with that catch, which spares solving for it again.</summary>
    private readonly (double F, double Catch)[] _asked;
    private FinalState[] _states;
    private int _year;

    /// <param name="states">Each draw after the data.</param>
    /// <param name="multiples">By year and draw, recruits over those of the curve.</param>
    /// <param name="followsCurve">False if those multiples are the recruits themselves.</param>
    public AgePath(FinalState[] states, double[][] multiples, bool followsCurve = true)
    {
        _followsCurve = followsCurve;
        _states = states;
        _multiples = multiples;
        _numbers = Array.ConvertAll(states, state => state.Numbers.ToArray());
        _asked = new (double, double)[states.Length];
        _spawners = Array.ConvertAll(states, state => state.Ssb);
        _fishing = Array.ConvertAll(states, state => state.F);
        _z = new double[_numbers[0].Length];
        Recruit();
    }

    /// <summary>
    /// The catch equation always leaves survivors, and F stops at <see cref="Fishery.MostF"/>. Partly selected fish can give more than the
    /// whole selected biomass, so any share of that is a mild F, which would shield the stock and hide risk.
    /// </summary>
    public double UsualMaxHarvestRate => double.PositiveInfinity;

    /// <summary>At the start of the year.</summary>
    public ReadOnlySpan<double> Numbers(int draw) => _numbers[draw];

    /// <summary>Goes on with the fisheries and curves of other states, from this year's recruits.</summary>
    public void Continue(FinalState[] states)
    {
        _states = states;
        Recruit();
    }

    /// <summary>Fish that spawn late in the year are taken to meet last year's F until then.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Biomass(int stock, Span<double> column)
    {
        for (int i = 0; i < column.Length; i++)
        {
            column[i] = Spawners(i);
        }
    }

    public void Exploitable(int stock, Span<double> column)
    {
        for (int i = 0; i < column.Length; i++)
        {
            column[i] = _states[i].Fishery.Exploitable(_numbers[i]);
        }
    }

    [MethodImpl(Lanes.Hot)]
    public void Yield(int stock, ReadOnlySpan<double> fishing, Span<double> catches)
    {
        for (int i = 0; i < catches.Length; i++)
        {
            double landings = _states[i].Fishery.Landings(_numbers[i], fishing[i]).Landings;
            _asked[i] = (fishing[i], landings);
            catches[i] = landings;
        }
    }

    [MethodImpl(Lanes.Hot)]
    public void Advance(IReadOnlyList<Memory<double>> catches)
    {
        Span<double> taken = catches[0].Span;
        for (int i = 0; i < taken.Length; i++)
        {
            Fishery fishery = _states[i].Fishery;
            _fishing[i] =
                taken[i] == _asked[i].Catch && _asked[i].F <= Fishery.MostF
                    ? _asked[i].F
                    : fishery.Taking(_numbers[i], taken[i], Fishery.MostF);
            taken[i] = _fishing[i] < Fishery.MostF ? taken[i] : fishery.Landings(_numbers[i], Fishery.MostF).Landings;
            _spawners[i] = Spawners(i);
            _asked[i] = default;
            Cohorts.Age(_numbers[i], _z);
        }

        _year++;
        Recruit();
    }

    /// <summary>
    /// The catch that leaves the escapement as next year's spawning biomass, were the same F to go on until those fish spawn. Only the fish that
    /// are alive now count, since next year's recruits are not known. Fish that spawn after fishing has begun must be left this year too.
    /// </summary>
    public void Surplus(
        int stock,
        ReadOnlySpan<double> escapement,
        ReadOnlySpan<double> total,
        double maxRate,
        Span<double> catches
    )
    {
        var survivors = new double[_z.Length];
        for (int i = 0; i < catches.Length; i++)
        {
            (Fishery fishery, double[] numbers, double kept) = (_states[i].Fishery, _numbers[i], escapement[i]);
            double fishing = Numerics.Special.RootOfFalling(f => Left(fishery, numbers, f) - kept, 0, Fishery.MostF);
            catches[i] = Math.Min(
                fishery.Landings(numbers, fishing).Landings,
                maxRate < 1 ? maxRate * fishery.Exploitable(numbers) : double.MaxValue
            );
        }

        double Left(Fishery fishery, double[] numbers, double f)
        {
            numbers.CopyTo(survivors, 0);
            fishery.Mortality(f, 1, _z);
            double thisYear = fishery.SpawnsAtOnce ? double.MaxValue : fishery.Spawners(numbers, _z);
            Cohorts.Age(survivors, _z);
            return Math.Min(thisYear, fishery.Spawners(survivors, _z));
        }
    }

    public void Revise(Span<double> biomass, Span<double> fishing)
    {
        _spawners.CopyTo(biomass);
        _fishing.CopyTo(fishing);
    }

    /// <summary>At the draw's latest F, whose Z it leaves in <see cref="_z"/>.</summary>
    private double Spawners(int i)
    {
        _states[i].Fishery.Mortality(_fishing[i], 1, _z);
        return _states[i].Fishery.Spawners(_numbers[i], _z);
    }

    [MethodImpl(Lanes.Hot)]
    private void Recruit()
    {
        for (int i = 0; i < _numbers.Length; i++)
        {
            // Recruitment: N[0] = R(last year's SSB)·(this year's random multiple).
            _numbers[i][0] =
                (_followsCurve ? _states[i].Fishery.Curve.Recruits(_spawners[i]) : 1) * _multiples[_year][i];
        }
    }
}
