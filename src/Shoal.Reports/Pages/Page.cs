using Shoal.Reports.Drawing;

namespace Shoal.Reports.Pages;

/// <summary>A part of a report, listed in its contents.</summary>
internal sealed record Section(string Id, string Heading, Html Body);

/// <summary>The frame and the parts that every report shares. A page has no script, and loads nothing.</summary>
internal static class Page
{
    public static Html Of(string title, string subtitle, Html opening, IReadOnlyList<Section> sections) =>
        Html.Of(
            $"""
            <!DOCTYPE html>
            <html lang="{(Current == Language.Chinese ? "zh-Hans" : "en")}">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{title}</title>
            <style>{Style()}</style>
            </head>
            <body>
            <header><h1>{title}</h1><p>{subtitle}</p></header>
            <main>
            {opening}
            <nav aria-label="{Say("Contents")}">{sections.Select(section => Html.Of($"""<a href="#{section.Id}">{section.Heading}</a>"""))}</nav>
            {sections.Select(section => Html.Of($"""<section id="{section.Id}"><h2>{section.Heading}</h2>{section.Body}</section>"""))}
            </main>
            </body>
            </html>

            """
        );

    public static Html Figure(int number, Figure figure, string svg) =>
        Html.Of(
            $"""<figure id="figure-{figure.Name}">{Html.Trusted(svg)}<figcaption><b>{Say($"Figure {number}. {figure.Title}.")}</b> {figure.Caption}</figcaption></figure>"""
        );

    public static Html Warnings(IReadOnlyList<string> warnings, string id = "warnings") =>
        warnings.Count == 0
            ? Html.Empty
            : Html.Of(
                $"""<div class="warnings" id="{id}"><h2>{Say("Warnings")}</h2><ul>{warnings.Select(warning => Html.Of($"<li>{warning}</li>"))}</ul></div>"""
            );

    /// <summary>The style of a headline: red if it gives no result, and amber if its result is in doubt.</summary>
    public static string StatusClass(bool converged, StatusBasis basis) =>
        !converged || !basis.IsInformed ? "status failed"
        : basis.Doubt is not null ? "status warn"
        : "status";

    public static Html Note(string text) => Html.Of($"""<p class="note">{text}</p>""");

    /// <summary>The first cell of each row is its heading.</summary>
    public static Html Table(string[] header, IEnumerable<string[]> rows, bool numeric = true) =>
        Html.Of(
            $"""
            <div class="table"><table class="{(numeric ? "numbers" : "words")}">
            <thead><tr>{header.Select(cell => Html.Of($"""<th scope="col">{cell}</th>"""))}</tr></thead>
            <tbody>{rows.Select(row =>
                Html.Of($"""<tr><th scope="row">{row[0]}</th>{row.Skip(1).Select(cell => Html.Of($"<td>{cell}</td>"))}</tr>""")
            )}</tbody>
            </table></div>
            """
        );

    private static Html Style()
    {
        using var reader = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream(typeof(Page), "report.css")!);
        return Html.Trusted(reader.ReadToEnd());
    }
}
