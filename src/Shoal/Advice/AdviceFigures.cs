namespace Shoal.Advice;

/// <summary>What each policy gains and risks.</summary>
internal static class AdviceFigures
{
    /// <summary>Years of history before a fan.</summary>
    private const int HistoryYears = 12;

    private const int MostFans = 24;

    /// <summary>Where an axis of F over its target is cut off.</summary>
    private const double MostFishing = 4;

    public static Chart YieldAndRisk(Projection projection)
    {
        RiskLimit limit = projection.Settings.Risk;
        Panel panel = new Panel(
            WithUnit(Say("Mean catch"), projection.Unit),
            Say($"Risk in {Plain(projection.RiskYear)}, %")
        ).WithLegend();
        double top =
            1.15 * Math.Max(Math.Max(2 * 100 * limit.Limit, 1), projection.Wholes.Max(whole => PointOf(whole).Y));
        double right = projection.Wholes.Max(whole => whole.MeanCatch) is > 0 and double most ? 1.12 * most : 1;
        panel.XRange(-0.02 * right, right).YRange(-0.04 * top, Math.Min(108, top));
        panel.Level(100 * limit.Limit, Say("Risk limit"));
        foreach (
            (int i, IGrouping<string, Decision> family) in projection.Wholes.GroupBy(whole => whole.Policy.Name).Index()
        )
        {
            panel.Line(
                family.OrderBy(whole => whole.Policy.Value).Select(PointOf),
                Palette.Line(i),
                1.2,
                family.Count() > 1 ? TitleOf(family.First().Policy) : family.First().Policy.Label,
                Palette.MarkerOf(i),
                4
            );
        }

        if (projection.Best is { } best)
        {
            panel.Points([PointOf(best)], Palette.White.Faded(0), 9, Say("Best"), outline: Palette.Ink);
        }

        return new Chart(
            "yield-risk",
            Say("Yield against risk"),
            Say(
                $"Each point is a policy: its mean yearly catch, and its risk of {limit.Of.Phrase(projection.Points)}. Lines join policies of one kind in order. A line that turns back shows that fishing harder yields less."
            ),
            [panel],
            PanelHeight: 400
        );

        static Message TitleOf(Policy policy) =>
            Array.Find(AdviceWords.Lists, list => list.Kind == policy.Kind).Title
            ?? policy.Name switch
            {
                "hockey-stick" => Say("hockey-stick"),
                "escapement" => Say("escapement"),
                "schedule" => Say("schedule"),
                _ => policy.Name,
            };

        DataPoint PointOf(Decision whole) =>
            new(whole.MeanCatch, 100 * whole.Probability(limit.Of, projection.RiskYear));
    }

    /// <summary>Every policy's medians on the same axes.</summary>
    public static Chart Overlaid(Projection projection, IReadOnlyList<YearEstimate> history)
    {
        ReferencePoints points = projection.Points;
        Decision[] drawn = [.. projection.Wholes.Take(MostFans)];
        return new(
            "policies",
            Say("The policies together"),
            Sentences(Say("Medians. Black is the fit, and the dashed line at 1 is the target."), points.LimitsNote),
            [.. points.Names.Ratios.Select(Of)],
            Columns: 2,
            PanelHeight: 310
        )
        {
            Legend = new(drawn.Select((whole, i) => (whole.Policy.Label, ColourOf(i)))),
        };

        // Too many policies to tell apart by hue run from dark to light as their catches rise.
        Colour ColourOf(int i) =>
            drawn.Length <= Palette.Distinct
                ? Palette.Line(i)
                : Palette.Graded(drawn.Count(other => other.MeanCatch < drawn[i].MeanCatch) / (drawn.Length - 1.0));

        Panel Of(string ratio)
        {
            YearEstimate[] past = [.. history.Over(ratio).TakeLast(HistoryYears)];
            YearEstimate[][] futures = Array.ConvertAll(drawn, whole =>
                (YearEstimate[])[.. past.TakeLast(1), .. whole.Years.Over(ratio)]
            );
            bool isCut =
                QuantityNames.IsFishing(ratio) && futures.Any(rows => rows.Any(row => row.Estimate > MostFishing));
            Panel panel = Panel
                .ByYear((past.Length > 0 ? past : futures[0])[0].Year, projection.FinalYear, points.Axis(ratio))
                .FromZero(isCut ? MostFishing : double.NaN);
            return points
                .Marked(panel, ratio)
                .Lines(futures.Select(rows => rows.Points()), ColourOf)
                .Line(past.Points(), Palette.Ink, 2.2);
        }
    }

