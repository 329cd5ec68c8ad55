using Shoal.Continuous;
using Shoal.Data;

namespace Shoal.Tests.Shared;

/// <summary>
/// A stock with quarterly catches and two surveys. It is simulated here in plain arithmetic, in four times as many steps as a fit has, so
/// that it tests the model's equations and does not repeat them.
/// </summary>
/// <param name="Model">Its data, with every setting at its default.</param>
/// <param name="Truth">At each sixteenth of a year: B, B/Bmsy, and F/Fmsy with the seasons averaged out.</param>
internal sealed record QuarterlyStock(
    ContinuousModel Model,
    (double Time, double B, double Biomass, double Fishing)[] Truth
)
{
    public const double K = 100_000,
        R = 0.6,
        ProcessSd = 0.1;
    private const int End = 2025,
        PerYear = 64;

    /// <summary>F starts low, rises to about 1.6 times Fmsy and falls back, once in every 38 years, with a random walk about that.</summary>
    public static QuarterlyStock Simulated(int years, int seed)
    {
        const double Step = 1.0 / PerYear,
            Variance = ProcessSd * ProcessSd,
            F = R / 2;
        (double bmsy, double fmsy) = (
            0.5 * K * (1 - (Variance / (F * (2 - F) * (2 - F)))),
            F - (Variance * (1 - F) / ((2 - F) * (2 - F)))
        );
        var random = new RandomStream(seed);
        (double biomass, double walk, double taken) = (0.85 * K, 0, 0);
        List<TimedValue> catches = [],
            spring = [],
            autumn = [];
        List<(double, double, double, double)> truth = [];
        for (int i = 0; i < years * PerYear; i++)
        {
            double time = End - years + (i * Step);
            double level = F * (0.9 - (0.65 * Math.Cos(2 * Math.PI * i * Step / 38))) * Math.Exp(walk);
            double fishing = level * (1 + (0.5 * Math.Cos(2 * Math.PI * (time - 0.3))));
            if (i % 4 == 0)
            {
                truth.Add((time, biomass, biomass / bmsy, level / fmsy));
            }

            See(spring, i % PerYear == 16, new(time, 0, 0.02 * biomass), 0.15);
            See(autumn, i % PerYear == 48 && i > 8 * PerYear, new(time, 0, 0.005 * biomass), 0.25);
            taken += fishing * biomass * Step;
            if (i % 16 == 15)
            {
                See(catches, true, new(time + Step - 0.25, 0.25, taken), 0.1);
                taken = 0;
            }

            biomass *= Math.Exp(
                (Step * ((R * (1 - (biomass / K))) - fishing - (0.5 * Variance)))
                    + (ProcessSd * Math.Sqrt(Step) * random.Normal())
            );
            walk += (-0.2 * walk * Step) + (0.12 * Math.Sqrt(Step) * random.Normal());
        }

        return new(
            new(
                new(
                    new(TimedData.CatchName, [.. catches]),
                    [new("Spring", [.. spring]), new("Autumn", [.. autumn])],
                    null
                )
                {
                    Unit = "t",
                }
            ),
            [.. truth]
        );

        void See(List<TimedValue> series, bool isDue, TimedValue exact, double sd)
        {
            if (isDue)
            {
                series.Add(exact with { Value = Math.Round(exact.Value * Math.Exp(sd * random.Normal()), 1) });
            }
        }
    }
}
