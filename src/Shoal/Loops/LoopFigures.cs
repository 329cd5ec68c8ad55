using Shoal.Experiments;

namespace Shoal.Loops;

/// <summary>The trade-off, worm and Kobe-by-year plots of a closed loop.</summary>
internal sealed class LoopFigures(ClosedLoopResults results)
{
    /// <summary>Of the procedures, and of the cases, that are drawn.</summary>
    public const int MostProcedures = 12,
        MostCases = 12;

    private const double Z95 = 1.96;

    /// <summary>In the order of the quadrants.</summary>
    private static readonly Colour[] KobeColours =
    [
        Palette.Green.Faded(0.8),
        Palette.Orange.Faded(0.8),
        Palette.Yellow.Faded(0.9),
        Palette.KobeRed.Faded(0.85),
    ];

    private static readonly Colour[] WormColours = [Palette.Ink, Palette.Green, Palette.Pink];

    /// <summary>The places of the cases that are drawn.</summary>
    public int[] Cases { get; } =
    [
        .. Enumerable
            .Range(0, results.Cases.Length)
            .Where(place => results.In(place).Any(outcome => outcome.Years.Length > 0))
            .Take(MostCases),
    ];

    private string Limit => results.Plan.Measures.LimitLabel;

    private ReferencePoints Points => results.Plan.Measures.Points;

    private Message CatchLabel => WithUnit(Say("Mean catch"), results.Account.Unit);

    /// <summary>A row for each case: its mean catch against the green zone, the risk and the variability.</summary>
    public Chart TradeOffs()
    {
        (string Measure, Message Label, double Least)[] columns =
        [
            (LoopMeasures.Green, Say("Green zone, % of years"), 100),
            (LoopMeasures.Breach, Say("Below limit, % of years"), 5),
            (LoopMeasures.Variability, Say("Catch variability, %"), 5),
        ];
        Panel[] panels =
        [
            .. from place in Cases
            from column in columns.Index()
            select TradeOff(place, column.Item, isTitled: column.Index == 1),
        ];
        return new Chart(
            "trade-offs",
            Say("Trade-offs"),
            Say(
                $"Each procedure's mean catch against its time in the Kobe green zone, its time below {Limit}, and the mean change in its catch from year to year. Bars are 95% Monte Carlo intervals."
            ),
            panels,
            Columns: 3,
            PanelHeight: Cases.Length == 1 ? 290 : 240
        )
        {
            Legend = new(
                results.Plan.Procedures.Take(MostProcedures).Select((name, p) => ((Message)name, Palette.Line(p)))
            )
            {
                HasMarkers = true,
            },
            PanelsPerPage = 15,
        };
    }

    /// <summary>A row for each procedure.</summary>
    public Chart Worms(int place)
    {
        ProcedureOutcome[] outcomes = Drawn(place);
        LoopYear[] years = [.. outcomes.SelectMany(outcome => outcome.Years)];
        double[] tops =
        [
            .. LoopYears
                .Quantities(Points)
                .Take(3)
                .Select((quantity, q) => Top(quantity.Name, years.Max(year => year.Spreads[q][^1]))),
        ];
        return new Chart(
            $"worms-{Plain(place + 1)}",
            Titled(Say("Worm plots"), place),
            Sentences(
                Say(
                    $"The true stock. Blue is the median within the central 50% and 90% of the replicates, and the thin lines are the same {Count(outcomes[0].Worms.Length, "replicate")} under each procedure."
                ),
                Points.LimitsNote
            ),
            [.. from outcome in outcomes from q in Enumerable.Range(0, tops.Length) select Worm(outcome, q, tops[q])],
            Columns: 3,
            PanelHeight: 185
        )
        {
            PanelsPerPage = 18,
        };

        // A collapse sends F/Fmsy far above the rest, so it is cut off.
        static double Top(string quantity, double most) =>
            quantity == QuantityNames.Catch
                ? (most > 0 ? 1.15 * most : 1)
                : Math.Clamp(1.1 * most, 1.3, QuantityNames.IsFishing(quantity) ? 3 : double.MaxValue);
    }

    public Chart KobeByYear(int place) =>
        Chart.Tiled(
            $"kobe-by-year-{Plain(place + 1)}",
            Titled(Say("Kobe quadrants by year"), place),
            Say("The share of replicates in which the true stock is in each quadrant."),
            [.. Drawn(place).Select(Stacked)]
        ) with
        {
            Legend = new(
                new[] { Say("Green"), Say("Orange: overfishing"), Say("Yellow: overfished"), Say("Red: both") }.Zip(
                    KobeColours
                ),
                Thickness: 10
            ),
        };

