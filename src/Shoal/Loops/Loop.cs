using Shoal.Advice;
using Shoal.Data;
using Shoal.Numerics;

namespace Shoal.Loops;

/// <summary>
/// One procedure on one replicate of a truth. Each year the procedure may set a catch, the fishery tries to take it, and the stock
/// steps forward and is observed. Every random number is fixed by the seed, the replicate and the year.
/// </summary>
internal sealed class Loop
{
    private readonly ITruth _truth;
    private readonly Procedure _procedure;
    private readonly RunOptions _options;
    private readonly ProjectionSettings _conditions;
    private readonly IWorld _world;
    private readonly long _seed;
    private readonly int _firstYear;
    private readonly int _startYear;

    /// <summary>The catch that was set for each year so far, from the first of the data.</summary>
    private readonly List<double> _catchesSet;
    private readonly List<DecisionRecord> _decisions = [];

    private Loop(ITruth truth, Procedure procedure, int replicate, RunOptions options)
    {
        _truth = truth;
        _procedure = procedure;
        _options = options;
        _conditions = truth.Settings.Conditions;
        _seed = SeedOf(truth.Settings.Seed, replicate);
        _world = truth.Begin(replicate, _seed);
        _firstYear = _world.PastCatches.LastYear + 1;
        _catchesSet = [.. _world.PastCatches.ObservedValues];
        _startYear = _firstYear + _conditions.Interim;
    }

    public static long SeedOf(long seed, int replicate) =>
        RandomStream.SeedOf(seed, $"loop {Wording.Plain(replicate)}");

    public static LoopRecord Run(ITruth truth, Procedure procedure, int replicate, RunOptions options) =>
        new Loop(truth, procedure, replicate, options).Run();

    private LoopRecord Run()
    {
        Robustness changes = _truth.Settings.Robustness;
        int years = _conditions.Years;
        int count = _world.Stocks.Count;
        var distortion = new Distortion(changes, _firstYear);
        Trial now = CurrentTrial();
        double[] shares = now.Shares;
        double recent = _catchesSet.TakeLast(FutureStock.RecentYears).Average();

        var record = LoopRecord.Empty(_startYear, years, _world.Stocks.Select(stock => stock.Name).OfType<string>());
        StockRecord[] stocks = record.Stocks;
        var cap = new HarvestCap(_world.Path, _conditions.MaxHarvestRate, count: 1);
        Policy? policy = null;
        var effort = new EffortControl(_world, _procedure, distortion);
        bool hasTargets = now.Whole.Columns.ContainsKey(QuantityNames.Btarget);
        record = hasTargets
            ? record with
            {
                BOverTarget = new double[years + 1],
                FOverTarget = new double[years],
            }
            : record;
        for (int year = _firstYear, t = -_conditions.Interim; t < years; year++, t++)
        {
            _options.Cancellation.ThrowIfCancellationRequested();
            if (year == distortion.From && changes.Productivity != 1)
            {
                _world.Shift(changes.Productivity);
                now = CurrentTrial();
            }

            double limit =
                t >= 0 ? _catchesSet[^1] : _conditions.InterimCatches.Skip(year - _firstYear).FirstOrDefault(recent);
            if (t >= 0 && _procedure.DecidesIn(year, _startYear))
            {
                Recommendation advice = Decide(
                    year,
                    now.Future,
                    stocks.Zip(shares).ToDictionary(pair => pair.First.Name, pair => pair.Second)
                );
                limit = effort.Set(_procedure.Settle(advice, limit), year - 1 - _procedure.Lag);
                policy = advice.Policy;
                if (
                    advice.Shares is { } own
                    && stocks.Length == own.Count
                    && stocks.All(stock => own.ContainsKey(stock.Name))
                )
                {
                    shares = Array.ConvertAll(stocks, stock => own[stock.Name]);
                }
            }

            _catchesSet.Add(limit);

            // Attempted catch = limit × share × implementation error / the share of catch that is reported.
            double[] each = Biomasses();
            double[] wanted =
            [
                .. shares.Select(
                    (share, s) =>
                        t < 0
                            ? limit * share / distortion.Reported(year)
                            : effort.Attempted(
                                year,
                                s,
                                limit * share * ImplementationError(year, s) / distortion.Reported(year),
                                ImplementationError(year, s)
                            )
                ),
            ];
            double[][] taken = Array.ConvertAll(wanted, amount => new[] { amount });
            for (int s = 0; s < taken.Length; s++)
            {
                cap.Apply(s, policy, step: 0, taken[s]);
            }

            _world.Advance(year, taken);
            if (t < 0)
            {
                continue;
            }

            double total = taken.Sum(column => column[0]);
            double[] biomass = [each.Sum()];
            double[] fishing = [total / biomass[0]];
            _world.Path.Revise(biomass, fishing);
            record.Biomass[t] = biomass[0];
            record.BOverBmsy[t] = biomass[0] / ReferencePoint(QuantityNames.Bmsy);
            record.FOverFmsy[t] = fishing[0] / ReferencePoint(QuantityNames.Fmsy);
            record.BOverTarget?[t] = biomass[0] / ReferencePoint(QuantityNames.Btarget);
            record.FOverTarget?[t] = fishing[0] / ReferencePoint(QuantityNames.Ftarget);
            effort.Record(year, total * distortion.Reported(year));
            record.Catch[t] = total;
            record.CatchSet[t] = limit;
            record.Shortfall[t] = wanted.Sum() - total;
            record.Msy[t] = ReferencePoint(QuantityNames.Msy);
            foreach ((int s, StockRecord stock) in stocks.Index())
            {
                stock.BOverBmsy[t] =
                    each[s]
                    / _world.Stocks[s][hasTargets ? QuantityNames.Btarget : QuantityNames.Isolated(QuantityNames.Bmsy)][
                        0
                    ];
                stock.Catch[t] = taken[s][0];
            }
        }

        record.Biomass[years] = Biomasses().Sum();
        record.BOverBmsy[years] = record.Biomass[years] / ReferencePoint(QuantityNames.Bmsy);
        record.BOverTarget?[years] = record.Biomass[years] / ReferencePoint(QuantityNames.Btarget);
        return record with { Decisions = [.. _decisions], Revision = LoopRecord.CurrentRevision };

        double ReferencePoint(string name) => now.Whole[name][0];

        double[] Biomasses() => Arrays.Tabulate(count, _world.Path.OnlyBiomass);
    }

