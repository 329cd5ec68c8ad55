using Shoal.AgeStructured.Keys;
using Shoal.Keys;

namespace Shoal.Tests.Crossing;

internal sealed class AgeSubject : Subject
{
    private const string Biology = """
        model = 'age-structured'; data.ages = [1, 4]; biology.natural_mortality = 0.3; biology.weight = [0.3, 0.8, 1.4, 2]; biology.maturity = [0, 0.5, 1, 1]
        recruitment.steepness = 0.75; simulation.replicates = 1; fleets.Trawl.cv = 0.05; indices.Survey.cv = 0.15; indices.Acoustic.cv = 0.2
        selectivity.Acoustic = { a50 = 1.5, spread = 0.5 }
        """;

    private const string Stated = """
        data.first_year = 2001; data.last_year = 2010; recruitment.R0 = 1000; recruitment.cv = 0.3; simulation.truth = 'stated'
        selectivity.Trawl = { a50 = 2, spread = 0.5 }; selectivity.Survey = { a50 = 1.4, spread = 0.5 }; selectivity.Line = { a50 = 2.5, spread = 0.5 }
        fleets.Trawl.sample_size = 200; fleets.Trawl.released = [0.5, 0.2, 0.05, 0.05]; fleets.Trawl.discards = { cv = 0.1, sample_size = 50 }; fleets.Line.cv = 0.05
        indices.Survey.sample_size = 200; indices.Survey.q = 0.01; indices.Acoustic.q = 0.5
        simulation.f.Trawl = [0.1, 0.15, 0.25, 0.4, 0.55, 0.6, 0.5, 0.35, 0.25, 0.2]; simulation.f.Line = 0.05
        """;

    private readonly Lazy<Dictionary<string, string>> _files = new(() =>
    {
        using var scratch = new Scratch();
        string truth = Bench.Toml([Biology, Stated]);
        Outcome outcome = Scratch.Shoal("simulate", scratch.Write("truth.toml", truth), "--out", scratch["out"]);
        Assert.True(outcome.Code == 0, outcome.Error);
        return new(scratch.Contents("out/simulated/001/data"))
        {
            ["stock.dat"] = scratch.Read("out/simulated/001/asap.dat"),
            ["trawl.csv"] = string.Join(
                '\n',
                scratch
                    .Read("out/simulated/001/data/catch.csv")
                    .Trim()
                    .Split('\n')
                    .Select(line => line[..line.LastIndexOf(',')])
            ),
            ["yearly.csv"] = Csv("Year,Value", 2001, 10, t => [0.2 + (0.01 * t)]),
            ["sizes.csv"] = Csv("Year,Value", 2001, 10, t => [50.5 + t]),
            ["se.csv"] = Csv("Year,Survey", 2001, 10, t => [0.2 + (0.01 * t)]),
            ["by-age.csv"] = Csv("Age,Value", 1, 4, a => [0.25 + (0.2 * a)]),
            ["by-year.csv"] = Csv("Year,1,2,3,4", 2001, 10, t => [0.4 - (0.01 * t), 0.3, 0.3, 0.25]),
        };
    });

    public override string Name => Ages;

    public override Shape Keys => AgeKeys.All.Shape;

    public override IReadOnlyDictionary<string, string> Files => _files.Value;

    public override string Plain =>
        $"""
            {Biology}
            data.catch = 'trawl.csv'; data.index = 'index.csv'; fleets.Trawl.ages = 'catch_ages_1.csv'; indices.Survey.ages = 'index_ages_1.csv'
            checks.peels = 0; checks.jitters = 0; projection.draws = 100; projection.years = 2; projection.catches = [100]
            $growth = {"{ Linf = 60, k = 0.4, t0 = -0.5 }"}
            """;

