using System.Globalization;
using Shoal.Continuous;
using Shoal.Keys;

namespace Shoal.Tests.Crossing;

internal sealed class ContinuousSubject : Subject
{
    private const int Years = 12;
    private const double K = 1000,
        R = 0.4;

    /// <summary>Schaefer's stock in each quarter, with no process error.</summary>
    private static readonly (double B, double F)[] Stock = Course();

    public override string Name => Continuous;

    public override Shape Keys => ContinuousKeys.All.Shape;

    public override IReadOnlyDictionary<string, string> Files { get; } =
        new Dictionary<string, string>
        {
            ["catch.csv"] = Csv("Year,Catch", 2001, Years, t => [Taken(t)]),
            ["quarters.csv"] =
                "Year,Quarter,Catch\n"
                + string.Concat(
                    Stock.Select(
                        (one, i) =>
                            string.Create(
                                CultureInfo.InvariantCulture,
                                $"{2001 + (i / 4)},{1 + (i % 4)},{one.B * one.F / 4:F2}\n"
                            )
                    )
                ),
            ["fleets.csv"] = Csv("Year,North,South", 2001, Years, t => [0.6 * Taken(t), 0.4 * Taken(t)]),
            ["index.csv"] = Csv("Year,Survey,Line", 2001, Years, t => [Seen(t, 2), Seen(t, 3)]),
            ["se.csv"] = Csv("Year,Survey,Line", 2001, Years, t => [0.1 + (0.05 * t), 0.15]),
            ["all.csv"] = Csv("Year,Catch,Survey", 2001, Years, t => [Taken(t), Seen(t, 2)]),
            ["covariance.csv"] =
                "year,other_year,index,covariance\n"
                + string.Concat(
                    from a in Enumerable.Range(2001, Years)
                    from b in Enumerable.Range(2001, Years)
                    select $"{a},{b},Survey,{(a == b ? $"0.0{2 + (a % 5)}" : "0.005")}\n"
                ),
            ["effort.csv"] = Csv("Year,Effort", 2001, Years, t => [100 * Stock[4 * t].F]),
            ["sst.csv"] = Csv("Year,SST", 2001, Years, t => [0.3 + Math.Sin(1.3 * t)]),
            ["inp.txt"] = "list(obsC = c(60, 80, 110), timeC = 2001:2003, obsI = c(9, 8, 7), timeI = 2001:2003)",
            ["other.txt"] = "list(obsC = c(60, 80, 120), timeC = 2001:2003, obsI = c(9, 8, 7), timeI = 2001:2003)",
            ["series.csv"] =
                "series,time,interval,value,sd_factor\ncatch,2001,1,60.5,1\ncatch,2002,1,80,1\nSurvey,2001.5,0,9,1\n",
            ["zero.csv"] = "Year,Survey\n2001,9\n2002,0\n2003,8\n",
            ["negative.csv"] = "Year,Survey\n2001,9\n2002,-2\n2003,8\n",
            ["twice.csv"] = "Year,Survey\n2001,9\n2001,8\n2003,8\n",
            ["gap.csv"] = "Year,North\n2001,60\n2002,NA\n2003,80\n",
            ["se-gap.csv"] = "Year,Survey,Line\n2001,0.1,0.1\n2002,0.2,0.2\n",
            ["se-named.csv"] = Csv("Year,First,Second", 2001, Years, _ => [0.1, 0.2]),
            ["stocks.csv"] = "Stock,Year,Catch\nA,2001,60\nA,2002,80\nB,2001,6\nB,2002,8\nC,2001,6\nC,2002,7\n",
            ["stock-index.csv"] = "Stock,Year,Survey\nA,2001,6\nA,2002,8\nB,2001,6\nB,2002,8\n",
        };

    public override string Plain =>
        """
            model = 'continuous-production'; data.catch = 'catch.csv'; data.index = 'index.csv'; dynamics.steps_per_year = 4
            parameters.K = { prior = 'lognormal', median = 1000, sdlog = 0.2 }; parameters.r = { prior = 'lognormal', median = 0.4, sdlog = 0.2 }; parameters.m = 2
            parameters.sigma_proc = 0.05; parameters.sigma_index = 0.1; parameters.sigma_catch = 0.05
            checks.peels = 0; checks.jitters = 1; simulation.replicates = 1; projection.draws = 100; projection.years = 3
            """;

