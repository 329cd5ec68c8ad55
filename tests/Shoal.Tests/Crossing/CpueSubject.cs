using Shoal.Cpue.Keys;
using Shoal.Keys;

namespace Shoal.Tests.Crossing;

internal sealed class CpueSubject : Subject
{
    public override string Name => Cpue;

    public override Shape Keys => CpueKeys.All.Shape;

    public override IReadOnlyDictionary<string, string> Files { get; } =
        new Dictionary<string, string>
        {
            ["records.csv"] = Records(),
            ["grid.csv"] =
                "year,depth,area,size\n"
                + string.Concat(Enumerable.Range(2001, 3).Select(year => $"{year},60.5,1,3\n{year},110.5,2,1\n")),
        };

    public override string Plain =>
        "model = 'cpue'; data.records = 'records.csv'; cpue.formula = '$left ~ factor(year) + $right $offset'; $left = $catch / effort; $catch = catch; $right = depth; $offset =";

    public override OptionSpace Space { get; } =
        new(
            """
            command=fit |
            command=experiment |
            family=lognormal |
            family=gamma | cpue.family = 'gamma'
            family=delta-lognormal | cpue.family = 'delta-lognormal'; $catch = patchy
            family=delta-gamma | cpue.family = 'delta-gamma'; $catch = patchy
            family=tweedie | cpue.family = 'tweedie'; $catch = patchy
            response=ratio |
            response=offset | $left = $catch; $offset = + offset(log(effort))
            response=shifted | $left = log($catch / effort + 0.1)
            terms=linear |
            terms=spline | $right = spline(depth, 2) + vessel
            terms=random | $right = depth + (1|vessel)
            terms=interaction | $right = factor(year):depth
            zeros=refuse |
            zeros=drop | cpue.zeros = 'drop'; $catch = patchy
            presence=same |
            presence=own | cpue.presence_formula = '~ depth'
            method=ML |
            method=REML | cpue.method = 'REML'
            correlation=none |
            correlation=exponential | cpue.correlation = 'exponential'
            correlation=gaussian | cpue.correlation = 'gaussian'; cpue.nugget = 0.3
            correlation=spherical | cpue.correlation = 'spherical'; cpue.range = 2
            likelihood=auto |
            likelihood=vecchia | cpue.likelihood = 'vecchia'; cpue.neighbours = 8
            distance=flat |
            distance=globe | cpue.distance = 'great-circle'
            domain=records |
            domain=at | index.at = { depth = 80 }
            domain=grid | data.grid = 'grid.csv'
            domain=cells | index.cell = 2
            years=all |
            years=some | data.first_year = 2002; data.complete = ['sst']
            """,
            """
            family=gamma,delta-gamma,tweedie | method=REML | cpue.method: REML is for a lognormal or delta-lognormal model
            family=gamma,delta-gamma,tweedie | correlation=exponential,gaussian,spherical | cpue.correlation: only a lognormal or delta-lognormal model
            family=gamma,delta-lognormal,delta-gamma,tweedie | response=shifted | cpue.formula:
            """
        );

    public override string Effects =>
        """
            format=2 | |!format: this version of Shoal reads format 1
            model='other' | |!model: 'other' is not known
            title='Other' | | fit summary.json title
            data.complete=['sst'] | |
            data.first_year=2002 | |
            data.last_year=2002 | |
            data.caveats=['Doubtful.'] | | fit summary.json warnings
            cpue.formula='catch / effort ~ factor(year) + depth + lat' | |
            cpue.family='gamma' | |
            cpue.presence_formula='~ lat' | family=delta-gamma |
            cpue.zeros='drop' | $catch = patchy | settles
            cpue.method='REML' | |
            cpue.correlation='linear' | cpue.nugget = 0.6; cpue.range = 1 |
            cpue.coordinates=['lon', 'depth'] | correlation=spherical | fit index.csv
            cpue.distance='great-circle' | correlation=spherical | fit index.csv
            cpue.range=3 | correlation=gaussian |
            cpue.nugget=0.5 | correlation=spherical |
            cpue.likelihood='vecchia' | correlation=spherical; cpue.neighbours = 8; cpue.nugget = 0.3 | fit summary.json likelihood
            cpue.neighbours=9 | correlation=gaussian; likelihood=vecchia; cpue.range = 2 |
            index.name='Other' | | fit index.csv
            index.at={ depth = 70 } | |
            index.area='size' | domain=grid |
            index.cell=3 | | | alone
            sampler.seed=2 | family=tweedie | fit residuals.csv
            report.level=0.5 | | fit years.csv
            report.figures=['gif'] | |!report.figures.1: 'gif' is not known
            report.formats=['gif'] | |!report.formats.1: 'gif' is not known
            report.figure_width=5 | |!report.figure_width: expected a width
            report.font='A, B' | |!report.font: expected the name of one font
            report.greyscale=2 | |!report.greyscale: expected true or false
            report.dpi=5 | |!report.dpi: expected a whole number
            report.bilingual_captions=2 | |!report.bilingual_captions: expected true or false
            """;

