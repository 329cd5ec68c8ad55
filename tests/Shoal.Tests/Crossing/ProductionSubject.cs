using Shoal.Keys;
using Shoal.Production.Keys;

namespace Shoal.Tests.Crossing;

internal sealed class ProductionSubject : Subject
{
    private const int Years = 7;
    private static readonly double[] Catches = [60, 80, 110, 130, 120, 100, 70];
    private static readonly double[] Biomass = [9.1, 8.8, 8, 7.2, 6.4, 5.7, 5.7];

    /// <summary>Levels with an estimated parameter, of which there is one for each stock; and those with one in all.</summary>
    private static readonly string[] EachStock =
        ["r=prior", "r=life", "shape=Bmsy_K", "shape=life", "first=psi", "first=B_first"],
        Once = ["stocks=flow", "covariate=r", "covariate=q", "auxiliary=effort", "index=trend", "catch=reporting"];

    public override string Name => Production;

    public override Shape Keys => ProductionKeys.All.Shape;

    public override IReadOnlyDictionary<string, string> Files { get; } =
        new Dictionary<string, string>
        {
            ["catch.csv"] = Csv("Year,North,South", 2001, Years, t => [0.6 * Catches[t], (0.4 * Catches[t]) + 0.5]),
            ["index.csv"] = Csv("Year,Survey,Line", 2001, Years, t =>
                [Biomass[t], Biomass[t] * (1.1 + (0.1 * Math.Sin(2 * t)))]
            ),
            ["se.csv"] = Csv("Year,Survey,Line", 2001, Years, t => [0.1 + (0.01 * t), 0.15]),
            ["all.csv"] = Csv("Year,Catch,Survey", 2001, Years, t => [Catches[t] + 0.5, Biomass[t]]),
            ["effort.csv"] = Csv("Year,North", 2001, Years, t => [Catches[t] / Biomass[t]]),
            ["aux.csv"] = Csv("Year,Aux", 2001, Years, t => [0.5 + (0.1 * Math.Sin(t))]),
            ["aux-se.csv"] = Csv("Year,Aux", 2001, Years, t => [0.2 + (0.01 * t)]),
            ["sst.csv"] = Csv("Year,SST", 1998, 25, t => [0.3 + Math.Sin(1.3 * t)]),
            ["share.csv"] = Csv("Year,Share", 2001, Years, t => [0.5 + (0.01 * t)]),
            ["small.csv"] = Csv("Year,Small", 2001, Years, t => [0.05 + (0.005 * t)]),
            ["covariance.csv"] =
                "year,other_year,index,covariance\n"
                + string.Concat(
                    from a in Enumerable.Range(2001, Years)
                    from b in Enumerable.Range(2001, Years)
                    select $"{a},{b},Survey,{(a == b ? "0.02" : "0.005")}\n"
                ),
            ["zero.csv"] = "Year,Survey\n2001,9\n2002,0\n2003,8\n",
            ["negative.csv"] = "Year,Survey\n2001,9\n2002,-2\n2003,8\n",
            ["twice.csv"] = "Year,Survey\n2001,9\n2001,8\n2003,8\n",
            ["gap.csv"] = "Year,North\n2001,60\n2002,NA\n2003,80\n",
            ["se-gap.csv"] = "Year,Survey,Line\n2001,0.1,0.1\n2002,0.2,0.2\n",
            ["se-named.csv"] = Csv("Year,First,Second", 2001, Years, _ => [0.1, 0.2]),
            ["halves.csv"] = "Year,Quarter,Catch\n2001,1,30\n2001,2,30\n2002,1,40\n2003,1,50\n2003,2,50\n",
            ["stocks.csv"] = "Stock,Year,Catch\nA,2001,60\nA,2002,80\nA,2003,70\nB,2001,6\nB,2002,8\nB,2003,7\n",
            ["stock-index.csv"] = "Stock,Year,Survey\nB,2001,6\nB,2002,8\nB,2003,7\n",
        };

