using System.Runtime.CompilerServices;
using Shoal.Advice;
using Shoal.AgeStructured.Dynamics;
using Shoal.AgeStructured.Results;
using Shoal.Numerics;
using Shoal.Numerics.Vectors;
using Shoal.Production.Results;
using static Shoal.Production.Setup.ModelChecks;
using static Shoal.Wording;

namespace Shoal.AgeStructured.Simulation;

/// <summary>Draws of an age-structured fit, each with its own future recruits. Biomass is SSB, and catch is the directed landings.</summary>
internal sealed class AgeFuture : IFuture
{
    private readonly FinalState[] _states;

    /// <summary>By year and draw, recruits over those of the curve.</summary>
    private readonly double[][] _multiples;

    public AgeFuture(AgeStructuredFit fit, ProjectionSettings settings, int count)
    {
        (AgeStructuredModel model, Maximum maximum) = (fit.Model, fit.Maximum);
        Check(model, settings);
        Require(
            maximum[QuantityNames.Fmsy] > 0,
            ["projection"],
            $"the stock cannot replace itself even with no directed fishing, so no policy can be judged."
        );
        var random = new RandomStream(RandomStream.SeedOf(model.Sampler.Seed, "future"));
        (FinalState State, Optimum Optimum)[] draws = [.. Draw(fit, count, random)];
        (_states, FirstYear) = (Array.ConvertAll(draws, draw => draw.State), model.LastYear + 1);
        YearEstimate[] catches = fit.Years.Over(QuantityNames.Catch);
        Stocks =
        [
            new(
                null,
                new Dictionary<string, double[]>
                {
                    [QuantityNames.K] = Array.ConvertAll(_states, state => state.Fishery.Curve.Ssb0),
                    [QuantityNames.Bmsy] = Array.ConvertAll(draws, draw => draw.Optimum.Ssb),
                    [QuantityNames.Fmsy] = Array.ConvertAll(draws, draw => draw.Optimum.F),
                    [QuantityNames.Msy] = Array.ConvertAll(draws, draw => draw.Optimum.Yield),
                    [QuantityNames.F01] = settings.Policies.Any(policy => policy.Kind == PolicyKind.F01Multiple)
                        ? Array.ConvertAll(_states, state => state.Fishery.F01())
                        : double.NaN.Repeated(count),
                    [FutureStock.RecentCatch] = catches.TakeLast(FutureStock.RecentYears).Average(year => year.Estimate).Repeated(count),
                    [FutureStock.LastCatch] = catches[^1].Estimate.Repeated(count),
                }
            ),
        ];

        double[] fitted = maximum.History.Deviations[..model.YearCount];
        FutureError kind = settings.ProcessError ?? (settings.Autocorrelation is null ? FutureError.Independent : FutureError.Autocorrelated);
        double squares = Columns.Dot(fitted, fitted),
            sd = kind == FutureError.Off
                ? 0
                : settings.ProcessSd ?? Math.Sqrt(squares > 0 ? squares / (fitted.Length - 1) : Penalty.Variance(model.Recruitment.Cvs[^1])),
            rho = kind != FutureError.Autocorrelated
                ? 0
                : settings.Autocorrelation ?? (squares > 0 ? Columns.Dot(fitted.AsSpan(1), fitted.AsSpan(..^1)) / squares : 0);
        double[] deviations = Array.ConvertAll(_states, state => Math.Log(state.Multiple));
        _multiples = Arrays.Tabulate(settings.Length + 1, year =>
        {
            var column = new double[count];
            new RandomStream(RandomStream.SeedOf(model.Sampler.Seed, "future recruits"), year).FillNormal(column);
            Columns.Combine(rho, deviations, sd * Math.Sqrt(1 - (rho * rho)), column, 0, deviations);
            Columns.Exp(deviations, 1, 0, column);
            return column;
        });
        Assumptions =
        [
            $"Biomass is spawning biomass, catch is the directed fleets' landings, and F is their fully selected F. Biology, selectivity{(model.Fleets.All(fleet => fleet.IsDirected) ? "" : " and the F of bycatch")} stay as in {Plain(model.LastYear)}.",
            $"The last numbers at age, selectivity and the stock-recruit curve are drawn from {(fit.Draws is null ? "the normal approximation to their logarithms at the maximum" : "the posterior")}.",
            sd == 0
                ? "Recruits follow the curve exactly."
                : $"Recruits vary about the curve, which is their median, with a log-sd of {Number(sd)}{(rho == 0 ? "" : $" and an autocorrelation of {Number(rho)}")}. So their mean is {Percent(Math.Exp(0.5 * sd * sd) - 1)} above the curve, from which MSY and Bmsy come.",
        ];
    }

    public int Count => _states.Length;

    public int FirstYear { get; }

    public IReadOnlyList<FutureStock> Stocks { get; }

    public IReadOnlyList<string> Assumptions { get; }