    public override string FileKeys =>
        """
            data | records.csv |
            data.records | records.csv |
            data.grid | grid.csv |
            """;

    public override string Idle =>
        """
            cpue.range=2 | | cpue.range has no effect, since the errors have no correlation
            cpue.nugget=0.2 | | cpue.nugget has no effect
            cpue.likelihood='vecchia' | | cpue.likelihood has no effect
            cpue.neighbours=8 | | cpue.neighbours has no effect
            cpue.neighbours=8 | correlation=gaussian | cpue.neighbours has no effect, since the likelihood is exact
            cpue.presence_formula='~ depth' | | cpue.presence_formula is not used
            cpue.zeros='drop' | family=tweedie | cpue.zeros has no effect
            cpue.zeros='drop' | response=shifted | cpue.zeros has no effect
            index.area='size' | |!index.area: is the weight of each cell of data.grid
            index.at={ sst = 10 } | | index.at.sst has no effect
            """;

    /// <summary>The same records serve every row. A year's true index is the mean of their expected CPUE over the row's domain.</summary>
    public override Dictionary<string, double> Simulate(Level[] row, Scratch folder)
    {
        Dictionary<string, string>[] records =
        [
            .. folder
                .Table("records.csv")
                .Where(record => !Has("years=some") || (record["year"] != "2001" && record["sst"] != "NA")),
        ];
        double depth = records.Average(record => Math.Exp(0.005 * record["depth"].ToNumber()));
        double vessel = records.Average(record => VesselEffect(record["vessel"]));
        double place = records.Average(record =>
            Math.Exp(0.4 * Math.Sin(record["lon"].ToNumber() + record["lat"].ToNumber()))
        );
        if (Has("domain=at"))
        {
            depth = Math.Exp(0.005 * 80);
        }

        if (Has("domain=grid"))
        {
            depth = (Math.Exp(0.005 * 60.5) + Math.Exp(0.005 * 110.5)) / 2;
        }

        // The grid has no vessels, so a model with a fixed effect for them predicts for the commonest.
        if (Has("domain=grid") && Has("terms=spline"))
        {
            vessel = VesselEffect(
                records.CountBy(record => record["vessel"]).OrderBy(count => count.Key).MaxBy(count => count.Value).Key
            );
        }

        bool modelsZeros = !Has("family=lognormal") && !Has("family=gamma");
        double presence = modelsZeros || (Has("zeros=drop") && Has("response=shifted")) ? 0.75 : 1;
        double firstYear = depth * vessel * place * presence * Math.Exp(0.3 * 0.3 / 2);
        return records
            .Select(record => record["year"])
            .Distinct()
            .ToDictionary(year => $"index[{year}]", year => firstYear * Math.Exp(-0.1 * (year.ToNumber() - 2001)));

        bool Has(string name) => Array.Exists(row, level => level.Name == name);

        static double VesselEffect(string name) => Math.Exp(0.2 * name[1..].ToNumber());
    }

    private static string Records()
    {
        var random = new RandomStream(7);
        return "year,lon,lat,depth,sst,vessel,effort,catch,patchy\n"
            + string.Concat(
                Enumerable
                    .Range(0, 120)
                    .Select(i =>
                    {
                        double lon = random.Uniform(10, 15);
                        double lat = random.Uniform(40, 45);
                        double depth = random.Uniform(50, 120);
                        double effort = random.Uniform(1, 3);
                        double taken =
                            effort
                            * Math.Exp(
                                (0.005 * depth)
                                    - (0.1 * (i / 40))
                                    + (0.2 * (i % 4))
                                    + (0.4 * Math.Sin(lon + lat))
                                    + (0.3 * random.Normal())
                            );
                        return FormattableString.Invariant(
                            $"{2001 + (i / 40)},{lon:F2},{lat:F2},{depth:F1},{(i % 30 == 20 ? "NA" : "12.5")},V{i % 4},{effort:F2},{taken:F3},{(random.Uniform() < 0.25 ? 0 : taken):F3}\n"
                        );
                    })
            );
    }
}
