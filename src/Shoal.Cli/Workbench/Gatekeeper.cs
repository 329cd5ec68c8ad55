using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Shoal.Cli.Workbench;

/// <summary>Lets in only the user who started the workbench, and only through its own page.</summary>
internal sealed class Gatekeeper
{
    private const string Shared = "default-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    /// <summary>A report has styles of its own, and may run nothing.</summary>
    public const string ReportPolicy =
        $"{Shared}; style-src 'unsafe-inline'; sandbox allow-same-origin allow-downloads";

    private const string PagePolicy =
        $"{Shared}; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'";

    public string Token { get; } = RandomNumberGenerator.GetHexString(48, lowercase: true);

    /// <summary>Whether a request may go on. Either way, its response gets the headers that keep it from other sites.</summary>
    public bool Admits(HttpContext context)
    {
        HttpRequest request = context.Request;
        IHeaderDictionary headers = context.Response.Headers;
        headers.ContentSecurityPolicy = PagePolicy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Referrer-Policy"] = "same-origin";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";

        // Another site's name may be made to lead to this machine. A cookie goes to every port, so each has its own.
        int port = context.Connection.LocalPort;
        string cookie = $"shoal-{Plain(port)}";
        bool isOwnHost = request.Host is { Host: "127.0.0.1" or "localhost" } && (request.Host.Port ?? 80) == port;
        bool onlyReads = HttpMethods.IsGet(request.Method) && !context.WebSockets.IsWebSocketRequest;
        bool isOwnOrigin =
            request.Headers.Origin.Count == 0 ? onlyReads : request.Headers.Origin == $"http://{request.Host}";
        bool hasToken = IsToken(request.Query["token"]);
        bool hasCookie =
            IsToken(request.Cookies[cookie])
            && (string?)request.Headers["Sec-Fetch-Site"] is null or "none" or "same-origin";
        if (!isOwnHost || !isOwnOrigin || !(hasToken || hasCookie))
        {
            return false;
        }

        if (hasToken)
        {
            context.Response.Cookies.Append(cookie, Token, new() { HttpOnly = true, SameSite = SameSiteMode.Strict });
        }

        return true;
    }

    private bool IsToken(string? given) =>
        CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(given ?? ""), Encoding.UTF8.GetBytes(Token));
}
