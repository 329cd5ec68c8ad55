using Shoal.AgeStructured.Sections;
using Shoal.Checks;
using Shoal.Numerics;

[assembly: Check<Shoal.AgeStructured.Checks.ProfileChecks>(order: 80)]

namespace Shoal.AgeStructured.Checks;

/// <summary>The likelihood profiles of an age-structured fit.</summary>
internal sealed class ProfileChecks(LikelihoodProfile[] profiles) : ICheck
{
    /// <summary>A profile is cut off at this height, so that its floor can be seen.</summary>
    private const double Tallest = 20;

    public LikelihoodProfile[] Profiles => profiles;

    public IEnumerable<Check> Checks => profiles.Select(profile => profile.Check);

    public IEnumerable<Table> Tables =>
        [
            new(
                "profiles",
                ["profile_of", "value", "component", "series", "objective", AgeNames.LastSsb],
                from profile in profiles
                from point in profile.Points
                from term in point.Terms.Where(term => term.Value != 0).Prepend(new("total", null, point.Total))
                select new Cell[]
                {
                    profile.Name,
                    point.Value,
                    term.Component,
                    term.Series ?? "",
                    term.Value,
                    point.LastSsb,
                }
            ),
        ];

    public static ICheckOutcome? Run(IFit fit, RunOptions options) =>
        fit is AgeStructuredFit aged ? new ProfileChecks(LikelihoodProfile.AllOf(aged.Maximum, options)) : null;

    public Section Section(CheckResults all) => new("profiles", Say("Likelihood profiles"), Curves());

    private Chart Curves()
    {
        LikelihoodProfile[] drawn = [.. Profiles.Where(profile => profile.Points.Length > 1)];
        string[] names =
        [
            .. drawn
                .SelectMany(profile => profile.Components)
                .GroupBy(part => part.Component)
                .OrderByDescending(group => group.Max(part => part.Excess.Max()))
                .Take(Palette.Distinct)
                .Select(group => group.Key),
        ];
        return new(
            "profiles",
            Say("Likelihood profiles"),
            Say(
                $"The objective with one thing held and all else estimated again: the total in black, and each component above its own least. Values whose total is under the dashed level of {Plain(LikelihoodProfile.Support)} are supported. Components that fall in opposite directions are in conflict."
            ),
            [.. drawn.Select(Of)],
            Columns: Math.Max(1, drawn.Length),
            PanelHeight: 290
        )
        {
            Legend = new(
                names
                    .Select((name, k) => (AgeSections.Component(name), Palette.Line(k)))
                    .Prepend((Say("total"), Palette.Ink))
            ),
        };

        Panel Of(LikelihoodProfile profile)
        {
            double least = profile.Points.Min(point => point.Total);
            var panel = new Panel(
                profile.Name == LikelihoodProfile.Mortality ? Say("Multiple of M") : QuantityNames.Label(profile.Name),
                Say("Excess")
            );
            double top = Math.Clamp(profile.Points.Max(point => point.Total) - least, 3, Tallest);
            double pad = 0.03 * (profile.Points[^1].Value - profile.Points[0].Value);
            panel.XRange(profile.Points[0].Value - pad, profile.Points[^1].Value + pad).YRange(-0.03 * top, 1.05 * top);
            foreach ((string name, double[] excess) in profile.Components.Where(part => names.Contains(part.Component)))
            {
                panel.Line(Curve(excess), Palette.Line(Array.IndexOf(names, name)), 1.3);
            }

            panel.Level(LikelihoodProfile.Support);
            return panel.Line(
                Curve(profile.Points.Select(point => point.Total - least)),
                Palette.Ink,
                2.2,
                marker: Marker.Circle,
                markerSize: 2.2
            );

            IEnumerable<DataPoint> Curve(IEnumerable<double> excess) =>
                profile.Points.Zip(excess, (point, y) => new DataPoint(point.Value, y));
        }
    }
}