    public override OptionSpace Space { get; } =
        new(
            """
            command=fit |
            command=check | simulation.replicates = 5; checks.peels = 1
            command=project |
            command=simulate |
            command=experiment |
            command=test |
            catch=years |
            catch=quarters | data.catch = 'quarters.csv'; dynamics.steps_per_year = 8
            shape=fixed |
            shape=prior | parameters.m = { prior = 'lognormal', median = 2, sdlog = 0.2 }
            shape=fox | parameters.m = 1
            growth=steady |
            growth=regimes | dynamics.regimes = [2007]
            growth=covariate | dynamics.covariate = { file = 'sst.csv' }
            growth=drift | dynamics.drift = true; parameters.sigma_drift = 0.05; parameters.drift_reversion = 0.2
            start=free |
            start=prior | parameters.psi = { prior = 'lognormal', median = 0.9, sdlog = 0.2 }; dynamics.spin_up_steps = 4
            start=fixed | parameters.psi = 0.9
            start=state | dynamics.state_priors = [{ of = 'B_Bmsy', time = 2002.25, median = 1.7, sdlog = 0.3 }]
            effort=none |
            effort=some | data.effort = 'effort.csv'; parameters.sigma_effort = 0.1
            errors=normal |
            errors=robust | observation.robust = ['catch', 'Survey']; parameters.outlier_odds = 0.05; parameters.outlier_excess = 4
            errors=shared | observation.same_q = [['Survey', 'Line']]; data.se = 'se.csv'
            points=stochastic |
            points=deterministic | dynamics.msy = 'deterministic'
            points=spict | follow_spict = true
            policy=constant | projection.catches = [80]; projection.harvest_rates = [0.1]; projection.f01_multiples = [1]
            policy=rules | projection.rules = [{ type = 'hockey-stick', max_increase = 0.2 }, { type = 'escapement', B_K = 0.4 }, { type = 'schedule', catches = [50, 70] }]
            policy=solved | projection.largest_catch = { probability = 0.6 }; projection.interim_catches = [70]; projection.implementation_sd = 0.1
            policy=F | projection.fishing_mortalities = [0.1]
            future=own |
            future=off | projection.process_error = 'off'
            future=given | projection.process_sd = 0.1
            """,
            ""
        );