    public override OptionSpace Space { get; } =
        new(
            """
            command=fit |
            command=check | checks.peels = 1; checks.jitters = 1
            command=project |
            command=simulate |
            command=experiment |
            command=test |
            likelihood=corrected |
            likelihood=asap | likelihood = 'asap'; constants = true
            biology=weights |
            biology=growth | biology.weight =; biology.growth = $growth; biology.length_weight = { a = 1.4e-5, b = 3 }; biology.maturity = { a50 = 2, a95 = 3 }; biology.spawning_time = 0.4
            biology=sexes | biology.weight =; biology.growth = { female = $growth, male = { Linf = 55, k = 0.45 } }; biology.length_weight = { a = 1.4e-5, b = 3 }; biology.maturity = { l50 = 35, l95 = 45 }
            biology=fecundity | biology.maturity =; biology.fecundity = [0, 2, 6, 9]; biology.natural_mortality = 'by-year.csv'
            recruitment=R0 |
            recruitment=SSB0 | recruitment.SSB0 = {}; recruitment.steepness = { start = 0.75, cv = 0.05 }; recruitment.cv = 'yearly.csv'
            recruitment=fixed | recruitment.R0 = 1100; recruitment.estimate = false
            first=free |
            first=penalty | first_year.cv = 0.3
            first=given | first_year.numbers = [1000, 700, 450, 700]; first_year.estimate = false
            fleets=one |
            fleets=two | data.catch = 'catch.csv'; fleets.Line.cv = 0.05; selectivity.Line = { a50 = 2.5, spread = 0.5 }; reported_f.weighting = 'numbers'
            fleets=bycatch | data.catch = 'catch.csv'; fleets.Line.cv = 0.1; selectivity.Line = { a50 = 2.5, spread = 0.5 }; fleets.Line.directed = false; fleets.Line.f_walk = false
            discards=none |
            discards=seen | data.discards = 'discards.csv'; fleets.Trawl.released = [0.5, 0.2, 0.05, 0.05]; fleets.Trawl.discards.cv = 0.1; fleets.Trawl.discards.ages = 'discard_ages_1.csv'
            discards=unseen | fleets.Trawl.released = [0.4, 0.1, 0, 0]; fleets.Trawl.release_mortality = 0.5
            selectivity=logistic |
            selectivity=dome | selectivity.Trawl = { form = 'double-logistic', a50_down = 3.9, spread_down = 2 }
            selectivity=by-age | selectivity.Trawl = { values = [{}, {}, 0.9, 1] }; fleets.Trawl.f_walk = { cv = 0.5 }
            selectivity=blocks | selectivity.early = {}; selectivity.late = { spread = 0.5 }; fleets.Trawl.selectivity = { 2001 = 'early', 2006 = 'late' }
            index=plain |
            index=numbers | indices.Survey.units = 'numbers'; indices.Survey.month = 6; indices.Survey.age_range = [1, 3]; indices.Survey.years = [2003, 2009]
            index=linked | indices.Acoustic.fleet = 'Trawl'; selectivity.Acoustic =; indices.Acoustic.q_walk = { cv = 0.05 }
            index=se | data.se = 'se.csv'; indices.Survey.cv =; data.indices = ['Survey']; indices.Survey.age_weight = 0.5
            forecast=none |
            forecast=some | forecast = [{ rule = 'catch', target = 100 }, { rule = 'spr', target = 0.4, recruits = 900 }, { rule = 'fmsy' }, { rule = 'current-f' }]
            sampler=auto |
            sampler=nuts | sampler.method = 'nuts'; sampler.chains = 1; sampler.draws = 20
            history=fitted |
            history=new | simulation.process_error = 'new'; simulation.shared_noise = ['Survey']
            policy=constant | projection.fishing_mortalities = [0.2]; projection.harvest_rates = [0.1]; projection.f01_multiples = [1]
            policy=rules | projection.rules = [{ type = 'hockey-stick', max_increase = 0.2 }, { type = 'ices' }]; projection.process_error = 'autocorrelated'
            policy=solved | projection.largest_catch = { probability = 0.6 }; projection.interim_years = 1; projection.implementation_sd = 0.1
            policy=escapement | projection.rules = [{ type = 'escapement', B_K = 0.4 }]
            """,
            ""
        );

