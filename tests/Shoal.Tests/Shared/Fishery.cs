using System.Globalization;
using System.Text;
using Shoal.Cpue;
using Shoal.Numerics.Regression;
using Shoal.Numerics.Vectors;

namespace Shoal.Tests.Shared;

/// <summary>One simulated night of jigging.</summary>
internal sealed record Haul(DateOnly Date, int Vessel, double Lon, double Lat, double Sst, double Effort, double Catch);

/// <summary>
/// Simulates the logbook of a squid fleet that drifts, year by year, to better grounds. Its nominal CPUE
/// therefore rises against the truth.
/// </summary>
internal sealed record Fishery
{
    public const int First = 2001;
    public const string Terms = "factor(year) + factor(month) + lat + sst + I(sst^2)";

    private const int Vessels = 30;
    private const int MostExact = 6000;
    private const int Waves = 300;
    private static readonly double[] Months = [0, 0.25, 0.4, 0.2, -0.15];

    /// <summary>The true index of each year.</summary>
    public double[] Abundance { get; init; } = [12, 7, 8, 3, 5, 16, 30, 26, 7, 3.5, 6, 7, 5, 14];

    /// <summary>About so many records in each year; some years have half as many more, and some as many fewer.</summary>
    public int PerYear { get; init; } = 100;

    public double Sigma { get; init; } = 0.5;

    /// <summary>Of an exponential correlation, in degrees.</summary>
    public double Range { get; init; } = 0.4;

    public double Nugget { get; init; } = 0.25;

    public double VesselSd { get; init; } = 0.2;

    /// <summary>The share of the vessels, the worst, that give way to better ones over the years.</summary>
    public double Renewal { get; init; }

    /// <summary>Whether some nights catch nothing, more so in the north.</summary>
    public bool HasZeros { get; init; }

    /// <summary>Positions are rounded to a multiple of this.</summary>
    public double Grain { get; init; } = 0.001;

    public static Logbook Logbook(Haul[] hauls) =>
        new(
            new("year", hauls.Select(haul => (double)haul.Date.Year)),
            new("month", hauls.Select(haul => (double)haul.Date.Month)),
            new("vessel", hauls.Select(haul => NameOf(haul.Vessel))),
            new("lon", hauls.Select(haul => haul.Lon)),
            new("lat", hauls.Select(haul => haul.Lat)),
            new("sst", hauls.Select(haul => haul.Sst)),
            new("effort", hauls.Select(haul => haul.Effort)),
            new("catch", hauls.Select(haul => haul.Catch))
        );

    public static string Csv(IEnumerable<Haul> hauls)
    {
        var text = new StringBuilder("date,vessel,lon,lat,sst,effort,catch\n");
        foreach (Haul haul in hauls)
        {
            text.Append(
                CultureInfo.InvariantCulture,
                $"{haul.Date:yyyy-MM-dd},{NameOf(haul.Vessel)},{haul.Lon},{haul.Lat},{haul.Sst},{haul.Effort},{haul.Catch}\n"
            );
        }

        return text.ToString();
    }

    public Haul[] Simulate(long seed)
    {
        var random = new RandomStream(seed);
        double[] skills = [.. Enumerable.Range(0, Vessels).Select(_ => VesselSd * random.Normal()).Order()];
        return [.. Enumerable.Range(0, Abundance.Length).SelectMany(t => Year(t, skills, random))];
    }

    /// <summary>The true index over its mean.</summary>
    public double[] Scaled() => Array.ConvertAll(Abundance, value => value / Abundance.Average());

    private static string NameOf(int vessel) => string.Create(CultureInfo.InvariantCulture, $"V{vessel + 1:00}");