    public override string Effects =>
        BiomassEffects
        + "\n"
        + """
            base='@/other.txt' | data.catch =; data.index =; base = 'inp.txt' |
            follow_spict=true | data.catch = 'gap.csv'; data.missing_catch = 'zero' |
            data.series='@/series.csv' | data.catch =; data.index =; base = 'inp.txt' |
            data.stock='B' | data.catch = 'stocks.csv'; data.stock = 'A'; data.absent_stock = 'missing'; data.index = 'stock-index.csv' |
            data.absent_stock='missing' | data.catch = 'stocks.csv'; data.index = 'stock-index.csv'; data.effort = 'effort.csv'; data.stock = 'C' | settles
            data.fleets=['North'] | data.catch = 'fleets.csv' |
            data.se_scale='cv' | data.se = 'se.csv' |
            data.last_year=2010 | |
            data.missing_catch='zero' | data.catch = 'gap.csv' |
            parameters.K=900 | |
            parameters.MSY={ prior = 'lognormal', median = 90, sdlog = 0.3 } | |
            parameters.ln_m={ prior = 'gamma', shape = 5, rate = 7 } | |
            parameters.Bmsy_K={ prior = 'normal', mean = 0.4, sd = 0.1 } | |
            parameters.psi=0.7 | |
            parameters.sigma_proc=0.07 | |
            parameters.sigma_F=0.3 | |
            parameters.sigma_catch=0.07 | |
            parameters.sigma_index=0.15 | |
            parameters.alpha='none' | |
            parameters.beta='none' | |
            parameters.q_effort=0.01 | effort=some |
            parameters.sigma_effort=0.15 | effort=some |
            parameters.season=1.2 | catch=quarters |
            parameters.covariate_effect=0.2 | growth=covariate |
            parameters.sigma_drift=0.07 | growth=drift |
            parameters.drift_reversion=0.3 | growth=drift |
            parameters.outlier_odds=0.1 | errors=robust |
            parameters.outlier_excess=5 | errors=robust |
            dynamics.steps_per_year=12 | |
            dynamics.spin_up_steps=3 | start=prior | | alone
            dynamics.seasons=2 | catch=quarters |
            dynamics.spline_order=1 | catch=quarters |
            dynamics.regimes=[2005] | |
            dynamics.regime_numbers=[1, 2, 1] | dynamics.regimes = [2004, 2008] |
            dynamics.covariate_smoothing=0.2 | growth=covariate |
            dynamics.drift=true | | | alone
            dynamics.msy='deterministic' | | fit years.csv
            dynamics.state_priors.1.of='B' | start=state |
            dynamics.state_priors.1.time=2003 | start=state |
            dynamics.state_priors.1.median=1.1 | start=state |
            dynamics.state_priors.1.sdlog=0.2 | start=state |
            observation.timing=0.9 | |
            observation.robust=['Line'] | |
            observation.same_q=[['Survey', 'Line']] | | | alone
            observation.same_variance=[['Survey', 'Line']] | parameters.sigma_index = |
            indices.Survey.sigma_index=0.3 | |
            indices.Survey.timing=0.2 | |
            estimation.start={ K = 1200 } | |
            estimation.fixed='K' | estimation.start = { K = 1200 } |
            estimation.stabilise=false | |
            management.interval=[2013.5, 2014] | | project scenarios.csv
            management.evaluation=2016 | | project scenarios.csv
            management.intermediate_catch=30 | management.interval = [2014, 2015] | project scenarios.csv
            management.scenarios.1.name='B' | management.scenarios = [{ name = 'A' }] | project scenarios.csv
            management.scenarios.1.f_multiple=0.5 | management.scenarios = [{ name = 'A' }] | project scenarios.csv
            management.scenarios.1.catch_multiple=0.5 | management.scenarios = [{ name = 'A' }] | project scenarios.csv
            management.scenarios.1.catch=20 | management.scenarios = [{ name = 'A' }] | project scenarios.csv
            management.scenarios.1.trigger=3 | management.scenarios = [{ name = 'A' }] | project scenarios.csv
            management.scenarios.1.ramp_start=0.5 | management.scenarios = [{ name = 'A', trigger = 3 }] | project scenarios.csv
            management.scenarios.1.limit=3 | management.scenarios = [{ name = 'A' }] | project scenarios.csv
            management.scenarios.1.read_at='evaluation' | management.scenarios = [{ name = 'A', trigger = 3 }] | project scenarios.csv
            management.scenarios.1.biomass_percentile=20 | management.scenarios = [{ name = 'A', trigger = 3 }] | project scenarios.csv
            management.scenarios.1.f_percentile=20 | management.scenarios = [{ name = 'A' }] | project scenarios.csv
            management.scenarios.1.catch_percentile=20 | management.scenarios = [{ name = 'A' }] | project scenarios.csv
            management.scenarios.1.safe_biomass=3 | management.scenarios = [{ name = 'A' }] | project scenarios.csv
            management.scenarios.1.safe_probability=0.5 | management.scenarios = [{ name = 'A', safe_biomass = 0.85 }] | project scenarios.csv
            sampler.method='smc' | |!sampler.method: this kind of model is sampled only by
            sampler.chains=2 | sampler.method = 'nuts'; sampler.chains = 1; sampler.draws = 20 | fit years.csv
            sampler.draws=30 | sampler.method = 'nuts'; sampler.chains = 1; sampler.draws = 20 | fit years.csv
            sampler.target_ess=100 | |!sampler.target_ess
            sampler.max_iterations=30 | sampler.method = 'nuts'; sampler.chains = 1; sampler.draws = 20; sampler.draws =; sampler.max_iterations = 20 | fit years.csv
            sampler.seed=2 | | simulate simulated/001/truth.csv
            checks.peels=2 | | check checks/peels.csv
            checks.jitters=2 | | check checks/jitter.csv
            checks.lifespan='short' | checks.peels = 1 | check checks.csv
            checks.peel_depletion=true | |!checks.peel_depletion
            simulation.process_error='new' | | simulate simulated/001/truth.csv
            projection.fishing_mortalities=[0.1] | | project decision.csv
            projection.rules.1.fishing_mortalities=[0.2] | projection.rules = [{ type = 'schedule', fishing_mortalities = [0.1] }] | project decision.csv
            projection.autocorrelation=0.8 | |!no autocorrelated process error
            projection.allocation={ N = 1 } | |!projection.allocation
            projection.covariates.SST=3 | |!projection.covariates
            projection.risk.of='decline' | | project summary.json projection risk
            projection.risk.limit=0.001 | | project summary.json projection risk
            projection.risk.year=2014 | | project summary.json projection risk
            projection.process_error='off' |  | project decision.csv
            projection.largest_catch.year=2015 | policy=solved | project decision.csv
            """;

