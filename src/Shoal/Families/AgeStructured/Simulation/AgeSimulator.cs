using System.Numerics;
using System.Runtime.CompilerServices;
using Shoal.AgeStructured.Dynamics;
using Shoal.AgeStructured.Results;
using Shoal.Data;
using Shoal.Numerics;
using Shoal.Numerics.Vectors;

namespace Shoal.AgeStructured.Simulation;

/// <summary>
/// Makes data from a fitted or a stated truth. Totals have lognormal errors about their medians, and ages are multinomial samples.
/// Each series has its own random stream, so that changing one leaves the others as they were.
/// </summary>
internal sealed class AgeSimulator : ISimulable, IOperatingModel
{
    private readonly AgeStructuredModel _model;
    private readonly Func<double[]?, History> _run;
    private readonly Lazy<World>? _only;

    /// <summary>The truth is a fit. New recruits meet the same F.</summary>
    public AgeSimulator(History fitted)
        : this(fitted.Model, deviations => deviations is null ? fitted : Rerun(fitted, deviations)) { }

    /// <param name="model">The model.</param>
    /// <param name="run">Gives the history with these recruitment deviations, or with its own.</param>
    private AgeSimulator(AgeStructuredModel model, Func<double[]?, History> run)
    {
        _model = model;
        _run = run;
        bool isGiven = model.Truth.Recruits is not null || model.Truth.Deviations is not null;
        _only =
            isGiven || !model.Simulation.NewProcessError
                ? new(() => new(run(isGiven || !model.Truth.IsStated ? null : Deviations(0))))
                : null;
    }

    /// <summary>The truth is the model's own values.</summary>
    public static AgeSimulator OfStated(AgeStructuredModel model)
    {
        StatedTruth.Check(model);
        return new(model, deviations => StatedTruth.Run(model, deviations));
    }

    /// <summary>An estimator with simulated observations in place of its own. It keeps its own CVs and sample sizes.</summary>
    public static AgeStructuredModel Adopt(AgeStructuredModel estimator, AgeStructuredModel simulated)
    {
        ObservedSeries[] all = ObservedSeries.AllOf(simulated);
        int skip = estimator.FirstYear - simulated.FirstYear;
        Range years = skip..(skip + estimator.YearCount);
        Refusals.Require(
            skip >= 0
                && estimator.LastYear <= simulated.LastYear
                && (estimator.FirstAge, estimator.AgeCount) == (simulated.FirstAge, simulated.AgeCount),
            ["data"],
            $"an estimator must have the truth's ages, {simulated.FirstAge} to {simulated.LastAge}, and years within its {simulated.FirstYear} to {simulated.LastYear}."
        );
        return estimator.WithData(Adopted) with { Truth = new() };

        Observations Adopted(SeriesKind kind, string name, Observations own)
        {
            Observations data = Array.Find(all, series => series.Is(kind, name))?.Data
                ?? throw new InputException(
                    [kind == SeriesKind.Index ? "indices" : "fleets", name],
                    $"the truth has none of this name. {Wording.Suggest(name, all.Where(series => series.Kind == kind).Select(series => series.Name))}"
                );
            double[] totals =
            [
                .. data.Totals[years]
                    .Select((total, y) => kind == SeriesKind.Index && double.IsNaN(own.Totals[y]) ? double.NaN : total),
            ];
            return own with { Totals = totals, AtAge = data.AtAge[years] };
        }
    }

    public SimulatedData Simulate(int replicate)
    {
        World world = _only?.Value ?? new(_run(Deviations(replicate)));
        AgeStructuredModel observed = _model.WithData((kind, name, _) => Observe(world, kind, name, replicate));
        AgeStructuredModel aged = observed with { Truth = new(), Caveats = [SimulatedData.Caveat] };
        return new(
            new AgeAssessment(aged) { Origin = (world.History, _model.Truth.IsStated) },
            Totals(aged),
            world.Quantities,
            world.Years
        )
        {
            Charts = () =>
                [Sections.StockFigures.Fishing(world.History), Sections.StockFigures.Selectivity(world.History, null)],
        };
    }

