using Shoal.Fits;
using Shoal.Numerics.Statistics;

namespace Shoal.Experiments;

/// <summary>The converged runs laid over each other. A few have a colour each; many are coloured by a numeric factor, or all alike.</summary>
internal sealed class RunFigures(ExperimentResults results)
{
    private const int MostDrawn = 200;
    private const int MostDensities = 40;

    private readonly int[] _runs = [.. results.Usable];
    private readonly string? _unit = results.Usable.Select(run => results[run]!.Unit).Distinct().ToArray() is [var only]
        ? only
        : null;

    /// <summary>The factor by which the runs are coloured, if they are too many to be named.</summary>
    private Factor? Graded => AreNamed || results.Profiles.Count == 0 ? null : results.Profiles[0].Factor;

    private bool AreNamed => _runs.Length <= Palette.Distinct;

    private Message GreyNote =>
        !AreNamed && Graded is null && _runs.Any(run => results[run]!.Criteria.Count == 0)
            ? Say("Grey runs have no index.")
            : "";

    private Legend? Legend =>
        AreNamed ? new(_runs.Select(run => (results.Design.Label(run), ColourOf(run))))
        : Graded is { Numbers: { } numbers }
            ? new(
                Enumerable
                    .Range(0, 5)
                    .Select(i => (int)Math.Round(i * (numbers.Count - 1) / 4.0))
                    .Distinct()
                    .Select(rank => numbers.Index().OrderBy(level => level.Item).ElementAt(rank).Index)
                    .Select(level => (Graded.LabelOf(level), Grade(level)))
            )
        : null;

    public Chart Kobe()
    {
        (int Run, Interval B, Interval F)[] all =
        [
            .. from run in _runs
            let status = results.ComparedStatus(run)
            where double.IsFinite(status.Biomass.Estimate) && results[run]!.Basis?.IsInformed != false
            select (run, status.Biomass, status.Fishing),
        ];
        Message when = results.CommonYear is int year ? Say($"in {Wording.Plain(year)}") : Say("in its last year");
        Panel panel = KobePlot.Quadrants(
            1.08 * all.Select(one => AreNamed ? one.B.Upper : one.B.Estimate).DefaultIfEmpty().Max(),
            1.08 * all.Select(one => AreNamed ? one.F.Upper : one.F.Estimate).DefaultIfEmpty().Max(),
            results.Points
        );
        foreach (IGrouping<Colour, (int Run, Interval B, Interval F)> alike in all.GroupBy(one => ColourOf(one.Run)))
        {
            if (AreNamed)
            {
                foreach ((_, Interval biomass, Interval fishing) in alike)
                {
                    panel.Cross(biomass, fishing, alike.Key, 1.4);
                }
            }

            panel.Points(
                alike.Select(one => new DataPoint(one.B.Estimate, one.F.Estimate)),
                alike.Key,
                AreNamed ? 5 : 3.8,
                outline: Palette.White
            );
        }

        Message medians = AreNamed
            ? Say($"Each run's median status {when}, with its intervals.")
            : Say($"Each run's median status {when}.");
        Message? omitted =
            all.Length < _runs.Length
                ? Say("A run is left out if nothing informs its status, or if it lacks that year.")
                : null;
        Message caption = Sentences(medians, omitted, GreyNote, KobePlot.Guide(panel, results.Points));
        return new Chart("status-by-run", Say("Status by run"), caption, [panel], PanelHeight: 440, Width: 560)
        {
            Legend = Legend,
        };
    }

    public Chart Trajectories()
    {
        // Only the ratios of different stocks can share a panel.
        string[] quantities =
        [
            .. results
                .Settings.Family.ComparedByYear.Take(6)
                .Where(name => results.IsOfOneStock || QuantityNames.RatioOf(name) is not null),
        ];
        (int Run, Trajectory[] Years)[] drawn =
        [
            .. Subsample(MostDrawn)
                .Select(run => (run, Array.FindAll(results.Detail(run).Years, years => IsDrawn(run, years)))),
        ];
        int first = drawn.Min(one => one.Years[0].FirstYear);
        int last = drawn.Max(one => results[one.Run]!.LastYear);
        bool banded = _runs.Length <= 2;
        bool cut = false;
        Panel[] panels = [.. quantities.Select(Of)];
        Message medians = banded ? Say("Each run's medians, within its intervals.") : Say("Each run's medians.");
        Message caption = Sentences(
            medians,
            SubsampleNote(MostDrawn),
            cut ? Say("A few lines run off the top.") : null,
            GreyNote
        );
        return new Chart("trajectories", Say("Trajectories"), caption, panels, Columns: 2, PanelHeight: 250)
        {
            Legend = Legend,
        };

        bool IsDrawn(int run, Trajectory years) =>
            quantities.Select(results[run]!.Targets.InPlaceOf).Contains(years.Quantity)
            && years.Stock is null or YearEstimates.Total;

        Panel Of(string quantity, int place)
        {
            bool hasLongLabels = place % 2 == 0 ? results.IsOfOneStock : !results.Settings.IsSampled;
            Panel panel = Panel
                .ByYear(first, last, results.Points.Axis(results.Points.InPlaceOf(quantity), _unit))
                .FromZero()
                .WithLeftMargin(hasLongLabels ? 90 : 58);
            var peaks = new List<double>();
            foreach ((int run, Trajectory[] years) in drawn)
            {
                YearEstimate[] rows = years
                    .First(one => one.Quantity == results[run]!.Targets.InPlaceOf(quantity))
                    .Rows();
                peaks.Add(rows.Max(row => banded ? row.Upper : row.Estimate));
                panel
                    .Band(banded ? rows.Intervals() : [], ColourOf(run).Faded(0.09))
                    .Line(rows.Points(), ColourOf(run), AreNamed ? 1.8 : 0.8);
            }

            double usual = 1.5 * Ordering.Quantiles([.. peaks], 0.9)[0];
            if (peaks.Max() > usual)
            {
                panel.Y.Maximum = usual;
                cut = true;
            }

            return quantity is QuantityNames.BOverBmsy or QuantityNames.FOverFmsy
                    ? results.Points.Marked(panel, quantity)
                : quantity == QuantityNames.CatchOverMsy && results.Points.IsMsy ? panel.Level(1)
                : panel;
        }
    }