    public override string FileKeys =>
        """
            data | catch.csv |
            data.catch | catch.csv |
            data.file | all.csv | data.catch =; data.index =
            data.index | index.csv |
            data.se | se.csv |
            data.effort | effort.csv |
            data.covariance | covariance.csv |
            dynamics.covariate | sst.csv |
            """;

    public override string Idle =>
        """
            sampler.chains=2 | | sampler.chains has no effect, since the model is not sampled
            parameters.season=1.2 | | parameters.season has no effect
            parameters.sigma_drift=0.1 | | parameters.sigma_drift has no effect
            dynamics.spline_order=1 | | dynamics.spline_order has no effect
            dynamics.covariate_smoothing=0.2 | | dynamics.covariate_smoothing has no effect
            dynamics.drift=true | growth=regimes |!dynamics.drift: does not go with regimes
            dynamics.regimes=[1990] | |!dynamics.regimes: must be times in order
            parameters.K={ prior = 'uniform', lower = 1, upper = 9 } | |!takes only a lognormal prior
            parameters.alpha=2 | |!this and sigma_index cannot both be fixed
            estimation.start={ m = 3 } | |!this parameter is fixed
            estimation.start={ 'q[Srvey]' = 3 } | |!there is no parameter 'q[Srvey]'
            observation.robust=['Srvey'] | |!observation.robust: there is no series named
            management.interval=[2005, 2006] | |!management.interval: must last a step or more
            """;

    public override string Truth(Level[] row) => Bench.Toml([Plain, .. row.Select(level => level.Lines)]);

    public override Dictionary<string, double> Simulate(Level[] row, Scratch folder)
    {
        // Fox's curve has about the same MSY, at a lower biomass.
        double bmsy = K / (Array.Exists(row, level => level.Name == "shape=fox") ? Math.E : 2);
        return new()
        {
            ["MSY"] = R * K / 4,
            ["Bmsy"] = bmsy,
            ["B_Bmsy_last"] = Stock[^1].B / bmsy,
            ["F_Fmsy_last"] = Stock[^1].F * bmsy / (R * K / 4),
        };
    }

    private static double Taken(int year) => Stock.Skip(4 * year).Take(4).Sum(one => one.B * one.F / 4);

    private static double Seen(int year, int pace) =>
        0.01 * Stock[(4 * year) + 2].B * (1 + (0.05 * Math.Sin(pace * year)));

    private static (double B, double F)[] Course()
    {
        List<(double B, double F)> all = [];
        for (
            double biomass = 0.9 * K;
            all.Count < 4 * Years;
            biomass *= Math.Exp(((R * (1 - (biomass / K))) - all[^1].F) / 4)
        )
        {
            all.Add((biomass, 0.08 + (0.25 * Math.Sin(0.25 * (all.Count / 4)))));
        }

        return [.. all];
    }
}
