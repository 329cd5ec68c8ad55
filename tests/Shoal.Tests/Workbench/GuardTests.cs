using System.Net;
using System.Net.NetworkInformation;
using System.Net.WebSockets;
using System.Text.Json;
using Shoal.Cli.Workbench;
using Shoal.Files;

namespace Shoal.Tests.Workbench;

/// <summary>Who may use a workbench, and what it may touch. Its folder is "in", and "out" lies beside that.</summary>
public sealed class GuardTests(GuardTests.Folders folders) : IClassFixture<GuardTests.Folders>, IDisposable
{
    private const string Outside = "outside the workbench's folder";
    private const string Data = "[data]\ncatch = \"catch.csv\"\nindex = \"cpue.csv\"\n";

    private readonly HttpClient _client = new(new SocketsHttpHandler { UseProxy = false, UseCookies = false });

    private Serving Server => folders.Server;

    private Scratch Scratch => folders.Scratch;

    private string Token => Server.Address.Query["?token=".Length..];

    public void Dispose() => _client.Dispose();

    [Fact]
    public void It_listens_on_loopback_alone_whatever_the_folder_or_the_environment_says()
    {
        IPEndPoint[] listeners = IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners();
        Assert.Equal(
            [IPAddress.Loopback],
            listeners.Where(one => one.Port == Server.Address.Port).Select(one => one.Address)
        );
        Assert.DoesNotContain(listeners, one => one.Address.Equals(IPAddress.Parse(Folders.Elsewhere)));
    }

    [Fact]
    public async Task Each_start_has_its_own_token_and_a_port_in_use_is_refused()
    {
        using var second = new Serving(null, [Scratch["in"]]);
        Assert.Matches("^[0-9a-f]{48}$", Token);
        Assert.Equal(HttpStatusCode.Forbidden, (await Ask("/" + second.Address.Query, hasCookie: false)).StatusCode);
        Assert.Contains(
            "cannot be used",
            Assert
                .Throws<InvalidOperationException>(() =>
                    new Serving(null, [Scratch["in"], "--port", Wording.Plain(Server.Address.Port)])
                )
                .Message
        );
    }

    [Theory]
    [InlineData("/"), InlineData("/workbench.js"), InlineData("/workbench.css"), InlineData("/files/catch.csv")]
    public async Task Every_request_needs_the_token_or_its_cookie(string path)
    {
        Assert.Equal(HttpStatusCode.Forbidden, (await Ask(path, hasCookie: false)).StatusCode);
        Assert.Equal(HttpStatusCode.Forbidden, (await Ask($"{path}?token={Token[..^1]}", hasCookie: false)).StatusCode);
        Assert.Equal(HttpStatusCode.OK, (await Ask(path)).StatusCode);
        HttpResponseMessage first = await Ask($"{path}?token={Token}", hasCookie: false);
        Assert.Equal(
            $"shoal-{Server.Address.Port}={Token}; path=/; samesite=strict; httponly",
            Assert.Single(first.Headers.GetValues("Set-Cookie"))
        );
        string policy = Assert.Single(first.Headers.GetValues("Content-Security-Policy"));
        Assert.StartsWith("default-src 'none'", policy);
        Assert.DoesNotMatch(@"script-src[^;]*(unsafe|\*)", policy);
    }

    /// <summary>These are only headers. Every request goes to the test's own server.</summary>
    [Theory]
    [
        InlineData("Host", "shoal.example:{0}"),
        InlineData("Host", "127.0.0.1:1"),
        InlineData("Origin", "http://shoal.example"),
        InlineData("Origin", "http://127.0.0.1:1")
    ]
    [InlineData("Origin", "null"), InlineData("Sec-Fetch-Site", "same-site")]
    public async Task Another_site_is_refused_even_with_the_cookie(string header, string value) =>
        Assert.Equal(
            HttpStatusCode.Forbidden,
            (await Ask("/", header: (header, value.Replace("{0}", Wording.Plain(Server.Address.Port))))).StatusCode
        );

    [Fact]
    public async Task Only_its_own_page_may_open_a_tab_or_upload()
    {
        await Assert.ThrowsAsync<WebSocketException>(() => Talking.Open(Server, "", origin: "http://shoal.example"));
        Assert.Equal(HttpStatusCode.Forbidden, (await Ask("/upload?name=forged.csv", body: Scratch.Catch)).StatusCode);
        Assert.False(File.Exists(Scratch["in/forged.csv"]));
    }

    [Theory]
    [
        InlineData("/files/..%2Fout%2Fcatch.csv"),
        InlineData("/files/%2E%2E/out/catch.csv"),
        InlineData("/files/..%5Cout%5Ccatch.csv"),
        InlineData("/files/{0}")
    ]
    [
        InlineData("/files/linked.csv"),
        InlineData("/files/linked/catch.csv"),
        InlineData("/figures/linked"),
        InlineData("/files/.hidden")
    ]
    public async Task No_path_or_link_in_a_request_leads_out(string path) =>
        Assert.Equal(HttpStatusCode.NotFound, (await Ask(path.Replace("{0}", Scratch["out/catch.csv"]))).StatusCode);

