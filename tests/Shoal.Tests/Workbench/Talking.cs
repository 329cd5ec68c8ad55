using System.Net;
using System.Net.WebSockets;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Shoal.Cli.Workbench;

namespace Shoal.Tests.Workbench;

/// <summary>A tab with no browser, which can send what the page never would.</summary>
internal sealed class Talking : IDisposable
{
    private readonly ClientWebSocket _socket = new();
    private readonly Dictionary<string, string> _regions = [];

    public string Html => string.Join('\n', _regions.Values);

    /// <summary>The version of the open file, as the page has it.</summary>
    public string Version => Regex.Match(Html, "data-version=\"(\\w*)\"").Groups[1].Value;

    public static async Task<Talking> Open(Serving server, string file, string step = "model", string? origin = null)
    {
        var tab = new Talking();
        tab._socket.Options.Proxy = null;
        tab._socket.Options.SetRequestHeader("Origin", origin ?? server.Origin);
        await tab._socket.ConnectAsync(
            new(
                $"ws://{server.Address.Authority}/tab{server.Address.Query}&step={step}&file={Uri.EscapeDataString(file)}"
            ),
            TestContext.Current.CancellationToken
        );
        await tab.Until("<main");
        return tab;
    }

    public Task Do(string act, string key = "", string value = "", string file = "", string? version = null) =>
        Do(act, key, [value], file, version);

    public Task Do(string act, string key, string[] values, string file = "", string? version = null) =>
        _socket.SendAsync(
            JsonSerializer.SerializeToUtf8Bytes(
                new UserAction(act, key, values, file, version ?? Version, "", ""),
                JsonSerializerOptions.Web
            ),
            WebSocketMessageType.Text,
            true,
            TestContext.Current.CancellationToken
        );

    /// <summary>Reads until the page has some words.</summary>
    public async Task Until(string words)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        var buffer = new byte[1 << 22];
        for (int length = 0; !WebUtility.HtmlDecode(Html).Contains(words, StringComparison.Ordinal); )
        {
            Task<WebSocketReceiveResult> next = _socket.ReceiveAsync(
                new ArraySegment<byte>(buffer, length, buffer.Length - length),
                patience.Token
            );
            Assert.True(
                await Record.ExceptionAsync(() => next) is null,
                $"'{words}' did not come: {Regex.Replace(_regions.GetValueOrDefault("root", ""), "<[^>]*>|\\s+", " ")}"
            );
            WebSocketReceiveResult part = await next;
            length += part.Count;
            if (part.EndOfMessage)
            {
                Take(JsonElement.Parse(Encoding.UTF8.GetString(buffer, 0, length)));
                length = 0;
            }
        }
    }

    public void Dispose() => _socket.Dispose();

    private void Take(JsonElement reply)
    {
        foreach (
            JsonElement region in reply.TryGetProperty("regions", out JsonElement regions)
                ? regions.EnumerateArray().ToArray()
                : []
        )
        {
            string id = region.At("id").GetString()!;
            _regions[id] = region.At("html").GetString() ?? _regions[id];
        }
    }
}
