using Shoal.Reports.Html;

namespace Shoal.Cli.Workbench.Pages;

/// <summary>What is laid over a result that must not be used. Its kind is "stale" or "failed".</summary>
internal sealed record ResultMark(string Kind, string Label);

/// <summary>A part of a page that is sent by itself. It is drawn outside <see cref="Desk.Gate"/>, and only when it is to be sent.</summary>
internal sealed record Region(string Id, Func<Markup> Draw)
{
    /// <summary>Stands for all that it shows, so that it is drawn again only when this changes. With null it is always drawn.</summary>
    public object? Key { get; init; }

    public ResultMark? Mark { get; init; }

    /// <summary>Whether it is sent even when something newer is waiting.</summary>
    public bool IsUrgent { get; init; }
}

/// <summary>What a tab should show at one moment. Making it, under <see cref="Desk.Gate"/>, starts any work that it lacks.</summary>
internal sealed class Page
{
    private readonly List<Region> _regions = [];

    public Page(Desk desk, View view)
    {
        Desk = desk;
        View = view;
        Markup frame = new Frame(this).Draw();
        _regions.Insert(0, new("root", () => frame) { IsUrgent = true });
    }

    public Desk Desk { get; }

    public View View { get; }

    /// <summary>Whether it shows work that is still running.</summary>
    public bool IsWorking { get; set; }

    public string Title => View.File is null ? "Shoal" : $"{View.File} · Shoal";

    public string LanguageTag => View.Language == Language.Chinese ? "zh-Hans" : "en";

    /// <summary>In the order in which they are sent.</summary>
    public IReadOnlyList<Region> Regions => _regions;

    public ResultMark Stale =>
        new("stale", Say("Out of date. This is not the result of the present settings.").In(View.Language));

    public ResultMark Unconverged =>
        new("failed", Say("Did not converge. Do not use these numbers.").In(View.Language));

    /// <summary>Gives the empty element that holds it.</summary>
    public Markup Add(Region region)
    {
        _regions.Add(region);
        return Markup.Of($"<div id=\"{region.Id}\" data-region></div>");
    }

    /// <summary>A fault in one part of the page takes the place of that part alone.</summary>
    public Markup Safely(Func<Markup> draw)
    {
        try
        {
            return draw();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return Markup.Of($"<p class=\"fault\">{Desk.Explained(error).In(View.Language)}</p>");
        }
    }
}
