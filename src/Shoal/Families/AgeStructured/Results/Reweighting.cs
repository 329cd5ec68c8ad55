using Shoal.AgeStructured.Setup;

namespace Shoal.AgeStructured.Results;

/// <summary>The iteration of Francis's weights: each series' sample sizes are multiplied by his factor, and the model is fitted again.</summary>
/// <param name="Fits">How many were made.</param>
/// <param name="Multipliers">By series, its final sample sizes over the given ones.</param>
/// <param name="HasSettled">Whether every factor of the last fit is within the tolerance of 1.</param>
internal sealed record Reweighting(
    int Fits,
    IReadOnlyDictionary<(SeriesKind Kind, string Name), double> Multipliers,
    bool HasSettled
)
{
    public const double Tolerance = 0.01;
    private const int MostFits = 30;

    /// <summary>A series that the model can fit almost exactly gains weight without end, so no sample is taken past this size.</summary>
    private const double LargestSample = 100_000;

    public Message? Warning =>
        HasSettled
            ? null
            : Say(
                $"The Francis weights had not settled after {Count(Fits, "fit")}, so the sample sizes are those of the last. A series with few samples often causes this. Give each series its own age_weight instead."
            );

    /// <summary>The model with its final sample sizes, which no longer asks to be reweighted.</summary>
    public static (AgeProblem Problem, Reweighting Record) Of(AgeProblem given, CancellationToken cancellation)
    {
        AgeStructuredModel model = given.Model with { IteratesFrancis = false };
        Dictionary<(SeriesKind Kind, string Name), double> multipliers = [];
        for (int fits = 1; ; fits++)
        {
            var problem = new AgeProblem(model.WithData(Weighted));
            Maximum maximum = AgeFitter.Maximise(problem, isFull: false, cancellation);
            Composition[] all = Composition.AllOf(maximum.History, problem.Series);
            bool hasSettled = all.All(one => Math.Abs(one.Francis - 1) <= Tolerance);
            if (
                hasSettled
                || fits == MostFits
                || !maximum.Converged
                || all.Any(one => one.Francis * one.Samples.Max(sample => sample.Size) > LargestSample)
            )
            {
                return (problem, new(fits, multipliers, hasSettled));
            }

            Array.ForEach(all, one =>
                multipliers[(one.Series.Kind, one.Series.Name)] =
                    multipliers.GetValueOrDefault((one.Series.Kind, one.Series.Name), 1) * one.Francis
            );
        }

        Observations Weighted(SeriesKind kind, string name, Observations data) =>
            data with
            {
                SampleSizes = Array.ConvertAll(data.SampleSizes, size =>
                    size * multipliers.GetValueOrDefault((kind, name), 1)
                ),
            };
    }

    public double MultiplierOf(Composition one) => Multipliers.GetValueOrDefault((one.Series.Kind, one.Series.Name), 1);
}
