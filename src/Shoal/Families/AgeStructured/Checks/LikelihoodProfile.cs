using Shoal.AgeStructured.Kernel;
using Shoal.AgeStructured.Results;
using Shoal.AgeStructured.Setup;
using Shoal.Checks;
using Shoal.Experiments;
using Shoal.Numerics;
using Shoal.Numerics.Optimising;

namespace Shoal.AgeStructured.Checks;

/// <summary>The best fit with one parameter held at a value.</summary>
internal sealed record ProfilePoint(double Value, bool Converged, ObjectiveTerm[] Terms, double LastSsb)
{
    public double Total => Terms.Sum(term => term.Value);
}

/// <summary>The objective and each of its components against the stock's scale, its steepness or its natural mortality.</summary>
/// <param name="Name">What is held.</param>
/// <param name="Fitted">Its value in the fit.</param>
/// <param name="IsEstimated">Whether the fit estimates it.</param>
/// <param name="Points">Those that converged, in order.</param>
internal sealed record LikelihoodProfile(string Name, double Fitted, bool IsEstimated, ProfilePoint[] Points)
{
    public const string Mortality = "M_multiple";

    /// <summary>Half the 95% point of chi-squared with one degree of freedom.</summary>
    public const double Support = 1.92;

    private const int Steps = 5;

    private static readonly CheckKind Rejected = new(
        CheckGroup.Plausibility,
        "profile",
        Say("Gain from a better value"),
        Limit.AtMost(Support),
        Say("No other value fits clearly better."),
        Say(
            "The data prefer {0}. That may come from misfit elsewhere, so see which component pulls, and try it as a scenario."
        ),
        Tolerated: Limit.Any
    );

    /// <summary>Each component that changes along it, less its own least.</summary>
    public IEnumerable<(string Component, double[] Excess)> Components =>
        from name in Points.Take(1).SelectMany(point => point.Terms).Select(term => term.Component).Distinct()
        let values = Array.ConvertAll(Points, point =>
            point.Terms.Where(term => term.Component == name).Sum(term => term.Value)
        )
        where values.Max() - values.Min() > 0.01
        select (name, Array.ConvertAll(values, value => value - values.Min()));

    public Check Check
    {
        get
        {
            ProfilePoint? best = Points.MinBy(point => point.Total);
            ProfilePoint? own = Array.Find(Points, point => point.Value == Fitted);
            CheckKind kind = IsEstimated
                ? Rejected with
                {
                    Limit = Limit.AtMost(Search.Same),
                    Tolerated = null,
                    Bad = Say("The objective is lower at {0}, so the fit is only a local minimum."),
                }
                : Rejected;
            return kind.For(Name)
                .Judge(
                    own is null ? double.NaN : own.Total - best!.Total,
                    Say("its fits did not converge"),
                    Name == Mortality
                        ? Say($"M times {Number(best?.Value ?? 0)}")
                        : $"{Name} = {Number(best?.Value ?? 0)}"
                );
        }
    }

    public static LikelihoodProfile[] AllOf(Maximum maximum, RunOptions options)
    {
        AgeProblem problem = maximum.Problem;
        AgeStructuredModel model = maximum.Model;
        Coordinate scaler = problem.Coordinates[problem.ScalerAt];
        double logScale = maximum.Position[problem.ScalerAt];
        double steepness = maximum.Position[problem.SteepnessAt];
        double stride = maximum.ErrorOf(problem.ScalerAt) is > 0 and double error
            ? Math.Clamp(0.8 * error, 0.02, 0.2)
            : 0.1;
        double[] steepnesses =
        [
            .. Enumerable.Range(3, 8).Select(tenths => tenths / 10.0).Where(h => Math.Abs(h - steepness) > 0.01),
        ];

        // Each side is followed outward from the fit, so that every point starts from its neighbour.
        (string Name, double[] Values)[] sides =
        [
            (scaler.Name, [.. Enumerable.Range(0, Steps + 1).Select(k => Math.Exp(logScale + (k * stride)))]),
            (scaler.Name, [.. Enumerable.Range(1, Steps).Select(k => Math.Exp(logScale - (k * stride)))]),
            (QuantityNames.Steepness, [steepness, .. steepnesses.Where(h => h > steepness)]),
            (QuantityNames.Steepness, [.. steepnesses.Where(h => h < steepness).Reverse()]),
            (Mortality, [.. Enumerable.Range(0, Steps + 1).Select(k => (10 + k) / 10.0)]),
            (Mortality, [.. Enumerable.Range(1, Steps).Select(k => (10 - k) / 10.0)]),
        ];
        Attempt<List<ProfilePoint>>[] followed = Runner.Run(Say("Profiles"), sides.Length, options, (i, _) =>
            Follow(maximum, sides[i].Name, sides[i].Values)
        );
        return
        [
            Joined(0, scaler.IsFree),
            Joined(2, model.Recruitment.Steepness.IsEstimated),
            Joined(4, isEstimated: false),
        ];

        LikelihoodProfile Joined(int first, bool isEstimated)
        {
            IEnumerable<ProfilePoint> points = followed[first..(first + 2)]
                .SelectMany(side => side.Result ?? [])
                .Where(point => point.Converged);
            return new(
                sides[first].Name,
                sides[first].Values[0],
                isEstimated,
                [.. points.OrderBy(point => point.Value)]
            );
        }
    }

    private static List<ProfilePoint> Follow(Maximum maximum, string name, double[] values)
    {
        AgeStructuredModel model = maximum.Model;
        double[] position = [.. maximum.Position];
        var points = new List<ProfilePoint>();
        foreach (double value in values)
        {
            AgeProblem problem =
                name == Mortality
                    ? new(model with { Biology = model.Biology.WithMortalityTimes(value) })
                    : maximum.Problem;
            int held =
                name == Mortality ? -1
                : name == QuantityNames.Steepness ? problem.SteepnessAt
                : problem.ScalerAt;
            if (held >= 0)
            {
                position[held] = held == problem.ScalerAt ? Math.Log(value) : value;
            }

            var search = new Search(problem);
            Optimum optimum = search.From(
                position,
                box: problem.Box with
                {
                    Free = [.. problem.Box.Free.Where(i => i != held)],
                }
            );
            position = optimum.Position;
            points.Add(
                new(
                    value,
                    optimum.Slope <= 100 * Search.GradientLimit,
                    search.Kernel.Terms(position),
                    search.Kernel.History.LastSsb
                )
            );
        }

        return points;
    }
}
