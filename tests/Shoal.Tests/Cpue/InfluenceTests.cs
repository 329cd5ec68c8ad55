using System.Globalization;
using System.Text;

namespace Shoal.Tests.Cpue;

public sealed class InfluenceTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    /// <summary>A linear term's influence is exp(slope × the year's mean depth less the whole mean), in either part.</summary>
    [Fact]
    public void The_influence_on_presence_is_that_of_the_centred_term()
    {
        var random = new RandomStream(3);
        var text = new StringBuilder("year,depth,ground,density\n");
        var depths = new List<(int Year, double Depth)>();
        foreach (int year in Enumerable.Range(2001, 4).SelectMany(year => Enumerable.Repeat(year, 150)))
        {
            double depth = Math.Round((0.3 * (year - 2001)) + random.Normal(), 4);
            string ground = random.Uniform() < 0.05 * (year - 2000) ? "barren" : random.Pick(["sand", "mud"]);
            bool isPresent = ground != "barren" && random.Uniform() < 1 / (1 + Math.Exp(1.5 * (1 + depth)));
            text.Append(
                CultureInfo.InvariantCulture,
                $"{year},{depth},{ground},{Wording.Plain(isPresent ? Math.Exp(random.Normal()) : 0)}\n"
            );
            depths.Add((year, depth));
        }

        _scratch.Write("sets.csv", text.ToString());
        string model = _scratch.Write(
            "model.toml",
            "[data]\nrecords = 'sets.csv'\n[cpue]\nformula = 'density ~ factor(year) + depth + factor(ground)'\nfamily = 'delta-lognormal'"
        );
        Assert.Equal(0, _scratch.Fit(model).Code);
        double slope = OfPresence("coefficients")["depth"].Column("estimate")[0];
        ILookup<string, Dictionary<string, string>> terms = OfPresence("influence");
        Trials.AssertAllClose(
            depths
                .GroupBy(one => one.Year)
                .Select(year => Math.Exp(slope * (year.Average(one => one.Depth) - depths.Average(one => one.Depth)))),
            terms["depth"].Column("influence"),
            1e-6
        );

        // The barren ground's effect is infinite, and sand and mud are alike.
        Assert.Equal(4, terms["factor(ground)"].Count(row => row["influence"].ToNumber() is > 0.8 and < 1.25));
    }

    private ILookup<string, Dictionary<string, string>> OfPresence(string table) =>
        _scratch.Table($"out/{table}.csv").Where(row => row["part"] == "presence").ToLookup(row => row["term"]);
}
