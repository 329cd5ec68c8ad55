using Shoal.Cpue.Setup;
using Shoal.Numerics;
using Shoal.Numerics.Regression;
using Shoal.Numerics.Spatial;
using Shoal.Numerics.Vectors;
using static Shoal.Refusals;

namespace Shoal.Cpue.Results;

/// <summary>Fits one regression by the method that its family needs.</summary>
internal static class PartFitter
{
    public const double LeastPower = 1.01;
    public const double MostPower = 1.99;

    /// <summary>The exact likelihood is quick while the cubes of the years' positions add up to less than this: 2,700 in one year, or 1,000 in each of 20.</summary>
    private const double QuickWork = 2e10;

    /// <summary>The most positions in a year for the exact likelihood. That year's matrix then takes about 600 MB.</summary>
    private const int MostExactSites = 12_000;

    /// <param name="design">The regression.</param>
    /// <param name="isSpatial">Whether a lognormal part's errors have the model's correlation.</param>
    /// <param name="options">The threads, progress and cancellation.</param>
    public static Part Fit(PartDesign design, bool isSpatial, RunOptions options)
    {
        double[] y = design.Values;
        double mean = Columns.Mean(y);
        double level = Math.Log(y.Sum() / design.Offset.Sum(Math.Exp));
        double scatter = Math.Log(Math.Clamp(Columns.Variance(y) / (mean * mean), 1e-4, 3));
        return design.Kind switch
        {
            PartKind.Lognormal => Lognormal(design, isSpatial, options),
            PartKind.Presence => Generalised(_ => default(Bernoulli), [], [], Math.Log(mean / (1 - mean))),
            PartKind.Gamma => Generalised(at => new GammaFamily(Math.Exp(at[0])), [-scatter], [(-8, 16)], level),
            _ => Generalised(TweedieAt, [scatter, 0], [(-14, 10), (-6, 6)], level),
        };

        Part Generalised<TFamily>(
            Func<double[], TFamily> family,
            double[] start,
            (double, double)[] bounds,
            double first
        )
            where TFamily : struct, IFamily
        {
            RegressionFit fit = Sound(FitWith(new double[design.Mixed.FixedCount]), design);
            Separation? separation = design.Kind == PartKind.Gamma ? null : new(design, fit);
            if (separation is { NeedsPrior: true })
            {
                // The AIC is still that of the greatest likelihood.
                double[] priors = Array.ConvertAll(design.Aliasing.Kept, column =>
                    design.Matrix.BlockOf(column) == design.Matrix.Constant ? 0 : Math.Pow(Separation.PriorSd, -2)
                );
                fit = Sound(FitWith(priors), design) with { LogLikelihood = fit.LogLikelihood };
            }

            return new(design, fit) { Separation = separation };

            RegressionFit FitWith(double[] priors) =>
                new GeneralisedModel<TFamily>(design.Mixed, y, design.Offset, priors, options.Cancellation).Fit(
                    family,
                    start,
                    bounds,
                    first
                );
        }

        // The dispersion is searched in the unit of the mean, in which it hardly moves with the power.
        Tweedie TweedieAt(double[] at)
        {
            double power = double.Lerp(LeastPower, MostPower, Bernoulli.Logistic(at[1]));
            return new(Math.Exp(at[0]) * Math.Pow(mean, 2 - power), power);
        }
    }

    private static Part Lognormal(PartDesign design, bool isSpatial, RunOptions options)
    {
        CpueModel model = design.Problem.Model;
        var normal = new NormalModel(
            design.Mixed,
            [.. design.Values.Zip(design.Offset, (value, offset) => Math.Log(value) - offset)],
            model.Reml
        );
        RegressionFit fit = Sound(normal.Fit(options.Cancellation), design);
        SpatialFit? spatial = null;
        if (isSpatial)
        {
            var sites = new Sites(design.Problem.Positions!.Places(design.Records), design.YearOf);
            SpatialSettings settings = SettingsOf(model, sites);
            var correlated = new SpatialModel(normal, sites, settings, options);
            fit = correlated.Fit(fit);
            Require(
                double.IsFinite(fit.LogLikelihood),
                ["cpue", model.Nugget is null ? "correlation" : "nugget"],
                $"the records cannot have this correlation: its matrix is not positive definite. Allow a larger nugget, or use the exponential."
            );
            spatial = new(
                sites,
                correlated.Blocks,
                new(settings.Shape, fit.Parameters[1].Value, fit.Parameters[2].Value),
                settings.Neighbours
            );
        }

        // Unlike the full likelihood, the restricted one depends on the scale of the columns.
        double ofScales = model.Reml ? design.Aliasing.Kept.Sum(column => Math.Log(design.Matrix.Scales[column])) : 0;
        return new(design, fit with { LogLikelihood = fit.LogLikelihood - ofScales }, spatial);
    }

    private static SpatialSettings SettingsOf(CpueModel model, Sites sites)
    {
        int largest = sites.Groups.Max(group => group.Length);
        Require(
            largest > 1,
            ["cpue", "correlation"],
            $"no year has records at two positions, so there is no correlation to estimate."
        );
        Require(
            model.Likelihood != SpatialLikelihood.Exact || largest <= MostExactSites,
            ["cpue", "likelihood"],
            $"a year has {largest:N0} positions, and the exact likelihood takes at most {MostExactSites:N0}. Use \"vecchia\"."
        );
        bool isExact =
            model.Likelihood == SpatialLikelihood.Auto
                ? sites.Groups.Sum(group => Math.Pow(group.Length, 3)) <= QuickWork
                : model.Likelihood == SpatialLikelihood.Exact;
        CorrelationShape shape = model.Correlation switch
        {
            SpatialCorrelation.Gaussian => CorrelationShape.Gaussian,
            SpatialCorrelation.Spherical => CorrelationShape.Spherical,
            SpatialCorrelation.Linear => CorrelationShape.Linear,
            _ => CorrelationShape.Exponential,
        };
        return new(shape, model.Range, model.Nugget, isExact ? null : model.Neighbours);
    }

    private static RegressionFit Sound(RegressionFit fit, PartDesign design) =>
        double.IsFinite(fit.LogLikelihood)
            ? fit
            : throw new InputException(
                CpueProblem.FormulaKey,
                $"the terms leave no error to estimate{(design.Problem.IsDelta ? Say($" in the {design.Name} part") : "")}. Is the response, or a column made from it, among them?"
            );
}