    /// <summary>Little is estimated and little is drawn, since only the paths through the code matter here.</summary>
    public override string Plain =>
        """
            data.catch = 'catch.csv'; data.index = 'index.csv'; observation.fixed_sd = 0.4; $stock =; $aux =; $north = 'Survey'; $south = 'Line'
            parameters.K = { prior = 'lognormal', median = 1000, cv = 0.1 }; parameters.r = 0.4; parameters.psi = 0.9
            parameters.q = 0.01; parameters.process_variance = 0; parameters.index_variance = 0
            sampler.chains = 1; sampler.draws = 20; checks.peels = 0; simulation.replicates = 1; projection.draws = 100; projection.years = 3
            $life = { natural_mortality = 0.3, steepness = 0.7, age_at_maturity = 2, growth_rate = 0.3, max_age = 6, Bmsy_K_sd = 0.1 }
            """;

    public override OptionSpace Space { get; } =
        new(
            """
            command=fit |
            command=check | simulation.replicates = 0; checks.peels = 1
            command=project |
            command=simulate |
            command=experiment |
            command=test |
            curve=default |
            curve=fox | dynamics.curve = 'fox'
            curve=pella | dynamics.curve = 'pella-tomlinson'
            curve=hilborn | dynamics.curve = 'hilborn-walters'
            curve=fletcher | dynamics.curve = 'fletcher-schaefer'
            shape=none |
            shape=m | parameters.m = 1.5
            shape=z | parameters.z = 0.7
            shape=Bmsy_K | parameters.Bmsy_K = { prior = 'uniform', lower = 0.4, upper = 0.5 }
            shape=life | parameters.m = { prior = 'life-history' }; life_history = $life
            r=fixed |
            r=prior | parameters.r = { prior = 'resilience', level = 'medium', lower = 0.3, upper = 0.6 }
            r=life | parameters.r = { prior = 'life-history' }; life_history = $life
            first=fixed |
            first=psi | parameters.psi = { prior = 'beta', mean = 0.9, cv = 0.05 }
            first=B_first | parameters.psi =; parameters.B_first = { prior = 'normal', mean = 900, sd = 30 }
            plim=none |
            plim=some | dynamics.plim = 0.3
            process=none |
            process=estimated | parameters.process_variance = { prior = 'inverse-gamma', shape = 8, scale = 0.02 }
            process=late | parameters.process_variance = 0.003; dynamics.process_error_from = 2004
            process=state | parameters.process_variance = 0.003; dynamics.state_dependent_noise = true
            memory=none |
            memory=some | parameters.process_autocorrelation = { prior = 'normal', mean = 0.3, sd = 0.1 }
            catch=exact |
            catch=error | dynamics.catch_sdlog = { file = 'small.csv' }
            catch=under | dynamics.catch_sdlog = 0.1; dynamics.catch_error = 'under-reported'
            catch=reporting | dynamics.reporting = [{ from = 2003, to = 2005, factor = { prior = 'lognormal', median = 1.1, cv = 0.1 } }]
            depletion=none |
            depletion=B_K | dynamics.depletion = [{ year = 2007, median = 0.7, sdlog = 0.3 $stock }]; checks.peel_depletion = true
            depletion=B_Bmsy | dynamics.depletion = [{ year = 2002, of = 'B_Bmsy', range = [1, 3] $stock }]
            depletion=F_Fmsy | dynamics.depletion = [{ year = 2005, of = 'F_Fmsy', mean = 0.8, cv = 0.5 $stock }]
            walls=default |
            walls=none | dynamics.soft_bounds = {}
            data=two |
            data=se | data.se = 'se.csv'; parameters.q = { prior = 'lognormal', median = 0.01, cv = 0.3 }; parameters.index_variance = { prior = 'gamma', shape = 4, rate = 400 }
            data=covariance | data.covariance = 'covariance.csv'
            data=one | data.indices = ['Line']
            data=none | data.index =; observation.fixed_sd =; $north =; $south =
            index=plain |
            index=same | parameters.q = { prior = 'lognormal', median = 0.01, cv = 0.3 }; observation.same_q = [['Survey', 'Line']]; observation.same_variance = [['Survey', 'Line']]
            index=timing | indices.Survey.timing = 0.5; indices.Survey.weight = 0.5; indices.Line.timing = 1
            index=trend | indices.Survey.q_trend = { prior = 'normal', mean = 0, sd = 0.02 }
            index=walk | indices.Survey.q_walk_variance = 0.002
            index=dropped | indices.Line.weight = 0
            auxiliary=none |
            auxiliary=effort | data.auxiliary = 'aux.csv'; auxiliary.type = 'effort'; auxiliary.variance = 0.1; $aux = 'Aux'
            auxiliary=Z | data.auxiliary = 'aux.csv'; auxiliary.type = 'Z'; auxiliary.lag = 2; auxiliary.variance = 0.1; auxiliary.scale = 1; $aux = 'Aux'
            auxiliary=status | data.auxiliary = 'aux.csv'; data.auxiliary_se = 'aux-se.csv'; auxiliary.type = 'B_Bmsy'; auxiliary.variance = 0; auxiliary.scale = 0.4; $aux = 'Aux'
            covariate=none |
            covariate=r | covariates = [{ file = 'sst.csv', on = 'r', lag = 1, effect = { prior = 'normal', mean = 0, sd = 0.1 } }]
            covariate=K | covariates = [{ file = 'sst.csv', on = 'K', effect = 0.05, standardise = false $stock }]
            covariate=q | covariates = [{ file = 'sst.csv', on = 'q', effect = { prior = 'uniform', lower = -0.1, upper = 0.1 } }]
            stocks=one |
            stocks=apart | $stock = , stock = 'N'; stocks.N = { catch = ['North'], indices = [$north], auxiliary = [$aux] }; stocks.S = { catch = ['South'], indices = [$south] }
            stocks=flow | $stock = , stock = 'N'; stocks.N = { share = 0.6, indices = [$north], auxiliary = [$aux] }; stocks.S = { share = 0.4, indices = [$south] }; exchange.flows = [{ from = 'N', to = 'S', rate = { prior = 'uniform', lower = 0.02, upper = 0.1 } }]; parameters.shared = ['K']
            stocks=yearly | $stock = , stock = 'N'; stocks.N = { share = { file = 'share.csv' }, indices = [$north], auxiliary = [$aux] }; stocks.S = { catch = ['North', 'South'], indices = [$south] }; exchange.flows = [{ from = 'S', to = 'N', rate = { file = 'small.csv' } }]
            sampler=auto |
            sampler=smc | sampler.method = 'smc'; sampler.max_iterations = 10; parameters.index_variance = 0; parameters.q = 0.01
            history=fitted |
            history=new | simulation.process_error = 'new'
            policy=constant | projection.catches = [80]; projection.harvest_rates = [0.1]; projection.f01_multiples = [1]
            policy=rules | projection.rules = [{ type = 'hockey-stick', max_increase = 0.2 }, { type = 'escapement', B_K = 0.4 }, { type = 'schedule', catches = [50, 70] }]
            policy=solved | projection.largest_catch = { probability = 0.6 }; projection.interim_catches = [70]; projection.implementation_sd = 0.1
            policy=F | projection.fishing_mortalities = [0.1]
            future=own |
            future=off | projection.process_error = 'off'
            future=given | projection.process_sd = 0.1; projection.autocorrelation = 0.5
            """,
            """
            curve=fox | shape=m,Bmsy_K,life,z | the Fox curve has its own shape
            curve=pella,fletcher | shape=z | parameters.z: only the hilborn-walters curve takes z
            curve=hilborn | shape=m,life | parameters.m: the hilborn-walters curve takes z
            curve=hilborn | shape=none | dynamics.curve: the hilborn-walters curve needs
            process=none | memory=some | parameters.process_autocorrelation: has no effect with process_variance = 0
            data=none | index=same | observation.same_q: there is no index named
            data=none | index=timing,trend,walk | indices.Survey: there is no index named
            data=none | index=dropped | indices.Line: there is no index named
            data=none | covariate=q | covariates.1.on: there is no index
            sampler=smc | process=estimated,late,state | sampler.method: smc is for models with no process error
            sampler=smc | memory=some | parameters.process_autocorrelation: has no effect with process_variance = 0
            sampler=smc | catch=error,under | sampler.method: smc is for models with no process error, catch error
            sampler=smc | index=walk | sampler.method: smc is for models with no process error, catch error or random walk
            command=project | policy=F | projection.fishing_mortalities: a production model's F is a harvest rate
            """
        )
        {
            // Sequential Monte Carlo takes ten parameters at most, and is slow with more than a few.
            IsWithinLimits = row =>
                !row.Any(level => level.Name == "sampler=smc")
                || row.Count(level => EachStock.Contains(level.Name) || Once.Contains(level.Name)) <= 2,
        };