    public Chart Densities()
    {
        (int Run, Dictionary<string, QuantileSketch> Sketches)[] drawn =
        [
            .. Subsample(MostDensities).Select(run => (run, results.Detail(run).Sketches)),
        ];
        string[] scales = results.Settings.Family.Scales;

        // Different stocks have no common scale.
        IEnumerable<string> names =
            !results.IsOfOneStock ? [QuantityNames.LastBOverBmsy, QuantityNames.LastFOverFmsy, scales[1]]
            : AreNamed ? results.QuantitiesOf(_runs)
            :
            [
                QuantityNames.LastBOverBmsy,
                QuantityNames.LastFOverFmsy,
                scales[1],
                scales[0],
                QuantityNames.Msy,
                QuantityNames.Fmsy,
            ];
        if (results.LastYearsDiffer && results.IsOfOneStock)
        {
            // One stock's status in different years is no comparison of the runs.
            names = names.Where(name => !QuantityNames.IsLast(name));
        }

        return new Chart(
            "densities",
            results.Settings.IsSampled ? Say("Posterior densities") : Say("Uncertainty of the estimates"),
            Sentences(Say("One curve for each run that estimates the quantity."), SubsampleNote(MostDensities)),
            [.. names.Select(Of).OfType<Panel>()],
            Columns: 3,
            PanelHeight: 170
        )
        {
            Legend = Legend,
            PanelsPerPage = 24,
        };

        Panel? Of(string name)
        {
            (int Run, QuantileSketch Sketch)[] varying =
            [
                .. drawn
                    .Where(one =>
                        one.Sketches.GetValueOrDefault(name) is { } sketch && sketch.Knots[0] < sketch.Knots[^1]
                    )
                    .Select(one => (one.Run, one.Sketches[name])),
            ];
            if (varying.Length == 0)
            {
                return null;
            }

            Panel panel = new Panel(null, null, Labels.Quantity(name, _unit)).WithoutYAxis();
            var peaks = new List<double>();
            foreach ((int run, QuantileSketch sketch) in varying)
            {
                DataPoint[] curve = Documents.Densities.Of(sketch.Spread(500), sketch.Knots[0], UpperEnd(sketch, 3.2));
                peaks.Add(curve.Select(point => point.Y).DefaultIfEmpty().Max());
                panel.Line(curve.Where((_, i) => i % (AreNamed ? 1 : 2) == 0), ColourOf(run), AreNamed ? 1.6 : 0.9);
            }

            panel.X.Maximum = Ordering.Quantiles(
                [.. varying.Select(one => UpperEnd(one.Sketch, 2.4))],
                AreNamed ? 1 : 0.9
            )[0];
            panel.Y.Maximum = 1.05 * Math.Min(peaks.Max(), 4 * Ordering.Median(peaks));
            return panel;
        }
    }

    /// <summary>The quantile at a normal score, unless a long tail would then leave no room for the body.</summary>
    private static double UpperEnd(QuantileSketch sketch, double score) =>
        Math.Min(sketch.At(score), sketch.At(0.7) + (2.5 * score * (sketch.At(0.7) - sketch.At(-0.7))));

    /// <summary>Spread by the golden ratio, since an even stride can fall in step with a factor and show only one of its levels.</summary>
    private IEnumerable<int> Subsample(int most) =>
        _runs.Index().OrderBy(entry => entry.Index * 0.6180339887 % 1).Take(most).Select(entry => entry.Item).Order();

    private Message SubsampleNote(int most) =>
        _runs.Length > most ? Say($"Of {Phrases.Count(_runs.Length, "run")}, {Wording.Plain(most)} are drawn.") : "";

    private Colour ColourOf(int run) =>
        AreNamed ? Palette.Line(Array.IndexOf(_runs, run))
        : Graded is null ? (results[run]!.Criteria.Count == 0 ? Palette.Grey : Palette.Blue).Faded(0.55)
        : Grade(results.Design.LevelOf(run, Graded));

    private Colour Grade(int level) =>
        Palette.Graded(Graded!.Numbers!.Count(number => number < Graded.Numbers![level]) / (Graded.Levels.Count - 1.0));
}