    public override string Effects =>
        SharedEffects
        + "\n"
        + $$"""
            format=2 | |!format: this version of Shoal reads format 1
            model='other' | |!model: 'other' is not known
            title='Other' | | fit summary.json title
            base='@/stock.dat' | data.catch =; data.index = | settles
            likelihood='asap' | |
            constants=true | | fit summary.json objective total
            max_f=0.001 | |
            data.ages=[1, 5] | |!biology.weight: needs 5 values
            data.indices=['Survey'] | |
            data.stock='B' | |!no table has a column of stocks
            data.first_year=2002 | |
            data.last_year=2009 | |
            data.unit='kg' | | fit summary.json unit
            data.caveats=['Doubtful.'] | | fit summary.json warnings
            biology.maturity.a50=2.2 | biology=growth |
            biology.maturity.a95=3.5 | biology=growth |
            biology.maturity.l50=37 | biology=sexes |
            biology.maturity.l95=48 | biology=sexes |
            biology.female_share=0.4 | biology=sexes | fit years.csv
            biology.spawning_time=0.6 | |
            biology.growth.Linf=65 | biology=growth |
            biology.growth.k=0.5 | biology=growth |
            biology.growth.t0=-0.2 | biology=growth |
            biology.growth.female.Linf=65 | biology=sexes |
            biology.growth.female.k=0.5 | biology=sexes |
            biology.growth.female.t0=-0.2 | biology=sexes |
            biology.growth.male.Linf=65 | biology=sexes |
            biology.growth.male.k=0.5 | biology=sexes |
            biology.growth.male.t0=-0.2 | biology=sexes |
            biology.length_weight.a=1.5e-5 | biology=growth |
            biology.length_weight.b=2.9 | biology=growth |
            biology.natural_mortality=0.35 | |
            biology.fecundity=[0, 3, 6, 8] | biology=fecundity |
            biology.weight=[0.4, 0.8, 1.4, 2] | |
            biology.catch_weight=[0.5, 0.8, 1.4, 2] | |
            biology.discard_weight=[0.2, 0.8, 1.4, 2] | discards=seen | | alone
            biology.spawning_weight=[0.3, 0.9, 1.4, 2] | |
            biology.january_weight=[0.2, 0.8, 1.4, 2] | | fit years.csv
            {{Parameter("recruitment.steepness", 0.7)}}
            {{Parameter("recruitment.R0", 900)}}
            {{Parameter("recruitment.SSB0", 2500)}}
            recruitment.cv=0.4 | | fit years.csv
            recruitment.weight=2 | |
            recruitment.estimate=false | |
            first_year.numbers=[900, 600, 400, 500] | |
            first_year.estimate=false | first=given; first_year.estimate = |
            first_year.cv=0.2 | |
            first_year.weight=2 | first=penalty |
            first_year.about='numbers' | first=penalty; first_year.numbers = [900, 600, 400, 500] |
            selectivity.Trawl.form='by-age' | | | alone
            {{Parameter("selectivity.Trawl.a50", 2.2)}}
            {{Parameter("selectivity.Trawl.spread", 0.6)}}
            {{Parameter("selectivity.Trawl.a50_down", 3.5)}}
            {{Parameter("selectivity.Trawl.spread_down", 1.5)}}
            selectivity.Trawl.values.1.start=0.3 | selectivity=by-age |
            selectivity.Trawl.values.1.cv=0.3 | selectivity.Trawl.values = [{ start = 0.2, cv = 0.5 }, {}, 1, 1] |
            selectivity.Trawl.values.1.weight=2 | selectivity.Trawl.values = [{ start = 0.2, cv = 0.5 }, {}, 1, 1] |
            {{Samples("fleets.Trawl", "")}}
            {{Samples("fleets.Trawl.discards", "discards=seen")}}
            {{Samples("indices.Survey", "")}}
            fleets.Trawl.age_range=[2, 4] | |
            fleets.Trawl.selectivity='Acoustic' | |
            fleets.Trawl.released=0.1 | |
            fleets.Trawl.release_mortality=0.3 | discards=seen |
            {{Parameter("fleets.Trawl.first_f", 0.12)}}
            fleets.Trawl.f_walk.cv=0.3 | |
            fleets.Trawl.f_walk.weight=2 | selectivity=by-age |
            fleets.Line.directed=false | fleets=two | fit summary.json quantities MSY
            indices.Survey.age_range=[2, 4] | |
            indices.Survey.selectivity='Acoustic' | |
            indices.Survey.fleet='Trawl' | |
            indices.Survey.month=3 | |
            indices.Survey.units='numbers' | |
            indices.Survey.age_units='biomass' | |
            {{Parameter("indices.Survey.q", 0.012)}}
            indices.Survey.q_walk.cv=0.1 | |
            indices.Acoustic.q_walk.weight=2 | index=linked |
            indices.Survey.years=[2002, 2008] | |
            reported_f.ages=[1, 2] | | fit years.csv
            reported_f.weighting='biomass' | | fit years.csv
            forecast.3.rule='current-f' | forecast=some; fleets=bycatch | fit forecast.csv
            forecast.1.target=50 | forecast=some; fleets=bycatch | fit forecast.csv
            forecast.1.recruits=500 | forecast=some; fleets=bycatch | fit forecast.csv
            forecast.1.bycatch=2 | forecast=some; fleets=bycatch | fit forecast.csv
            sampler.method='nuts' | {{Quick}}; sampler.method = | fit years.csv
            sampler.chains=2 | {{Quick}} | fit years.csv
            sampler.draws=30 | {{Quick}} | fit years.csv
            sampler.target_ess=100 | {{Quick}} |!sampler.target_ess: must be from 400
            sampler.max_iterations=30 | {{Quick}}; sampler.draws =; sampler.max_iterations = 20 | fit years.csv
            sampler.seed=2 | {{Quick}} | fit years.csv
            checks.jitters=2 | {{Few}}; command=check | check checks/jitter.csv
            checks.peels=2 | {{Few}}; command=check | check checks.csv
            checks.lifespan='short' | {{Few}}; command=check | check checks.csv
            simulation.process_error='fitted' | {{AsTruth}} | simulate simulated/001/truth.csv
            simulation.truth='fitted' | {{AsTruth}} |!simulation.f: this is for truth = "stated"
            simulation.f.Trawl=0.3 | {{AsTruth}} | simulate simulated/001/truth.csv
            simulation.curve='ricker' | {{AsTruth}} | simulate simulated/001/truth.csv
            simulation.shape=2 | {{AsTruth}}; simulation.curve = 'shepherd'; simulation.shape = 1.5 | simulate simulated/001/truth.csv
            simulation.recruits=900 | {{AsTruth}} | simulate simulated/001/truth.csv
            simulation.deviations=0.1 | {{AsTruth}} | simulate simulated/001/truth.csv
            simulation.noise=false | {{AsTruth}} | simulate simulated/001/data/index.csv
            simulation.shared_noise=['Survey'] | {{AsTruth}} | simulate simulated/001/data/index.csv
            simulation.replicates=2 | {{AsTruth}} | simulate simulated
            reference_points.spr=0.3 | reference_points.basis = 'spr' | fit years.csv
            reference_points.recruitment_years=[2003, 2005] | reference_points.basis = 'spr' | fit years.csv
            compositions.francis=true | | fit years.csv
            projection.recruitment_years=[2003, 2005] | | project decision.csv
            projection.rules.1.fishing_mortalities=[0.2] | projection.rules = [{ type = 'schedule', fishing_mortalities = [0.1] }] | project decision.csv
            projection.years=3 | | project decision.csv
            projection.harvest_rates=[0.1] | | project decision.csv
            projection.catches=[50] | | project decision.csv
            projection.fmsy_multiples=[0.5] | | project decision.csv
            projection.f01_multiples=[0.5] | | project decision.csv
            projection.recent_catch_multiples=[0.5] | | project decision.csv
            projection.fishing_mortalities=[0.1] | | project decision.csv
            projection.rules.1.type='hockey-stick' | projection.rules = [{ type = 'ices', name = 'A' }] | project decision.csv
            projection.rules.1.name='B' | projection.rules = [{ type = 'ices', name = 'A' }] | project decision.csv
            projection.rules.1.percentile=10 | projection.rules = [{ type = 'ices', name = 'A' }] | project decision.csv
            projection.rules.1.catches=[40] | projection.rules = [{ type = 'schedule', catches = [50] }] | project decision.csv
            projection.rules.1.harvest_rates=[0.2] | projection.rules = [{ type = 'schedule', harvest_rates = [0.1] }] | project decision.csv
            projection.rules.1.target=0.5 | projection.rules = [{ type = 'hockey-stick', trigger = 9 }] | project decision.csv
            projection.rules.1.trigger=5 | projection.rules = [{ type = 'hockey-stick', trigger = 9 }] | project decision.csv
            projection.rules.1.limit=0.2 | projection.rules = [{ type = 'hockey-stick', trigger = 9 }] | project decision.csv
            projection.rules.1.max_decrease=0.01 | projection.rules = [{ type = 'hockey-stick', trigger = 9 }] | project decision.csv
            projection.rules.1.max_increase=0.01 | projection.rules = [{ type = 'hockey-stick', trigger = 9 }] | project decision.csv
            projection.rules.1.biomass=400 | projection.rules = [{ type = 'escapement', biomass = 10 }] | project decision.csv
            projection.rules.1.B_K=0.05 | policy=escapement | project decision.csv
            projection.rules.1.max_rate=0.001 | projection.rules = [{ type = 'escapement', biomass = 10 }] | project decision.csv
            projection.interim_years=1 | | project decision.csv
            projection.interim_catches=[20] | projection.interim_years = 1 | project decision.csv
            projection.implementation_sd=0.2 | | project decision.csv
            projection.max_harvest_rate=0.01 | | project decision.csv
            projection.process_error='off' | | project decision.csv
            projection.process_sd=0.6 | | project decision.csv
            projection.autocorrelation=0.8 | | project decision.csv
            projection.risk.of='decline' | projection.catches = [0, 800]; projection.risk = { limit = 0.5, year = 2012 } | project summary.json projection best
            projection.risk.limit=0.001 | projection.catches = [0, 400]; projection.risk = { of = 'decline', limit = 0.999 } | project summary.json projection best
            projection.risk.year=2013 | projection.catches = [0, 800]; projection.risk = { limit = 0.5, year = 2012 } | project summary.json projection best
            projection.largest_catch.of='above-start' | policy=solved | project decision.csv
            projection.largest_catch.probability=0.9 | policy=solved | project decision.csv
            projection.largest_catch.year=2013 | policy=solved | project decision.csv
            projection.draws=150 | | project decision.csv
            """;

