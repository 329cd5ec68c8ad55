namespace Shoal.AgeStructured.Simulation;

/// <summary>The recruits of some years of a fit, as each of its draws has them.</summary>
internal sealed class PastRecruits
{
    private readonly double[] _estimates;
    private readonly bool _isSampled;

    /// <param name="fit">The fit.</param>
    /// <param name="years">Their places in the model. There may be none.</param>
    public PastRecruits(AgeStructuredFit fit, int[] years)
    {
        Outputs = Array.ConvertAll(years, year => fit.Maximum.Outputs.YearlyAt(QuantityNames.Recruits) + year);
        _estimates = Array.ConvertAll(Outputs, output => fit.Maximum.Delta.Values[output]);
        _isSampled = fit.Draws is not null;
    }

    /// <summary>What must be drawn together with the last state.</summary>
    public int[] Outputs { get; }

    /// <summary>Those that the reference points need.</summary>
    public static PastRecruits OfTargets(AgeStructuredFit fit) =>
        new(
            fit,
            fit.Model.Common.Points is { IsPerRecruit: true } points ? fit.Model.PlacesOf(points.RecruitmentYears) : []
        );

    /// <summary>
    /// A draw's recruits. Lognormal draws about a maximum average more than its estimates, the more so for the last, uncertain years.
    /// So there the estimates are kept, and all scaled by the one factor that the delta method gives their mean.
    /// </summary>
    public double[] Of(double[] drawn)
    {
        if (_isSampled || drawn.Length == 0)
        {
            return drawn;
        }

        // ln(factor) = Σ R·ln(drawn / R) / Σ R.
        double factor = Math.Exp(
            _estimates.Zip(drawn, (estimate, draw) => estimate * Math.Log(draw / estimate)).Sum() / _estimates.Sum()
        );
        return Array.ConvertAll(_estimates, estimate => factor * estimate);
    }

    /// <summary>NaN if there are none.</summary>
    public double MeanOf(double[] drawn) => Of(drawn).DefaultIfEmpty(double.NaN).Average();
}
