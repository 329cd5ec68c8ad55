using Shoal.Cli.Workbench.Forms;
using Shoal.Files;
using Shoal.Reports.Html;

namespace Shoal.Cli.Workbench.Pages;

/// <summary>What the steps of an open file share: settings beside results, each of which says how it stands.</summary>
internal abstract class FilePart(Page page, SettingsFile file) : Part(page)
{
    protected SettingsFile File => file;

    protected OpenFile Open => Desk.Open(file.Path);

    protected Companions Companions => field ??= new(Desk, file);

    protected Standing<Reading> Reading => field ??= Open.Live.Read(file);

    protected LiveModel Live
    {
        get
        {
            _ = Reading;
            return Open.Live;
        }
    }

    /// <summary>A table belongs to the step of the first command that reads it.</summary>
    public static Step StepOf(Key key) =>
        key.Name switch
        {
            "data" => Step.Data,
            "report" => Step.Export,
            ReferencePointKeys.Table => Step.Advice,
            _ when key.Unread?.Invoke(new(ModelUse.Fit, true)) is null => Step.Model,
            _ when key.Unread(new(ModelUse.Project, true)) is null => Step.Advice,
            _ => Step.Checks,
        };

    /// <summary>The results come first in the order of sending, and second on the screen.</summary>
    protected Markup Split(Markup results, Markup settings) =>
        Html(
            $"""<div class="split"><aside aria-label="{Say("Settings")}">{settings}</aside><div class="results">{results}</div></div>"""
        );

    /// <summary>The model's settings of this step.</summary>
    /// <param name="fault">One to show besides any in reading the model.</param>
    /// <param name="fit">The fit whose posteriors are drawn over the priors.</param>
    protected Markup Settings(InputException? fault = null, Standing<Fitted>? fit = null) =>
        new Form(Page, file)
        {
            Sound = Live.LastSound,
            Trouble = Reading.Current?.Fault ?? fault,
            Fit = fit,
            Shows = key => StepOf(key) == View.Step && key.Name is not ("format" or "model"),
        }.Draw();

    /// <summary>A result, which is marked unless it is of the files as they are and has converged.</summary>
    /// <param name="id">That of its region.</param>
    /// <param name="standing">How its work stands.</param>
    /// <param name="isGood">Whether it converged.</param>
    /// <param name="draw">Draws it.</param>
    /// <param name="also">Anything else that the drawing depends on.</param>
    /// <param name="isUrgent">Whether it is what a user is waiting for.</param>
    protected Markup Result<T>(
        string id,
        Standing<T> standing,
        bool isGood,
        Func<T, Markup> draw,
        object? also = null,
        bool isUrgent = false
    )
        where T : class =>
        standing.Last is not { } last
            ? default
            : Page.Add(
                new(id, () => draw(last))
                {
                    Key = (last, also),
                    Mark =
                        standing.Phase != Phase.Done ? Page.Stale
                        : isGood ? null
                        : Page.Unconverged,
                    IsUrgent = isUrgent,
                }
            );

    /// <summary>A report's sections, each in a fold. The first few are open.</summary>
    protected IEnumerable<Markup> Sections<T>(
        string id,
        Standing<T> standing,
        bool isGood,
        IEnumerable<Section?> sections,
        int open,
        string results = "."
    )
        where T : class =>
        [
            .. sections
                .OfType<Section>()
                .Select(
                    (section, i) =>
                        Fold(
                            $"{id}-{section.Id}",
                            section.Heading,
                            () => Result($"{id}-{section.Id}", standing, isGood, _ => Blocks(section.Blocks, results)),
                            atFirst: i < open
                        )
                ),
        ];

