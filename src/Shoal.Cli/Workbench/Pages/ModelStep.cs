using Shoal.Fits;
using Shoal.Reports.Html;

namespace Shoal.Cli.Workbench.Pages;

/// <summary>The model's settings, and the fit that follows them beside the last kept run.</summary>
internal sealed class ModelStep(Page page, SettingsFile file) : FilePart(page, file)
{
    public Markup Draw()
    {
        Standing<Fitted> fit = Live.Fit();
        bool isGood = fit.Last?.Fit.Converged != false;
        Overlay? kept = Companions.Scenarios is [.., var last] ? Open.Kept(last) : null;
        Markup results = Stack(
            State(fit, isGood, Keeping(isGood && fit.Current is not null)),
            Result("fit-status", fit, isGood, Status, kept, isUrgent: true),
            fit.Last?.Fit is IHasStatus or IHasResiduals ? Main()
                : fit.Last is null ? default
                : Details(),
            Command(Companions.Command(Companions.Fit, View)),
            Text(File)
        );
        Markup family = Html(
            $"""<p class="family"><b>{File.Family!.About.Name}</b> {Link(Say("Other models"), Step.Data)}</p>"""
        );
        return Split(results, Stack(family, Settings(fit.Fault, fit)));

        Markup Status(Fitted fitted) =>
            Beside([.. new FitFindings(fitted.Fit).Status(), new WarningList(fitted.Source.Idle)]);

        Markup Main() =>
            Stack(
                Result("fit-main", fit, isGood, fitted => Shown(new FitFindings(fitted.Fit).SharedSections()), kept),
                Fold("details", Say("The rest of the report"), Details)
            );

        Markup Details()
        {
            Standing<Section[]> details = Live.Details();
            bool isAwaited = fit.Phase == Phase.Done && details.Phase != Phase.Done;
            return Stack(
                Slot(isAwaited ? State(details, true) : default),
                Result("fit-details", details, isGood, Shown, kept)
            );
        }

        Markup Shown(Section[] sections) =>
            Stack(sections.Select(section => Stack(Heading(section.Heading), Beside(section.Blocks))));

        Markup Beside(Block?[] blocks) => Blocks(kept is null ? blocks : blocks.Select(kept.On));
    }

    private Markup Keeping(bool canKeep)
    {
        IEnumerable<Message> names = Enumerable
            .Range(1, int.MaxValue - 1)
            .Select(number => number == 1 ? Say("Base case") : Say($"Scenario {number}"));
        string name = names
            .Select(one => one.In(View.Language))
            .Skip(Companions.Scenarios.Length)
            .First(one => InputException.Or(() => !Scenario.Named(File, one).IsTaken(Desk.Folder), _ => true));
        return Html(
            $"""
            <form data-act="keep"><input id="scenario-name" name="name" value="{name}" autocomplete="off" required
            aria-label="{Say("Name of the scenario")}">
            <button id="keep"{Flag("disabled", !canKeep)}>{Say("Keep as a scenario")}</button></form>
            """
        );
    }
}