    [Theory]
    [InlineData("up", "[data]\ncatch = \"../out/catch.csv\"")]
    [InlineData("rooted", "[data]\ncatch = '{0}/catch.csv'")]
    [InlineData("file-link", "[data]\ncatch = \"linked.csv\"")]
    [InlineData("folder-link", "[data]\ncatch = { file = \"linked/catch.csv\" }")]
    [InlineData("index-model", "[data]\ncatch = \"catch.csv\"\nindex = \"../out/model.toml\"")]
    [InlineData("covariate", Data + "[[covariates]]\nfile = \"../out/catch.csv\"\non = \"r\"")]
    [InlineData("asap", "model = \"age-structured\"\nbase = \"../out/catch.csv\"")]
    [InlineData("experiment", "base = \"../out/model.toml\"\n[vary]\n\"parameters.psi\" = [0.8, 0.9]")]
    [InlineData("level", "base = \"model.toml\"\n[vary]\n\"data.catch\" = [\"../out/catch.csv\"]")]
    [InlineData("../out/model", null), InlineData("linked/model", null)]
    public async Task No_path_or_link_in_a_model_file_leads_out(string name, string? text)
    {
        _ = text is null ? null : Scratch.Write($"in/{name}.toml", text.Replace("{0}", Scratch["out"]));
        using Talking tab = await Talking.Open(Server, name + ".toml", "data");
        await tab.Do("run", "experiment");
        await tab.Until(Outside);
        Assert.DoesNotContain("Secret", tab.Html);
    }

    [Fact]
    public async Task Nothing_is_written_through_a_link_or_by_a_name_that_leads_out()
    {
        Scratch.Write("in/writer.toml", Data);
        Directory.CreateSymbolicLink(Scratch["in/writer-results"], Scratch["out"]);
        Directory.CreateSymbolicLink(Scratch["in/writer-scenarios"], Scratch["out"]);
        using Talking tab = await Talking.Open(Server, "writer.toml");
        await tab.Until("Up to date");
        await tab.Do("keep", value: "../../out/kept", file: "writer.toml");
        await tab.Until("cannot be the name of a file");
        await tab.Do("keep", value: "kept", file: "writer.toml");
        await tab.Until($"kept.toml' is {Outside}");
        await tab.Do(
            "set",
            "[\"title\"]",
            "x",
            "../out/model.toml",
            Sha256.Of(File.ReadAllBytes(Scratch["out/model.toml"]))
        );
        await tab.Until("your change was not made");
        await tab.Do("view", value: "?file=writer.toml&step=export");
        await tab.Do("export", "fit");
        await tab.Until($"writer-results/fit' is {Outside}");
        Assert.Equal(
            ["catch.csv", "figures", "model.toml"],
            Directory.GetFileSystemEntries(Scratch["out"]).Select(Path.GetFileName).Order()
        );
        Assert.DoesNotContain("title", Scratch.Read("out/model.toml"));
    }

    [Theory]
    [
        InlineData("../out/new.csv", 10, "cannot be the name"),
        InlineData("NUL.csv", 10, "cannot be the name"),
        InlineData("run.bat", 10, "not a kind of file"),
        InlineData("page.html", 10, "not a kind of file")
    ]
    [
        InlineData("large.csv", FileLimits.TableBytes + 1, "passes the limit"),
        InlineData("large.toml", FileLimits.ModelBytes + 1, "passes the limit"),
        InlineData("empty.csv", 0, "nothing in it")
    ]
    public async Task An_upload_has_the_limits_of_the_command(string name, int length, string words)
    {
        Assert.Contains(words, await Upload($"{Uri.EscapeDataString(name)}&length={length}", ""));
        if (length <= FileLimits.TableBytes)
        {
            Assert.Contains(words, await Upload(Uri.EscapeDataString(name), new('x', length)));
        }

        Assert.False(File.Exists(Scratch[$"in/{name}"]));
    }

    [Fact]
    public async Task An_upload_replaces_no_file()
    {
        Assert.Equal("catch.csv", await Upload("catch.csv", Scratch.Catch));
        Assert.Equal("catch-2.csv", await Upload("catch.csv", Scratch.Index));
        Assert.Equal("linked-2.csv", await Upload("linked.csv", Scratch.Index));
        Assert.Equal(Scratch.Catch, Scratch.Read("in/catch.csv"));
    }

