using Shoal.Advice;
using Shoal.Data;
using Shoal.Numerics;

namespace Shoal.Loops;

/// <summary>
/// The truth of a closed loop for a family that has no operating model of its own. Each replicate is one draw of the fit's projection.
/// An index is observed as I = q·B·exp(e), where B is that draw's biomass at the start of the year, q is the fit's mean ratio of
/// fitted index to biomass, and e is normal with the sd of the index's last observation.
/// </summary>
internal sealed class ProjectedTruth : ITruth
{
    /// <summary>Replicates past this many take the same draws again, with new errors of observation and implementation.</summary>
    private const int Draws = 1000;

    private readonly IProjectable _fit;
    private readonly IStockModel _model;
    private readonly IFuture _future;
    private readonly Dictionary<string, (double LogQ, double Sd)> _observing;

    private ProjectedTruth(IProjectable fit, IStockModel model, IHasResiduals fitted, LoopSettings settings)
    {
        Refusals.Require(
            settings.Robustness.Productivity == 1,
            [LoopNames.Robustness, "productivity"],
            $"this kind of model cannot change its productivity."
        );
        _fit = fit;
        _model = model;
        _future = fit.Future(settings.Conditions, Draws);
        Settings = settings;
        Indices = settings.Continuing(model.Data.Indices, model.Data.LastYear);
        _observing = Indices.ToDictionary(index => index, fitted.Observing);
    }

    public LoopSettings Settings { get; }

    public IReadOnlyList<string> Indices { get; }

    public IReadOnlyList<Message> Assumptions =>
        [
            Say(
                "Each replicate is a draw of the truth's projection, and its indices are in proportion to the biomass at the start of each year."
            ),
            .. _future.Assumptions,
        ];

    /// <summary>The operating model of a fit or a stated truth: its own, or else one made from its projection.</summary>
    public static ITruth Of(ISimulable truth, LoopSettings settings) =>
        truth switch
        {
            IOperatingModel own => own.Truth(settings),
            IProjectable { Model: IStockModel { Stocks: [] } model } fit and IHasResiduals fitted => new ProjectedTruth(
                fit,
                model,
                fitted,
                settings
            ),
            _ => throw new InputException(["model"], $"this kind of model cannot be the truth of a closed loop."),
        };

    public IWorld Begin(int replicate, long seed) => new World(this, (replicate - 1) % Draws, seed);

    /// <summary>Every draw is stepped under the same catches, and one of them is the truth.</summary>
    private sealed class World(ProjectedTruth truth, int draw, long seed) : IWorld, IPath
    {
        private readonly IPath _all = truth._future.Begin();
        private readonly StockData _past = truth._model.Data;
        private readonly Distortion _distortion = new(truth.Settings.Robustness, truth._future.FirstYear);
        private readonly Dictionary<(string Series, int Year), double> _reported = [];

        public Series PastCatches => new(QuantityNames.Catch, _past.FirstYear, _past.Years.Select(_past.TotalCatch));

        public IReadOnlyList<FutureStock> Stocks { get; } =
        [
            new(
                null,
                truth
                    ._future.Stocks[0]
                    .Columns.ToDictionary(column => column.Key, column => column.Value[draw..(draw + 1)])
            ),
        ];

        public IPath Path => this;

        /// <summary>The draw's own is not known, so the fit's median serves.</summary>
        public double[] LastFishing =>
            [truth._fit.StockYears.Over(QuantityNames.F).Single(row => row.Year == _past.LastYear).Estimate];

        public double UsualMaxHarvestRate => _all.UsualMaxHarvestRate;

        public void Biomass(int stock, Span<double> column) => column[0] = Own(all => _all.Biomass(stock, all));

        public void Exploitable(int stock, Span<double> column) => column[0] = Own(all => _all.Exploitable(stock, all));

        public void Yield(int stock, ReadOnlySpan<double> fishing, Span<double> catches)
        {
            double[] rates = fishing[0].Repeated(Draws);
            catches[0] = Own(all => _all.Yield(stock, rates, all));
        }

        public void Surplus(
            int stock,
            ReadOnlySpan<double> escapement,
            ReadOnlySpan<double> total,
            double maxRate,
            Span<double> catches
        )
        {
            (double[] kept, double[] whole) = (escapement[0].Repeated(Draws), total[0].Repeated(Draws));
            catches[0] = Own(all => _all.Surplus(stock, kept, whole, maxRate, all));
        }

        public void Advance(IReadOnlyList<Memory<double>> catches)
        {
            double[] taken = catches[0].Span[0].Repeated(Draws);
            _all.Advance([taken]);
            catches[0].Span[0] = taken[draw];
        }

        public void Shift(double factor) =>
            throw new InvalidOperationException("A change of productivity has been refused.");

        public void Advance(int year, double[][] catches)
        {
            double biomass = Own(all => _all.Biomass(0, all));
            foreach (string index in truth.Indices)
            {
                (double logQ, double sd) = truth._observing[index];
                double error = sd * new RandomStream(RandomStream.SeedOf(seed, index), year).Normal();
                _reported[(index, year)] = biomass * Math.Exp(logQ + error) * _distortion.OnIndex(index, year, biomass);
            }

            // The first fleet reports the whole catch.
            Advance([catches[0]]);
            _reported[(_past.Catches[0].Name, year)] = catches[0][0] * _distortion.Reported(year);
        }

        public Evidence Until(int lastYear)
        {
            return new(
                new StockData(Continued(_past.Catches, 0), Continued(_past.Indices, double.NaN)) { Unit = _past.Unit }
            );

            IEnumerable<Series> Continued(IEnumerable<Series> all, double otherwise) =>
                from series in all
                let error = series.StandardError(series.ObservedYears.LastOrDefault())
                select series.Continued(
                    _past.LastYear,
                    lastYear,
                    year => _reported.GetValueOrDefault((series.Name, year), otherwise),
                    _ => error
                );
        }

        private double Own(Action<double[]> fill)
        {
            var all = new double[Draws];
            fill(all);
            return all[draw];
        }
    }
}
