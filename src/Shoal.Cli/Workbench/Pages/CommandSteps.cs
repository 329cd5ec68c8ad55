using Shoal.Cli.Workbench.Forms;
using Shoal.Reports.Html;

namespace Shoal.Cli.Workbench.Pages;

/// <summary>The steps that are a form and a command: checks, closed loops, a user's own experiments, and exports.</summary>
internal sealed class CommandSteps(Page page, SettingsFile file) : JobPart(page, file)
{
    public Markup Checks() =>
        Split(
            Run(
                Companions.Checks,
                Say("Run the checks"),
                Empty(
                    Say("Can the fit be trusted?"),
                    Say(
                        "The checks look for patterns in the residuals, fit the model again without its last years, and test it on simulated data. Each gets a verdict of pass, warn or fail."
                    )
                ),
                Reading.Current?.Obstacle
            ),
            Settings(FaultOf(Companions.Checks))
        );

    public Markup Loop()
    {
        SettingsFile loop = Companions.LoopFile;
        Message heading = Say("Which way of setting catches would work?");
        Message about = Say(
            "A closed loop takes your fitted model as the real stock. Each procedure then sets the catches for years to come, from simulated data alone, and Shoal compares the outcomes."
        );
        if (loop.Bytes is null)
        {
            return Empty(heading, about, Button(Say("Set up a small closed loop"), "loop", look: "primary"));
        }

        InputException? fault = Open.FaultOf(loop);
        return Split(
            Html($"{Run(Companions.Loop, Say("Run the closed loop"), Empty(heading, about), fault)}{Text(loop)}"),
            loop.Fault is null
                ? new Form(Page, loop)
                {
                    Trouble = fault,
                    Shows = key => key.Name is not ("format" or "base" or "ensemble"),
                }.Draw()
                : default
        );
    }

    public Markup Experiment()
    {
        InputException? fault = Open.FaultOf(File);
        Markup empty = Empty(
            Say("Experiment"),
            Say(
                "This file runs a model many times. Its finished runs are saved, so it goes on from where it was stopped."
            )
        );
        return Split(
            Html(
                $"""{Run(Companions.Experiment, Say("Run the experiment"), empty, fault)}<p>{Button(Say("Make Word and Excel files"), "export", Companions.Experiment)}</p>{Text(File)}"""
            ),
            new Form(Page, File) { Trouble = fault, Shows = key => key.Name is not "format" }.Draw()
        );
    }

    public Markup Broken() =>
        Html(
            $"""
            <div class="results">{Fault(File.Fault!.Words)}
            <p>{Say("Mend the file in a text editor, and this page follows as soon as you save it.")}
            {Link(Say("First page"), new View(null, Step.Model, View.Language))}</p>
            {(File.Bytes is null ? default : Text(File, atFirst: true))}</div>
            """
        );

    public Markup Export()
    {
        bool hasScenarios = Companions.Ticked(View).Length > 1;
        (bool Applies, string Name, Message Title, Message About)[] all =
        [
            (
                File.Family!.HasStatus,
                Companions.Assessment,
                Say("The whole assessment"),
                Say("The fit, its checks and the catch advice, as one paper.")
            ),
            (
                true,
                Companions.Fit,
                Say("The fit alone"),
                Say("Data, methods and results, with no checks or advice. This is the quickest.")
            ),
            (
                hasScenarios && File.Family.HasStatus,
                Companions.Comparison,
                Say("The scenarios side by side"),
                Say("Those that are ticked under Scenarios.")
            ),
            (
                hasScenarios && Companions.EnsembleFile.Bytes is not null,
                Companions.EnsembleAdvice,
                Say("The ensemble"),
                Say("Its status and its catch advice.")
            ),
            (
                Companions.LoopFile.Bytes is not null,
                Companions.Loop,
                Say("The closed loop"),
                Say("Its procedures and how they did.")
            ),
        ];
        return Split(
            Html($"{all.Where(one => one.Applies).Select(one => Exported(one.Name, one.Title, one.About))}"),
            Settings()
        );
    }

    private Markup Exported(string name, Message title, Message about)
    {
        (Job job, Standing<Found> standing, Saved? saved) = Look(name);

        // The same folder may hold a report that was made with no Word file.
        saved = saved?.Files.Any(file => file.EndsWith(".docx", StringComparison.Ordinal)) == true ? saved : null;
        Standing shown =
            saved is null && standing.Phase is Phase.Done or Phase.Outdated ? new Standing(Phase.Idle) : standing;
        Markup button = Button(Say("Make the files"), "export", name, look: "primary");
        return Html(
            $"""
            <section class="export" id="export-{name}"><h2>{title}</h2><p>{about}</p>
            {State(shown, saved?.Converged != false, button, name)}
            <div>{Downloads(job, saved)}</div>{Command(job.Exported)}</section>
            """
        );
    }
}
