using Shoal.Reports.Html;

namespace Shoal.Cli.Workbench.Pages;

/// <summary>What every page has: the bar at the top, the steps, and the notices.</summary>
internal sealed class Frame(Page page) : Part(page)
{
    public static Message Name(Step step) =>
        step switch
        {
            Step.Data => Say("Data"),
            Step.Model => Say("Model and fit"),
            Step.Checks => Say("Checks"),
            Step.Scenarios => Say("Scenarios"),
            Step.Ensemble => Say("Ensemble"),
            Step.Advice => Say("Advice"),
            Step.Loop => Say("Closed loop"),
            _ => Say("Export"),
        };

    public Markup Draw()
    {
        OpenFile? open = View.File is null ? null : Desk.Open(View.File);
        SettingsFile? file = open?.Read();
        open?.Sweep();
        IEnumerable<Markup> steps = file?.Family is null ? [] : Enum.GetValues<Step>().Select(StepLink);
        Message stopped = Say(
            "The workbench has stopped. Your work is saved in its folder. Start it again, and open the address that it prints."
        );
        return Html(
            $"""
            {Bar(file, open?.History)}
            <nav class="steps" aria-label="{Say("Steps")}">{steps}</nav>
            <div id="notices" aria-live="polite">{Notice()}</div>
            <p id="offline" role="alert">{stopped}</p>
            <main data-file="{file?.Path}" data-version="{file?.Version}">{Page.Safely(() => Body(file))}</main>
            """
        );
    }

    private Markup Bar(SettingsFile? file, History? history)
    {
        (Language other, string tag, string name) =
            View.Language == Language.Chinese
                ? (Language.English, "en", "English")
                : (Language.Chinese, "zh-Hans", "中文");
        string home = new View(null, Step.Model, View.Language).Address;
        Message title = file is null ? Say("Workbench") : file.Title ?? file.Path;
        string place =
            file is null ? Desk.Folder.Root
            : file.Title is null ? ""
            : file.Path;
        Markup reversals = history is null
            ? default
            : Stack(Reversal("undo", Say("Undo"), history.Last), Reversal("redo", Say("Redo"), history.Next));
        return Html(
            $"""
            <header class="bar">
            <a class="brand" href="{home}" title="{Say("First page")}"><img src="/workbench.svg" alt="">Shoal</a>
            <h1>{title} <small>{place}</small></h1>{reversals}
            <a id="language" href="{(View with { Language = other }).Address}" lang="{tag}">{name}</a>
            </header>
            """
        );
    }

    private Markup Body(SettingsFile? file) =>
        file switch
        {
            null => new StartPage(Page).Draw(),
            { Fault: not null } => new CommandSteps(Page, file).Broken(),
            { IsExperiment: true } => new CommandSteps(Page, file).Experiment(),
            { Family.HasStatus: false } when View.Step is Step.Checks or Step.Ensemble or Step.Advice or Step.Loop =>
                Empty(
                    Say("This step is for assessments"),
                    Say(
                        "This model makes an index, and gives no stock status. To use the index, open an assessment and choose this model's file as its file of indices."
                    )
                ),
            _ => View.Step switch
            {
                Step.Data => new DataStep(Page, file).Draw(),
                Step.Model => new ModelStep(Page, file).Draw(),
                Step.Checks => new CommandSteps(Page, file).Checks(),
                Step.Scenarios => new ScenarioSteps(Page, file).Compared(),
                Step.Ensemble => new ScenarioSteps(Page, file).Ensemble(),
                Step.Advice => new AdviceStep(Page, file).Draw(),
                Step.Loop => new CommandSteps(Page, file).Loop(),
                _ => new CommandSteps(Page, file).Export(),
            },
        };

    private Markup StepLink(Step step) =>
        Html(
            $"""<a id="step-{step.ToString().ToLowerInvariant()}" href="{(View with { Step = step }).Address}"{Markup.Attribute("aria-current", step == View.Step ? "step" : null)}>{Name(step)}</a>"""
        );

    private Markup Reversal(string act, Message label, Message? what) =>
        Html(
            $"""<button type="button" id="{act}" data-act="{act}" title="{what}"{Flag("disabled", what is null)}>{label}</button>"""
        );

    private Markup Notice() =>
        View.Notice is ({ } words, var isFault)
            ? Html(
                $"""<p class="{(isFault ? "refusal" : "notice")}"><span>{words}</span>{Button(Say("Close"), "dismiss", look: "quiet")}</p>"""
            )
            : default;
}
