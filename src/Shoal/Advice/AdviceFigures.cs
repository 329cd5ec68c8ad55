namespace Shoal.Advice;

/// <summary>What each policy gains and risks.</summary>
internal static class AdviceFigures
{
    /// <summary>Years of history before a fan.</summary>
    private const int HistoryYears = 12;

    private const int MostFans = 24;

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
                $"Each point is a policy: its mean yearly catch, and its risk of {limit.Of.Phrase()}. Lines join policies of one kind in order. A line that turns back shows that fishing harder yields less."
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

    public static Chart[] Fans(Projection projection, IReadOnlyList<YearEstimate> history, string[] stocks)
    {
        Message bands = Say(
            $"Medians within their {IntervalName(projection.Level)}s. Grey is the fit, and colour the projection."
        );
        Decision[] drawn = [.. projection.Wholes.Take(MostFans)];
        Decision chosen = projection.Best ?? projection.Wholes[0];
        return
        [
            ByPolicy("fan-biomass", Say("Biomass under each policy"), QuantityNames.BOverBmsy, Palette.Blue),
            ByPolicy("fan-fishing", Say("Fishing under each policy"), QuantityNames.FOverFmsy, Palette.Red),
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
            return Fan(row, stock, QuantityNames.Isolated(QuantityNames.BOverBmsy), Palette.Blue, top: double.NaN);
        }

        Chart ByPolicy(string name, Message title, string quantity, Colour colour)
        {
            // One scale serves all the panels. A collapse sends F/Fmsy far above the rest, so it is cut off.
            YearEstimate[] rows = [.. drawn.SelectMany(whole => whole.Years.Over(quantity)), .. Past(quantity, null)];
            double top = 1.05 * rows.Max(row => row.Upper);
            top =
                quantity == QuantityNames.FOverFmsy ? Math.Clamp(top, 1.2, 4)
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
                    Labels.Yearly(quantity, projection.Unit),
                    title
                )
                .FromZero(top)
                .Estimates(past, Palette.Grey)
                .Estimates(future, colour);

            return quantity == QuantityNames.Catch ? panel : panel.Level(1);
        }
    }
}
