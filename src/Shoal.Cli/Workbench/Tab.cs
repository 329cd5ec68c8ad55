using System.Net.WebSockets;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Shoal.Cli.Workbench.Pages;
using Shoal.Files;

namespace Shoal.Cli.Workbench;

/// <summary>
/// One tab of the browser. It sends what its user does, and gets those regions of its page that have changed. The page is drawn again after
/// each action, when any work ends, and a few times a second, which is how progress and changes on disk come to be seen.
/// </summary>
internal sealed class Tab(Desk desk, WebSocket socket, View first) : IDisposable
{
    private const long QuicklyCollected = 200_000_000;

    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(300);

    private static readonly TimeSpan Quick = TimeSpan.FromMilliseconds(160);

    private static readonly TimeSpan Painting = TimeSpan.FromMilliseconds(25);

    private static readonly JsonSerializerOptions Compact = new()
    {
        Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private readonly SemaphoreSlim _due = new(1);
    private readonly Actions _actions = new(desk, first);
    private readonly Dictionary<string, Shown> _shown = [];

    private string? _address;
    private int _unanswered;

    public async Task Run(CancellationToken stopping)
    {
        using var closed = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        desk.Changed += Wake;
        try
        {
            Task[] loops = [Listen(closed.Token), Draw(closed.Token)];
            await Task.WhenAny(loops);
            await closed.CancelAsync();
            await Task.WhenAll(loops);
        }
        catch (Exception error) when (error is OperationCanceledException or WebSocketException or JsonException)
        {
            // The tab was closed, the workbench is stopping, or what was sent did not come from its page.
        }
        finally
        {
            desk.Changed -= Wake;
        }
    }

    public void Dispose() => socket.Dispose();

    private void Wake()
    {
        if (_due.CurrentCount == 0)
        {
            _due.Release();
        }
    }

    private async Task Listen(CancellationToken closed)
    {
        var buffer = new byte[FileLimits.ModelBytes];
        for (int length = 0; length < buffer.Length; )
        {
            ValueWebSocketReceiveResult part = await socket.ReceiveAsync(buffer.AsMemory(length), closed);
            length += part.Count;
            if (part.MessageType == WebSocketMessageType.Close)
            {
                return;
            }

            if (part.EndOfMessage)
            {
                UserAction action = UserAction.Read(buffer.AsSpan(0, length));
                length = 0;
                lock (desk.Gate)
                {
                    _actions.Do(action);
                    _unanswered++;
                }

                desk.Notify();
            }
        }
    }

    private async Task Draw(CancellationToken closed)
    {
        while (true)
        {
            await _due.WaitAsync(Tick, closed);
            var clock = System.Diagnostics.Stopwatch.StartNew();
            Page page;
            int answered = 0;
            bool resets = false;

            // An action whose work is quick is answered with its result. A slider's next value waits for that, so the fit follows a drag.
            do
            {
                lock (desk.Gate)
                {
                    resets |= _actions.Notice();
                    page = new(desk, _actions.View);
                    answered += _unanswered;
                    _unanswered = 0;
                }
            } while (
                answered > 0
                && page.IsWorking
                && Quick - clock.Elapsed is { Ticks: > 0 } left
                && await _due.WaitAsync(left, closed)
            );

            await Send(page, answered, resets, closed);
        }
    }

    /// <summary>Marks go first, so that no old result passes for a new one while the rest are drawn.</summary>
    private async Task Send(Page page, int answered, bool resets, CancellationToken closed)
    {
        if (page.View.Address != _address)
        {
            _address = page.View.Address;
            _shown.Clear();

            await Send(
                new JsonObject
                {
                    ["address"] = _address,
                    ["title"] = page.Title,
                    ["lang"] = page.LanguageTag,
                },
                closed
            );
        }

        _shown.Keys.Except(page.Regions.Select(region => region.Id)).ToList().ForEach(id => _shown.Remove(id));
        JsonObject[] marks =
        [
            .. from region in page.Regions
            where region.Key is not null && _shown.ContainsKey(region.Id)
            let shown = _shown[region.Id]
            let update = Update(
                region.Id,
                shown with
                {
                    Mark = Equals(shown.Key, region.Key) ? region.Mark : page.Stale,
                },
                resets
            )
            where update is not null
            select update,
        ];
        await Send(marks, closed);
        bool hasNewResult = false;
        foreach (Region region in page.Regions.Where(region => region.IsUrgent))
        {
            JsonObject[] update = Drawn(region, page, resets);
            hasNewResult |= region.Key is not null && update is not [];
            await Send(update, closed);
        }

        await Send(answered == 0 ? null : new JsonObject { ["answered"] = answered }, closed);

        // The browser gets a moment to paint what the user is waiting for. Whatever is newer matters more than the rest of this.
        await Task.Delay(hasNewResult ? Painting : TimeSpan.Zero, closed);
        foreach (Region region in page.Regions.Where(region => !region.IsUrgent).TakeWhile(_ => _due.CurrentCount == 0))
        {
            await Send(Drawn(region, page, resets: false), closed);
        }

        // A fit's garbage is better collected while its user reads than in the middle of the next.
        if (hasNewResult && _due.CurrentCount == 0 && GC.GetTotalMemory(forceFullCollection: false) < QuicklyCollected)
        {
            GC.Collect();
        }
    }

    private JsonObject[] Drawn(Region region, Page page, bool resets) =>
        region.Key is not null && Equals(_shown.GetValueOrDefault(region.Id)?.Key, region.Key) ? []
        : Update(
            region.Id,
            new(region.Key, page.Safely(region.Draw).ToString(), region.Mark),
            resets && region.Key is null
        )
            is { } update
            ? [update]
        : [];

    /// <summary>What the tab must be told to show a region so; null if it does already.</summary>
    private JsonObject? Update(string id, Shown now, bool resets)
    {
        Shown? before = _shown.GetValueOrDefault(id);
        _shown[id] = now;
        bool isNew = before?.Html != now.Html || (resets && now.Key is null);
        return !isNew && before?.Mark == now.Mark
            ? null
            : new()
            {
                ["id"] = id,
                ["html"] = isNew ? now.Html : null,
                ["mark"] = now.Mark?.Kind,
                ["label"] = now.Mark?.Label,
                ["resets"] = resets,
            };
    }

    private Task Send(JsonObject[] regions, CancellationToken closed) =>
        Send(regions is [] ? null : new JsonObject { ["regions"] = new JsonArray(regions) }, closed);

    private Task Send(JsonObject? message, CancellationToken closed) =>
        message is null
            ? Task.CompletedTask
            : socket.SendAsync(
                Encoding.UTF8.GetBytes(message.ToJsonString(Compact)),
                WebSocketMessageType.Text,
                endOfMessage: true,
                closed
            );

    /// <summary>A region as the tab has it.</summary>
    private sealed record Shown(object? Key, string Html, ResultMark? Mark);
}
