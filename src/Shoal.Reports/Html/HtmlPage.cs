using Shoal.Reports.Svg;

namespace Shoal.Reports.Html;

/// <summary>Renders one document as a page, which has no script and loads nothing.</summary>
internal sealed class HtmlPage(Language language, ReportSettings settings)
{
    /// <summary>Those that it has drawn, numbered from 1 in this order.</summary>
    public List<(Figure Figure, string Svg)> Figures { get; } = [];

    /// <summary>Whether its blocks go into the workbench, where a figure has no number and gives its values under the pointer.</summary>
    public bool IsLive { get; init; }

    /// <summary>What the address of each link to a file starts with.</summary>
    public string LinkBase { get; init; } = "";

    public Markup Render(Document document)
    {
        Section[] sections = [.. document.Sections.OfType<Section>()];
        return Markup.Of(
            $"""
            <!DOCTYPE html>
            <html lang="{(language == Language.Chinese ? "zh-Hans" : "en")}">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{Words(document.Title)}</title>
            <style>{Style()}</style>
            </head>
            <body>
            <header><h1>{Words(document.Title)}</h1><p>{Words(document.Subtitle)}</p></header>
            <main>
            {Render(document.Opening)}
            <nav aria-label="{Words(Phrases.Say("Contents"))}">{sections.Select(section => Link(section.Heading, "#" + section.Id))}</nav>
            {sections.Select(section =>
                Markup.Of($"""<section id="{section.Id}"><h2>{Words(section.Heading)}</h2>{Render(section.Blocks)}</section>""")
            )}
            </main>
            </body>
            </html>
            """
        );
    }

    public static Markup Style()
    {
        using var reader = new StreamReader(
            typeof(HtmlPage).Assembly.GetManifestResourceStream(typeof(HtmlPage), "report.css")!
        );
        return Markup.Trusted(reader.ReadToEnd());
    }

    private static string ClassOf(Tone tone) =>
        tone switch
        {
            Tone.Pass => "status pass",
            Tone.Warn => "status warn",
            Tone.Fail => "status fail",
            Tone.Unusable => "status failed",
            _ => "status",
        };

    private string Words(Message message) => message.In(language);

    public Markup Render(IEnumerable<Block?> blocks) =>
        Markup.Of($"{blocks.OfType<Block>().Where(block => !block.IsEmpty).Select(Render)}");

    private Markup Render(Block block)
    {
        Markup id = Markup.Attribute("id", block.Id);
        return block switch
        {
            Paragraph paragraph => Markup.Of($"<p{id}>{Words(paragraph.Text!)}</p>"),
            Note note => Markup.Of($"""<p class="note">{Words(note.Text!)}</p>"""),
            Subheading heading => Markup.Of($"<h3>{Words(heading.Text!)}</h3>"),
            Headline headline => Markup.Of($"""<p class="{ClassOf(headline.Tone)}"{id}>{Words(headline.Text)}</p>"""),
            Bullets bullets => Items(bullets.Items),
            WarningList warnings => Markup.Of(
                $"""<div class="warnings"{id}><h2>{Words(Phrases.Say("Warnings"))}</h2>{Items(warnings.Items)}</div>"""
            ),
            Links links => Markup.Of(
                $"""<p class="links">{Words(links.Lead)} {links.Targets.Select(link => Link(link.Text, LinkBase + Address(link.Path)))}</p>"""
            ),
            Folded folded => Markup.Of(
                $"<details><summary>{Words(folded.Summary)}</summary>{Render(folded.Blocks)}</details>"
            ),
            SideBySide pair => Markup.Of(
                $"""<div class="opening"><div>{Render(pair.Left)}</div>{Render([pair.Right])}</div>"""
            ),
            Table table => new HtmlTable(table, language).Render(),
            Chart chart => Markup.Of($"{Figure.Of(chart, language, settings).Select(Draw)}"),
            _ => throw new NotSupportedException($"A {block.GetType().Name} cannot be shown in a page."),
        };
    }

    public static string Address(string path) => string.Join('/', path.Split('/').Select(Uri.EscapeDataString));

    private Markup Link(Message text, string address) => Markup.Of($"""<a href="{address}">{Words(text)}</a>""");

    private Markup Items(IEnumerable<Message> items) =>
        Markup.Of($"<ul>{items.Select(item => Markup.Of($"<li>{Words(item)}</li>"))}</ul>");

    private Markup Draw(Figure figure)
    {
        Chart chart = figure.Chart;
        string svg = SvgCanvas.Draw(figure, withValues: IsLive);
        Figures.Add((figure, svg));
        Markup focus = Markup.Attribute("tabindex", IsLive ? "0" : null);
        Message title = IsLive
            ? Phrases.Say($"{chart.Title}.")
            : Phrases.Say($"Figure {Figures.Count}. {chart.Title}.");
        IEnumerable<Markup> captions = settings
            .CaptionLanguages(language)
            .Select(
                (each, i) =>
                    Markup.Of($"{Markup.Trusted(i == 0 ? "" : "<br>")}<b>{title.In(each)}</b> {chart.Caption.In(each)}")
            );
        return Markup.Of(
            $"""<figure id="figure-{chart.Name}"{focus}>{Markup.Trusted(svg)}<figcaption>{captions}</figcaption></figure>"""
        );
    }
}
