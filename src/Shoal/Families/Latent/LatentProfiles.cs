using Shoal.Checks;
using Shoal.Experiments;
using Shoal.Numerics;
using Shoal.Numerics.Laplace;

[assembly: Check<Shoal.Families.Latent.LatentProfiles>(order: 81)]

namespace Shoal.Families.Latent;

/// <summary>Likelihood profiles of a model on the Laplace engine, beside the parabolas that its standard errors assume.</summary>
internal sealed class LatentProfiles(LatentProfiles.Curve[] curves) : ICheck
{
    /// <summary>Where each is held, in standard errors to either side of its estimate.</summary>
    private static readonly double[] Distances = [0.6, 1.2, 1.8, 2.4, 3];

    /// <summary>Half of the 95th percentile of chi-squared with one degree of freedom.</summary>
    private const double Support = 1.92;

    public IEnumerable<Check> Checks => [];

    public IEnumerable<Table> Tables =>
        [
            new(
                "profiles",
                ["profile_of", "value", "excess"],
                from curve in curves
                from point in curve.Points
                select new Cell[] { curve.Name, point.X, point.Y }
            ),
        ];

    public static ICheckOutcome? Run(IFit fit, RunOptions options)
    {
        if (fit is not LatentFit { Converged: true } latent)
        {
            return null;
        }

        LatentParameter[] profiled = Array.FindAll(latent.Problem.Parameters, one => one.IsProfiled);
        return new LatentProfiles([
            .. Runner.Run(Say("Profiles"), profiled.Length, options, (i, _) => CurveOf(latent, profiled[i])).Results(),
        ]);
    }

    public Section? Section(CheckResults all) =>
        curves is []
            ? null
            : new(
                "profiles",
                Say("Likelihood profiles"),
                Chart.Tiled(
                    "profiles",
                    Say("Likelihood profiles"),
                    Say(
                        "Black is the objective with one parameter held and the others estimated again. Values under the dashed level are within a 95% interval. Blue is what the standard error assumes, so where the two part, the reported interval is too narrow or too wide."
                    ),
                    curves.Select(PanelOf)
                )
            );

    private static Curve CurveOf(LatentFit fit, LatentParameter parameter)
    {
        double centre = fit.Maximum.Best.Position[parameter.Place];
        ParameterErrors errors = fit.Maximum.Errors.Parameters;
        double se = errors.Errors[Array.IndexOf(errors.Coordinates, parameter.Place)];
        return new(parameter.Name, centre, se, [.. Side(-1).Reverse(), new(Math.Exp(centre), 0), .. Side(1)]);

        IEnumerable<DataPoint> Side(int sign) =>
            from best in fit.Maximum.Profile(
                parameter.Place,
                Distances.Select(distance => centre + (sign * distance * Math.Min(se, 1)))
            )
            where best.Slope <= LaplaceFit.SlopeLimit
            select new DataPoint(Math.Exp(best.Position[parameter.Place]), -best.LogDensity - fit.Objective);
    }

    private static Panel PanelOf(Curve curve)
    {
        (double left, double right) = (0.95 * curve.Points[0].X, 1.05 * curve.Points[^1].X);
        return new Panel(curve.Name, Say("Excess"))
            .XRange(left, right)
            .YRange(Math.Min(-0.15, curve.Points.Min(point => point.Y)), 5)
            .Level(Support)
            .Line(
                Densities
                    .Grid(left, right)
                    .Select(x => new DataPoint(x, 0.5 * Math.Pow((Math.Log(x) - curve.Centre) / curve.Se, 2))),
                Palette.Blue,
                1.3
            )
            .Line(curve.Points, Palette.Ink, 2, marker: Marker.Circle, markerSize: 2.2);
    }

    internal sealed record Curve(string Name, double Centre, double Se, DataPoint[] Points);
}
