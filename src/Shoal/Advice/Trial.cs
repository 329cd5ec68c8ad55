using Shoal.Numerics;
using Shoal.Numerics.Statistics;
using Shoal.Numerics.Vectors;
using static Shoal.Quantities.QuantityNames;

namespace Shoal.Advice;

/// <summary>One stock, or the total, in one year of a trial. Its columns are overwritten in the next.</summary>
/// <param name="Stock">Its name and reference points.</param>
/// <param name="Biomass">At the start of the year.</param>
/// <param name="Wanted">The catch that the fishery tries to take.</param>
/// <param name="Taken">The catch that the stock gives.</param>
/// <param name="Start">The biomass when the policy began; until then, the same as the biomass.</param>
internal sealed record Subject(FutureStock Stock, double[] Biomass, double[] Wanted, double[] Taken, double[] Start)
{
    /// <summary>The F that the catch amounts to.</summary>
    public double[] Fishing { get; } = new double[Biomass.Length];

    /// <summary>The catch that the policy set for its first year, before any implementation error.</summary>
    public double[] FirstSet { get; } = new double[Biomass.Length];

    /// <summary>Biomass, F or catch, or a ratio of one of them to a reference point.</summary>
    public double[] Column(string quantity) =>
        RatioOf(quantity) is var (of, per) ? [.. Column(of).Zip(Stock[per], StatusRatios.Ratio)]
        : quantity == B ? Biomass
        : quantity == F ? Fishing
        : Taken;
}

/// <summary>What all the policies of a projection share, and the running of any one of them.</summary>
internal sealed class Trial
{
    private readonly ProjectionSettings _settings;

    /// <summary>By year of the policy and by stock, the catch that is attempted over the one that is set.</summary>
    private readonly double[][][] _implementationErrors;

    public Trial(IFuture future, ProjectionSettings settings, long seed)
    {
        Future = future;
        _settings = settings;
        Whole = future.Stocks[0].Name is null ? future.Stocks[0] : Total(future.Stocks);
        double[] recent = [.. future.Stocks.Select(stock => Ordering.Median(stock[FutureStock.RecentCatch]))];
        double[] msy = [.. future.Stocks.Select(stock => Columns.Mean(stock[Msy]))];
        RecentCatch = recent.Sum();
        Shares =
        [
            .. future.Stocks.Select(
                (stock, s) =>
                    settings.Allocation.Count > 0 ? settings.Allocation.GetValueOrDefault(stock.Name!)
                    : RecentCatch > 0 ? recent[s] / RecentCatch
                    : msy[s] / msy.Sum()
            ),
        ];
        CatchBefore =
            settings.Interim > 0
                ? InterimCatch(settings.Interim - 1)
                : future.Stocks.Sum(stock => Ordering.Median(stock[FutureStock.LastCatch]));
        double sd = settings.ImplementationSd;
        _implementationErrors = Arrays.Tabulate(sd > 0 ? settings.Years + 1 : 0, step =>
            Arrays.Tabulate(future.Stocks.Count, s => ImplementationError(step, s))
        );

        double[] ImplementationError(int step, int stock)
        {
            // exp(sd·z - sd²/2) for a standard normal z, whose mean is 1.
            var column = new double[future.Count];
            new RandomStream(RandomStream.SeedOf(seed, "implementation"), step, stock).FillNormal(column);
            Columns.Exp(column, sd, -0.5 * sd * sd, column);
            return column;
        }
    }

    public IFuture Future { get; }

    /// <summary>The only stock, or the sum of all.</summary>
    public FutureStock Whole { get; }

    public int StartYear => Future.FirstYear + _settings.Interim;

    public int FinalYear => StartYear + _settings.Years;

    public double RecentCatch { get; }

    /// <summary>The total catch of the year that the settings name, if a policy multiplies it.</summary>
    public double StatedCatch => Future.Stocks.Sum(stock => Ordering.Median(stock[FutureStock.StatedCatch]));

    public ReferencePoints Points => _settings.Points;