    public override string Effects =>
        BiomassEffects
        + "\n"
        + """
            data.stock='B' | data.catch = 'stocks.csv'; data.index =; data.stock = 'A' |
            data.absent_stock='missing' | data.catch = 'stocks.csv'; data.index = 'stock-index.csv'; data.stock = 'A' | settles
            data.fleets=['North'] | |
            data.se_scale='cv' | data=se |
            data.last_year=2006 | |
            data.missing_catch='zero' | data.catch = 'gap.csv'; data=none | settles
            data.incomplete_years='scale' | data.catch = 'halves.csv'; data.index = 'zero.csv'; data.zero_index = 'missing' |
            parameters.K.median=1100 | |
            parameters.z=0.8 | |
            parameters.Bmsy_K=0.42 | |
            parameters.psi=0.8 | |
            parameters.B_first=800 | first=B_first |
            parameters.process_variance=0.004 | |
            parameters.index_variance=0.03 | |
            parameters.process_autocorrelation=0.4 | process=estimated |
            parameters.shared=['psi'] | stocks=apart; first=psi |
            dynamics.curve='fox' | |
            dynamics.plim=0.95 | |
            dynamics.process_error_from=2005 | process=estimated |
            dynamics.state_dependent_noise=true | process=estimated |
            dynamics.catch_sdlog=0.12 | |
            dynamics.catch_error='under-reported' | catch=error |
            dynamics.reporting.1.from=2002 | catch=reporting |
            dynamics.reporting.1.to=2006 | catch=reporting |
            dynamics.reporting.1.factor=1.2 | catch=reporting |
            dynamics.depletion.1.year=2005 | depletion=B_K |
            dynamics.depletion.1.stock='S' | depletion=B_K; stocks=apart |
            dynamics.depletion.1.of='B_Bmsy' | depletion=B_K |
            dynamics.depletion.1.median=0.6 | depletion=B_K |
            dynamics.depletion.1.sdlog=0.2 | depletion=B_K |
            dynamics.depletion.1.mean=0.6 | depletion=F_Fmsy |
            dynamics.depletion.1.cv=0.2 | depletion=F_Fmsy |
            dynamics.depletion.1.range=[1, 2] | depletion=B_Bmsy |
            dynamics.depletion.1.coverage=0.8 | depletion=B_Bmsy |
            dynamics.soft_bounds.B_K=[0.1, 0.2] | |
            dynamics.soft_bounds.sigma_proc=[0, 0.001] | process=estimated |
            dynamics.soft_bounds.tau=[0, 0.001] | data=se |
            dynamics.soft_bounds.K=[1, 10] | |
            observation.fixed_sd=0.25 | |
            observation.timing=0.4 | |
            observation.same_q=[['Survey', 'Line']] | data=se |
            observation.same_variance=[['Survey', 'Line']] | data=se |
            indices.Survey.index_variance=0.02 | |
            indices.Survey.fixed_sd=0.3 | |
            indices.Survey.timing=0.3 | |
            indices.Survey.weight=2 | |
            indices.Survey.q_trend=0.01 | |
            indices.Survey.q_walk_variance=0.003 | |
            auxiliary.type='F' | auxiliary=Z |
            auxiliary.type='F_Fmsy' | auxiliary=Z |
            auxiliary.type='B_K' | auxiliary=status |
            auxiliary.lag=3 | auxiliary=Z |
            auxiliary.fixed_sd=0.3 | auxiliary=Z |
            auxiliary.variance=0.2 | auxiliary=Z |
            auxiliary.scale=1.2 | auxiliary=Z |
            life_history.natural_mortality=0.35 | r=life |
            life_history.steepness=0.75 | r=life |
            life_history.age_at_maturity=2.5 | r=life |
            life_history.maturity_width=2 | r=life |
            life_history.max_age=7 | r=life |
            life_history.growth_rate=0.4 | r=life |
            life_history.t0=-1 | r=life |
            life_history.weight_exponent=2.5 | r=life |
            life_history.Bmsy_K_sd=0.05 | shape=life |
            sampler.chains=2 | | fit draws.csv
            sampler.method='smc' | data=none; data.last_year = 2003; sampler.max_iterations = 10 | fit draws.csv
            sampler.draws=30 | | fit draws.csv
            sampler.target_ess=1000 | sampler.draws = | fit draws.csv
            sampler.max_iterations=30 | sampler.draws =; sampler.max_iterations = 20; sampler.method = 'nuts' | fit draws.csv
            sampler.seed=2 | | fit draws.csv
            checks.peels=2 | command=check; depletion=B_K; data=one | check checks/peels.csv
            checks.lifespan='short' | command=check; data=one; sampler.draws =; sampler.chains = 2 | check checks.csv
            checks.peel_depletion=false | command=check; depletion=B_K; data=one | check checks/peels.csv
            simulation.process_error='new' | process=late | simulate simulated/001/truth.csv
            projection.rules.1.fishing_mortalities=[0.2] | projection.rules = [{ type = 'schedule' }] |!Give a harvest rate instead
            projection.fishing_mortalities=[0.1] | |!projection.fishing_mortalities: a production model's F
            projection.process_error='off' | process=late | project decision.csv
            projection.autocorrelation=0.8 | future=given | project decision.csv
            projection.allocation={ N = 0.9, S = 0.1 } | stocks=apart | project decision.csv
            projection.covariates.SST=3 | covariate=r | project decision.csv
            projection.risk.of='decline' | sampler.draws =; sampler.chains = 2; projection.catches = [0, 400]; projection.risk = { limit = 0.9, year = 2009 } | project summary.json projection best
            projection.risk.limit=0.001 | sampler.draws =; sampler.chains = 2; projection.catches = [0, 200]; projection.process_sd = 0.2; projection.risk = { limit = 0.99 } | project summary.json projection best
            projection.risk.year=2011 | sampler.draws =; sampler.chains = 2; projection.catches = [0, 400]; projection.risk = { limit = 0.9, year = 2009 } | project summary.json projection best
            projection.largest_catch.year=2010 | policy=solved | project decision.csv
            stocks.N.catch=['North'] | stocks=apart; stocks.N = { indices = ['Survey'] } | settles
            stocks.N.share=0.3 | stocks=yearly |
            stocks.N.indices=['Survey', 'Line'] | stocks=apart | | alone
            stocks.S.auxiliary=['Aux'] | stocks=apart; auxiliary=Z; $aux = | settles
            stocks.N.parameters.K=1200 | stocks=apart |
            stocks.N.parameters.r=0.5 | stocks=apart |
            stocks.N.parameters.m=1.2 | stocks=apart; shape=m |
            stocks.N.parameters.z=0.5 | stocks=apart; shape=z |
            stocks.N.parameters.Bmsy_K=0.45 | stocks=apart; shape=m |
            stocks.N.parameters.psi=0.7 | stocks=apart |
            stocks.N.parameters.B_first=700 | stocks=apart |
            stocks.N.parameters.q=0.013 | stocks=apart |
            stocks.N.parameters.process_variance=0.005 | stocks=apart; process=late |
            stocks.N.parameters.index_variance=0.04 | stocks=apart |
            stocks.N.parameters.process_autocorrelation=0.2 | stocks=apart; process=late |
            exchange.flows.1.from='S' | stocks=flow |!exchange.flows.1: a flow must go to another stock
            exchange.flows.1.to='N' | stocks=flow |!exchange.flows.1: a flow must go to another stock
            exchange.flows.1.rate=0.2 | stocks=flow |
            exchange.flows.1.reference_rate=0.3 | stocks=yearly | fit summary.json quantities Bmsy
            covariates.1.on='K' | covariate=r |
            covariates.1.lag=2 | covariate=r |
            covariates.1.stock='S' | covariate=r; stocks=apart |
            covariates.1.index='Survey' | covariate=q | | alone
            covariates.1.effect=0.07 | covariate=r |
            covariates.1.standardise=false | covariate=r |
            """;