    public override string FileKeys =>
        $"""
            data | trawl.csv |
            data.catch | trawl.csv |
            data.discards | discards.csv | discards=seen
            data.index | index.csv |
            data.se | se.csv | index=se
            biology.natural_mortality | by-age.csv |
            biology.maturity | by-age.csv | biology.maturity =
            biology.fecundity | by-age.csv | biology.maturity =
            biology.weight | by-age.csv | biology.weight =
            biology.catch_weight | by-age.csv |
            biology.discard_weight | by-age.csv | discards=seen
            biology.spawning_weight | by-age.csv |
            biology.january_weight | by-age.csv |
            recruitment.cv | yearly.csv |
            first_year.numbers | by-age.csv |
            fleets.Trawl.released | by-age.csv |
            {Tables("fleets.Trawl", "catch", "")}
            {Tables("fleets.Trawl.discards", "discard", "discards=seen")}
            {Tables("indices.Survey", "index", "")}
            simulation.f.Line | yearly.csv | {AsTruth}
            simulation.recruits | sizes.csv | {AsTruth}
            simulation.deviations | yearly.csv | {AsTruth}
            """;

    public override string Idle =>
        """
            sampler.chains=2 | | sampler.chains has no effect, since only the maximum is found | fit years.csv
            sampler.draws=20 | | sampler.draws has no effect
            sampler.target_ess=500 | | sampler.target_ess has no effect
            sampler.max_iterations=20 | sampler=nuts | sampler.max_iterations has no effect
            data.discards='@/discards.csv' | likelihood=asap | The discards of 'Trawl' are not used
            data.discards='@/discards.csv' | | The discards of 'Trawl' are not used
            fleets.Trawl.discards.cv=0.1 | | fleets.Trawl.discards has no effect
            fleets.Trawl.discards.cv=0.1 | discards=unseen | fleets.Trawl.discards has no effect, since data.discards has none
            fleets.Trawl.release_mortality=0.5 | | fleets.Trawl.release_mortality has no effect
            biology.discard_weight=1 | | biology.discard_weight has no effect
            biology.weight=2 | biology.weight =; biology.catch_weight = 1; biology.january_weight = 1; biology.spawning_weight = 1 | biology.weight has no effect
            biology.maturity.a50=2 | biology.maturity = { file = 'by-age.csv' } |!biology.maturity.a50: give either a curve or a file
            biology.maturity.sheet='A' | biology=growth |!biology.maturity.sheet: give either a curve or a file
            biology.natural_mortality.column='2' | biology.natural_mortality = { file = 'by-year.csv' } |!column: this table has a column for each age
            indices.Survey.cv=0.2 | index=se |!indices.Survey.cv: data.se has this index's errors too
            indices.Acoustic.sample_size=50 | | indices.Acoustic.sample_size has no effect
            indices.Acoustic.age_weight=2 | | indices.Acoustic.age_weight has no effect
            indices.Acoustic.age_units='biomass' | | indices.Acoustic.age_units has no effect
            indices.Acoustic.selectivity='Survey' | index=linked | indices.Acoustic.selectivity has no effect
            indices.Survey.body_weight=1 | index=numbers | indices.Survey.body_weight has no effect
            indices.Acoustic.month=3 | index=se; indices.Acoustic.cv = | indices.Acoustic has no effect
            first_year.cv=0.2 | first=given | first_year.cv has no effect
            first_year.about='numbers' | | first_year.about has no effect
            recruitment.weight=2 | recruitment=fixed | recruitment.weight has no effect
            forecast.1.bycatch=2 | forecast=some | forecast.1.bycatch has no effect | fit forecast.csv
            simulation.shared_noise=['Survey'] | simulation.noise = false | simulation.shared_noise has no effect | simulate simulated/001/data/index.csv
            """;