    /// <summary>Refuses settings that do not suit an age-structured model.</summary>
    public static void Check(AgeStructuredModel model, ProjectionSettings settings)
    {
        ProjectionChecks.Check(settings, model.LastYear, []);
        Require(settings.Covariates.Count == 0, ProjectionChecks.Key("covariates"), $"an age-structured model has no covariates.");
        Require(
            (long)settings.Draws * model.AgeCount <= 10_000_000,
            ProjectionChecks.Key("draws"),
            $"must be at most {10_000_000 / model.AgeCount} with so many ages."
        );
        Require(
            !settings.Policies.Any(policy => policy.Kind is PolicyKind.Escapement or PolicyKind.EscapementShare),
            ProjectionChecks.Key("rules"),
            $"an escapement rule takes catch straight from the biomass, which spawning biomass does not allow. Use a hockey stick."
        );
    }

    public IPath Begin() => new Path(this);

    /// <summary>A draw with an impossible steepness, or with no MSY, is made again.</summary>
    private static IEnumerable<(FinalState, Optimum)> Draw(AgeStructuredFit fit, int count, RandomStream random)
    {
        int[] outputs = [.. Enumerable.Range(fit.Maximum.Outputs.StateAt, FinalState.LengthOf(fit.Model))];
        Func<RandomStream, double[]>? normal = fit.Draws is null ? fit.Maximum.Drawing(outputs, unlogged: 1) : null;
        for (long tried = 0, made = 0; made < count; tried++)
        {
            Require(
                tried < 1000 + (200 * made),
                ["projection"],
                $"the data say too little about steepness or the stock's size to draw futures. Fix steepness, or give it a penalty."
            );
            int draw = normal is null ? (int)((tried * 0.6180339887498949 % 1) * fit.Draws!.Columns[0].Length) : 0;
            double[] row = normal?.Invoke(random) ?? Array.ConvertAll(outputs, output => fit.Draws!.Columns[output][draw]);
            if (
                row[0] is > 0.2 and <= 1
                && FinalState.Read(fit.Model, fit.Maximum.Problem.UnfishedSpr, row) is var state
                && state.Fishery.Optimum() is { F: > 0 } optimum
            )
            {
                made++;
                yield return (state, optimum);
            }
        }
    }

    private sealed class Path : IPath
    {
        private readonly AgeFuture _future;
        private readonly double[][] _numbers;
        private readonly double[] _spawners,
            _fishing,
            _z;

        /// <summary>The last F whose catch was asked for, with that catch, which spares solving for it again.</summary>
        private readonly (double F, double Catch)[] _asked;
        private int _year;

        public Path(AgeFuture future)
        {
            (_future, _numbers, _asked) = (
                future,
                Array.ConvertAll(future._states, state => state.Numbers.ToArray()),
                new (double, double)[future.Count]
            );
            (_spawners, _fishing, _z) = (
                Array.ConvertAll(future._states, state => state.Ssb),
                Array.ConvertAll(future._states, state => state.F),
                new double[_numbers[0].Length]
            );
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
                column[i] = _future._states[i].Fishery.Exploitable(_numbers[i]);
            }
        }

        [MethodImpl(Lanes.Hot)]
        public void Yield(int stock, ReadOnlySpan<double> fishing, Span<double> catches)
        {
            for (int i = 0; i < catches.Length; i++)
            {
                _asked[i] = (fishing[i], catches[i] = _future._states[i].Fishery.Landings(_numbers[i], fishing[i]).Landings);
            }
        }

        [MethodImpl(Lanes.Hot)]
        public void Advance(IReadOnlyList<Memory<double>> catches)
        {
            Span<double> taken = catches[0].Span;
            for (int i = 0; i < taken.Length; i++)
            {
                Fishery fishery = _future._states[i].Fishery;
                _fishing[i] =
                    taken[i] == _asked[i].Catch && _asked[i].F <= Fishery.MostF ? _asked[i].F : fishery.Taking(_numbers[i], taken[i], Fishery.MostF);
                taken[i] = _fishing[i] < Fishery.MostF ? taken[i] : fishery.Landings(_numbers[i], Fishery.MostF).Landings;
                (_spawners[i], _asked[i]) = (Spawners(i), default);
                Cohorts.Age(_numbers[i], _z);
            }

            _year++;
            Recruit();
        }

        public void Revise(Span<double> biomass, Span<double> fishing)
        {
            _spawners.CopyTo(biomass);
            _fishing.CopyTo(fishing);
        }

        /// <summary>At the draw's latest F, whose Z it leaves in <see cref="_z"/>.</summary>
        private double Spawners(int i)
        {
            _future._states[i].Fishery.Mortality(_fishing[i], 1, _z);
            return _future._states[i].Fishery.Spawners(_numbers[i], _z);
        }

        [MethodImpl(Lanes.Hot)]
        private void Recruit()
        {
            for (int i = 0; i < _numbers.Length; i++)
            {
                _numbers[i][0] = _future._states[i].Fishery.Curve.Recruits(_spawners[i]) * _future._multiples[_year][i];
            }
        }
    }
}
