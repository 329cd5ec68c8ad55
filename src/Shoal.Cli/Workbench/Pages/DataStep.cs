using Shoal.Files;
using Shoal.Files.Models;
using Shoal.Fits;
using Shoal.Reports.Html;

namespace Shoal.Cli.Workbench.Pages;

/// <summary>The data as the model reads them, with any questions about them and the models that they allow.</summary>
internal sealed class DataStep(Page page, SettingsFile file) : FilePart(page, file)
{
    public Markup Draw()
    {
        Reading? now = Reading.Current;
        Remedy[] questions = now?.Questions is [var first, ..] ? [first] : [.. now?.Confirmations ?? []];
        Markup results = Html(
            $"""
            <div>{(
                Reading.Phase == Phase.Done
                    ? (questions is [] ? Why(now!.Fault) : Fault(now!.Fault?.Words))
                    : Html($"""<div class="slow">{State(Reading, true)}</div>""")
            )}{questions.Select(Question)}</div>
            {Choices()}
            {Result("data-series", Reading, true, Series)}
            {Result("data-tables", Reading, true, reading => new DataTables(Page, reading).Draw(), View.Toggled)}
            """
        );
        return Split(results, Html($"""{Settings()}<h2>{Say("Add files")}</h2>{new StartPage(Page).Inlet()}"""));
    }

    private Markup Series(Reading reading) =>
        reading.Source is not { } source
            ? default
            : Blocks([
                new WarningList(source.Model.Caveats.Concat(source.Model.Doubts).Distinct()),
                DataPlot.Of(reading.Tables, (source.Model as IAssessment)?.Unit),
                new Subheading(source.Notes is [] ? null : Say("How the files were read")),
                new Bullets(source.Notes),
            ]);

    /// <summary>Another model gets a file of its own, so nothing of this one is lost.</summary>
    private Markup Choices()
    {
        ModelChoice[] choices = Live.Choices(File).Current ?? [];
        IEnumerable<Markup> cards = choices
            .Where(choice => choice.Family != File.Family)
            .Select(choice =>
                Html(
                    $"""
                    <button type="button" data-act="family" data-key="{choice.Family.Name}"{Flag(
                        "data-lacking",
                        choice.Objection is not null || (choice.Rank > 0 && choices[0].Rank <= 0)
                    )}><b>{choice.Family.About.Name}</b>
                    <span>{choice.Family.About.Purpose}</span><span>{(
                        choice.Objection is null ? null : Say("These data alone are not enough for it.")
                    )}</span></button>
                    """
                )
            );
        return Html(
            $"""
            <h2>{Say("Models for these data")}</h2><div class="cards">
            <a class="chosen" href="{(
                View with
                {
                    Step = Step.Model,
                }
            ).Address}"><b>{File.Family!.About.Name}</b><span>{File.Family.About.Purpose}</span><em>{Say(
                "This model. Go on to its fit"
            )}</em></a>
            {cards}</div>
            """
        );
    }
}