    [Fact]
    public async Task No_file_starts_a_program_or_passes_for_an_option()
    {
        Type[] types =
        [
            .. typeof(Desk)
                .Assembly.GetTypes()
                .Where(type => type.Namespace?.Contains(".Workbench", StringComparison.Ordinal) == true),
        ];
        Assert.DoesNotContain(typeof(System.Diagnostics.Process), types.SelectMany(CompiledTypes.UsedBy));

        Scratch.Write("in/inp.txt", "list(obsC = system(\"touch ran\"), timeC = 2001:2008)");
        Scratch.Write("in/spict.toml", "model = \"continuous-production\"\nbase = \"inp.txt\"");
        using Talking spict = await Talking.Open(Server, "spict.toml");
        await spict.Until("No result");
        Assert.False(File.Exists(Scratch["in/ran"]));

        Scratch.Write("in/--slurm=.toml", "base = \"model.toml\"\n[vary]\n\"parameters.psi\" = [0.9]");
        using Talking named = await Talking.Open(Server, "--slurm=.toml");
        await named.Do("run", "experiment");
        await named.Until("Saved in --slurm=-results/experiment");
    }

    [Fact]
    public async Task A_page_in_the_folder_may_run_nothing()
    {
        Scratch.Write("in/page.html", "<script>alert(1)</script>");
        string policy = Assert.Single((await Ask("/files/page.html")).Headers.GetValues("Content-Security-Policy"));
        Assert.Contains("sandbox", policy);
        Assert.DoesNotContain("script", policy);
    }

    [Fact]
    public void The_record_of_a_results_folder_names_no_file_outside_it()
    {
        string hash = Sha256.Of(File.ReadAllBytes(Scratch["out/catch.csv"]));
        Assert.True(Shoal.Files.Results.RunRecord.IsAsWritten(Scratch["out"], "catch.csv", hash));
        Assert.False(Shoal.Files.Results.RunRecord.IsAsWritten(Scratch["in"], "../out/catch.csv", hash));
    }

    [Fact]
    public async Task A_comparison_follows_no_link_out()
    {
        Scratch.Write("in/compared.toml", Data);
        Scratch.Write("in/compared-scenarios/own.toml", Data.Replace("= \"", "= \"../"));
        File.CreateSymbolicLink(Scratch["in/compared-scenarios/link.toml"], Scratch["out/figures/secret.svg"]);
        using Talking tab = await Talking.Open(Server, "compared.toml", "scenarios");
        await tab.Until("No result");
        Assert.DoesNotContain("Secret", tab.Html);
    }

    private async Task<string> Upload(string name, string body)
    {
        HttpResponseMessage response = await Ask($"/upload?name={name}", header: ("Origin", Server.Origin), body: body);
        return string.Concat(
            JsonElement
                .Parse(await response.Content.ReadAsStringAsync())
                .EnumerateObject()
                .Select(field => field.Value.GetString())
        );
    }

    private Task<HttpResponseMessage> Ask(
        string path,
        bool hasCookie = true,
        (string Name, string Value)? header = null,
        string? body = null
    )
    {
        var request = new HttpRequestMessage(
            body is null ? HttpMethod.Get : HttpMethod.Put,
            new Uri(
                Server.Origin + path,
                new UriCreationOptions { DangerousDisablePathAndQueryCanonicalization = true }
            )
        )
        {
            Content = body is null ? null : new StringContent(body),
        };
        request.Headers.Add("Cookie", hasCookie ? $"shoal-{Server.Address.Port}={Token}" : "other=1");
        request.Headers.TryAddWithoutValidation(header?.Name ?? "Accept", header?.Value ?? "*/*");
        return _client.SendAsync(request);
    }

    public sealed class Folders : IDisposable
    {
        /// <summary>Another address of the loopback, on which ASP.NET's usual settings would have it listen.</summary>
        public const string Elsewhere = "127.0.0.77";

        private readonly Lazy<Serving> _server;

        public Folders() => _server = new(Start);

        internal Scratch Scratch
        {
            get
            {
                _ = Server;
                return Root;
            }
        }

        internal Serving Server
        {
            get
            {
                Needs.Unix();
                return _server.Value;
            }
        }

        private Scratch Root { get; } = new();

        public void Dispose()
        {
            (_server.IsValueCreated ? _server.Value : null)?.Dispose();
            Root.Dispose();
        }

        private Serving Start()
        {
            Root.Write("out/catch.csv", Scratch.Catch.Replace("Fleet", "Secret"));
            Root.Write("out/model.toml", "# Secret\n[data]\ncatch = \"catch.csv\"\n");
            Root.Write("out/figures/secret.svg", "Secret");
            Root.Write("in/catch.csv", Scratch.Catch);
            Root.Write("in/cpue.csv", Scratch.Index);
            Root.Write("in/model.toml", Data);
            Root.Write("in/.hidden", "Secret");
            Root.Write(
                "in/appsettings.json",
                $$"""{ "Kestrel": { "Endpoints": { "Http": { "Url": "http://{{Elsewhere}}:0" } } } }"""
            );
            File.CreateSymbolicLink(Root["in/linked.csv"], "../out/catch.csv");
            Directory.CreateSymbolicLink(Root["in/linked"], Root["out"]);
            return new(
                null,
                [Root["in"]],
                ("ASPNETCORE_URLS", $"http://{Elsewhere}:0"),
                ("ASPNETCORE_PREFERHOSTINGURLS", "true")
            );
        }
    }
}
