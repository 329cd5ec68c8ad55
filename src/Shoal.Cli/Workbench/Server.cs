using System.IO.Compression;
using System.Net;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Shoal.Files;
using Shoal.Reports.Html;

namespace Shoal.Cli.Workbench;

/// <summary>The workbench's routes. They serve its own page alone, and may change in any version.</summary>
/// <param name="desk">The workbench.</param>
/// <param name="language">The one that a page starts in; null for the browser's.</param>
/// <param name="stopping">Closes the tabs' connections.</param>
internal sealed class Server(Desk desk, Language? language, CancellationToken stopping)
{
    public const string FilesRoute = "/files/";
    public const string FiguresRoute = "/figures/";

    private const string PlainText = "text/plain";

    private readonly Gatekeeper _gatekeeper = new();

    /// <summary>Serves until it is stopped.</summary>
    /// <param name="desk">The workbench.</param>
    /// <param name="port">0 takes any.</param>
    /// <param name="language">The one that a page starts in; null for the browser's.</param>
    /// <param name="listening">Is given the address, with its token.</param>
    /// <param name="stopping">Stops it.</param>
    public static void Run(
        Desk desk,
        int port,
        Language? language,
        Action<string> listening,
        CancellationToken stopping
    )
    {
        // An empty builder reads no settings from the folder or the environment, which could make it listen elsewhere.
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new());
        builder.Services.AddSingleton<IHostLifetime, Lifetime>();
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.Listen(IPAddress.Loopback, port);
                kestrel.AddServerHeader = false;
                kestrel.Limits.MaxRequestBodySize = FileLimits.TableBytes;
            });
        var server = new Server(desk, language, stopping);
        using WebApplication app = builder.Build();
        app.UseWebSockets().Run(server.Serve);
        try
        {
            app.Start();
        }
        catch (Exception error) when (error is IOException or System.Net.Sockets.SocketException)
        {
            throw new InputException(
                Say($"Port {port} cannot be used: {error.Message} Leave out --port, and a free one is taken.")
            );
        }

        listening($"{app.Urls.Single()}/?token={server._gatekeeper.Token}");
        stopping.WaitHandle.WaitOne();
        app.StopAsync(TimeSpan.FromSeconds(2)).GetAwaiter().GetResult();
    }

    public static byte[] Resource(string name)
    {
        using var bytes = new MemoryStream();
        using Stream stream = typeof(Server).Assembly.GetManifestResourceStream(name)!;
        stream.CopyTo(bytes);
        return bytes.ToArray();
    }

    private static Task Respond(HttpResponse response, string type, ReadOnlyMemory<byte> content)
    {
        response.ContentType = type + "; charset=utf-8";
        response.ContentLength = content.Length;
        return response.Body.WriteAsync(content).AsTask();
    }

    private static Task Refuse(HttpResponse response, int status, string words)
    {
        response.StatusCode = status;
        return Respond(response, PlainText, Encoding.UTF8.GetBytes(words));
    }

    private static void Attach(HttpResponse response, string name)
    {
        response.ContentType = "application/octet-stream";
        response.Headers.ContentDisposition = $"attachment; filename*=UTF-8''{Uri.EscapeDataString(name)}";
    }

    private async Task Serve(HttpContext context)
    {
        (HttpRequest request, HttpResponse response) = (context.Request, context.Response);
        if (!_gatekeeper.Admits(context))
        {
            Message refusal = Say(
                "This is Shoal's workbench. Open the whole address that 'shoal open' printed, with its token."
            );
            await Refuse(
                response,
                StatusCodes.Status403Forbidden,
                $"{refusal.English}\n{refusal.In(Language.Chinese)}\n"
            );
            return;
        }

        bool prefersChinese = request
            .Headers.AcceptLanguage.ToString()
            .StartsWith("zh", StringComparison.OrdinalIgnoreCase);
        View view = new View(null, Step.Model, language ?? (prefersChinese ? Language.Chinese : Language.English)).At(
            request.QueryString.Value ?? ""
        );
        try
        {
            await (
                (request.Method, request.Path.Value ?? "") switch
                {
                    ("GET", "/") => Respond(response, "text/html", Resource("workbench.html")),
                    ("GET", "/workbench.js") => Respond(response, "text/javascript", Resource("workbench.js")),
                    ("GET", "/workbench.svg") => Respond(response, "image/svg+xml", Resource("workbench.svg")),
                    ("GET", "/workbench.css") => Respond(
                        response,
                        "text/css",
                        (byte[])[.. Encoding.UTF8.GetBytes(HtmlPage.Style().ToString()), .. Resource("workbench.css")]
                    ),
                    ("GET", "/tab") when context.WebSockets.IsWebSocketRequest => Converse(context, view),
                    ("PUT", "/upload") => Upload(context, view),
                    ("GET", var path) when path.StartsWith(FilesRoute, StringComparison.Ordinal) => Download(
                        response,
                        path[FilesRoute.Length..]
                    ),
                    ("GET", var path) when path.StartsWith(FiguresRoute, StringComparison.Ordinal) => DownloadFigures(
                        response,
                        path[FiguresRoute.Length..]
                    ),
                    _ => throw new InputException(Say("There is no such page.")),
                }
            );
        }
        catch (Exception error)
            when (error is InputException or IOException or UnauthorizedAccessException && !response.HasStarted)
        {
            await Refuse(response, StatusCodes.Status404NotFound, Desk.Explained(error).In(view.Language));
        }
    }

    private async Task Converse(HttpContext context, View view)
    {
        using var tab = new Tab(
            desk,
            await context.WebSockets.AcceptWebSocketAsync(),
            view with
            {
                File = view.File is null ? null : desk.Folder.Relative(view.File),
            }
        );
        await tab.Run(stopping);
    }

    /// <summary>A request with no body only asks whether a file would be taken. A refusal is an answer like any other, which the page shows.</summary>
    private async Task Upload(HttpContext context, View view)
    {
        HttpRequest request = context.Request;
        string name = request.Query["name"].ToString();
        System.Text.Json.Nodes.JsonObject answer = [];
        try
        {
            if (request.ContentLength is > 0 and long length)
            {
                answer["name"] = await Uploads.Save(desk, name, length, request.Body, context.RequestAborted);
            }
            else
            {
                Uploads.Check(
                    name,
                    long.TryParse(
                        request.Query["length"],
                        System.Globalization.CultureInfo.InvariantCulture,
                        out long stated
                    )
                        ? stated
                        : 0
                );
            }
        }
        catch (InputException error)
        {
            answer["fault"] = error.Words.In(view.Language);
        }

        await Respond(context.Response, "application/json", Encoding.UTF8.GetBytes(answer.ToJsonString()));
    }

    /// <summary>A page is shown, with no leave to run anything. Any other file is saved.</summary>
    private Task Download(HttpResponse response, string path)
    {
        var file = new FileInfo(desk.Folder.Resolve(path));
        Refusals.Require(
            file is { Exists: true, Length: > 0 }
                && !desk.Folder.Relative(path).Split('/').Any(name => name.StartsWith('.')),
            Say("There is no such page.")
        );
        response.Headers.ContentSecurityPolicy = Gatekeeper.ReportPolicy;
        if (file.Extension == ".html")
        {
            response.ContentType = "text/html; charset=utf-8";
        }
        else
        {
            Attach(response, file.Name);
        }

        return response.SendFileAsync(file.FullName);
    }

    private async Task DownloadFigures(HttpResponse response, string results)
    {
        using var packed = new MemoryStream();
        using (var archive = new ZipArchive(packed, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (
                FileInfo figure in new DirectoryInfo(desk.Folder.Resolve($"{results}/figures"))
                    .EnumerateFiles()
                    .Where(file => file.Length > 0)
            )
            {
                await archive.CreateEntryFromFileAsync(
                    desk.Folder.Resolve(figure.FullName),
                    figure.Name,
                    CompressionLevel.Fastest
                );
            }
        }

        Attach(response, "figures.zip");
        await response.Body.WriteAsync(packed.ToArray());
    }

    /// <summary>The program watches for Ctrl-C itself.</summary>
    private sealed class Lifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
