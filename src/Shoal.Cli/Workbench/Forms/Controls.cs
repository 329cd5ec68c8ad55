using Shoal.Cli.Workbench.Pages;
using Shoal.Files.Models;
using Shoal.Reports.Html;

namespace Shoal.Cli.Workbench.Forms;

/// <summary>The boxes, lists and sliders in which a plain value is given.</summary>
internal abstract class Controls(Page page, SettingsFile file) : Part(page)
{
    private readonly Listing _listing = page.Desk.Listing;

    protected SettingsFile File => file;

    /// <summary>A default is shown to four figures. The model has it in full.</summary>
    protected static string Shown(Field field) =>
        field.Given is { } given ? FieldText.Show(given, field.Shape)
        : field.Default is { } usual ? FieldText.Show(FieldText.Rounded(usual), field.Shape)
        : "";

    protected Markup Acting(Field field, string act) =>
        Html(
            $""" name="{field.Name}" data-act="{act}" data-key="{field.Target}"{Markup.Attribute("data-seed", field.Seed)}"""
        );

    protected Markup Put(Field field, Message label, Setting? value) =>
        Html(
            $"""<button type="button" class="quiet"{Acting(field, "put")} value="{(value is null ? "" : TomlText.Of(value))}">{label}</button>"""
        );

    protected Markup Control(Field field)
    {
        Shape shape = field.Shape;
        (Message Label, Setting Value)[] words = [.. shape.Words.Select(word => ((Message)word, (Setting)word))];
        return shape switch
        {
            { Types: ["boolean"] } => Choice(field, [(Say("Yes"), true), (Say("No"), false)]),
            { Types: [], Words: not [], Items: null } => Choice(field, words),
            { IsPath: true, Types: ["string"] } => Choice(
                field,
                [.. Files(field).Select(path => ((Message)path, (Setting)path))]
            ),
            { Types: ["string"], Items: null, Words: [] } => Lines(field),
            _ => Box(field, [.. shape.Words, .. shape.IsPath ? Files(field) : []]),
        };
    }

    /// <summary>A list whose first entry leaves the key out. A value that is none of the choices is listed too.</summary>
    protected Markup Choice(Field field, (Message Label, Setting Value)[] choices, Message? usual = null)
    {
        string given = field.Given is null ? "" : TomlText.Of(field.Given);
        string stated = field.Default is { } known ? TomlText.Of(known) : field.Key.Default;
        usual ??= choices.FirstOrDefault(choice => TomlText.Of(choice.Value).Trim('"') == stated.Trim('"', '`')).Label;
        IEnumerable<(Message Label, string Toml)> options =
        [
            (usual is null ? Say("Not set") : Say($"Default: {usual}"), ""),
            .. choices.Select(choice => (choice.Label, TomlText.Of(choice.Value))),
            (Shown(field), given),
        ];
        IEnumerable<Markup> listed = options
            .DistinctBy(one => one.Toml)
            .Select(one => Option(one.Label, one.Toml, one.Toml == given));
        return Html(
            $"""<select id="{field.Id}"{Acting(field, "put")} aria-describedby="{field.Id}-help">{listed}</select>"""
        );
    }

    private Markup Box(Field field, string[] offers)
    {
        Markup list = Markup.Attribute("list", offers is [] ? null : field.Id + "-offers");
        IEnumerable<Markup> options = offers.Select(offer => Option(offer, offer, false));
        return Html(
            $"""
            <input{Typing(field)} value="{(field.Given is null ? "" : Shown(field))}" autocomplete="off"{list}>
            {(offers is [] ? default : Html($"""<datalist id="{field.Id}-offers">{options}</datalist>"""))}
            """
        );
    }

    /// <summary>Words and formulas may need several lines.</summary>
    private Markup Lines(Field field) =>
        Html(
            $"""<textarea{Typing(field)} rows="{Plain(1 + (Shown(field).Length / 42))}">{(field.Given is null ? "" : Shown(field))}</textarea>"""
        );

    private Markup Typing(Field field) =>
        Html(
            $"""
             id="{field.Id}"{Acting(field, "set")} placeholder="{(field.Given is null ? Shown(field) : "")}"
            aria-describedby="{field.Id}-help" spellcheck="false"
            """
        );

    /// <summary>A number on one line with its label. If it is above zero it has a slider, on a log scale of two powers of ten.</summary>
    protected Markup Slid(Field field, Message label, string id)
    {
        double value = field.Value is { IsNumber: true } number ? number.Number() : double.NaN;
        double centre = Math.Round(Math.Log10(value));
        Markup slider = Html(
            $"""
            <input type="range" id="{id}-slider"{Acting(field, "set")} data-log value="{Plain(Math.Log10(value))}"
            min="{Plain(centre - 1)}" max="{Plain(centre + 1)}" step="0.02"
            aria-label="{label}" aria-valuetext="{Shown(field)}">
            """
        );
        return Html(
            $"""
            <div class="number"><label for="{id}">{label}</label>
            <input id="{id}"{Acting(field, "set")} value="{Shown(field)}" inputmode="decimal" autocomplete="off">
            {(double.IsFinite(centre) ? slider : default)}</div>
            """
        );
    }

    /// <summary>The files of the folder, as this file would name them. A model that makes an index can stand for its table.</summary>
    private IEnumerable<string> Files(Field field) =>
        _listing
            .Data.Concat(
                _listing
                    .Settings.Where(other =>
                        other.Family is { } family
                        && (file.IsExperiment || (!family.HasStatus && field.Path is ["data", "index", ..]))
                    )
                    .Select(other => other.Path)
            )
            .Select(path => ModelChoice.Relative(path, file.Origin))
            .OrderBy(path => path.Count(letter => letter == '/'))
            .Take(200);
}