    /// <summary>A stated truth in a closed loop.</summary>
    public Loops.ITruth Truth(Loops.LoopSettings settings) => new AgeTruth(_model, settings);

    /// <summary>A model's data without their ages: each fleet's landings and discards together, and the indices with their errors.</summary>
    public static StockData Totals(AgeStructuredModel aged) =>
        new(
            aged.Fleets.Select(fleet => new Series(
                fleet.Name,
                aged.FirstYear,
                fleet.Landings.Totals.Zip(fleet.Discards.Totals, (landed, discarded) =>
                    landed + (discarded > 0 ? discarded : 0)
                )
            )),
            aged.Indices.Select(index => new Series(
                index.Name,
                aged.FirstYear,
                index.Data.Totals,
                index.Data.Cvs.Select(cv => cv > 0 ? Prior.SdLogOfCv(cv) : 0)
            ))
        )
        {
            Unit = aged.Unit,
        };

    /// <summary>A year's total, and its sample over all ages, which is empty if the year has no sample size.</summary>
    /// <param name="series">The series.</param>
    /// <param name="year">From 0.</param>
    /// <param name="expected">What the series expects.</param>
    /// <param name="hasNoise">False for just that.</param>
    /// <param name="error">Of the total, in sds.</param>
    /// <param name="samples">For the ages; null for none.</param>
    public static (double Total, double[] AtAge) Noisy(
        ObservedSeries series,
        int year,
        (double Total, double[] AtAge) expected,
        bool hasNoise,
        double error,
        RandomStream? samples
    )
    {
        double cv = series.Data.Cvs[year];
        double size = series.Data.SampleSizes[year];
        var atAge = new double[series.Data.AtAge[year].Length];
        if (size > 0 && samples is not null)
        {
            Span<double> counts = atAge.AsSpan(series.Ages.First, expected.AtAge.Length);
            Columns.Affine(expected.AtAge, hasNoise ? 0 : size / Math.Max(1e-300, expected.AtAge.Sum()), 0, counts);
            Sample(expected.AtAge, hasNoise ? (int)Math.Max(1, Math.Round(size)) : 0, samples, counts);
        }

        return (expected.Total * (hasNoise && cv > 0 ? Math.Exp(error * Prior.SdLogOfCv(cv)) : 1), atAge);
    }

    private static History Rerun(History fitted, double[] deviations)
    {
        var history = new History(fitted.Model) { Curve = fitted.Curve };
        Array.Copy(fitted.Curves, history.Curves, fitted.Curves.Length);
        Array.Copy(fitted.Multipliers, history.Multipliers, fitted.Multipliers.Length);
        Array.Copy(fitted.Catchabilities, history.Catchabilities, fitted.Catchabilities.Length);
        deviations.CopyTo(history.Deviations, 0);
        new HistoryRun(history, fitted.Year(fitted.Numbers, 0)).Run();
        return history;
    }

    /// <summary>Each fish is of the first age whose running sum is above a uniform draw.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void Sample(double[] amounts, int size, RandomStream random, Span<double> counts)
    {
        double sum = 0;
        double[] running = double.PositiveInfinity.Repeated(Lanes.Padded(amounts.Length));
        for (int a = 0; a < amounts.Length; a++)
        {
            sum += amounts[a];
            running[a] = sum;
        }

        if (!(sum > 0))
        {
            return;
        }

        for (int i = 0; i < size; i++)
        {
            Doubles draw = Lanes.All(sum * random.Uniform());
            Vector<long> below = default;
            for (int a = 0; a < running.Length; a += Lanes.Width)
            {
                below -= Vector.LessThan(running.At(a), draw);
            }

            counts[(int)Vector.Sum(below)]++;
        }
    }