    public static Chart[] Fans(Projection projection, IReadOnlyList<YearEstimate> history, string[] stocks)
    {
        Message bands = Say(
            $"Medians within their {IntervalName(projection.Level)}s. Grey is the fit, and colour the projection."
        );
        ReferencePoints points = projection.Points;
        Decision[] drawn = [.. projection.Wholes.Take(MostFans)];
        Decision chosen = projection.Best ?? projection.Wholes[0];
        return
        [
            ByPolicy("fan-biomass", Say("Biomass under each policy"), points.Names.BRatio, Palette.Blue),
            ByPolicy("fan-fishing", Say("Fishing under each policy"), points.Names.FRatio, Palette.Red),
            ByPolicy("fan-catch", Say("Catch under each policy"), QuantityNames.Catch, Palette.Green),
            Chart.Tiled(
                "fan-stocks",
                Say($"Each stock under \"{chosen.Policy.Label}\""),
                bands,
                stocks.Select(OfStock)
            ),
        ];

        Panel OfStock(string stock)
        {
            Decision row = projection.Decisions.First(row => row.Policy == chosen.Policy && row.Stock == stock);
            return Fan(
                row,
                stock,
                points.IsMsy ? QuantityNames.Isolated(QuantityNames.BOverBmsy) : QuantityNames.BOverTarget,
                Palette.Blue,
                top: double.NaN
            );
        }

        Chart ByPolicy(string name, Message title, string quantity, Colour colour)
        {
            // One scale serves all the panels. A collapse sends F/Fmsy far above the rest, so it is cut off.
            YearEstimate[] rows = [.. drawn.SelectMany(whole => whole.Years.Over(quantity)), .. Past(quantity, null)];
            double top = 1.05 * rows.Max(row => row.Upper);
            top =
                QuantityNames.IsFishing(quantity)
                    ? Math.Clamp(top, Math.Max(1.2, Math.Min(MostFishing, 1.1 * points.FLimit ?? 0)), MostFishing)
                : top > 0 ? top
                : 1;
            return Chart.Tiled(
                name,
                title,
                Sentences(
                    bands,
                    projection.Wholes.Count > MostFans ? Say($"The first {Plain(MostFans)} policies are drawn.") : null
                ),
                [.. drawn.Select(whole => Fan(whole, whole.Policy.Label, quantity, colour, top))]
            );
        }

        YearEstimate[] Past(string quantity, string? stock) =>
            [.. history.Over(quantity, stock: stock).TakeLast(HistoryYears)];

        Panel Fan(Decision row, Message title, string quantity, Colour colour, double top)
        {
            YearEstimate[] past = Past(quantity, row.Stock);
            YearEstimate[] future = [.. past.TakeLast(1), .. row.Years.Over(quantity, stock: row.Stock)];
            Panel panel = Panel
                .ByYear(
                    (past.Length > 0 ? past : future)[0].Year,
                    projection.FinalYear,
                    points.Axis(quantity, projection.Unit),
                    title
                )
                .FromZero(top)
                .Estimates(past, Palette.Grey)
                .Estimates(future, colour);

            return quantity == QuantityNames.Catch ? panel : points.Marked(panel, quantity);
        }
    }
}
