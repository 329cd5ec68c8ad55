using System.Globalization;
using Shoal.Keys;

namespace Shoal.Tests.Crossing;

/// <summary>A kind of model, with small data and all that the tests vary in it.</summary>
internal abstract class Subject
{
    public const string Production = "production";
    public const string Ages = "age-structured";
    public const string Cpue = "cpue";
    public const string Continuous = "continuous-production";

    private static readonly Subject[] All =
    [
        new ProductionSubject(),
        new AgeSubject(),
        new CpueSubject(),
        new ContinuousSubject(),
    ];

    public abstract string Name { get; }

    public abstract Shape Keys { get; }

    /// <summary>The data, by path.</summary>
    public abstract IReadOnlyDictionary<string, string> Files { get; }

    /// <summary>The settings from which every model starts.</summary>
    public abstract string Plain { get; }

    public abstract OptionSpace Space { get; }

    /// <summary>
    /// A line for each key: a change to it, the settings under which that matters, and the <see cref="Probe"/> that shows it, or words of its
    /// refusal after a "!". "alone" after those marks a change that among other options may only say again what they say.
    /// </summary>
    public abstract string Effects { get; }

    /// <summary>The <see cref="Effects"/> that are the same in every assessment.</summary>
    protected static string SharedEffects =>
        """
            report.level=0.5 | | fit years.csv
            report.figures=['gif'] | |!report.figures.1: 'gif' is not known
            report.formats=['gif'] | |!report.formats.1: 'gif' is not known
            report.figure_width=5 | |!report.figure_width: expected a width
            report.font='A, B' | |!report.font: expected the name of one font
            report.greyscale=2 | |!report.greyscale: expected true or false
            report.dpi=5 | |!report.dpi: expected a whole number
            report.bilingual_captions=2 | |!report.bilingual_captions: expected true or false
            report.yearly_draws=true | | fit .
            reference_points.basis='f0.1' | | fit years.csv
            reference_points.B_K=0.5 | reference_points = { basis = 'depletion', B_K = 0.4 } | fit years.csv
            reference_points.B=500 | reference_points = { basis = 'given', B = 400, F = 0.2 } | fit years.csv
            reference_points.F=0.3 | reference_points = { basis = 'given', B = 400, F = 0.2 } | fit years.csv
            reference_points.b_limit=0.5 | | fit summary.json targets
            reference_points.f_limit=1.2 | | fit summary.json targets
            projection.ftarget_multiples=[0.5] | | project decision.csv
            projection.catch_multiples=[0.5] | | project decision.csv
            projection.catch_year=2005 | projection.catch_multiples = [0.5] | project decision.csv
            projection.previous_advice=50 | | project catch_options.csv
            projection.rho_adjust=true | checks.peels = 1 | project summary.json projection
            projection.rules.1.ftarget_multiples=[0.2] | projection.rules = [{ type = 'schedule', ftarget_multiples = [0.1] }] | project decision.csv
            """;

    /// <summary>Those, and the ones that are the same in both kinds of production model.</summary>
    protected static string BiomassEffects =>
        SharedEffects
        + "\n"
        + """
            format=2 | |!format: this version of Shoal reads format 1
            model='other' | |!model: 'other' is not known
            title='Other' | | fit summary.json title
            data.indices=['Line'] | |
            data.se_columns={ Survey = 'First', Line = 'Second' } | data.se = 'se-named.csv' | settles
            data.unit='kg' | | fit summary.json unit
            data.first_year=2002 | |
            data.zero_index='missing' | data.index = 'zero.csv' | settles
            data.negative_values='missing' | data.index = 'negative.csv' | settles
            data.missing_se='max' | data.se = 'se-gap.csv' | settles
            data.repeated_years='last' | data.index = 'twice.csv' | settles
            data.caveats=['Doubtful.'] | | fit summary.json warnings
            parameters.r=0.45 | |
            parameters.m=1.7 | |
            parameters.q=0.011 | |
            indices.Survey.q=0.012 | |
            simulation.replicates=2 | | simulate simulated
            reference_points.spr=0.3 | |!reference_points.spr: this is for basis
            reference_points.recruitment_years=[2003, 2005] | reference_points.basis = 'f0.1' |!in a model with ages
            projection.recruitment_years=[2003, 2005] | |!only a model with ages has recruits
            projection.years=4 | | project decision.csv
            projection.harvest_rates=[0.1] | | project decision.csv
            projection.catches=[50] | | project decision.csv
            projection.fmsy_multiples=[0.5] | | project decision.csv
            projection.f01_multiples=[0.5] | | project decision.csv
            projection.recent_catch_multiples=[0.5] | | project decision.csv
            projection.rules.1.type='hockey-stick' | projection.rules = [{ type = 'ices', name = 'A' }] | project decision.csv
            projection.rules.1.name='B' | projection.rules = [{ type = 'ices', name = 'A' }] | project decision.csv
            projection.rules.1.percentile=10 | projection.rules = [{ type = 'ices', name = 'A' }] | project decision.csv
            projection.rules.3.catches=[40] | policy=rules | project decision.csv
            projection.rules.1.harvest_rates=[0.2] | projection.rules = [{ type = 'schedule', harvest_rates = [0.1] }] | project decision.csv
            projection.rules.1.target=0.1 | policy=rules | project decision.csv
            projection.rules.1.trigger=5 | policy=rules | project decision.csv
            projection.rules.1.limit=0.2 | projection.rules = [{ type = 'hockey-stick', trigger = 9 }] | project decision.csv
            projection.rules.1.max_decrease=0.01 | projection.rules = [{ type = 'hockey-stick', trigger = 9 }] | project decision.csv
            projection.rules.1.max_increase=0.1 | policy=rules | project decision.csv
            projection.rules.1.biomass=400 | projection.rules = [{ type = 'escapement', biomass = 500 }] | project decision.csv
            projection.rules.2.B_K=0.5 | policy=rules | project decision.csv
            projection.rules.2.max_rate=0.05 | policy=rules | project decision.csv
            projection.interim_years=1 | | project decision.csv
            projection.interim_catches=[20] | projection.interim_years = 1 | project decision.csv
            projection.implementation_sd=0.2 | | project decision.csv
            projection.max_harvest_rate=0.01 | | project decision.csv
            projection.process_sd=0.2 | | project decision.csv
            projection.largest_catch.of='above-start' | policy=solved | project decision.csv
            projection.largest_catch.probability=0.9 | policy=solved | project decision.csv
            projection.draws=150 | policy=solved | project decision.csv
            """;

    /// <summary>A line for each key that names a file: its dotted key, a file for it, and the settings that it needs.</summary>
    public abstract string FileKeys { get; }

    /// <summary>A line for each change that has no effect: the change, the settings, and words of its note, or of its refusal after a "!".</summary>
    public abstract string Idle { get; }

    public static Subject Of(string name) => All.Single(subject => subject.Name == name);

    /// <summary>The model file of a truth that has the data of a row.</summary>
    public virtual string Truth(Level[] row) => throw new NotSupportedException();

    /// <summary>Makes the folder's data those of the truth that a row describes, and gives the true values by the names of their estimates.</summary>
    public abstract Dictionary<string, double> Simulate(Level[] row, Scratch folder);

    public static string Csv(string header, int first, int count, Func<int, double[]> row) =>
        $"{header}\n{string.Concat(Enumerable.Range(0, count).Select(t => $"{first + t},{string.Join(',', row(t).Select(x => x.ToString("0.0###", CultureInfo.InvariantCulture)))}\n"))}";
}