    /// <summary>How some work stands, in a line of fixed height, with any reason why it has no result.</summary>
    /// <param name="standing">The work.</param>
    /// <param name="isGood">Whether its result converged.</param>
    /// <param name="controls">What stands at the end of the line.</param>
    /// <param name="job">The name of its command. Without one it follows the file by itself.</param>
    protected Markup State(Standing standing, bool isGood, Markup controls = default, string job = "")
    {
        Page.IsWorking |= standing.Phase == Phase.Running;
        (string kind, Message words) = standing.Phase switch
        {
            Phase.Idle => ("idle", Say("Not run yet")),
            Phase.Running => (
                "running",
                standing.Progress is { } progress ? ProgressLine.Stage(progress) : Say("Working")
            ),
            Phase.Done when isGood && standing.Elapsed == default => ("done", Say("Up to date")),
            Phase.Done when isGood => (
                "done",
                Say(
                    $"Up to date, in {Decimals(standing.Elapsed.TotalSeconds, standing.Elapsed.TotalSeconds < 0.95 ? 2 : 1)} s"
                )
            ),
            Phase.Done => ("failed", Say("Did not converge")),
            Phase.Outdated => ("stale", Say("Out of date")),
            Phase.Cancelled => ("stale", Say("Cancelled")),
            _ => ("failed", Say("No result")),
        };
        Markup action = standing.Phase switch
        {
            Phase.Running => Html(
                $"""<span class="slow"><progress value="{Decimals(standing.Progress?.Fraction ?? 0, 2)}" aria-label="{Say("Progress")}"></progress>{Button(Say("Cancel"), "cancel", job)}</span>"""
            ),
            Phase.Cancelled when job is "" => Button(Say("Run again"), "resume"),
            _ => default,
        };
        return Html(
            $"""<div class="state" data-state="{kind}"><b role="status">{words}</b><span>{action}</span>{controls}</div><div>{Why(standing.Fault)}</div>"""
        );
    }

    /// <summary>Each answer is a button, with the likeliest first.</summary>
    protected Markup Question(Remedy question)
    {
        string[] path = ["data", question.Key];
        Shape shape = file.Keys.At(path) ?? Shape.Anything;
        string[] values =
        [
            .. question.Others.Prepend(question.Value).Concat(shape.Words.Select(word => TomlText.Of(word))).Distinct(),
        ];
        IEnumerable<Markup> answers = values.Select(
            (toml, i) => Button(Label(FieldText.Toml(toml)!), "put", TomlText.Of(path), toml, i == 0 ? "primary" : null)
        );
        Message heading = question.Fault is null ? Say("Please confirm") : Say("Shoal needs an answer");
        string help = Key.Plain(file.Keys.At("data")?.Find(question.Key)?.Help ?? "", View.Language);
        return Html(
            $"""
            <div class="question"><h2>{heading}</h2><p>{question.Fault}</p>
            <p><b>{help}</b> {Say($"The first answer is Shoal's guess: {question.Reason}.")}</p>
            <div class="answers">{answers}</div></div>
            """
        );

        Message Label(Setting answer) =>
            answer.AsTable is { Count: 0 }
                ? Say("None")
                : (shape.Words is [] || !answer.IsText ? null : Headings.Answer(answer.Text()))
                    ?? FieldText.Show(answer, shape);
    }

    /// <summary>The file as it is on disk.</summary>
    protected Markup Text(SettingsFile shown, bool atFirst = false) =>
        Fold(
            "text",
            Say($"The file {shown.Path}"),
            () =>
                Html(
                    $"""<pre class="file">{shown.Text.Split('\n').Select(line => Html($"<span>{line.TrimEnd()}</span>"))}</pre>"""
                ),
            atFirst
        );

    /// <summary>A fault whose key is at another step has a link to it.</summary>
    protected Markup Why(InputException? fault)
    {
        if (fault is not null && file.Family is not null && Reading.Current?.Questions is [var question, ..])
        {
            return Question(question);
        }

        Step home =
            fault is not null
            && file.Family?.Keys.Find(Form.KeyOf(fault).FirstOrDefault("data")) is { } key
            && (fault.At is not null || Reading.Current?.Fault is not null)
                ? StepOf(key)
                : View.Step;
        return fault is null
            ? default
            : Html($"""<p class="fault" role="alert">{fault.Words} {(home == View.Step ? default : GoTo(home))}</p>""");
    }
}
