using Shoal.AgeStructured;
using Shoal.AgeStructured.Results;
using Shoal.Continuous;
using Shoal.Cpue.Results;
using Shoal.Families.Latent;
using Shoal.Files.Models;
using Shoal.Files.Toml;
using Shoal.Production;
using Shoal.Production.Results;

namespace Shoal.Tests.Shared;

/// <summary>The screens' warnings for each model that ships with Shoal, and for each file of the reference data.</summary>
internal static class RealData
{
    private static readonly string[] ModelFolders = ["examples", "studies"];
    private static readonly Override[] Readings =
    [
        Override.OfSet("data.zero_index=missing"),
        Override.OfSet("data.missing_catch=interpolate"),
    ];

    /// <summary>Every model file that is no experiment and no stated truth, which has no data of its own.</summary>
    public static IEnumerable<(string Name, string[] Warnings)> Shipped() =>
        from folder in ModelFolders
        from path in Directory
            .GetFiles(Path.Combine(Repository.Root, folder), "*.toml", SearchOption.AllDirectories)
            .Order()
        where !ModelSettings.IsExperiment(TomlReader.ReadFile(File.ReadAllText(path), path))
        where Path.GetFileName(path) is not ("truth.toml" or "estimator.toml" or "stand-in.toml")
        select (Path.GetRelativePath(Repository.Root, path), Warnings(ModelSource.Load([path], [])));

    /// <summary>All but the Mediterranean stocks.</summary>
    public static IEnumerable<(string Name, string[] Warnings)> Reference()
    {
        foreach (
            string name in Directory
                .GetFiles(Path.GetDirectoryName(Repository.ReferenceModelFile(""))!, "*.toml")
                .Order()
        )
        {
            yield return (
                Path.GetFileName(name),
                DataFaults.Warnings(Repository.ReferenceModel(Path.GetFileNameWithoutExtension(name)))
            );
        }

        foreach (string name in Repository.AsapCases)
        {
            yield return (
                $"asap/{name}",
                Warnings(ModelSource.Load([Repository.Reference("asap", name, "input.dat")], []))
            );
        }

        foreach (
            string folder in Directory
                .GetDirectories(Repository.Reference("data"), "user_*")
                .Where(path => !path.Contains("cmsy"))
                .Order()
        )
        {
            yield return (Path.GetFileName(folder), Warnings(ModelSource.Load(Directory.GetFiles(folder), Readings)));
        }

        string[] tables =
        [
            "production/swordfish catch cpue se",
            "data/hairtail_china_proxy catch",
            "data/yellowfin_io catch cpue",
            "data/yellowfin_io catch cpue_by_region",
            "data/yellowfin_io catch_2015_model_derived cpue_joint_2018_by_region",
            "data/albacore_io catch cpue se",
            "data/albacore_io catch_by_area cpue",
            "data/albacore_io catch_1950_2017 cpue",
        ];
        foreach (string[] words in tables.Select(line => line.Split(' ')))
        {
            string[] paths = [.. words.Skip(1).Select(file => Repository.Reference(words[0], file + ".csv"))];
            yield return (string.Join(' ', words), Warnings(ModelSource.Load(paths, [])));
        }

        string[] logbooks =
        [
            "cpue/squid.csv: catch / effort ~ factor(year) + factor(month) + lat + lon + sst + chla + (1 | vessel)",
            "cpue/squid.csv: catch / effort ~ factor(year)",
            "data/pcod_qcs/sets.csv: density ~ factor(year) + log(depth) + I(log(depth)^2)",
            "data/pcod_qcs/sets.csv: density ~ factor(year)",
            "spatiotemporal/data/dogfish.csv: catch_weight ~ factor(year) + log(depth) + offset(log(area_swept))",
            "spatiotemporal/data/yelloweye.csv: catch_count / hook_count ~ factor(year) + depth",
            "spatiotemporal/data/albacore.csv: albacore / hundred_hooks ~ factor(year) + flag + lat",
        ];
        foreach (string[] parts in logbooks.Select(line => line.Split(": ")))
        {
            yield return (parts[0], [.. OfFamily("delta-lognormal").Union(OfFamily("tweedie"))]);

            string[] OfFamily(string family)
            {
                string text =
                    $"data.records = '{Repository.Reference(parts[0])}'\ncpue = {{ family = '{family}', formula = '{parts[1]}' }}";
                return Warnings(new ModelSource(TomlReader.ReadFile(text, "cpue.toml"), new(), []));
            }
        }
    }

    public static IEnumerable<(string Name, string[] Warnings)> Mediterranean()
    {
        string path = Directory.GetFiles(Repository.Reference("data", "user_cmsy_mediterranean"))[0];
        return from cells in File.ReadLines(path).Skip(1).Select(line => line.Replace("\"", "").Split(','))
            where cells[2] is not ("" or "NA")
            group cells[1] by cells[0] into catchYears
            let settings = new[]
            {
                $"data.stock={catchYears.Key}",
                $"data.first_year={catchYears.Min()}",
                $"data.last_year={catchYears.Max()}",
            }
            select (
                catchYears.Key,
                Warnings(ModelSource.Load([path], [.. settings.Select(Override.OfSet), .. Readings]))
            );
    }

    private static string[] Warnings(ModelSource source) =>
        source.Model switch
        {
            ProductionAssessment production => ProductionScreen.Run(production.Problem).Warnings.In(Language.English),
            AgeAssessment ages => AgeScreen.Run(ages.Problem.Model).Warnings.In(Language.English),
            ContinuousModel timed => TimedScreen
                .Run(timed.Observed, timed.Problem.Parameters)
                .Warnings.In(Language.English),
            _ => new LogbookScreen(source.Logbooks).Run().Warnings.In(Language.English),
        };
}
