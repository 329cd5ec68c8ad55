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
        Markup trouble =
            now is null ? Html($"""<div class="slow">{State(Reading, true)}</div>""")
            : questions is [] ? Why(now.Fault)
            : Fault(now.Fault?.Words);
        Markup results = Stack(
            Slot(Stack([trouble, .. questions.Select(Question)])),
            Choices(),
            Result("data-series", Reading, true, Series),
            Result(
                "data-tables",
                Reading,
                true,
                reading => OfVersion(reading.File, new DataTables(Page, reading).Draw()),
                View.Toggled
            )
        );
        return Split(results, Stack(Settings(), Heading(Say("Add files")), new StartPage(Page).Inlet()));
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
        string onward = (View with { Step = Step.Model }).Address;
        return Html(
            $"""
            <h2>{Say("Models for these data")}</h2><div class="cards">
            <a class="chosen" href="{onward}">{About(File.Family!)}<em>{Say("This model. Go on to its fit")}</em></a>
            {choices.Where(choice => choice.Family != File.Family).Select(Card)}</div>
            """
        );

        Markup Card(ModelChoice choice)
        {
            Markup lacking = Flag("data-lacking", !choice.CanBeFitted || (choice.Rank > 0 && choices[0].Rank <= 0));
            Message? lack = choice.CanBeFitted ? null : Say("These data alone are not enough for it.");
            return Html(
                $"""
                <button type="button" data-act="family" data-key="{choice.Family.Name}"{lacking}>
                {About(choice.Family)}<span>{lack}</span></button>
                """
            );
        }

        Markup About(Family family) => Html($"<b>{family.About.Name}</b><span>{family.About.Purpose}</span>");
    }
}
