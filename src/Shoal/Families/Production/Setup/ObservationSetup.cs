using Shoal.Data;
using Shoal.Numerics;

namespace Shoal.Production.Setup;

/// <summary>Decides which observations are used, and gives them their parameters.</summary>
internal sealed class ObservationSetup(ProductionProblem problem, ParameterList parameters, List<Message> notes)
{
    private ProductionModel Model => problem.Model;

    private StockData Data => problem.Data;

    /// <summary>Whether an index is used, and is observed part-way through the year after the last catch.</summary>
    public static bool NeedsUnknownCatch(ProductionModel model, Series index)
    {
        IndexSettings own = model.SettingsOf(index.Name);
        return model.Data.RunsPastCatches(index) && own.Weight > 0 && (own.Timing ?? model.Timing) > 0;
    }

    /// <summary>In an order set by their data, so that a seeded fit depends on neither their names nor the order of their columns.</summary>
    public List<ObservedSeries> Indices()
    {
        Series[] used =
        [
            .. Data
                .Indices.Where(IsUsed)
                .OrderBy(index => (index.ObservedYears.First(), index.ObservedYears.Count(), Trend(index))),
        ];
        var result = new List<ObservedSeries>();
        foreach (Series index in used)
        {
            IndexSettings own = Model.SettingsOf(index.Name);
            IReadOnlyList<string> sameQ = GroupOf(Model.SameQ);
            IReadOnlyList<string> sameVariance = GroupOf(Model.SameVariance);
            StockProblem[] stocks = Seeing(stock => stock.Indices!.Contains(index.Name));
            double unit = GeometricMean(used.Where(other => sameQ.Contains(other.Name)));
            Prior qPrior = PriorOf(sameQ, settings => settings.Q) ?? Model.Q!;
            Prior variancePrior = PriorOf(sameVariance, settings => settings.Variance) ?? Model.IndexVariance!;
            Parameter q = result.Find(earlier => sameQ.Contains(earlier.Name))?.Scale
                ?? parameters.Add(qPrior, unit / problem.Unit, (0.01, 1), per: (stocks[0].K, -1));
            Parameter variance = result.Find(earlier => sameVariance.Contains(earlier.Name))?.Variance
                ?? parameters.Add(
                    variancePrior,
                    1,
                    (0.005, 0.05),
                    bound: SoftBound.On(Model.SoftBounds!.Tau, power: 2)
                );
            int[] years = [.. index.ObservedYears];
            notes.AddIf(
                NeedsUnknownCatch(Model, index),
                Say(
                    $"The index '{index.Name}' is observed part-way through {Data.LastYear + 1}, whose catch is not known. "
                        + $"To predict that value, the fit assumes that the harvest rate of {Data.LastYear} goes on."
                )
            );

            var observed = new ObservedSeries(index, years, q, variance, own.FixedSd ?? Model.FixedSd!.Value, unit)
            {
                IsIndex = true,
                Stocks = stocks,
                Timing = own.Timing ?? Model.Timing,
                Weight = own.Weight,
                Effects =
                [
                    .. parameters.EffectsOn(Model, CovariateTarget.Q, index.Name),
                    .. TrendOf(index, own.QTrend),
                ],
                WalkVariance = own.QWalkVariance is { Upper: > 0 } walk
                    ? parameters.Add(walk, 1, (0.0005, 0.005))
                    : null,
            };
            result.Add(RequireVariance(observed, "observation", "fixed_sd"));

            IReadOnlyList<string> GroupOf(IReadOnlyList<IReadOnlyList<string>> groups) =>
                groups.FirstOrDefault(group => group.Contains(index.Name)) ?? [index.Name];
        }

        return result;

        static double Trend(Series index) =>
            Special.Snap(
                index
                    .ObservedYears.Select((year, i) => i * Math.Log(index[year] / index[index.ObservedYears.First()]))
                    .Sum()
            );
    }