    /// <summary>A model with few parameters.</summary>
    private static string Few =>
        "first=given; recruitment.estimate = false; fleets.Trawl.f_walk = false; fleets.Trawl.cv = 0.5; selectivity.Trawl = { a50 = 2, spread = 0.5 }; selectivity.Survey = { a50 = 1.4, spread = 0.5 }";

    private static string Quick => $"{Few}; sampler=nuts";

    private static string AsTruth =>
        $"data.catch =; data.index =; fleets.Trawl.ages =; indices.Survey.ages =; {Stated.Replace('\n', ';')}";

    /// <summary>The stated stock with the row's biology, fleets and indices, observed without noise.</summary>
    public override string Truth(Level[] row) =>
        Bench.Toml([
            Plain,
            AsTruth,
            "simulation.noise = false; fleets.Trawl.released =; fleets.Trawl.discards =; fleets.Line.cv =; selectivity.Line =; simulation.f.Line =",
            .. row.Select(TrueSettings),
            "data.catch =",
        ]);

    public override Dictionary<string, double> Simulate(Level[] row, Scratch folder)
    {
        using var scratch = new Scratch();
        scratch.Write("by-year.csv", Files["by-year.csv"]);
        Outcome outcome = Scratch.Shoal("simulate", scratch.Write("truth.toml", Truth(row)), "--out", scratch["out"]);
        Assert.True(outcome.Code == 0, outcome.Error);
        foreach ((string file, string text) in scratch.Contents("out/simulated/001/data"))
        {
            folder.Write(file, text);
        }

        folder.Write("trawl.csv", folder.Read("catch.csv"));
        return scratch
            .Table("out/simulated/001/truth.csv")
            .Where(line => line["quantity"] is "MSY" or "Bmsy" or "B_Bmsy_last" or "F_Fmsy_last")
            .ToDictionary(line => line["quantity"], line => line["value"].ToNumber());
    }

