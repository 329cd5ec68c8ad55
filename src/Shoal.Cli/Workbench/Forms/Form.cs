using Shoal.Cli.Workbench.Pages;
using Shoal.Reports.Html;

namespace Shoal.Cli.Workbench.Forms;

/// <summary>
/// A file's settings as a form, made from the declarations of its keys. Each table shows its usual keys and those that the file has, and the
/// rest on request.
/// </summary>
internal sealed class Form(Page page, SettingsFile file) : Controls(page, file)
{
    private InputException? _unplaced;

    /// <summary>The last reading that had no fault, from which the defaults are known.</summary>
    public Reading? Sound { get; init; }

    /// <summary>A fault, which is shown at the deepest field that holds its key.</summary>
    public InputException? Trouble { get; init; }

    public Standing<Fitted>? Fit { get; init; }

    /// <summary>Chooses among the keys at the top of the file.</summary>
    public required Func<Key, bool> Shows { get; init; }

    private PriorEditor Priors => field ??= new(Page, File, Fit);

    public static IReadOnlyList<string> KeyOf(InputException fault) => fault.At?.Key ?? fault.Key;

    /// <summary>
    /// The written settings without those that the file gave. They are written for a results folder, so the files that they name, and all of
    /// [data], mean nothing here.
    /// </summary>
    private static Setting? Defaults(Setting written, Setting? given, Shape? shape)
    {
        if (given is not null && (given.AsTable is null || shape?.Priors is not null))
        {
            return null;
        }

        if (written.AsTable is { } table)
        {
            IEnumerable<string> names = table.Keys.Where(name => name != "data");
            return table.ContainsKey("file")
                ? null
                : Setting.Of(names.Select(name => (name, Defaults(table[name], given?[name], shape?.Child(name)))));
        }

        bool namesFile = written.AsList?.Exists(item => Defaults(item, null, shape?.Items) is null)
            ?? (written.IsText && shape?.IsPath == true);
        return namesFile ? null : written;
    }

    private static bool IsUsual(Field field) =>
        field.Key.Label is not null
        || (
            field.IsSection
            && field.Shape.Children.Any(key => key.Label is not null)
            && (field.Shape.Named is null || field.Value?.AsTable is { Count: > 0 })
        );

    public Markup Draw()
    {
        _unplaced = Trouble;
        var root = new Field(
            [],
            new("", File.Keys),
            File.Root,
            Sound is null ? null : Defaults(Sound.Written!, Sound.File.Root, File.Keys)
        );
        Markup form = Html(
            $"""<div class="form" data-file="{File.Path}" data-version="{File.Version}">{Table(root)}</div>"""
        );
        return Page.Add(new("form", () => form) { IsUrgent = true });
    }

    private Markup Table(Field table)
    {
        Key[] declared = table.Shape.Keys ?? [];
        IEnumerable<Key> unknown = (table.Given?.AsTable?.Keys.ToArray() ?? [])
            .Except(declared.Select(key => key.Name))
            .Select(name => new Key(name, Shape.Anything));
        Field[] all =
        [
            .. declared
                .Concat(unknown)
                .Where(key => table.Path is not [] || Shows(key))
                .Select(key => table.Child(key))
                .OrderBy(field => !IsUsual(field)),
        ];
        bool isShort = table.Path is not [] && !all.Any(IsUsual) && all.Length <= 4;
        Field[] first = Array.FindAll(all, field => isShort || IsUsual(field) || IsNeeded(field, table));
        first = first is [] && table.Path is [] ? all : first;
        string fold = $"{View.Step}:{table.Name}";
        Message more =
            IsOpen(fold) ? Say("Fewer settings")
            : table.Path is [] ? Say("All other settings")
            : Count(all.Length - first.Length, "more setting");
        return Stack([
            .. (IsOpen(fold) ? all : first).Select(Entry),
            first.Length < all.Length ? FoldButton(fold, more) : default,
        ]);
    }

    /// <summary>Whether the file has it or must have it, or a fault is in it or names it.</summary>
    private bool IsNeeded(Field field, Field table)
    {
        string name = table.Path is [] ? $"[{field.Key.Name}]" : field.Key.Name;
        return field.Given is not null
            || (field.Key.Default == Key.IsRequired && !table.IsSection)
            || IsAtFault(field)
            || (IsAtFault(table) && Trouble!.Message.Split([' ', '\'', ',', '.', ':']).Contains(name));
    }

    private bool IsAtFault(Field field) =>
        _unplaced is not null && KeyOf(_unplaced).Take(field.Path.Length).SequenceEqual(field.Path);

