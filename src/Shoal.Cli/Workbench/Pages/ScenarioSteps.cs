using Shoal.Cli.Workbench.Forms;
using Shoal.Files.Toml;
using Shoal.Reports.Html;

namespace Shoal.Cli.Workbench.Pages;

/// <summary>The kept runs, side by side and as an ensemble.</summary>
internal sealed class ScenarioSteps(Page page, SettingsFile file) : JobPart(page, file)
{
    private const string WithAdvice = "with-advice";
    private const int MostChanges = 6;

    private Scenario[] Ticked => field ??= Companions.Ticked(View);

    private Markup TooFew =>
        Empty(
            Say("Keep two or more scenarios"),
            Say(
                "Keep a fit as a scenario, change a setting, and keep that fit too. Those that are ticked here are then compared."
            ),
            GoTo(Step.Model)
        );

    public Markup Compared()
    {
        if (Ticked.Length < 2)
        {
            return Split(TooFew, List());
        }

        // A run that was just kept is compared once its results are written.
        if (Ticked.Select(scenario => Open.WorkOf(scenario.Fit)).FirstOrDefault(work => work.IsRunning) is { } saving)
        {
            return Split(State(saving.Standing(), true), List());
        }

        Job job = Companions.Command(Companions.Comparison, View);
        Standing<Found> compared = Open.Compared(job.Files);
        bool isGood = compared.Last?.Findings.IsComplete != false;
        return Split(
            Html(
                $"{State(compared, isGood)}<div>{Earlier()}</div>{Report("compared", compared, isGood, job.Out)}{Command(job)}"
            ),
            List()
        );
    }

    public Markup Ensemble()
    {
        if (Ticked.Length < 2)
        {
            return Split(TooFew, List());
        }

        SettingsFile own = Companions.EnsembleFile;
        string name = IsOpen(WithAdvice) ? Companions.EnsembleAdvice : Companions.Ensemble;
        Markup empty = Empty(
            Say("One result from several scenarios"),
            Say(
                "An ensemble mixes the ticked scenarios by weight, so that its status and its advice allow for the doubt about which is right."
            )
        );
        Markup results = Stack(Run(name, Say("Run the ensemble"), empty), own.Bytes is null ? default : Text(own));
        Markup withAdvice = Html(
            $"""<div class="ticks">{Tick(WithAdvice, Say("Give catch advice too"), IsOpen(WithAdvice))}</div>"""
        );
        var form = new Form(Page, own) { Trouble = FaultOf(name), Shows = key => key.Name == "ensemble" };
        return Split(results, Stack(List(), withAdvice, own.Root is null ? default : form.Draw()));
    }

    private Markup Earlier()
    {
        string[] names = [.. Ticked.Where(scenario => scenario.HasEarlierData(Desk.Folder)).Select(one => one.Name)];
        Message words = Say(
            $"The data files have changed. The numbers of {Phrases.List(names)} are still those of the earlier data."
        );
        return names is []
            ? default
            : Html(
                $"""<div class="question"><p>{words}</p>{Button(Say("Fit them to the present data"), "refit")}</div>"""
            );
    }

    private Markup List()
    {
        Scenario[] others = [.. Desk.Listing.Scenarios.Select(path => new Scenario(path)).Except(Companions.Scenarios)];
        SettingsFile? first = Companions.Scenarios is [var oldest, ..] ? Desk.Read(oldest.File) : null;
        IEnumerable<Markup> ticks = others.Select(other => Tick(other.File, other.File, Ticked.Contains(other)));
        return Stack(
            Heading(Say("Kept scenarios")),
            first is null
                ? Note(Say("This model has none yet."))
                : Stack(Companions.Scenarios.Select(scenario => Card(scenario, first))),
            others is []
                ? default
                : Html($"""<fieldset class="ticks"><legend>{Say("Those of other models")}</legend>{ticks}</fieldset>""")
        );
    }

    /// <summary>Each shows how it differs from the first.</summary>
    private Markup Card(Scenario scenario, SettingsFile first)
    {
        SettingsFile own = Desk.Read(scenario.File);
        IEnumerable<Markup> changes = (own.Root is null ? [] : first.Root.ChangesTo(own.Root, File.Keys))
            .Where(change => change.Value?.AsTable is not { Count: 0 })
            .Take(MostChanges)
            .Select(change =>
                Html(
                    $"<li><code>{TomlEditor.Dotted(change.Path)}</code> {(change.Value is null ? Say("Default") : TomlText.Of(FieldText.Rounded(change.Value)))}</li>"
                )
            );
        return Html(
            $"""
            <div class="scenario">{Tick(scenario.File, scenario.Name, Ticked.Contains(scenario))}<ul>{changes}</ul>
            {Fault(own.Fault?.Words ?? Open.WorkOf(scenario.Fit).Standing().Fault?.Words)}
            {Button(Say("Go back to these settings"), "restore", scenario.File, look: "quiet")}
            {Button(Say("Remove"), "forget", scenario.File, look: "quiet")}</div>
            """
        );
    }

    private Markup Tick(string key, Message label, bool isTicked) =>
        Html(
            $"""<label><input type="checkbox" data-act="toggle" data-key="{key}"{Flag("checked", isTicked)}>{label}</label>"""
        );
}
