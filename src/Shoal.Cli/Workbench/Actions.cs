using System.Text.Json;
using Shoal.Cli.Workbench.Forms;
using Shoal.Files.Toml;

namespace Shoal.Cli.Workbench;

/// <summary>Something that a user did, as the script sends it.</summary>
/// <param name="Act">What it was.</param>
/// <param name="Key">What it was done to. A key of a file is a list in TOML.</param>
/// <param name="Values">What was typed, chosen or ticked.</param>
/// <param name="File">The file whose form it was in.</param>
/// <param name="Version">That of the file when the user began.</param>
/// <param name="Seed">Defaults that the change would displace, as pairs of a key and its value. Those that the file lacks are written first.</param>
/// <param name="Gesture">The same throughout one drag, or one spell of typing.</param>
internal sealed record UserAction(
    string Act,
    string Key,
    string[] Values,
    string File,
    string Version,
    string Seed,
    string Gesture
)
{
    public string Value => Values.FirstOrDefault("");

    public static UserAction Read(ReadOnlySpan<byte> json) =>
        JsonSerializer.Deserialize(json, ActionJson.Default.UserAction) ?? throw new JsonException();
}

[System.Text.Json.Serialization.JsonSerializable(typeof(UserAction))]
[System.Text.Json.Serialization.JsonSourceGenerationOptions(
    JsonSerializerDefaults.Web,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true
)]
internal sealed partial class ActionJson : System.Text.Json.Serialization.JsonSerializerContext;

/// <summary>Does what the user of one tab asks. Use it under <see cref="Desk.Gate"/>.</summary>
internal sealed class Actions(Desk desk, View first)
{
    private const int MostVersions = 100;

    /// <summary>The versions of a file that this tab's own edits have led through. Its form may still show any of them.</summary>
    private readonly List<string> _chain = [];

    private (string? File, string? Version) _seen;
    private bool _resetsFields;

    public View View { get; private set; } = first;

    private OpenFile Open => desk.Open(View.File ?? throw new InputException(Say("Open a model first.")));

    /// <summary>Says so if the file has been changed elsewhere. Gives whether the fields must drop what was typed in them.</summary>
    public bool Notice()
    {
        string? version = View.File is null ? null : Open.Read().Version;
        bool isForeign = _seen.File == View.File && _seen.Version != version;
        View =
            isForeign && View.Notice?.IsFault != true
                ? Told(Say($"{View.File} was changed on disk or in another tab. The page now shows it as it is."))
                : View;
        _seen = (View.File, version);
        bool resets = _resetsFields || isForeign;
        _resetsFields = false;
        return resets;
    }

    public void Do(UserAction action)
    {
        _resetsFields |= Notice();
        View = View with { Notice = null };
        try
        {
            View = Done(action);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            View = View with { Notice = (Desk.Explained(error), true) };
            _resetsFields = true;
        }

        _seen = (View.File, View.File is null ? null : Open.Read().Version);
    }

    private View Done(UserAction action)
    {
        switch (action.Act)
        {
            case "view":
                View next = View.At(action.Value);
                return next.File is null ? next : next with { File = desk.Folder.Relative(next.File) };
            case "toggle":
                return View with { Toggled = View.Toggled.SymmetricExcept([action.Key]) };
            case "try":
                return View with
                {
                    Catch = FieldText.Number(action.Value) is >= 0 and < Allowed.Huge and double amount
                        ? amount
                        : double.NaN,
                };
            case "fault":
                return View with { Notice = (action.Value, true) };
            case "example":
                return Moved(Examples.Open(desk, action.Key), Step.Model);
            case "take":
                return Took([.. action.Values.Select(path => new Arrival(path, ""))], null);
            case "bring":
                return Took(
                    [.. action.Values.Chunk(2).Select(pair => new Arrival(pair[0], pair[^1]))],
                    View.File is null ? null : Open
                );
            case "family":
                return Moved(new NewModels(desk, View.Language).Another(Open, action.Key), Step.Model);
            case "set" or "put" or "merge" or "add":
                return Edit(action);
            case "undo" or "redo":
                _resetsFields = true;
                desk.Relist();
                return (action.Act is "undo" ? Open.History.Undo() : Open.History.Redo()) is not { } what
                    ? View
                    : Told(action.Act is "undo" ? Say($"Undone: {what}") : Say($"Done again: {what}"));
            case "keep" or "restore" or "forget":
                return OfScenario(action);
            case not "dismiss":
                Control(action);
                break;
        }

        return View;
    }

