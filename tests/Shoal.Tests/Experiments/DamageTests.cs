using System.Text.Json.Nodes;
using Shoal.Files.Experiments;

namespace Shoal.Tests.Experiments;

/// <summary>Stored runs that have changed since they were written.</summary>
public sealed class DamageTests : IDisposable
{
    private const string Loop = "replicates = 2\nloop.years = 4\nprocedures.p = { type = 'index-ratio', interval = 2 }";
    private const string Comparison = "[vary]\n'parameters.m' = [1.5, 2]\n[ensemble]\nweights = 'stacking'";
    private const string Told = "damaged, and must be done again";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void No_changed_byte_goes_unnoticed()
    {
        const string Identity = "procedure=p\nreplicate=1";
        _scratch.Model(Trials.Known);
        _scratch.Experiment(Loop);
        var checkpoints = new Checkpoints(_scratch["out"]);
        Stored<Checkpoint> sound = checkpoints.Read(Identity);
        Assert.True(sound.IsVerified);
        byte[] bytes = File.ReadAllBytes(sound.Path);
        for (int i = 0; i < bytes.Length; i++)
        {
            File.WriteAllBytes(sound.Path, [.. bytes[..i], (byte)(bytes[i] ^ 1), .. bytes[(i + 1)..]]);
            Assert.True(checkpoints.Read(Identity).IsDamaged, $"byte {i}");
        }
    }

    [Theory, InlineData(""), InlineData("--shard 1/1")]
    public void A_changed_digit_is_reported_and_its_run_is_done_again(string options)
    {
        _scratch.Model(Trials.Known);
        _scratch.Experiment(Loop);
        Dictionary<string, string> before = _scratch.Contents("out");
        string file = Directory.GetFiles(_scratch["out/checkpoint"])[0];
        File.WriteAllText(file, File.ReadAllText(file).Replace("[0,", "[1,", StringComparison.Ordinal));
        Assert.Contains(
            $"{Told}: {file}",
            _scratch.Experiment(Loop, options.Split(' ', StringSplitOptions.RemoveEmptyEntries)).Error
        );
        Assert.Equal(before, _scratch.Contents("out"));
    }

    [Theory, InlineData("*.json", "checkpoint"), InlineData("*.failed", "checkpoint"), InlineData("years.csv", "runs")]
    public void A_damaged_file_of_a_shard_is_not_gathered(string pattern, string folder)
    {
        const string Text = "compare.full_results = true\n[vary]\n'parameters.m' = [2, -1]";
        _scratch.Experiment(Text, "--shard", "1/1", "--out", _scratch["part"]);
        string file = Directory.GetFiles(_scratch[$"part/{folder}"], pattern, SearchOption.AllDirectories)[0];
        File.WriteAllText(file, File.ReadAllText(file).Replace("1", "2", StringComparison.Ordinal));
        Outcome outcome = _scratch.Experiment(Text, "--gather", "--from", _scratch["part"]);
        Assert.Equal(4, outcome.Code);
        Assert.Contains(Told, outcome.Error);

        // The hint must work.
        Assert.Contains("did 1 run", _scratch.Experiment(Text, "--shard", "1/1", "--out", _scratch["part"]).Out);
        Assert.Equal(3, _scratch.Experiment(Text, "--gather", "--from", _scratch["part"]).Code);
    }

    [Theory]
    [
        InlineData("\"year\":2009", "\"year\":3009"),
        InlineData("\"year\":2011", "\"year\":3011"),
        InlineData("2009", "1009")
    ]
    [InlineData("[0,", "["), InlineData("\"loop\"", "\"lopp\"")]
    public void A_checkpoint_with_no_checksum_that_does_not_fit_its_run_is_done_again(string sound, string damaged)
    {
        _scratch.Model(Trials.Known);
        _scratch.Experiment(Loop);
        Dictionary<string, string> before = _scratch.Contents("out");
        string file = Directory.GetFiles(_scratch["out/checkpoint"])[0];
        File.WriteAllText(file, WithoutChecksum(file).ToJsonString().Replace(sound, damaged, StringComparison.Ordinal));
        Assert.Contains(Told, _scratch.Experiment(Loop).Error);
        Assert.Equal(before, _scratch.Contents("out"));
    }