    /// <summary>Centred, as the model's are.</summary>
    private double[] Deviations(int replicate)
    {
        var random = new RandomStream(_model.SeedFor("recruits"), replicate);
        double[] deviations = Array.ConvertAll(_model.Recruitment.Cvs, cv => Prior.SdLogOfCv(cv) * random.Normal());
        Columns.Affine(deviations, 1, -Columns.Mean(deviations), deviations);
        return deviations;
    }

    private Observations Observe(World world, SeriesKind kind, string name, int replicate)
    {
        int place = Array.FindIndex(world.Series, series => series.Is(kind, name));
        ObservedSeries series = world.Series[place];
        AgeSimulation how = _model.Truth;
        Observations data = series.Data;
        if (!series.IsReal)
        {
            return data;
        }

        long seed = _model.SeedFor(series.StreamName);
        bool isShared = series.Kind == SeriesKind.Index && how.SharedNoise.Contains(series.Name);
        var errors = new RandomStream(seed, isShared ? 0 : replicate);
        var samples = new RandomStream(seed, replicate, 1);
        double[] totals = [.. data.Totals];
        double[][] atAge = Arrays.Tabulate(_model.YearCount, _ => new double[_model.AgeCount]);
        for (int y = 0; y < totals.Length; y++)
        {
            double error = errors.Normal();
            if (world.Expected[place][y] is { } expected)
            {
                bool isSampled = how.IsStated || series.Shares(y) is not null;
                (totals[y], atAge[y]) = Noisy(series, y, expected, how.HasNoise, error, isSampled ? samples : null);
            }
        }

        return data with
        {
            Totals = totals,
            AtAge = atAge,
        };
    }

    /// <summary>One true history, with all that the data sets made from it share.</summary>
    private sealed class World
    {
        public World(History history)
        {
            AgeStructuredModel model = history.Model;
            var outputs = new Outputs(history.Model, isFull: false);
            var row = new double[outputs.Count];
            outputs.Fill(history, row);
            History = history;
            Series = ObservedSeries.AllOf(model);
            Expected =
            [
                .. Series.Select(series =>
                    Arrays.Tabulate(model.YearCount, y =>
                        IsObserved(series, y) ? history.Observe(series, y) : ((double, double[])?)null
                    )
                ),
            ];
            Quantities = outputs.Named(i => row[i]);

            // For a production model, biomass is what the fleets select, and F the catch over it.
            double[] taken = Arrays.Tabulate(model.YearCount, y =>
                Series.Where(series => series.Kind != SeriesKind.Index).Sum(series => history.Observe(series, y).Total)
            );
            double[] selected = Arrays.Tabulate(model.YearCount, y =>
                history.Year(history.Fishing, y) is var f
                    ? f.Select(
                            (at, a) =>
                                at / f.Max() * history.Numbers[history.At(y, a)] * model.Biology.CatchWeights[y][a]
                        )
                        .Sum()
                    : 0
            );
            Years =
            [
                .. outputs.Yearly.Select(
                    (yearly, i) =>
                        new Series(yearly.Name, model.FirstYear, row[outputs.YearlyAt(i)..outputs.YearlyAt(i + 1)])
                ),
                new(QuantityNames.B, model.FirstYear, selected),
                new(QuantityNames.F, model.FirstYear, taken.Zip(selected, (c, b) => c / b)),
                new(QuantityNames.Catch, model.FirstYear, taken),
            ];

            bool IsObserved(ObservedSeries series, int y) =>
                series.IsReal
                && (
                    model.Truth.IsStated && series.Kind != SeriesKind.Index
                        ? series.Kind == SeriesKind.Catch || series.Data.Cvs[y] > 0
                        : series.Data.Totals[y] > 0 && series.FittedYears.Contains(y)
                );
        }

        public History History { get; }

        public ObservedSeries[] Series { get; }

        /// <summary>By series and year; null where nothing is observed.</summary>
        public (double Total, double[] AtAge)?[][] Expected { get; }

        public OrderedDictionary<string, double> Quantities { get; }

        public Series[] Years { get; }
    }
}