    /// <summary>The total catch of the year before the policy.</summary>
    public double CatchBefore { get; }

    /// <summary>Each stock's share of a total catch.</summary>
    public double[] Shares { get; }

    public static double[] Sum(IReadOnlyList<double[]> columns, double[]? sum = null) =>
        Columns.Mix(columns, _ => 1, sum);

    public double InterimCatch(int t) => t < _settings.InterimCatches.Count ? _settings.InterimCatches[t] : RecentCatch;

    /// <summary>Each year in turn: the whole, and then any connected stocks.</summary>
    public IEnumerable<(int Year, Subject[] Subjects)> Run(Policy policy)
    {
        Subject[] stocks = [.. Future.Stocks.Select(Blank)];
        Subject[] subjects = Whole.Name is null ? stocks : [Blank(Whole), .. stocks];
        double[][] biomass = [.. stocks.Select(stock => stock.Biomass)];
        double[][] wanted = [.. stocks.Select(stock => stock.Wanted)];
        double[][] taken = [.. stocks.Select(stock => stock.Taken)];
        Memory<double>[] given = [.. taken.Select(column => column.AsMemory())];
        IPath path = Future.Begin();
        var setter = new CatchSetter(policy, this);
        Subject whole = subjects[0];
        var cap = new HarvestCap(path, _settings.MaxHarvestRate, Future.Count);
        for (int t = 0, step = -_settings.Interim; t < _settings.Length; t++, step++)
        {
            for (int s = 0; s < stocks.Length; s++)
            {
                path.Biomass(s, biomass[s]);
            }

            SumUp(biomass, whole.Biomass);
            if (step >= 0)
            {
                setter.Set(step, path, whole.Biomass, wanted);
            }

            if (step == 0)
            {
                SumUp(wanted, whole.Wanted);
                Array.ForEach(subjects, subject => subject.Wanted.CopyTo(subject.FirstSet, 0));
            }

            for (int s = 0; s < stocks.Length; s++)
            {
                if (step < 0)
                {
                    Array.Fill(wanted[s], InterimCatch(t) * Shares[s]);
                }
                else if (_implementationErrors.Length > 0)
                {
                    Columns.Multiply(wanted[s], _implementationErrors[step][s], wanted[s]);
                }

                wanted[s].CopyTo(taken[s], 0);
                cap.Apply(s, step < 0 ? null : policy, step, taken[s]);
            }

            path.Advance(given);
            SumUp(wanted, whole.Wanted);
            SumUp(taken, whole.Taken);
            Array.ForEach(subjects, subject => Columns.Divide(subject.Taken, subject.Biomass, subject.Fishing));
            path.Revise(whole.Biomass, whole.Fishing);
            if (step <= 0)
            {
                Array.ForEach(subjects, subject => subject.Biomass.CopyTo(subject.Start, 0));
            }

            yield return (Future.FirstYear + t, subjects);
        }

        void SumUp(double[][] columns, double[] sum)
        {
            if (Whole.Name is not null)
            {
                Sum(columns, sum);
            }
        }

        Subject Blank(FutureStock stock) =>
            new(
                stock,
                new double[Future.Count],
                new double[Future.Count],
                new double[Future.Count],
                new double[Future.Count]
            );
    }

    private static FutureStock Total(IReadOnlyList<FutureStock> stocks)
    {
        Dictionary<string, double[]> columns = new[] { K, Bmsy, Msy }.ToDictionary(
            name => name,
            name => Sum([.. stocks.Select(stock => stock[name])])
        );

        // The total's Fmsy = ΣMSY / ΣBmsy.
        columns[Fmsy] = new double[columns[K].Length];
        Columns.Divide(columns[Msy], columns[Bmsy], columns[Fmsy]);
        if (stocks[0].Columns.ContainsKey(Btarget))
        {
            (columns[Btarget], columns[Ftarget]) = StatusRatios.TargetsOfTotal([
                .. stocks.Select(stock => (stock[Btarget], stock[Ftarget])),
            ]);
        }

        return new(YearEstimates.Total, columns);
    }
}