    private static Panel Stacked(ProcedureOutcome outcome)
    {
        Panel panel = Panel
            .ByYear(outcome.Years[0].Year, outcome.Years[^1].Year, Say("Replicates, %"), outcome.Procedure)
            .FromZero(100);
        panel.Y.Step = 25;
        foreach ((int q, Colour colour) in KobeColours.Index())
        {
            panel.Bars(
                outcome
                    .Years.Select(year => ((double)year.Year, Sum(year, q), Sum(year, q + 1)))
                    .Where(bar => bar.Item3 > bar.Item2),
                colour
            );
        }

        return panel;

        static double Sum(LoopYear year, int count) => 100 * year.Kobe.Take(count).Sum(chance => chance.Value);
    }

    private ProcedureOutcome[] Drawn(int place) =>
        [.. results.In(place).Take(MostProcedures).Where(outcome => outcome.Years.Length > 0)];

    private Message Titled(Message title, int place) =>
        results.Cases[place].Label is { IsEmpty: false } label ? Say($"{title}: {label}") : title;

    private Panel TradeOff(int place, (string Measure, Message Label, double Least) column, bool isTitled)
    {
        Message label = results.Cases[place].Label;
        Panel panel = new Panel(
            CatchLabel,
            column.Label,
            label.IsEmpty ? null
                : isTitled ? label
                : " "
        ).WithLeftMargin(44);
        (int Place, Measured X, Measured Y)[] points =
        [
            .. results
                .In(place)
                .Take(MostProcedures)
                .Select((outcome, p) => (p, outcome[LoopMeasures.MeanCatch], outcome[column.Measure]))
                .Where(point => double.IsFinite(point.Item2.Value + point.Item3.Value)),
        ];
        double left = points.Select(point => point.X.Value - HalfWidth(point.X)).DefaultIfEmpty().Min();
        double right = points.Select(point => point.X.Value + HalfWidth(point.X)).DefaultIfEmpty().Max();
        double margin = Math.Max(0.08 * (right - left), right > 0 ? 0.01 * right : 1);
        double top = Math.Max(column.Least, points.Select(point => Top(point.Y)).DefaultIfEmpty().Max());
        panel.XRange(left - margin, right + margin).YRange(-0.05 * top, 1.05 * top, tickSpacing: 32);
        panel.X.Step = RoundStep((panel.X.Maximum - panel.X.Minimum) / (right >= 1e6 ? 2.8 : 3.6));
        foreach ((int p, Measured x, Measured y) in points)
        {
            Interval across = new(x.Value, x.Value - HalfWidth(x), x.Value + HalfWidth(x));
            Interval upright = new(100 * y.Value, 100 * Math.Max(0, y.Value - HalfWidth(y)), Top(y));
            panel.Cross(across, upright, Palette.Line(p).Faded(0.6), 1.2);
            panel.Points(
                [new(across.Estimate, upright.Estimate)],
                Palette.Line(p),
                Legend.MarkerSize,
                marker: Legend.MarkerOf(p)
            );
        }

        return panel;

        // The least round step that is so long, which keeps long numbers apart.
        static double RoundStep(double least) =>
            ((double[])[1, 2, 2.5, 4, 5, 10])
                .Select(digit => digit * double.Exp10(Math.Floor(Math.Log10(least))))
                .First(step => step >= least);

        // A share of years cannot pass 100%.
        double Top(Measured y) =>
            100 * Math.Min(y.Value + HalfWidth(y), column.Measure == LoopMeasures.Variability ? double.MaxValue : 1);

        static double HalfWidth(Measured measured) => measured.Mcse > 0 ? Z95 * measured.Mcse : 0;
    }

    private Panel Worm(ProcedureOutcome outcome, int q, double top)
    {
        (string name, Func<LoopRecord, double[]> of) = LoopYears.Quantities(Points)[q];
        LoopYear[] years = outcome.Years;
        YearEstimate[] outer = Array.ConvertAll(years, year => new YearEstimate(
            name,
            null,
            year.Year,
            year.Spreads[q][2],
            double.NaN,
            year.Spreads[q][0],
            year.Spreads[q][4]
        ));
        Panel panel = Panel
            .ByYear(
                years[0].Year,
                years[^1].Year,
                Points.Axis(name, results.Account.Unit),
                q == 1 ? outcome.Procedure : " "
            )
            .YRange(0, top, tickSpacing: 30)
            .Estimates(outer, Palette.Blue, opacity: 0.15)
            .Band(
                years.Select(year => ((double)year.Year, year.Spreads[q][1], year.Spreads[q][3])),
                Palette.Blue.Faded(0.2)
            );
        panel.X.Title = null;
        foreach ((LoopRecord run, Colour colour) in outcome.Worms.Zip(WormColours))
        {
            panel.Line(years.Select((year, t) => new DataPoint(year.Year, Math.Min(of(run)[t], 2 * top))), colour, 0.9);
        }

        return name == QuantityNames.Catch ? panel : Points.Marked(panel, name);
    }
}
