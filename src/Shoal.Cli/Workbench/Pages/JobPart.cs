using Shoal.Reports.Html;

namespace Shoal.Cli.Workbench.Pages;

/// <summary>What the steps share that run a command when they are asked to, and keep its results folder.</summary>
internal abstract class JobPart(Page page, SettingsFile file) : FilePart(page, file)
{
    /// <summary>How a command stands. Its results may be on disk from an earlier start.</summary>
    /// <param name="name">The command's name among the <see cref="Companions"/>.</param>
    protected (Job Job, Standing<Found> Standing, Saved? Saved) Look(string name)
    {
        Job job = Companions.Command(name, View);
        Standing<Found> standing = Open.WorkOf(job).Standing();
        Saved? saved = standing.Phase == Phase.Running ? null : job.Results(Desk.Folder);
        bool isBehind =
            name is Companions.Ensemble or Companions.EnsembleAdvice
            && InputException.Or(() => Companions.EnsembleText(View), _ => "") != Companions.EnsembleFile.Text;
        saved = saved is not null && isBehind ? saved with { IsCurrent = false } : saved;
        Phase phase = standing.Phase switch
        {
            Phase.Done or Phase.Idle when saved is { IsCurrent: false } => Phase.Outdated,
            Phase.Idle when saved is not null => Phase.Done,
            var other => other,
        };
        return (job, standing with { Phase = phase }, saved);
    }

    /// <summary>Why a command's last run gave no result.</summary>
    protected InputException? FaultOf(string name) => Open.WorkOf(Companions.Command(name, View)).Standing().Fault;

    /// <summary>A command's button, its state and its report.</summary>
    /// <param name="name">The command's name.</param>
    /// <param name="verb">The words of its button.</param>
    /// <param name="empty">What stands there before it is run.</param>
    /// <param name="fault">One that is known before it is run.</param>
    protected Markup Run(string name, Message verb, Markup empty, InputException? fault = null)
    {
        (Job job, Standing<Found> standing, Saved? saved) = Look(name);
        bool isGood = standing.Last?.Findings.IsComplete ?? saved?.Converged ?? true;
        Standing shown =
            fault is null || standing.Phase == Phase.Running ? standing : new Standing(Phase.Failed, fault);
        return Html(
            $"""
            {State(shown, isGood, Button(verb, "run", name, look: "primary"), name)}
            <div>{(standing.Last is null && saved is null ? empty : Downloads(job, saved))}</div>
            {Report(name, standing, isGood, job.Out)}{Command(job)}
            """
        );
    }

    protected Markup Report(string id, Standing<Found> standing, bool isGood, string results) =>
        Html(
            $"""
            {Result($"{id}-opening", standing, isGood, found => Blocks(found.Report.Opening, results))}
            {Sections(id, standing, isGood, standing.Last?.Report.Sections ?? [], open: 2, results)}
            """
        );

    /// <summary>Links to the files of a results folder, which say if they are not to be used.</summary>
    protected Markup Downloads(Job job, Saved? saved)
    {
        if (saved is null)
        {
            return default;
        }

        string folder = HtmlPage.Address(job.Out);
        (string Ending, Message Label)[] kinds =
        [
            (".docx", Say("Word report")),
            (".xlsx", Say("Excel tables")),
            (".html", Say("HTML report")),
        ];
        IEnumerable<Markup> links =
            from kind in kinds
            from name in saved.Files
            where name.EndsWith(kind.Ending, StringComparison.Ordinal) && !name.Contains('/')
            select Html(
                $"""<a href="{Server.FilesRoute}{folder}/{HtmlPage.Address(name)}" target="_blank">{kind.Label}</a>"""
            );
        bool hasFigures = saved.Files.Any(name => name.StartsWith("figures/", StringComparison.Ordinal));
        ResultMark? mark =
            !saved.IsCurrent ? Page.Stale
            : saved.Converged ? null
            : Page.Unconverged;
        Markup figures = Html($"""<a href="{Server.FiguresRoute}{folder}" download>{Say("Figures (ZIP)")}</a>""");
        return Html(
            $"""
            <div data-mark="{mark?.Kind}" data-label="{mark?.Label}">
            <p class="downloads">{links}{(hasFigures ? figures : default)}
            <span>{Say($"Saved in {job.Out}")}</span></p></div>
            """
        );
    }
}
