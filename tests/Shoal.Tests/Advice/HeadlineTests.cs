using System.Text.Json;
using System.Text.RegularExpressions;
using Shoal.Advice;
using Shoal.Files;
using static Shoal.Tests.Support.Trials;

namespace Shoal.Tests.Advice;

/// <summary>What the status, the advice and their warnings say, and when they say nothing.</summary>
public sealed class HeadlineTests : IDisposable
{
    private const string Priors =
        "[parameters]\nK = { prior = 'lognormal', median = 1500, cv = 0.2 }\nr = { prior = 'lognormal', median = 0.3, cv = 0.2 }\n";
    private const string FewFutures = "\n[projection]\ndraws = 200\n";
    private const string OneValue = "Year,Survey\n2006,5.5\n";
    private const string NoIndex = "\n[indices.Survey]\nweight = 0\n";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(NoIndex, Scratch.Index, false)]
    [InlineData("", OneValue, false)]
    [InlineData("", "Year,Survey,Other\n2004,,3\n2006,5.5,\n", false)]
    [InlineData("[observation]\nsame_q = [['Survey', 'Other']]", "Year,Survey,Other\n2004,,6\n2006,5.5,\n", true)]
    [InlineData("q = 0.005", OneValue, true)]
    [InlineData("q = { prior = 'lognormal', median = 0.005, cv = 0.3 }", OneValue, true)]
    [InlineData("[[dynamics.depletion]]\nyear = 2008\nmedian = 0.7\nsdlog = 0.2" + NoIndex, Scratch.Index, true)]
    public void There_is_a_verdict_and_advice_only_if_something_informs_the_status(
        string more,
        string index,
        bool isInformed
    )
    {
        string model = _scratch.Model(
            $"{Priors}{more}{FewFutures}largest_catch.probability = 0.5\n[sampler]\ntarget_ess = 400",
            index: index
        );
        Outcome outcome = Scratch.Shoal("project", model, "--out", _scratch["out"]);
        Assert.Equal(0, outcome.Code);
        JsonElement summary = _scratch.Json("out/summary.json");
        JsonElement advice = summary.At("projection");
        JsonElement[] verdicts =
        [
            summary.At("kobe"),
            advice.At("best"),
            advice.At("catch_limit"),
            advice.At("largest_catch"),
        ];
        Assert.All(verdicts, verdict => Assert.Equal(isInformed, verdict.ValueKind != JsonValueKind.Null));
        Assert.All([outcome.Out, _scratch.Read("out/report.html")], text =>
        {
            Assert.Equal(isInformed, text.Contains("Set the catch"));
            Assert.Equal(isInformed, text.Contains("subject to overfishing"));
        });
        Assert.NotEmpty(_scratch.Table("out/decision.csv"));
    }

    [Fact]
    public void An_ensemble_with_an_uninformed_run_gives_no_verdict_and_no_advice()
    {
        _scratch.Model(Priors + FewFutures);
        string experiment = _scratch.Write(
            "both.toml",
            "base = 'model.toml'\n[vary]\n'indices.Survey.weight' = [0, 1]\n[ensemble]"
        );
        Outcome outcome = Scratch.Shoal("project", experiment, "--out", _scratch["out"], "--no-report");
        Assert.Contains("There is no stock status", outcome.Out);
        Assert.Contains("There is no catch advice", outcome.Out);
        Assert.Equal(JsonValueKind.Null, _scratch.Json("out/summary.json").At("kobe").ValueKind);
    }

    [Fact]
    public void The_advice_opens_with_the_catch_to_set_and_names_no_other()
    {
        var fit = ModelFile.ReadProduction(_scratch.Model(Priors)).Fit();
        var settings = new ProjectionSettings { Draws = 2000, ImplementationSd = 0.3 };

        Projection constant = fit.Project(settings with { Policies = [Policy.Catch(1)], LargestCatch = settings.Risk });
        Assert.StartsWith(
            $"Set the catch at {Wording.Plain(constant.LargestCatch!.Value)} a year from 2009.",
            constant.Sentence
        );
        Assert.Single(Regex.Matches(constant.Sentence, @"\b(?!20\d\d)\d+(\.\d+)?\b(?!%)"));

        Projection rate = fit.Project(settings with { Policies = [Policy.HarvestRate(0.05)] });
        double expected = 0.05 * rate.Best!.Years.At("B", 2009).Estimate;
        AssertClose(expected, rate.Best.CatchLimit, 1e-12);
        Assert.StartsWith($"Set the catch at {Wording.Number(expected)} for 2009.", rate.Sentence);
    }

    [Fact]
    public void A_warning_of_shortfall_gives_its_share()
    {
        var fit = ModelFile.ReadProduction(_scratch.Model(Priors)).Fit();
        YearEstimate start = fit.Project(new() { Draws = 4000 }).Decisions[0].Years.At("B", 2009);

        // The cap cuts this catch in the half of the futures that start below the median.
        var settings = new ProjectionSettings { Draws = 4000, InterimCatches = [0.9 * start.Estimate] };
        Assert.Contains(fit.Project(settings).Warnings, warning =>
            warning.Contains("interim catch of 2009 in 50% of futures")
        );
    }

    [Fact]
    public void A_production_model_whose_Fmsy_is_impossible_says_so_in_its_headline()
    {
        Outcome outcome = _scratch.Fit(_scratch.Model(Known.Replace("r = 0.4", "r = 1.1\nm = 1")));
        Assert.Contains("only by unreliable reference points", outcome.Out);
        Assert.Contains("unreliable", _scratch.Json("out/summary.json").At("status").GetString());
    }

    [Theory, InlineData(50, "biomass is too low"), InlineData(2000, "so check it")]
    public void A_last_catch_is_blamed_only_if_it_is_out_of_line(int last, string words)
    {
        string catches =
            last > 100 ? Scratch.Catch.Replace("2008,50", $"2008,{last}") : "Year,Fleet\n2007,940\n2008,900\n";
        string index = last > 100 ? Scratch.Index : "Year,Survey\n2007,9\n2008,1\n";
        var fit = ModelFile.ReadProduction(_scratch.Model(Known.Replace("psi = 0.9", "psi = 1"), catches, index)).Fit();
        Assert.Contains(words, Assert.Single(fit.Warnings, warning => warning.Contains("exceeds the whole stock")));
    }

    /// <summary>Half of K is Bmsy, where a catch of MSY leaves the stock for ever. Each r rounds in its own way.</summary>
    [Theory, InlineData(0.1, 700), InlineData(0.3, 1100), InlineData(0.37, 1234.5), InlineData(0.7, 333)]
    public void A_stock_at_exactly_Bmsy_and_Fmsy_is_green(double r, double k)
    {
        string catches =
            "Year,Fleet\n"
            + string.Concat(Enumerable.Range(2001, 8).Select(year => $"{year},{Wording.Plain(r * k / 4)}\n"));
        string model = Known
            .Replace("r = 0.4", $"r = {Wording.Plain(r)}")
            .Replace("K = 1000", $"K = {Wording.Plain(k)}")
            .Replace("0.9", "0.5");
        var fit = ModelFile.ReadProduction(_scratch.Model(model, catches)).Fit();
        Decision row = fit.Project(new() { Draws = 100, Policies = [Policy.FmsyMultiple(1)] }).Decisions[0];
        _scratch.Loop("replicates = 1\nprocedures.p = { type = 'perfect', rule.fmsy_multiple = 1 }");
        Assert.Equal(1, fit.Kobe.Green);
        Assert.All(row.Odds.Values, odds => Assert.Equal(1, odds.Green));
        Assert.Equal("1", _scratch.Table()[0]["p_green"]);
    }

    [Theory, InlineData(3, "every multiple of recent catch is 0"), InlineData(1, "that closure lowers it")]
    public void Multiples_of_recent_catch_get_a_remark_after_a_closure(int closedYears, string words)
    {
        string catches =
            Scratch.Catch + string.Concat(Enumerable.Range(2009, closedYears).Select(year => $"{year},0\n"));
        var fit = ModelFile.ReadProduction(_scratch.Model(Known, catches)).Fit();
        Assert.Contains(fit.Project(new() { Draws = 100 }).Warnings, warning => warning.Contains(words));
        Assert.Empty(fit.Project(new() { Draws = 100, Policies = [Policy.Catch(10)] }).Warnings);
    }
}
