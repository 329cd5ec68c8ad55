using System.Diagnostics;
using Shoal.Files;
using Shoal.Numerics;

namespace Shoal.Cli.Workbench;

/// <summary>What all the tabs of a workbench share: its folder, and the work on each model that has been opened.</summary>
internal sealed class Desk(WorkFolder folder, FamilyList families) : IDisposable
{
    private static readonly TimeSpan ListingLife = TimeSpan.FromSeconds(2);

    private readonly Dictionary<string, OpenFile> _open = [];
    private readonly Stopwatch _listed = new();
    private Listing? _listing;

    /// <summary>Is raised, on any thread, when a page may have something new to show.</summary>
    public event Action? Changed;

    /// <summary>Held by whoever changes a file, or starts, stops or looks at any work.</summary>
    public Lock Gate { get; } = new();

    public WorkFolder Folder => folder;

    public FamilyList Families => families;

    public Listing Listing
    {
        get
        {
            if (_listing is null || _listed.Elapsed > ListingLife)
            {
                _listing = new(folder, families);
                _listed.Restart();
            }

            return _listing;
        }
    }

    /// <summary>Any failure in words. One that is no fault of the input asks to be reported.</summary>
    public static Message Explained(Exception error) =>
        error switch
        {
            InputException input => input.Words,
            IOException or UnauthorizedAccessException => Files.Results.WatchedStream.CauseOf(error),
            _ => Say(
                $"Shoal failed, through no fault of your input. Please report this: {error.GetType().Name}: {error.Message}"
            ),
        };

    public OpenFile Open(string path) => _open.GetOrMake(folder.Relative(path), relative => new(this, relative));

    public SettingsFile Read(string path) => SettingsFile.Read(folder, families, path);

    /// <summary>Reads only within the folder.</summary>
    public InputFiles Inputs(RunOptions options, ReadFiles? files = null) =>
        new()
        {
            Options = options,
            Families = families,
            Refusal = (files ?? new(folder)).Refusal,
        };

    public void Notify() => Changed?.Invoke();

    /// <summary>Is called after a file is made or deleted.</summary>
    public void Relist() => _listing = null;

    /// <summary>Stops all work. Results that are being written are left whole or as they were.</summary>
    public void Dispose()
    {
        Task[] stopping;
        lock (Gate)
        {
            stopping = [.. _open.Values.Select(file => file.Stop())];
        }

        Task.WaitAll(stopping, TimeSpan.FromSeconds(5));
    }
}
