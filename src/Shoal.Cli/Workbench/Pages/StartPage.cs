using Shoal.Reports.Html;

namespace Shoal.Cli.Workbench.Pages;

/// <summary>The first page: ways to bring data in, the examples, and what is in the folder.</summary>
internal sealed class StartPage(Page page) : Part(page)
{
    private const int MostListed = 100;

    public Markup Draw()
    {
        Listing listing = Desk.Listing;
        return Html(
            $"""
            <div class="start">
            <section><h2>{Say("Start with your data")}</h2>
            <p>{Say(
                "Bring a table of catches by year, and one or more indices of abundance if you have them. Shoal works out the layout, and asks where it is in doubt."
            )}</p>
            {Inlet()}{Files(listing.Data)}</section>
            <section>{Models(listing.Settings)}<h2>{Say("Or open an example")}</h2>
            <div class="cards">{Examples.All.Select(one =>
                Html(
                    $"""<button type="button" data-act="example" data-key="{one.Name}"><b>{one.Title}</b><span>{one.About}</span></button>"""
                )
            )}</div></section>
            </div>
            """
        );
    }

    /// <summary>Where files are dropped or chosen, and cells are pasted.</summary>
    public Markup Inlet() =>
        Html(
            $"""
            <label class="drop"><input type="file" multiple accept="{string.Join(',', Uploads.Endings)}">
            <b>{Say("Drop files here, or click to choose them")}</b>
            <span>{Say(
                "Excel workbooks, CSV files, or the input files of JABBA, SPiCT, ASPIC or ASAP. They are copied into this folder."
            )}</span></label>
            <form class="paste" data-paste><label for="cells">{Say(
                "Or paste cells from Excel, with their headings"
            )}</label>
            <textarea id="cells" name="cells" rows="3" wrap="off" spellcheck="false" required></textarea>
            <button>{Say("Use these cells")}</button></form>
            """
        );

    private Markup Models(SettingsFile[] files) =>
        files is []
            ? default
            : Html(
                $"""<h2>{Say("Go on with your work")}</h2><div class="cards">{files.Take(MostListed).Select(Card)}</div>"""
            );

    private Markup Card(SettingsFile file) =>
        Html(
            $"""
            <a href="{new View(file.Path, Step.Model, View.Language).Address}"><b>{file.Title ?? file.Path}</b>
            <span>{file.Family?.About.Name
                ?? (file.IsExperiment ? Say("Experiment") : Say("This file has a fault"))} · {(file.Title is null ? List(file.FilesIn().Select(Path.GetFileName).OfType<string>(), most: 3) : file.Path)}</span></a>
            """
        );

    private Markup Files(string[] paths) =>
        paths is []
            ? default
            : Html(
                $"""
                <form data-act="take" data-key="new"><fieldset class="ticks"><legend>{Say(
                    "Or tick files that are in the folder"
                )}</legend>
                {paths.Take(MostListed).Select(path =>
                    Html($"""<label><input type="checkbox" name="file" value="{path}">{path}</label>""")
                )}</fieldset>
                <button>{Say("Start a model with these")}</button></form>
                """
            );
}