    public List<ObservedSeries> Auxiliary()
    {
        var result = new List<ObservedSeries>();
        Parameter? variance = null;
        foreach (Series series in Data.Auxiliary)
        {
            AuxiliarySettings settings = Model.Auxiliary!;
            StockProblem[] stocks = Seeing(stock => stock.Auxiliary.Contains(series.Name));
            bool zeroWithoutCatch =
                settings.Type is AuxiliaryType.Effort or AuxiliaryType.FishingMortality or AuxiliaryType.FOverFmsy;
            int[] unfished = [.. series.ObservedYears.Where(year => zeroWithoutCatch && IsUnfished(stocks[0], year))];
            int[] years = [.. series.ObservedYears.Except(unfished)];
            notes.AddIf(
                unfished.Length > 0,
                Say(
                    $"The auxiliary series '{series.Name}' is left out in {Phrases.Spans(unfished)}: "
                        + $"the years that it sees there had no catch, so the model predicts zero whatever its parameters."
                )
            );

            if (years.Length == 0)
            {
                notes.Add(Say($"The auxiliary series '{series.Name}' is left out: it has no values to use."));
                continue;
            }

            double unit = settings.Type == AuxiliaryType.Effort ? GeometricMean([series]) : 1;
            variance ??= parameters.Add(settings.Variance!, 1, (0.005, 0.05));
            Parameter scale = parameters.Add(settings.Scale!, unit, (0.5, 10));
            var observed = new ObservedSeries(series, years, scale, variance, settings.FixedSd!.Value, unit)
            {
                Stocks = stocks,
            };
            result.Add(RequireVariance(observed, "auxiliary", "fixed_sd"));
        }

        return result;
    }

    private static double GeometricMean(IEnumerable<Series> group) =>
        Math.Exp(group.SelectMany(series => series.ObservedValues).Average(Math.Log));

    private static ObservedSeries RequireVariance(ObservedSeries observed, params string[] key)
    {
        foreach (
            int year in observed.Years.Where(year => observed.Variance.IsZero && observed.KnownVariance(year) < 1e-12)
        )
        {
            throw new InputException(
                key,
                $"'{observed.Name}' has no observation error in {year}. Give it a fixed_sd or a standard error above zero, or estimate its variance."
            );
        }

        Refusals.Require(
            !observed.Variance.IsZero
                || observed.Correlated is not { Variances: var variances }
                || variances.Min() > 1e-9 * variances.Max(),
            key,
            $"the covariance of '{observed.Name}' leaves some of its years with no error of their own. Give it a fixed_sd above zero, or estimate its variance."
        );
        return observed;
    }

    /// <summary>The trend in an index's log catchability, if it has one. Its x is the years since the index began.</summary>
    private Effect[] TrendOf(Series index, SignedPrior? trend)
    {
        int first = index.ObservedYears.First();
        double[] elapsed = [.. Data.IndexYears.Select(year => (double)year - first)];
        return trend is { IsZero: false }
            ? [new($"q_trend[{index.Name}]", parameters.AddCoefficient(trend), elapsed, null)]
            : [];
    }

    private StockProblem[] Seeing(Func<StockSettings, bool> lists) =>
        [.. problem.Stocks.Where(stock => stock.Name is null || lists(Model.Stocks[stock.Number]))];

    private Prior? PriorOf(IReadOnlyList<string> group, Func<IndexSettings, Prior?> pick) =>
        group.Select(name => pick(Model.SettingsOf(name))).FirstOrDefault(prior => prior is not null);

    private bool IsUsed(Series index)
    {
        Message? reason =
            !index.ObservedYears.Any() ? Say("it has no values in the years of catch")
            : Model.SettingsOf(index.Name).Weight == 0 ? Say("its weight is zero")
            : null;
        notes.AddIf(reason is not null, Say($"The index '{index.Name}' is left out: {reason}."));

        return reason is null;
    }

    private bool IsUnfished(StockProblem stock, int year)
    {
        (int first, int count) = problem.AuxiliaryWindow(year - Data.FirstYear);
        return !stock.Catches.AsSpan(first, count).ContainsAnyExcept(0);
    }
}
