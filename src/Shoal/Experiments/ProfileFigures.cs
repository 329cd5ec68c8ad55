namespace Shoal.Experiments;

/// <summary>The criterion and the estimates against one numeric factor.</summary>
internal static class ProfileFigures
{
    private const int MostPanels = 48;

    /// <param name="results">The experiment.</param>
    /// <param name="profiles">Those of one factor.</param>
    /// <param name="suffix">Keeps the names of the figures apart from those of another factor.</param>
    public static Chart[] Of(ExperimentResults results, Profile[] profiles, string suffix)
    {
        string factor = profiles[0].Factor.ShortName;
        Message criterion = Criteria.Label(results.Settings.Criterion);
        Profile[] drawn = [.. profiles.Where(profile => profile.Runs.Length > 0).Take(MostPanels)];
        if (drawn.Length == 0)
        {
            return [];
        }

        bool named = drawn.Length <= Palette.Distinct;
        Legend? legend =
            named && profiles.Length > 1
                ? new(drawn.Select((profile, i) => (profile.Group.Label, Palette.Line(i))))
                : null;
        Message lines = Sentences(
            drawn.Length <= 2 ? Say("Medians, within their intervals.") : Say("Medians."),
            Say("An axis whose labels are uneven is logarithmic.")
        );
        int[] runs = [.. drawn.SelectMany(profile => profile.Runs)];
        TargetNames targets = runs.Select(run => results[run]!.Targets.Names).Distinct().ToArray() is [var shared]
            ? shared
            : TargetNames.OfMsy;
        string[] status = [targets.LastB, targets.LastF];
        string[] names =
        [
            QuantityNames.BmsyOverK,
            .. Enumerable.Reverse(results.Settings.Family.Scales),
            QuantityNames.Msy,
        ];
        IEnumerable<string> estimated = names.Where(name =>
            runs.All(run => results[run]!.Quantities.ContainsKey(name))
        );
        return
        [
            Chart.Tiled(
                $"profile-criterion{suffix}",
                Say($"{criterion} against {factor}"),
                Say(
                    $"Points are runs, with two Monte Carlo standard errors. The line is a loess smooth if there are enough of them, and the shading marks the levels within {Wording.Plain(Profile.Support)} of its least. Panels are not comparable unless they fit the same data."
                ),
                [.. drawn.Where(profile => profile.Refusal is null).Select(profile => Scores(profile, criterion))]
            ),
            Paired("profile-estimates", Say($"Estimates against {factor}"), estimated.Select(Estimates), height: 250),
            Paired(
                "profile-status",
                Say($"Status against {factor}"),
                status.Select(name => Estimates(name).Level(1)),
                height: 290
            ),
        ];

        Chart Paired(string name, Message title, IEnumerable<Panel> panels, int height) =>
            new(name + suffix, title, lines, [.. panels], Columns: 2, PanelHeight: height) { Legend = legend };

        Panel Estimates(string name)
        {
            double[] medians = [.. runs.Select(run => results[run]!.Quantities[name].Estimate)];
            Panel panel = Against(
                    profiles[0].Factor,
                    Labels.Quantity(name, results[drawn[0].Runs[0]]!.Unit),
                    null,
                    logY: medians.Min() > 0 && medians.Max() > 20 * medians.Min()
                )
                .WithLeftMargin(
                    name is QuantityNames.K or QuantityNames.Ssb0 or QuantityNames.BmsyOverK ? 90
                    : name is QuantityNames.Msy or QuantityNames.Steepness or QuantityNames.R ? 80
                    : 58
                );
            foreach ((int i, Profile profile) in drawn.Index())
            {
                Colour colour = named ? Palette.Line(i) : Palette.Blue.Faded(0.4);
                (double X, RunQuantity Y)[] points =
                [
                    .. profile.X.Zip(profile.Runs, (x, run) => (x, results[run]!.Quantities[name])),
                ];
                panel
                    .Band(
                        drawn.Length <= 2 ? points.Select(point => (point.X, point.Y.Lower, point.Y.Upper)) : [],
                        colour.Faded(0.15)
                    )
                    .Line(
                        points.Select(point => new DataPoint(point.X, point.Y.Estimate)),
                        colour,
                        1.5,
                        marker: Marker.Circle,
                        markerSize: points.Length > 20 ? 1.5 : 2.5
                    );
            }

            return panel;
        }
    }

    private static Panel Scores(Profile profile, Message criterion)
    {
        Panel panel = Against(
            profile.Factor,
            criterion,
            profile.Group.Label.IsEmpty ? null : profile.Group.Label,
            logY: false
        );
        foreach ((double from, double to) in profile.Ranges)
        {
            panel.Region(
                from - (0.004 * (profile.X[^1] - profile.X[0])),
                to + (0.004 * (profile.X[^1] - profile.X[0])),
                double.NaN,
                double.NaN,
                Palette.Green.Faded(0.14)
            );
        }

        IEnumerable<double> along = profile
            .X.Zip(profile.X.Skip(1))
            .SelectMany(pair =>
                new[] { 0, 0.25, 0.5, 0.75 }.Select(share => double.Lerp(pair.First, pair.Second, share))
            )
            .Append(profile.X[^1]);
        return panel
            .Level(profile.Fitted.Min() + Profile.Support)
            .ErrorBars(
                profile.X.Zip(profile.Scores, (x, score) =>
                    (x, score.Value - (2 * score.Mcse), score.Value + (2 * score.Mcse))
                ),
                Palette.Grey
            )
            .Points(profile.X.Zip(profile.Scores, (x, score) => new DataPoint(x, score.Value)), Palette.Ink, 2.2)
            .Line(profile.IsSmoothed ? along.Select(x => new DataPoint(x, profile.Smooth(x))) : [], Palette.Blue, 2);
    }

    private static Panel Against(Factor factor, Message label, Message? title, bool logY)
    {
        double low = factor.Numbers!.Min();
        double high = factor.Numbers!.Max();
        AxisScale scale =
            !factor.Numbers!.All(double.IsInteger) ? AxisScale.Linear
            : low > 1000 && high < 3000 ? AxisScale.Years
            : AxisScale.Whole;
        return new Panel(factor.ShortName, label, title, logY) { X = { Scale = scale } }.XRange(
            low - (0.03 * (high - low)),
            high + (0.03 * (high - low)),
            tickSpacing: 55
        );
    }
}
