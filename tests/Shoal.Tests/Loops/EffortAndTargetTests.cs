namespace Shoal.Tests.Loops;

/// <summary>Closed loops on the user's own targets, in chosen years, and with limits on effort.</summary>
public sealed class EffortAndTargetTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Rules_and_measures_follow_the_targets()
    {
        Dictionary<string, string>[] paths = Paths(
            """
            set.reference_points = { basis = 'given', B = 700, F = 0.05, b_limit = 0.9, f_limit = 1.2 }
            procedures.rule = { type = 'perfect', rule = { ftarget_multiple = 1.5 } }
            """
        );
        Assert.All(paths, row =>
        {
            AssertClose(0.075, Fishing(row), 1e-9);
            AssertClose(1.5, row["F_Ftarget"].ToNumber(), 1e-9);
            AssertClose(row["B"].ToNumber() / 700, row["B_Btarget"].ToNumber(), 1e-9);
        });
        Dictionary<string, double> measures = _scratch
            .Table("out/performance.csv")
            .Where(row => row["value"] != "")
            .ToDictionary(row => row["measure"], row => row["value"].ToNumber());
        Assert.Equal((0, 1), (measures["p_green"], measures["p_above_f_limit"]));
        Assert.Equal(
            paths.Where(row => row["year"] != "2009").Average(row => row["B"].ToNumber() < 630 ? 1.0 : 0),
            measures["p_below_limit"],
            9
        );
    }

    [Fact]
    public void An_age_structured_truth_is_managed_on_F40()
    {
        _scratch.Write(
            "experiment.toml",
            $"base = '{Scratch.Example("ages")}'\nreplicates = 3\nloop.years = 3\ncompare.full_results = true\nset.reference_points.basis = 'spr'\n"
                + "procedures.known = { type = 'perfect', rule = { ftarget_multiple = 1 } }\nprocedures.fitted = { rule = { ftarget_multiple = 1 }, interval = 3 }\nprocedures.escape = { type = 'perfect', rule = { type = 'escapement', B_K = 0.2 } }"
        );
        Outcome outcome = Scratch.Shoal("experiment", _scratch["experiment.toml"], "--out", _scratch["out"]);
        Assert.True(outcome.Code == 0, outcome.Error);
        ILookup<string, double> ratios = _scratch
            .Table("out/paths.csv")
            .ToLookup(row => row["procedure"], row => row["F_Ftarget"].ToNumber());
        Assert.All(ratios["known"], ratio => AssertClose(1, ratio, 1e-6));
        Assert.All(ratios["fitted"], ratio => Assert.InRange(ratio, 0.4, 2));
    }

    [Fact]
    public void A_procedure_is_asked_only_in_its_years()
    {
        Dictionary<string, string>[] paths = Paths(
            "loop.assessment_years = [2010, 2013]\nprocedures.a = { type = 'perfect', rule = { fmsy_multiple = 1 } }\nprocedures.b = { type = 'perfect', rule = { fmsy_multiple = 1 }, interval = 4 }"
        );
        Assert.Equal(
            ["a 2010", "a 2013", "b 2009", "b 2013"],
            paths.Where(row => row["advised"] != "").Select(row => $"{row["procedure"]} {row["year"]}").Distinct()
        );
        Assert.All(paths.Where(row => row["procedure"] == "a" && row["year"] == "2009"), row =>
            Assert.Equal("50", row["catch_set"])
        );
    }

    [Fact]
    public void Effort_sets_F_and_creep_raises_it()
    {
        Dictionary<string, string>[] paths = Paths(
            """
            robustness.catchability_creep = 0.1
            procedures.one = { type = 'constant-effort', effort = 1 }
            procedures.half = { type = 'constant-effort', effort = 0.5 }
            procedures.capped = { type = 'constant-catch', catch = 1e6, max_effort = 0.5 }
            procedures.days = { type = 'perfect', rule = { catch = 100 }, control = 'effort', interval = 6 }
            """
        );
        Dictionary<(string, string, string), double> fishing = paths.ToDictionary(
            row => (row["procedure"], row["replicate"], row["year"]),
            Fishing
        );
        Assert.All(paths, row =>
        {
            // An advised catch of twice the last year's is twice its effort.
            double effort = row["procedure"] switch
            {
                "one" => 1,
                "days" => 2,
                _ => 0.5,
            };
            AssertClose(
                effort * fishing[("one", row["replicate"], "2009")] * Math.Pow(1.1, row["year"].ToNumber() - 2009),
                Fishing(row),
                1e-9
            );
        });

        // An effort of 1 takes about the last catch from about the last biomass.
        Assert.Equal(
            55,
            paths
                .Where(row => row["procedure"] == "one" && row["year"] == "2009")
                .Average(row => row["catch"].ToNumber()),
            6.0
        );
    }

    [Theory]
    [InlineData("{ type = 'constant-effort' }", "give it an effort")]
    [InlineData("{ type = 'index-slope', assessment_years = [1999] }", "must be within 2009 to 2014")]
    [InlineData("{ type = 'index-slope', assessment_years = [2010], interval = 2 }", "not both")]
    public void Impossible_timing_or_effort_is_refused(string procedure, string words)
    {
        Outcome outcome = _scratch.Experiment($"loop.years = 6\nprocedures.a = {procedure}");
        Assert.Equal(2, outcome.Code);
        Assert.Contains(words, outcome.Error);
    }

    private static double Fishing(Dictionary<string, string> row) => row["catch"].ToNumber() / row["B"].ToNumber();

    private Dictionary<string, string>[] Paths(string text)
    {
        Outcome outcome = _scratch.Experiment(
            $"replicates = 8\nloop.years = 6\ncompare.full_results = true\n{text}",
            "--report"
        );
        Assert.True(outcome.Code == 0, outcome.Error);
        return _scratch.Table("out/paths.csv");
    }
}