    private void Control(UserAction action)
    {
        var companions = new Companions(desk, Open.Read());

        switch (action.Act)
        {
            case "cancel":
                _ = action.Key is "" ? Open.Cancel() : Open.WorkOf(companions.Command(action.Key, View)).Cancel();
                if (View.Step == Step.Scenarios)
                {
                    Array.ForEach(companions.Ticked(View), scenario => Open.WorkOf(scenario.Fit).Cancel());
                }

                break;
            case "resume":
                Open.Resume();
                break;
            case "refit":
                companions
                    .Ticked(View)
                    .Where(one => one.HasEarlierData(desk.Folder))
                    .ToList()
                    .ForEach(one => Open.Start(one.Fit, View.Language));
                break;
            case "loop":
                Open.History.Write(
                    new(companions.LoopFile.Path, null),
                    companions.FirstLoop(View.Language),
                    Say("Closed loop")
                );
                break;
            case "run" or "export":
                if (action.Key is Companions.Ensemble or Companions.EnsembleAdvice)
                {
                    Open.History.Write(companions.EnsembleFile, companions.EnsembleText(View), Say("Ensemble"));
                }

                Job job = companions.Command(action.Key, View);
                Open.Start(action.Act is "export" ? job.Exported : job, View.Language);
                break;
        }
    }

    private View Took(Arrival[] files, OpenFile? open)
    {
        (string file, Message note) = new NewModels(desk, View.Language).Take(files, open);
        return Moved(file, Step.Data) with { Notice = note.IsEmpty ? null : (note, false) };
    }

    private View Edit(UserAction action)
    {
        SettingsFile file = Unchanged(action);
        var edit = new FieldEdit(file, action);
        Open.History.Write(
            file,
            edit.Text,
            TomlEditor.Dotted(edit.Path),
            action.Gesture is "" ? null : action.Gesture + action.Key
        );
        _chain.RemoveRange(
            0,
            _chain.LastOrDefault() == file.Version ? Math.Max(0, _chain.Count - MostVersions) : _chain.Count
        );
        _chain.AddRange([file.Version, desk.Folder.Stamp(file.Path)]);
        return edit.Hint is { } hint ? Told(hint) : View;
    }

    private View OfScenario(UserAction action)
    {
        SettingsFile model = Unchanged(action);
        desk.Relist();
        if (action.Act is "keep")
        {
            Scenario kept = Scenario.Named(model, action.Value.Trim());
            Open.Live.Read(model);
            IFit fit = Open.Live.Fit().Current?.Fit is { Converged: true } good
                ? good
                : throw new InputException(Say("Only a fit that is up to date and has converged can be kept."));
            Refusals.Require(
                !kept.IsTaken(desk.Folder),
                Say($"A scenario or its results folder is named '{kept.Name}' already. Give this one another name.")
            );
            Open.History.Write(new(kept.File, null), kept.TextFrom(model), kept.Name);
            Open.Start(kept.Fit, View.Language);
            Open.Live.Kept(kept, fit);
            _resetsFields = true;
            return Told(Say($"Kept as '{kept.Name}'. Now change a setting, and the fit is drawn beside it."));
        }

        Scenario scenario = Scenario.Of(model, desk.Folder).FirstOrDefault(one => one.File == action.Key)
            ?? throw History.Conflict(action.Key);
        SettingsFile file = desk.Read(scenario.File);
        if (action.Act is "forget")
        {
            Open.History.Write(file, null, scenario.Name);
            return Told(
                Say($"'{scenario.Name}' is no longer a scenario. Its results folder stays, and Undo brings it back.")
            );
        }

        Open.History.Write(
            model,
            model.With(
                model
                    .Root.ChangesTo(file.Fault is null ? file.SeenFrom(model.Origin) : throw file.Fault, model.Keys)
                    .Where(change => !Companions.Shared.Contains(change.Path[0]))
            ),
            scenario.Name
        );
        return View with
        {
            Step = Step.Model,
            Notice = (
                Say(
                    $"The model now has the settings of '{scenario.Name}'. Those for checks, advice and reports are as they were."
                ),
                false
            ),
        };
    }

    /// <summary>The file of an action, which is refused if anything but this tab has changed it since its user saw it.</summary>
    private SettingsFile Unchanged(UserAction action)
    {
        SettingsFile own = Open.Read();
        SettingsFile file =
            action.File == own.Path ? own
            : new Companions(desk, own) is var companions && action.File == companions.LoopFile.Path
                ? companions.LoopFile
            : companions.EnsembleFile;
        bool isKnown =
            file.Version == action.Version
            || (file.Version == _chain.LastOrDefault() && _chain.Contains(action.Version));
        return file.Path == action.File && isKnown && file.Fault is null ? file : throw History.Conflict(action.File);
    }

    private View Moved(string file, Step step) =>
        file == View.File ? View with { Step = step } : new(file, step, View.Language);

    private View Told(Message notice) => View with { Notice = (notice, false) };
}