    /// <summary>What a level says of the stock itself, with a value for each parameter that it leaves to be estimated.</summary>
    private static string TrueSettings(Level level) =>
        level.Name switch
        {
            "recruitment=fixed" => "recruitment.R0 = 1100; simulation.deviations = 0",
            "first=given" => "first_year.numbers = [1000, 700, 450, 700]",
            "fleets=two" or "fleets=bycatch" => $"{level.Lines}; simulation.f.Line = 0.05",
            "discards=seen" =>
                "fleets.Trawl.released = [0.5, 0.2, 0.05, 0.05]; fleets.Trawl.discards = { cv = 0.1, sample_size = 50 }",
            "selectivity=dome" => "selectivity.Trawl = { a50 = 2, spread = 0.5, a50_down = 3.9, spread_down = 2 }",
            "selectivity=by-age" => "selectivity.Trawl = { values = [0.15, 0.5, 0.9, 1] }",
            "selectivity=blocks" =>
                $"{level.Lines}; selectivity.Trawl =; selectivity.early = {{ a50 = 2, spread = 0.5 }}; "
                    + "selectivity.late = { a50 = 2.3, spread = 0.5 }",
            "discards=unseen" or "index=numbers" => level.Lines,
            "index=linked" => "indices.Acoustic.fleet = 'Trawl'; selectivity.Acoustic =",
            _ => level.Factor is "likelihood" or "biology" ? level.Lines : "",
        };

    private static string Parameter(string key, double start)
    {
        string penalised = FormattableString.Invariant($"{key} = {{ start = {start}, cv = 0.3 }}");
        return FormattableString.Invariant(
            $"{key}.start={0.9 * start} | {penalised} |\n{key}.cv=0.2 | {penalised} |\n{key}.weight=2 | {penalised} |"
        );
    }

    private static string Samples(string key, string settings) =>
        string.Join(
            '\n',
            new[] { "cv=0.12", "weight=2", "sample_size=30", "age_weight=0.7", "body_weight=0.9" }.Select(change =>
                $"{key}.{change} | {settings} |"
            )
        );

    private static string Tables(string key, string kind, string settings) =>
        string.Join(
            '\n',
            new[]
            {
                "cv | yearly.csv",
                $"ages | {kind}_ages_1.csv",
                "sample_size | sizes.csv",
                "body_weight | by-age.csv",
            }.Select(table => $"{key}.{table} | {settings}")
        );
}