    private Haul[] Year(int t, double[] skills, RandomStream random)
    {
        double progress = t / Math.Max(1.0, Abundance.Length - 1);
        int count =
            Abundance.Length == 1
                ? PerYear
                : (int)(PerYear * (1 + (0.5 * Math.Cos(2 * Math.PI * 3 * t / Abundance.Length))));

        // The fleet works in patches.
        (double Lon, double Lat)[] patches =
        [
            .. Enumerable
                .Range(0, 6 + (int)Math.Sqrt(count / 10.0))
                .Select(_ => (-60 + (0.8 * random.Normal()), -44.5 - (3 * progress) + (1.1 * random.Normal()))),
        ];
        (double Lon, double Lat)[] places =
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ => patches[(int)random.Uniform(0, patches.Length)])
                .Select(patch =>
                    (Rounded(patch.Lon + (0.3 * random.Normal())), Rounded(patch.Lat + (0.3 * random.Normal())))
                ),
        ];
        double[] errors = Errors(places, random);
        return [.. places.Select((place, i) => Night(place.Lon, place.Lat, errors[i])).OrderBy(haul => haul.Date)];

        double Rounded(double degrees) => Math.Round(Grain * Math.Round(degrees / Grain), 6);

        Haul Night(double lon, double lat, double error)
        {
            int month = (int)random.Uniform(0, Months.Length);
            int vessel = (int)(Vessels * random.Uniform(Renewal * progress, 1 - (Renewal * (1 - progress))));
            double sst = Math.Round(13 + (0.5 * (lat + 46)) - (0.7 * (month - 2)) + (1.3 * random.Normal()), 1);
            double effort = Math.Round(random.Uniform(4, 12), 1);
            double rate =
                0.1
                * Abundance[t]
                * Math.Exp(
                    Months[month]
                        - (0.3 * (lat + 46))
                        - (0.035 * Math.Pow(sst - 12.5, 2))
                        + skills[vessel]
                        + (Sigma * error)
                );
            bool isBlank = HasZeros && random.Uniform() > Bernoulli.Logistic(1 - (0.5 * (lat + 46)));
            double caught = double.Parse(
                (rate * effort).ToString("G4", CultureInfo.InvariantCulture),
                CultureInfo.InvariantCulture
            );
            return new(
                new(First + t, month + 1, (int)random.Uniform(1, 29)),
                vessel,
                lon,
                lat,
                sst,
                effort,
                isBlank ? 0 : caught
            );
        }
    }

    /// <summary>Exact where that is affordable, and otherwise a sum of waves drawn from the correlation's spectrum.</summary>
    private double[] Errors((double Lon, double Lat)[] places, RandomStream random)
    {
        double[] noise = Array.ConvertAll(places, _ => random.Normal());
        if (Nugget == 1)
        {
            return noise;
        }

        if (places.Length > MostExact)
        {
            (double X, double Y, double Phase)[] waves =
            [
                .. Enumerable
                    .Range(0, Waves)
                    .Select(_ => Range * Math.Abs(random.Normal()))
                    .Select(scale =>
                        (random.Normal() / scale, random.Normal() / scale, random.Uniform(0, 2 * Math.PI))
                    ),
            ];
            return
            [
                .. places.Select(
                    (place, i) =>
                        (Math.Sqrt(Nugget) * noise[i])
                        + (
                            Math.Sqrt(2 * (1 - Nugget) / Waves)
                            * waves.Sum(wave => Math.Cos((wave.X * place.Lon) + (wave.Y * place.Lat) + wave.Phase))
                        )
                ),
            ];
        }

        var matrix = new Matrix(places.Length, places.Length);
        for (int j = 0; j < places.Length; j++)
        {
            for (int i = j; i < places.Length; i++)
            {
                matrix[i, j] = matrix[j, i] =
                    i == j
                        ? 1
                        : (1 - Nugget)
                            * Math.Exp(
                                -double.Hypot(places[i].Lon - places[j].Lon, places[i].Lat - places[j].Lat) / Range
                            );
            }
        }

        Matrix factor = matrix.Cholesky()!;
        double[] errors = new double[places.Length];
        for (int j = 0; j < places.Length; j++)
        {
            Columns.Combine(1, errors, noise[j], factor.Column(j), 0, errors);
        }

        return errors;
    }
}
