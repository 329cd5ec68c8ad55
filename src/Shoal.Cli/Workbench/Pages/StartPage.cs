using Shoal.Reports.Html;

namespace Shoal.Cli.Workbench.Pages;

/// <summary>The first page: ways to bring data in, the examples, and what is in the folder.</summary>
internal sealed class StartPage(Page page) : Part(page)
{
    private const int MostListed = 100;

    public Markup Draw()
    {
        Listing listing = Desk.Listing;
        Message lead = Say(
            "Bring a table of catches by year, and one or more indices of abundance if you have them. Shoal works out the layout, and asks where it is in doubt."
        );
        return Html(
            $"""
            <div class="start">
            <section><h2>{Say("Start with your data")}</h2><p>{lead}</p>{Inlet()}{Files(listing.Data)}</section>
            <section>{Models(listing.Settings)}<h2>{Say("Or open an example")}</h2>
            <div class="cards">{Examples.All.Select(Card)}</div></section>
            </div>
            """
        );
    }

    /// <summary>Where files are dropped or chosen, and cells are pasted.</summary>
    public Markup Inlet()
    {
        Message kinds = Say(
            "Excel workbooks, CSV files, or the input files of JABBA, SPiCT, ASPIC or ASAP. They are copied into this folder."
        );
        return Html(
            $"""
            <label class="drop"><input type="file" multiple accept="{string.Join(',', Uploads.Endings)}">
            <b>{Say("Drop files here, or click to choose them")}</b><span>{kinds}</span></label>
            <form class="paste" data-paste>
            <label for="cells">{Say("Or paste cells from Excel, with their headings")}</label>
            <textarea id="cells" name="cells" rows="3" wrap="off" spellcheck="false" required></textarea>
            <button>{Say("Use these cells")}</button></form>
            """
        );
    }

    private Markup Models(SettingsFile[] files) =>
        files is []
            ? default
            : Html(
                $"""<h2>{Say("Go on with your work")}</h2><div class="cards">{files.Take(MostListed).Select(Card)}</div>"""
            );

    private Markup Card((string Name, Message Title, Message About) example) =>
        Html(
            $"""
            <button type="button" data-act="example" data-key="{example.Name}">
            <b>{example.Title}</b><span>{example.About}</span></button>
            """
        );

    private Markup Card(SettingsFile file)
    {
        string address = new View(file.Path, Step.Model, View.Language).Address;
        Message kind = file.Family?.About.Name
            ?? (file.IsExperiment ? Say("Experiment") : Say("This file has a fault"));
        Message source = file.Title is null
            ? List(file.FilesIn().Select(Path.GetFileName).OfType<string>(), most: 3)
            : file.Path;
        return Html($"""<a href="{address}"><b>{file.Title ?? file.Path}</b><span>{kind} · {source}</span></a>""");
    }

    private Markup Files(string[] paths) =>
        paths is []
            ? default
            : Html(
                $"""
                <form data-act="take"><fieldset class="ticks">
                <legend>{Say("Or tick files that are in the folder")}</legend>
                {paths.Take(MostListed).Select(Tick)}</fieldset>
                <button>{Say("Start a model with these")}</button></form>
                """
            );

    private Markup Tick(string path) =>
        Html($"""<label><input type="checkbox" name="file" value="{path}">{path}</label>""");
}