    /// <summary>The reference points of the whole and the allocation, as a projection has them.</summary>
    private Trial CurrentTrial() =>
        new(new FrozenWorld(_world, _firstYear), new() { Allocation = _conditions.Allocation }, _seed);

    private Recommendation Decide(int year, IFuture present, Dictionary<string, double> shares)
    {
        int lastData = year - 1 - _procedure.Lag;
        Recommendation advice = Ask(
            new(() => _world.Until(lastData))
            {
                Year = year,
                Seed = RandomStream.SeedOf(_seed, $"decision {Wording.Plain(year)}"),
                LastDataYear = lastData,
                StartYear = _startYear,
                CatchesSet = new Series("set", _world.PastCatches.FirstYear, _catchesSet),
                Shares = shares,
                Truth = _truth,
                Present = present,
                Options = _options,
            }
        );
        _decisions.Add(
            new(year, advice.Catch, advice.Status, advice.Ess, advice.Failure)
            {
                ChineseFailure = advice.Reason?.In(Language.Chinese),
            }
        );
        return advice;
    }

    /// <summary>A fault in a library user's procedure fails the run, and is not put down to Shoal.</summary>
    private Recommendation Ask(Situation situation)
    {
        try
        {
            return _procedure.Method.Recommend(situation);
        }
        catch (Exception error)
            when (error is not OperationCanceledException
                && _procedure.Method.GetType().Assembly != typeof(Loop).Assembly
            )
        {
            throw new InputException(
                Say($"In {Wording.Plain(situation.Year)} the procedure threw {error.GetType().Name}: {error.Message}")
            );
        }
    }

    /// <summary>The catch that is attempted over the one that is set. It is exp(sd·z - sd²/2) for a standard normal z, so its mean is 1.</summary>
    private double ImplementationError(int year, int stock)
    {
        double sd = _conditions.ImplementationSd;
        return Math.Exp(
            (sd * new RandomStream(RandomStream.SeedOf(_seed, "implementation"), year, stock).Normal())
                - (0.5 * sd * sd)
        );
    }

    /// <summary>A world as a future of one draw, to which a rule can be applied without moving it.</summary>
    private sealed class FrozenWorld(IWorld world, int firstYear) : IFuture, IPath
    {
        public int Count => 1;

        public int FirstYear => firstYear;

        public IReadOnlyList<FutureStock> Stocks => world.Stocks;

        public IReadOnlyList<Message> Assumptions => [];

        public double UsualMaxHarvestRate => world.Path.UsualMaxHarvestRate;

        public IPath Begin() => this;

        public void Biomass(int stock, Span<double> column) => world.Path.Biomass(stock, column);

        public void Exploitable(int stock, Span<double> column) => world.Path.Exploitable(stock, column);

        public void Yield(int stock, ReadOnlySpan<double> fishing, Span<double> catches) =>
            world.Path.Yield(stock, fishing, catches);

        public void Surplus(
            int stock,
            ReadOnlySpan<double> escapement,
            ReadOnlySpan<double> total,
            double maxRate,
            Span<double> catches
        ) => world.Path.Surplus(stock, escapement, total, maxRate, catches);

        public void Advance(IReadOnlyList<Memory<double>> catches) { }
    }
}
