using System.Text.Json;

namespace Shoal.Tests.Shared;

/// <summary>The reference cases of SPiCT, as its input list and as a model file.</summary>
internal static class SpictCases
{
    private const string Mako = """
        [parameters]
        alpha = "none"
        beta = "none"
        sigma_index = { prior = "lognormal", median = 0.5, sdlog = 1 }
        sigma_catch = { prior = "lognormal", median = 0.1, sdlog = 1 }
        """;

    private static readonly string[] Tables = ["catch", "index", "effort"];

    /// <summary>What each model file says after its data.</summary>
    private static readonly OrderedDictionary<string, string> Settings = new()
    {
        ["albacore"] = "",
        ["albacore-robust"] = "[observation]\nrobust = 'catch'",
        ["cod-covariate"] = "[parameters]\nm = 2\n[dynamics]\ncovariate = { file = 'covariate.csv' }",
        ["cod-quarterly"] = "[parameters]\nm = 2",
        ["cod-regimes"] =
            "[parameters]\nm = { prior = 'lognormal', meanlog = 0.547543, sdlog = 0.542 }\n[dynamics]\nregimes = 2010\nmsy = 'deterministic'",
        ["hake"] = "",
        ["hake-effort"] = "",
        ["lobster"] = "",
        ["lobster-ices"] = """
            [parameters]
            m = "none"
            alpha = "none"
            beta = "none"
            psi = { prior = "lognormal", meanlog = -0.223144, sdlog = 0.5 }
            r = { prior = "lognormal", meanlog = -1.386294, sdlog = 0.25 }
            sigma_proc = { prior = "lognormal", meanlog = -1.89712, sdlog = 0.5 }
            sigma_F = { prior = "lognormal", meanlog = -1.203973, sdlog = 0.5 }
            sigma_index = { prior = "lognormal", meanlog = -1.89712, sdlog = 0.5 }
            sigma_catch = { prior = "lognormal", meanlog = -2.302585, sdlog = 0.3 }
            [estimation]
            start = { m = 2 }
            fixed = "m"
            """,
        ["mako-robust"] = Mako + "\noutlier_odds = 0.05263157894736842\n[observation]\nrobust = 'series 2'",
        ["mako-two-index"] = Mako,
    };

    public static string[] Names => [.. Settings.Keys];

    public static JsonElement Expected(string name) =>
        JsonElement.Parse(File.ReadAllText(PathOf(name, "expected.json")));

    /// <summary>Writes a case's list into a folder as dput would, and gives its path.</summary>
    public static string WriteList(string name, string folder)
    {
        List<string> fields = [];
        foreach (
            (string table, string letter) in new[] { ("catch", "C"), ("effort", "E"), ("index", "I") }.Where(one =>
                File.Exists(PathOf(name, one.Item1 + ".csv"))
            )
        )
        {
            string[][] rows = [.. File.ReadLines(PathOf(name, table + ".csv")).Select(line => line.Split(','))];
            foreach ((int column, string header) in rows[0].Index().Where(one => one.Item != "series"))
            {
                string field = header switch
                {
                    "time" => "time" + letter,
                    "interval" => "dt" + letter.ToLowerInvariant(),
                    "sd_factor" => "stdevfac" + letter,
                    _ => "obs" + letter,
                };
                IEnumerable<string> vectors = rows.Skip(1)
                    .GroupBy(
                        row => letter == "I" ? row[0] : "",
                        (_, same) => Call("c", same.Select(row => row[column]))
                    );
                fields.Add($"{field} = {(letter == "I" ? Call("list", vectors) : vectors.Single())}");
            }
        }

        fields.AddRange(SettingsOf(name).EnumerateObject().Select(field => $"{field.Name} = {InR(field.Value)}"));
        return Written(folder, name + ".txt", Call("list", fields));
    }

    /// <summary>Writes a model file that names the case's own tables, and gives its path.</summary>
    public static string WriteModel(string name, string folder)
    {
        if (SettingsOf(name).TryGetProperty("logmcovariate", out JsonElement values))
        {
            Written(
                folder,
                "covariate.csv",
                "time,weight\n"
                    + string.Concat(
                        SettingsOf(name)
                            .GetProperty("logmcovariatetime")
                            .EnumerateArray()
                            .Zip(values.EnumerateArray(), (time, value) => $"{time},{value}\n")
                    )
            );
        }

        IEnumerable<string> tables = Tables
            .Where(table => File.Exists(PathOf(name, table + ".csv")))
            .Select(table => $"{table} = '{PathOf(name, table + ".csv")}'\n");
        return Written(
            folder,
            name + ".toml",
            $"model = 'continuous-production'\n[data]\n{string.Concat(tables)}{Settings[name]}\n"
        );
    }

    private static string PathOf(string name, string file) => Repository.Reference("spict", name, file);

    private static JsonElement SettingsOf(string name) =>
        JsonElement.Parse(File.ReadAllText(PathOf(name, "settings.json")));

    private static string Written(string folder, string file, string text)
    {
        File.WriteAllText(Path.Combine(folder, file), text);
        return Path.Combine(folder, file);
    }

    private static string Call(string function, IEnumerable<string> arguments) =>
        $"{function}({string.Join(", ", arguments)})";

    private static string InR(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Object => Call(
                "list",
                value.EnumerateObject().Select(field => $"{field.Name} = {InR(field.Value)}")
            ),
            JsonValueKind.Array => Call(
                value[0].ValueKind == JsonValueKind.Array ? "list" : "c",
                value.EnumerateArray().Select(InR)
            ),
            JsonValueKind.String => value.GetRawText(),
            _ => value.GetRawText().ToUpperInvariant(),
        };
}