    public override string FileKeys =>
        """
            data | catch.csv | data.index =
            data.catch | catch.csv |
            data.file | all.csv | data.catch =; data.index =
            data.index | index.csv |
            data.se | se.csv |
            data.covariance | covariance.csv |
            data.effort | effort.csv | data.index =
            data.auxiliary | aux.csv | auxiliary=Z
            data.auxiliary_se | aux-se.csv | auxiliary=Z
            dynamics.catch_sdlog | small.csv |
            stocks.N.share | share.csv | stocks=yearly
            exchange.flows.1.rate | small.csv | stocks=yearly
            covariates.1 | sst.csv | covariate=r
            projection.covariates.SST | sst.csv | covariate=r
            """;

    public override string Idle =>
        """
            parameters.q=0.02 | indices.Survey.q = 0.01; observation.same_q = [['Survey', 'Line']]; parameters.q = | parameters.q has no effect, since every index has its own
            parameters.index_variance=0.02 | data=none; parameters.index_variance = | parameters.index_variance has no effect, since no index is used
            observation.fixed_sd=0.3 | indices.Survey.fixed_sd = 0.2; indices.Line.fixed_sd = 0.2; observation.fixed_sd = | observation.fixed_sd has no effect
            observation.timing=0.3 | index=timing | observation.timing has no effect
            observation.same_q=[['Survey', 'Line']] | data=one | observation.same_q.1 has no effect
            observation.same_variance=[['Survey', 'Line']] | | observation.same_variance.1 has no effect, since what they would share is not estimated
            indices.Survey.timing=0.5 | data=one | indices.Survey has no effect, since data.indices leaves that index out
            indices.Line.timing=0.5 | index=dropped | indices.Line.timing has no effect
            covariates=[{ file = '@/sst.csv', on = 'q', index = 'Survey' }] | data=one | covariates.1 has no effect
            parameters.r=0.5 | stocks=apart; parameters.r =; stocks.N = { catch = ['North'], indices = [$north, $south], parameters.r = 0.4 }; stocks.S = { catch = ['South'], parameters.r = 0.3 } | parameters.r has no effect, since every stock has its own
            parameters.shared=['r'] | stocks=apart | parameters.shared.1 has no effect, since r is not estimated
            stocks.N.parameters.q=0.02 | stocks=apart; indices.Survey.q = 0.01 | stocks.N.parameters.q has no effect
            stocks.S.parameters.q=0.02 | stocks=apart; index=same; indices.Survey.q = 0.01 |!stocks.S.parameters.q: differs from that of another index in its same_q group
            life_history={ natural_mortality = 0.3, steepness = 0.7, age_at_maturity = 2, growth_rate = 0.3, max_age = 6 } | stocks=apart |!life_history: nothing uses this table
            life_history.Bmsy_K_sd=0.2 | r=life | life_history.Bmsy_K_sd has no effect
            exchange.flows.1.rate.prior='uniform' | stocks=yearly |!exchange.flows.1.rate: give a prior or a file
            dynamics.process_error_from=2003 | |!dynamics.process_error_from: has no effect
            dynamics.state_dependent_noise=true | |!dynamics.state_dependent_noise: has no effect
            dynamics.soft_bounds.sigma_proc=[0, 0.01] | walls=none; process=late | sigma_proc has no effect
            dynamics.soft_bounds.tau=[0, 0.01] | walls=none; parameters.index_variance = 0.01 | tau has no effect
            dynamics.soft_bounds.K=[1, 10] | walls=none; parameters.K = 1000 | K has no effect
            data.se_scale='cv' | | data.se_scale has no effect
            data.absent_stock='missing' | | data.absent_stock has no effect
            sampler.max_iterations=10 | | sampler.max_iterations has no effect | fit draws.csv
            checks.peel_depletion=true | | checks.peel_depletion has no effect
            simulation.process_error='new' | | simulation.process_error has no effect
            projection.allocation={ N = 0.9, S = 0.1 } | stocks=apart; projection.fmsy_multiples = [1] | projection.allocation has no effect | project decision.csv
            projection.fishing_mortalities=[0.1] | | 'shoal project' would refuse it
            parameters.Bmsy_k= | |!parameters.Bmsy_k: there is no such key
            indices.Survey.wieght= | |!indices.Survey.wieght: there is no such key
            """;

    public override Dictionary<string, double> Simulate(Level[] row, Scratch folder)
    {
        var truth = new ProductionTruth(row, folder);
        truth.WriteObservations(folder);
        return truth.Quantities;
    }

    /// <summary>Only K is estimated, so that its fit converges at once.</summary>
    public override string Truth(Level[] row) =>
        Bench.Toml([
            Plain,
            .. row.Where(level => level.Factor is "data" or "auxiliary").Select(level => level.Lines),
            "parameters.q = 0.01; parameters.index_variance = 0; sampler.draws =; sampler.chains = 2; data.indices =",
        ]);
}
