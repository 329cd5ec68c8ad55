namespace Shoal.Tests.Crossing;

/// <summary>An experiment refuses what its kind has no use for.</summary>
public class ExperimentKeyTests
{
    private const string Two = "vary.case = [{ name = 'a' }, { name = 'b', 'data.first_year' = 2002 }]";

    [Theory]
    [InlineData(Subject.Production, "vary.'checks.peels' = [1, 2]", "[vary] cannot change [checks]")]
    [InlineData(Subject.Production, "vary.'projection.years' = [1, 2]", "[vary] cannot change [projection]")]
    [InlineData(
        Subject.Production,
        "vary.case = [{ name = 'a' }, { name = 'b', 'simulation.replicates' = 2 }]",
        "[vary] cannot change [simulation]"
    )]
    [InlineData(
        Subject.Production,
        "replicates = 1\nwarm_start = false",
        "warm_start: this is for an age-structured estimator"
    )]
    [InlineData(Subject.Production, "vary.'parameters.Bmsy_k' = ['']", "parameters.Bmsy_k: there is no such key")]
    [InlineData(Subject.Production, $"set.'parameters.Bmsy_k' = ''\n{Two}", "parameters.Bmsy_k: there is no such key")]
    [InlineData(
        Subject.Ages,
        "replicates = 1\nvary.'simulation.noise' = [true, false]",
        "The truth's is truth.simulation."
    )]
    [InlineData(
        Subject.Ages,
        "replicates = 1\nvary.'truth.checks.peels' = [1, 2]",
        "[vary] cannot change the truth's [checks]"
    )]
    [InlineData(Subject.Ages, $"warm_start = false\n{Two}", "warm_start: this is for a simulation test")]
    [InlineData(
        Subject.Ages,
        $"compare.biomass_years = [2005]\n{Two}",
        "compare.biomass_years: this is for production models"
    )]
    [InlineData(Subject.Ages, $"ensemble.weights = 'stacking'\n{Two}", "ensemble: stacking needs a production model")]
    [InlineData(Subject.Cpue, $"compare.limit = 0.5\n{Two}", "compare.limit: this is for a closed loop")]
    [InlineData(Subject.Cpue, $"compare.criterion = 'WAIC'\n{Two}", "compare.criterion: 'WAIC' is not known")]
    [InlineData(Subject.Cpue, $"ensemble.weights = 'equal'\n{Two}", "ensemble: this is for assessments")]
    [InlineData(Subject.Cpue, "replicates = 1", "only an assessment")]
    public void AKeyThatDoesNotApplyIsRefused(string kind, string text, string words)
    {
        using var bench = new Bench(kind);
        bench.Model();
        bench.AssertRefused(bench.Run("experiment", bench.Experiment(text)), words);
    }

    /// <summary>The columns are taken from real results, so one that is added later must be refused too.</summary>
    [Theory]
    [InlineData(
        Subject.Production,
        "process=estimated; memory=some; shape=Bmsy_K; first=B_first; auxiliary=Z",
        "parameters.r"
    )]
    [InlineData(Subject.Ages, "", "biology.natural_mortality")]
    [InlineData(Subject.Ages, "", "")]
    [InlineData(Subject.Cpue, "correlation=exponential; terms=random", "cpue.nugget")]
    [InlineData(Subject.Cpue, "family=tweedie", "index.cell")]
    [InlineData(Subject.Cpue, "family=gamma", "index.cell")]
    public void NoFactorCanTakeTheNameOfAColumn(string kind, string settings, string varied)
    {
        using var bench = new Bench(kind);
        bench.Model(settings);
        string top =
            varied == "" ? "replicates = 1\ncompare.full_results = true\n"
            : kind == Subject.Cpue ? ""
            : "ensemble.weights = 'equal'\n";
        Outcome outcome = bench.Run(
            "experiment",
            bench.Experiment(varied == "" ? top : $"{top}vary.'{varied}' = [0.3, 0.35, 0.4]")
        );
        Assert.True(outcome.Code is 0 or 3, outcome.Error);
        string[] columns =
        [
            .. Directory
                .GetFiles(bench.Scratch[bench.Out], "*.csv")
                .SelectMany(file => File.ReadLines(file).First().Split(',')),
        ];
        Failures.Gather(
            columns.Distinct().Except([varied]),
            name => name,
            name =>
                bench.AssertRefused(
                    bench.Run("experiment", bench.Experiment($"{top}vary.'{name}' = [{{ name = 'a' }}]")),
                    "the results have a column of this name"
                )
        );
    }
}