    private Markup Entry(Field field)
    {
        (Markup body, bool isGroup) = Body(field);
        Markup fault = default;
        if (IsAtFault(field))
        {
            fault = Html(
                $"""<p class="fault" role="alert">{(_unplaced!.At?.Cause ?? _unplaced.Cause).Capitalised()}</p>"""
            );
            _unplaced = null;
        }

        Message? label = field.Key.Label ?? (field.Path.Length == 1 && isGroup ? Headings.Of(field.Key.Name) : null);
        Markup title = Html(
            $"{(label is null ? default : Html($"<span>{label}</span>"))}<code>{field.Key.Name}</code>"
        );
        bool statesDefault = field.Key.Default is not "" && (field.Given is not null || field.Default is null);
        Message? usual =
            !statesDefault ? null
            : field.Key.Default.Contains("required", StringComparison.OrdinalIgnoreCase)
                ? Say($"{Key.Plain(field.Key.Default, View.Language)}.")
            : Say($"Default: {Key.Plain(field.Key.Default, View.Language)}.");
        Markup words = Html(
            $"""<p class="help" id="{field.Id}-help">{Sentences(Key.Plain(field.Key.Help, View.Language), usual)}</p>"""
        );
        return isGroup
            ? Html($"""<fieldset id="{field.Id}-group"><legend>{title}</legend>{words}{fault}{body}</fieldset>""")
            : Html(
                $"""<div class="field" id="{field.Id}-field"{Flag("data-given", field.Given is not null)}><label for="{field.Id}">{title}</label>{fault}{body}{words}</div>"""
            );
    }

    /// <summary>A key that takes several forms is shown in the one that its value has.</summary>
    private (Markup Body, bool IsGroup) Body(Field field)
    {
        Shape shape = field.Shape;
        Setting? value = field.Value;
        bool isTable = value?.AsTable is not null || (value is null && shape.IsTable && shape.Words is []);
        if (shape.Priors is not null && !(isTable && shape.Keys is not null && value?.At("prior") is null))
        {
            return (Html($"{Priors.Editor(field)}{Priors.Plot(field)}{OtherForm(field)}"), false);
        }

        bool isListOfParts = value is null
            ? shape.IsTable && shape.Words is []
            : value.AsList is { } list
                && (
                    shape.Items is { IsPath: true } or { IsTable: true }
                    || list.Exists(item => item.AsTable is not null)
                );
        if (isListOfParts && shape.Items is { } items)
        {
            return (Items(field, items), true);
        }

        return !isTable || (shape.Keys is null && shape.Named is null)
                ? (Html($"{Control(field)}{OtherForm(field)}"), false)
            : shape.Named is { } named ? (Named(field, named), true)
            : (Html($"{Table(field)}{Priors.Plot(field)}{OtherForm(field)}"), true);
    }

    private Markup Items(Field field, Shape shape)
    {
        IReadOnlyList<Setting> items = field.Value?.Items ?? [];
        IEnumerable<Field> fields = items.Select((_, i) => field.Child(new(Plain(i + 1), shape)));
        return Html(
            $"{fields.Select(Removable)}{Put(field, Say("Add one"), Setting.Of([.. items, shape.IsTable ? Setting.Of() : ""]))}"
        );
    }

    private Markup Named(Field field, Shape shape)
    {
        IEnumerable<string> known =
            field.Path is ["indices"] && Fit?.Last?.Fit is IHasResiduals fitted
                ? fitted.Indices.Select(index => index.Name)
                : [];
        IEnumerable<Field> entries = new[] { field.Default, field.Given }
            .SelectMany(table => table?.AsTable?.Keys.ToArray() ?? [])
            .Concat(known)
            .Concat(IsAtFault(field) ? KeyOf(_unplaced!).Skip(field.Path.Length).Take(1) : [])
            .Distinct()
            .Select(name => field.Child(new(name, shape), isNamed: true));
        Message label = Say("Name of a new entry");
        return Html(
            $"""
            {entries.Select(Removable)}
            <form class="adding"{Acting(field, "add")}>
            <input name="name" aria-label="{label}" placeholder="{label}" autocomplete="off" required>
            <button>{Say("Add")}</button></form>
            """
        );
    }

    private Markup Removable(Field item) =>
        Html(
            $"""<div class="item" id="{item.Id}-item">{Entry(item)}{(item.Given is null && item.IsNamed ? default : Put(item, Say("Remove"), null))}</div>"""
        );

    /// <summary>Changes a plain value into a table, or back, and keeps the file or the number that both have.</summary>
    private Markup OtherForm(Field field)
    {
        Setting? value = field.Value;
        if (field.Shape.Keys is not { } keys || field.Shape.IsTable)
        {
            return field.Shape is { IsTable: true, Items: { } } && value is not null
                ? Put(field, Say("Add one"), Setting.Of([value, Setting.Of()]))
                : default;
        }

        bool isEstimable = field.Shape.Find("start") is not null;
        if (value?.AsTable is not null && value["prior"] is null)
        {
            Setting? kept = value["file"] ?? value["start"];
            Setting? blank =
                field.Shape.Types.Contains("boolean") ? (Setting)false
                : field.Given is null || isEstimable ? ""
                : null;
            return Put(field, isEstimable ? Say("Fix it") : Say("Give a plain value instead"), kept ?? blank);
        }

        Setting table = Setting.Of(
            ("file", value is { IsText: true } ? value : null),
            ("start", isEstimable && value is { IsNumber: true } ? value : null)
        );
        Message label =
            isEstimable ? Say("Estimate it")
            : keys[0].Name == "file" ? Say("Choose a sheet, a column or a layout")
            : Say($"Give {List(keys.Take(2).Select(key => key.Name))} instead");
        Markup another =
            value is { IsText: true } && field.Shape.Items is { IsPath: true }
                ? Put(field, Say("Add one"), Setting.Of([value, ""]))
                : default;
        return keys[0].Name == "file" && value is not { IsText: true }
            ? default
            : Html($"{Put(field, label, table)}{another}");
    }
}