    [Theory]
    [
        InlineData("ages", "vary.max_f = [4]"),
        InlineData("ages", "replicates = 1"),
        InlineData("cpue", "vary.'sampler.seed' = [2]")
    ]
    [InlineData("connected", "vary.'sampler.draws' = [50]")]
    [InlineData(
        "connected",
        "replicates = 1\nloop = { years = 3, interim_years = 2 }\nprocedures.p.type = 'index-ratio'"
    )]
    public void A_sound_checkpoint_of_any_model_fits_its_run(string kind, string text)
    {
        string stored = Path.Combine(Repository.Root, "tests", "Shoal.Tests", "Compatibility", "Format1", kind);
        if (kind == "connected")
        {
            Shoal.Files.ResultsFolder.Write(_scratch[kind], Connections.All["exchange"].Fit());
            stored = _scratch[kind];
        }

        string[] arguments =
        [
            "experiment",
            _scratch.Write("experiment.toml", $"base = '{Path.Combine(stored, "model.toml")}'\n{text}"),
            "--no-report",
            "--out",
            _scratch["out"],
        ];
        Outcome first = Scratch.Shoal(arguments);
        Assert.True(first.Code is 0 or 3, first.Error);
        string file = Assert.Single(Directory.GetFiles(_scratch["out/checkpoint"]));
        File.WriteAllText(file, WithoutChecksum(file).ToJsonString());
        Assert.Contains("Resuming: 1 of 1 run", Scratch.Shoal(arguments).Error);
    }

    [Theory, InlineData(Loop), InlineData("replicates = 2"), InlineData(Comparison)]
    public void No_change_to_a_checkpoint_with_no_checksum_crashes_the_command(string text)
    {
        const int Count = 12;
        _scratch.Experiment(text);
        Dictionary<string, JsonObject> stored = Directory
            .GetFiles(_scratch["out/checkpoint"])
            .Order()
            .ToDictionary(file => file, WithoutChecksum);
        Store(null);
        Assert.Contains("Resuming: 2 of 2 runs", _scratch.Experiment(text).Error);

        var random = new RandomStream(1);
        for (int i = 0; i < Count; i++)
        {
            string change = "";
            Store(root => change = Damage(root["result"]!, random));
            Outcome outcome = _scratch.Experiment(text, "--report");
            Assert.True(outcome.Code is 0 or 3, $"{change}: {outcome.Error}");
        }

        void Store(Action<JsonNode>? damage)
        {
            foreach ((int place, (string file, JsonObject root)) in stored.Index())
            {
                JsonNode copy = root.DeepClone();
                (place == 0 ? damage : null)?.Invoke(copy);
                File.WriteAllText(file, copy.ToJsonString());
            }
        }
    }

    private static JsonObject WithoutChecksum(string file)
    {
        JsonObject root = JsonNode.Parse(File.ReadAllText(file))!.AsObject();
        Assert.True(root.Remove("checksum"));
        return root;
    }

    /// <summary>Walks down at random, and then removes, empties or changes what it finds. Says where.</summary>
    private static string Damage(JsonNode parent, RandomStream random)
    {
        int place = (int)(random.Uniform() * CountOf(parent));
        JsonNode? child = parent[place];
        if (child is JsonObject or JsonArray && CountOf(child) > 0 && random.Uniform() < 0.85)
        {
            return Damage(child, random);
        }

        string path = child?.GetPath() ?? parent.GetPath();
        double choice = random.Uniform();
        if (choice < 0.3)
        {
            (parent as JsonArray)?.RemoveAt(place);
            (parent as JsonObject)?.RemoveAt(place);
            return $"{path} removed";
        }

        parent[place] = child?.GetValueKind() switch
        {
            _ when choice < 0.45 => null,
            System.Text.Json.JsonValueKind.Number => choice < 0.75
                ? child.GetValue<double>() + 1000
                : -child.GetValue<double>(),
            System.Text.Json.JsonValueKind.String => "x",
            System.Text.Json.JsonValueKind.True => false,
            _ => new JsonArray(),
        };
        return $"{path} = {parent[place]?.ToJsonString()}";

        static int CountOf(JsonNode node) => (node as JsonArray)?.Count ?? node.AsObject().Count;
    }
}
