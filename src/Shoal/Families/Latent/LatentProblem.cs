using Shoal.Numerics;
using Shoal.Numerics.Derivatives;
using Shoal.Numerics.Laplace;
using Shoal.Numerics.Optimising;

namespace Shoal.Families.Latent;

/// <summary>A parameter that is estimated. Its coordinate is its logarithm, or has a scale near 1.</summary>
/// <param name="Name">As results name it.</param>
/// <param name="Place">That of its coordinate in a position.</param>
/// <param name="Bounds">Those of its coordinate, which are far outside any plausible value.</param>
/// <param name="Cure">The setting that would help if the data do not inform it.</param>
internal sealed record LatentParameter(string Name, int Place, (double Low, double High) Bounds, string Cure)
{
    /// <summary>Whether the other results hold when it is not informed, as they do for an sd that goes to zero.</summary>
    public bool MayVanish { get; init; }

    /// <summary>Whether the checks draw its likelihood profile.</summary>
    public bool IsProfiled { get; init; }
}

/// <summary>A quantity that a fit reports.</summary>
/// <param name="Name">As results name it.</param>
/// <param name="Value">Its logarithm, on which scale its errors are normal.</param>
/// <param name="Year">Its year, if it has one.</param>
internal sealed record Reported(string Name, Expr Value, int Year = 0)
{
    /// <summary>Whether it may have either sign, so that the value is the quantity itself.</summary>
    public bool IsSigned { get; init; }

    /// <inheritdoc cref="YearEstimate.Series"/>
    public string? Series { get; init; }

    /// <inheritdoc cref="YearEstimate.Time"/>
    public double? Time { get; init; }

    public double Natural(double value) => IsSigned ? value : Math.Exp(value);
}

/// <summary>Quantities that are worked out together.</summary>
internal sealed class ReportedSet(IEnumerable<Reported> items)
{
    public Reported[] Items { get; } = [.. items];

    public Formulas Formulas => field ??= new(Items.Select(item => item.Value));
}

/// <summary>A model on the Laplace engine, with the parameters that are estimated.</summary>
internal sealed record LatentProblem(CompiledModel Model, LatentParameter[] Parameters)
{
    /// <summary>The most further starts that a fit tries unasked.</summary>
    private const int MostRetries = 10;

    /// <summary>Where one of these is above zero, an optimum comes from the model's arithmetic and says nothing of the stock.</summary>
    public ReportedSet Artefacts { get; init; } = new([]);

    /// <summary>The first fit that converges, from the model's own start and then from random ones. If none does, it is the one that is lowest.</summary>
    public (LaplaceFit Fit, int Starts) Maximise(long seed, CancellationToken cancellation)
    {
        double[] start = Model.Start();
        var box = new Box([.. start], [.. start], Array.ConvertAll(Parameters, one => one.Place));
        Array.ForEach(Parameters, one => (box.Lower[one.Place], box.Upper[one.Place]) = one.Bounds);
        LaplaceFit? best = null;
        for (int tries = 0; tries <= MostRetries; tries++)
        {
            cancellation.ThrowIfCancellationRequested();
            var fit = new LaplaceFit(Model, box, tries == 0 ? start : Jittered(seed, -tries));
            if (FailureOf(fit) is null)
            {
                return (fit, tries + 1);
            }

            best =
                best is null || (fit.IsAtRest, fit.Best.LogDensity).CompareTo((best.IsAtRest, best.Best.LogDensity)) > 0
                    ? fit
                    : best;
        }

        return (best!, MostRetries + 1);
    }

    /// <summary>A start at which each parameter is up to ten times larger or smaller than the model's own.</summary>
    public double[] Jittered(long seed, int number)
    {
        var random = new RandomStream(RandomStream.SeedOf(seed, "jitter"), number);
        double[] start = Model.Start();
        Array.ForEach(Parameters, one => start[one.Place] += Math.Log(10) * random.Uniform(-1, 1));
        return start;
    }

    public string? ArtefactAt(double[] position) =>
        Artefacts.Items.Zip(Artefacts.Formulas.Values(position, [])).FirstOrDefault(one => one.Second > 0).First?.Name;

    public LatentParameter[] OnBounds(LaplaceFit fit) =>
        Array.FindAll(Parameters, one =>
            fit.Box.Free.Contains(one.Place) && !fit.Errors.Parameters.Coordinates.Contains(one.Place)
        );

    public LatentParameter[] Uninformed(LaplaceFit fit) =>
        Array.FindAll(Parameters, one =>
            Array.IndexOf(fit.Errors.Parameters.Coordinates, one.Place) is >= 0 and int k
            && fit.Errors.Parameters.Errors[k] > DeltaMethod.Uninformed
        );

    /// <summary>Why a fit cannot be used, with the parameter at fault and the prior that would help. Null if it can.</summary>
    public Message? FailureOf(LaplaceFit fit)
    {
        if (!double.IsFinite(fit.Best.LogDensity))
        {
            return Say(
                "The model cannot be evaluated at its starting values. Check the fixed values and the priors, and that they are in the unit of the catches."
            );
        }

        if (ArtefactAt(fit.Best.Position) is { } name)
        {
            return Sentences(
                Say($"The search ran off to a value of {name} that no stock could have."),
                Advice(
                    Array.Find(Parameters, one => one.Cure.StartsWith($"parameters.{name} ", StringComparison.Ordinal))
                        ?? Parameters[0]
                )
            );
        }

        // Of several that trade off, the first is the one that users know most about.
        LatentParameter[] weak =
        [
            .. Parameters.Intersect(Uninformed(fit).Concat(OnBounds(fit))).Where(one => !one.MayVanish),
        ];
        if (weak is [] && !(fit.IsAtRest && fit.Errors.Parameters.IsMaximum))
        {
            int[] places = fit.IsAtRest
                ?
                [
                    .. fit
                        .Errors.Parameters.Flattest()
                        .Where((one, rank) => rank == 0 || one.Share > 0.15)
                        .Select(one => one.Coordinate),
                ]
                : [fit.Best.Steepest];
            weak = Array.FindAll(Parameters, one => places.Contains(one.Place));
        }

        return weak is []
            ? null
            : Sentences(
                fit.IsAtRest
                    ? Say($"The data do not inform {List(weak.Select(one => one.Name), most: 4)}.")
                    : Say(
                        $"The search stopped where the objective still slopes, most likely because the data say little about {List(weak.Select(one => one.Name), most: 4)}."
                    ),
                Advice(weak[0])
            );
    }

    public static Message Advice(LatentParameter parameter) =>
        Say($"A prior would help, with a median from what else is known of the stock. For example: {parameter.Cure}.");
}
