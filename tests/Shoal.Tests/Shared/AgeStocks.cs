using Shoal.AgeStructured;
using Shoal.AgeStructured.Simulation;
using Shoal.Files.Models;
using Shoal.Files.Toml;
using static System.FormattableString;

namespace Shoal.Tests.Shared;

/// <summary>Stated age-structured truths, and the data that they give.</summary>
internal static class AgeStocks
{
    /// <summary>One fleet and one survey, 2001 to 2020, ages 1 to 8.</summary>
    public const string Small = """
        model = "age-structured"
        [data]
        ages = [1, 8]
        first_year = 2001
        last_year = 2020
        [biology]
        natural_mortality = 0.25
        growth = { Linf = 80, k = 0.3, t0 = -0.5 }
        length_weight = { a = 1e-5, b = 3 }
        maturity = { a50 = 3, a95 = 5 }
        spawning_time = 0.3
        [recruitment]
        steepness = 0.75
        R0 = { start = 5000 }
        cv = 0.4
        [selectivity]
        Trawl = { a50 = { start = 3.2 }, spread = { start = 0.6 } }
        Survey = { a50 = { start = 1.8 }, spread = { start = 0.5 } }
        [fleets.Trawl]
        cv = 0.05
        sample_size = 150
        [indices.Survey]
        cv = 0.15
        sample_size = 100
        month = 4
        [simulation]
        truth = "stated"
        f.Trawl = [0.1, 0.12, 0.15, 0.2, 0.25, 0.3, 0.38, 0.45, 0.5, 0.55, 0.5, 0.45, 0.4, 0.32, 0.25, 0.2, 0.18, 0.16, 0.15, 0.15]
        """;

    public static AgeStructuredModel Read(string text, params string[] overrides) =>
        new ModelSource(TomlReader.ReadFile(text, "stock.toml").With(overrides.Select(Override.OfSet)), new(), [])
            .Ages
            .Model;

    public static SimulatedData Simulate(string text, int replicate = 1, params string[] overrides) =>
        AgeSimulator.OfStated(Read(text, overrides)).Simulate(replicate);

    /// <summary>A truth of any size in which each option is on or off at random.</summary>
    /// <param name="seed">Chooses the options.</param>
    /// <param name="hasPenalties">Whether any parameter may have one.</param>
    /// <param name="size">The years, ages and fleets; by default a few at random.</param>
    public static string Random(int seed, bool hasPenalties = true, (int Years, int Ages, int Fleets)? size = null)
    {
        var random = new RandomStream(seed, 7);
        (int years, int ages, int fleets) = size ?? (Whole(14, 23), Whole(6, 10), Whole(1, 3));
        int first = Whole(0, 2);
        int last = first + ages - 1;
        var text = new System.Text.StringBuilder(
            Invariant(
                $$"""
                model = "age-structured"
                likelihood = "{{(Chance() ? "asap" : "corrected")}}"
                constants = {{(hasPenalties && Chance() ? "true" : "false")}}
                data = { ages = [{{first}}, {{last}}], first_year = 1990, last_year = {{1989 + years}} }
                reported_f = { ages = [{{first + 2}}, {{last - 1}}], weighting = "{{AgeNames.Weightings[
                    Whole(0, 2)
                ].Word}}" }
                first_year = { about = "equilibrium"{{Penalty()}} }
                [biology]
                natural_mortality = {{List(ages, a => 0.2 + (0.2 / (1 + a)))}}
                growth = { female = { Linf = 80, k = 0.3, t0 = -0.7 }, male = { Linf = 70, k = 0.35, t0 = -0.6 } }
                length_weight = { a = 1e-5, b = 3 }
                maturity = { l50 = 45, l95 = 60 }
                spawning_time = {{(Chance() ? 0 : 0.4)}}
                [recruitment]
                steepness = {{(hasPenalties && Chance() ? "{ start = 0.7, cv = 0.1 }" : "0.7")}}
                {{(Chance() ? "R0" : "SSB0")}} = { start = 8000{{Penalty()}} }
                cv = 0.4
                weight = {{(hasPenalties ? 1 : 0)}}
                [simulation]
                truth = "stated"

                """
            )
        );
        for (int f = 0; f < fleets; f++)
        {
            text.Append(
                Invariant(
                    $"f.Fleet{f} = {List(years, y => (0.1 + (0.5 * Math.Pow(Math.Sin(2.8 * y / years), 2))) * random.Uniform(0.8, 1.2) / fleets)}\n"
                )
            );
        }

        for (int f = 0; f < fleets; f++)
        {
            bool hasBlocks = Chance();
            text.Append(Curve($"Fleet{f}", f == 0 ? 1 : Whole(0, 2)))
                .Append(hasBlocks ? Curve($"Late{f}", 1) : "")
                .Append(
                    Invariant(
                        $"[fleets.Fleet{f}]\ncv = 0.08\nsample_size = 120.5\nfirst_f = {{ start = 0.1{Penalty()} }}\n"
                    )
                )
                .Append(
                    hasBlocks
                        ? Invariant($"selectivity = {{ 1990 = \"Fleet{f}\", {1990 + (years / 2)} = \"Late{f}\" }}\n")
                        : ""
                )
                .Append(hasPenalties && Chance() ? "f_walk = { cv = 0.5 }\n" : "")
                .Append(f > 0 && Chance() ? "directed = false\n" : "")
                .Append(
                    Chance()
                        ? Invariant(
                            $"released = {List(ages, a => a < 4 ? 0.6 / (1 + a) : 0)}\nrelease_mortality = 0.5\ndiscards = {{ cv = 0.2, sample_size = 40 }}\n"
                        )
                        : ""
                );
        }

        text.Append(Curve("Survey", 1))
            .Append(
                Invariant(
                    $"[indices.Survey]\ncv = 0.2\nsample_size = 80\nmonth = {(Chance() ? 1 : 7.5)}\nunits = \"numbers\"\nq = {{ start = 0.002{Penalty()} }}\n"
                )
            )
            .Append(Chance() ? "age_units = \"biomass\"\n" : "")
            .Append(
                Invariant(
                    $"[indices.Cpue]\ncv = 0.25\nfleet = \"Fleet0\"\nweight = 0.7\nyears = [1995, 2200]\nage_range = [{first + 1}, {last}]\n"
                )
            );
        return text.Append(hasPenalties && Chance() ? "q_walk = { cv = 0.05 }\n" : "").ToString();

        bool Chance() => random.Uniform() < 0.5;

        int Whole(int least, int most) => (int)random.Uniform(least, most + 1);

        string Penalty() => hasPenalties && Chance() ? ", cv = 0.6, weight = 0.8" : "";

        string List(int count, Func<int, double> value) =>
            $"[{string.Join(", ", Enumerable.Range(0, count).Select(i => Invariant($"{value(i):0.####}")))}]";

        string Start(double value) => Invariant($"{{ start = {value:0.###}{Penalty()} }}");

        string Curve(string name, int form) =>
            $"[selectivity.{name}]\n"
            + (
                form == 0
                    ? $"values = [{string.Join(", ", Enumerable.Range(0, ages).Select(a => a == 3 ? "1" : Start(0.9 * Math.Exp(-Math.Min(Math.Abs(a - 3) / 3.0, 4)))))}]\n"
                    : $"a50 = {Start(first + random.Uniform(1, 2.5))}\nspread = {Start(random.Uniform(0.4, 0.8))}\n"
            )
            + (form == 2 ? $"a50_down = {Start(last - 1.5)}\nspread_down = {Start(1)}\n" : "");
    }
}
