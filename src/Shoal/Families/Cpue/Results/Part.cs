using Shoal.Cpue.Setup;
using Shoal.Numerics;
using Shoal.Numerics.Regression;
using Shoal.Numerics.Spatial;
using Shoal.Numerics.Vectors;

namespace Shoal.Cpue.Results;

/// <summary>The correlation of a part's errors, as it was fitted.</summary>
/// <param name="Sites">The distinct positions of each year.</param>
/// <param name="Blocks">The factors of the likelihood.</param>
/// <param name="Correlogram">The estimates.</param>
/// <param name="Neighbours">Null if the likelihood is exact.</param>
internal sealed record SpatialFit(Sites Sites, SiteBlock[] Blocks, Correlogram Correlogram, int? Neighbours);

/// <summary>A fitted regression. Its coefficients are those of the centred and scaled columns.</summary>
internal sealed class Part(PartDesign design, RegressionFit fit, SpatialFit? spatial = null)
{
    private readonly Completion _completion = new(design.Matrix, design.Aliasing);

    public PartDesign Design => design;
    public RegressionFit Fit => fit;
    public SpatialFit? Spatial => spatial;
    public Residuals Residuals => field ??= new(this);

    /// <summary>Null for a family that has no zeros.</summary>
    public Separation? Separation { get; init; }

    /// <summary>One for each column of the matrix, aliased or not.</summary>
    public double[] Coefficients => field ??= _completion.Expand(Estimated);

    public bool IsPresence => Design.Kind == PartKind.Presence;

    /// <summary>The log of the mean less the linear predictor, which is σ²/2 for a lognormal part.</summary>
    public double MeanShift => Design.Kind == PartKind.Lognormal ? 0.5 * Sigma * Sigma : 0;

    /// <summary>The log Jacobian, which turns the log-likelihood of the fitted response into that of the CPUE.</summary>
    public double Jacobian =>
        Design.Kind switch
        {
            PartKind.Lognormal => Columns.Sum(Design.Offset) - Design.Values.Sum(Math.Log),
            _ => Design.Offset.Where((_, i) => Design.Values[i] > 0).Sum(),
        };

    /// <summary>The number of parameters that were estimated.</summary>
    public int ParameterCount =>
        Design.Mixed.FixedCount
        + Design.Random.Length
        + Design.Kind switch
        {
            PartKind.Presence => 0,
            PartKind.Tweedie => 2,
            _ => 1
                + (
                    Spatial is null
                        ? 0
                        : new[] { Design.Problem.Model.Range, Design.Problem.Model.Nugget }.Count(given =>
                            given is null
                        )
                ),
        };

    /// <summary>The parameters of its errors and the sds of its random intercepts, under their names in results.</summary>
    public IEnumerable<(string Name, Measured Value)> Spreads =>
        ParameterNames
            .Zip(Fit.Parameters)
            .Concat(Design.Random.Select(random => $"{Prefix}sd[{random.Term.Label}]").Zip(Fit.GroupSds));

    public string Prefix => IsPresence ? "presence_" : "";

    /// <summary>The chance of a catch, or the mean CPUE.</summary>
    public double MeanOf(double predictor) =>
        IsPresence ? Bernoulli.Logistic(predictor) : Math.Exp(predictor + MeanShift);

    /// <summary>The records that a mean may be taken over. A level with no catch, or with no record that lacks one, has an infinite effect.</summary>
    /// <param name="term">The label of the term that is averaged, or null for any term.</param>
    public int[] FiniteRecords(string? term = null)
    {
        bool isSeparated =
            Separation is { NeedsPrior: false }
            && Separation.Levels.Exists(levels => term is null || levels.Term == term);
        return
        [
            .. Enumerable
                .Range(0, Design.Values.Length)
                .Where(i => !isSeparated || !Separation!.IsCertain[i])
                .DefaultIfEmpty(),
        ];
    }

    public double[] RandomEffects(int intercept) => Fit.Coefficients[Design.Mixed.ColumnsOf(intercept)];

    /// <summary>The coefficients in the units of the data, as R would print them. An aliased one is NaN.</summary>
    public IEnumerable<(string Name, Measured Value)> Reported()
    {
        ModelMatrix matrix = Design.Matrix;
        int[] kept = Design.Aliasing.Kept;
        double[] estimated = Estimated;
        return matrix.Blocks.SelectMany(block =>
            block.Columns.Select(column => (block.NameOf(column), Of(block, column)))
        );

        Measured Of(TermColumns block, int column)
        {
            int j = Array.BinarySearch(kept, column);
            if (j < 0 || block != matrix.Constant)
            {
                return j < 0
                    ? new(double.NaN, double.NaN)
                    : new(
                        estimated[j] / matrix.Scales[column],
                        Math.Sqrt(Fit.Covariance[j, j]) / matrix.Scales[column]
                    );
            }

            double[] weights = Array.ConvertAll(kept, other =>
                other == column ? 1 : -matrix.Centres[other] / matrix.Scales[other]
            );
            return new(Columns.Dot(weights, estimated), Math.Sqrt(Columns.Dot(weights, Spread(weights))));
        }
    }

    /// <summary>The covariances of some functions of the coefficients, from their gradients by every column.</summary>
    public double[][] Covariances(IEnumerable<double[]> gradients)
    {
        double[][] reduced = [.. gradients.Select(_completion.Reduce)];
        return
        [
            .. reduced.Select(Spread).Select(spread => Array.ConvertAll(reduced, other => Columns.Dot(spread, other))),
        ];
    }

    /// <summary>Gives quantile residuals, which are standard normal if the predictors are right. That of a zero is randomised.</summary>
    public double[] ResidualsFrom(double[] predictors)
    {
        var random = new RandomStream(Design.Problem.Model.Seed, (int)Design.Kind);
        IFamily? family = Design.Kind switch
        {
            PartKind.Presence => default(Bernoulli),
            PartKind.Gamma => new GammaFamily(Fit.Parameters[0].Value),
            PartKind.Tweedie => new Tweedie(Fit.Parameters[0].Value, Fit.Parameters[1].Value),
            _ => null,
        };
        return [.. Design.Values.Select((value, i) => Of(value, predictors[i] + Design.Offset[i]))];

        double Of(double value, double eta) =>
            family?.Probabilities(value, eta) is var (below, atMost)
                ? Special.NormalQuantile(Math.Clamp(random.Uniform(below, atMost), 1e-15, 1 - 1e-15))
                : (Math.Log(value) - eta) / Sigma;
    }

    private double[] Estimated => Fit.Coefficients[Design.Mixed.RandomCount..];

    private string[] ParameterNames =>
        Design.Kind switch
        {
            PartKind.Lognormal => ["sigma", "range", "nugget"],
            PartKind.Gamma => ["shape", "dispersion"],
            _ => ["dispersion", "power"],
        };

    private double Sigma => Fit.Parameters[0].Value;

    private double[] Spread(double[] weights) =>
        [.. weights.Select((_, j) => Columns.Dot(Fit.Covariance.Column(j), weights))];
}
