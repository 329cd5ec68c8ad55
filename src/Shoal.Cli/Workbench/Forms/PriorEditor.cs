using Shoal.Cli.Workbench.Pages;
using Shoal.Fits;
using Shoal.Reports.Html;

namespace Shoal.Cli.Workbench.Forms;

/// <summary>A prior's kind and numbers, and its curve with the posterior over it.</summary>
internal sealed class PriorEditor(Page page, SettingsFile file, Standing<Fitted>? fit) : Controls(page, file)
{
    public Markup Editor(Field field)
    {
        Setting? prior = field.Value;
        string kind = prior is null ? "" : PriorForms.KindOf(prior);
        IEnumerable<(Message, Setting)> kinds = PriorForms
            .Like(field.Shape, field.Key.Name, CurveOf(field), prior is { IsNumber: true } ? prior.Number() : 1)
            .Select(other =>
                (PriorForms.Label(PriorForms.KindOf(other)), PriorForms.KindOf(other) == kind ? prior! : other)
            );
        return Html(
            $"{Choice(field, [.. kinds], field.Given is null && prior is not null ? PriorForms.Label(kind) : field.Given is null ? null : Say("Shoal's own"))}{Numbers(field)}"
        );
    }

    /// <summary>The curve of any key that stands for a distribution.</summary>
    public Markup Plot(Field field)
    {
        if (field.Value is not { AsTable: not null } prior || field.Shape.Curve is null)
        {
            return default;
        }

        IFit? good = fit?.Last?.Fit is { Converged: true } last ? last : null;
        Markup plot = Page.Add(
            new(field.Id + "-plot", Draw)
            {
                Key = (TomlText.Of(prior), good),
                Mark = fit?.Phase == Phase.Done ? null : Page.Stale,
            }
        );
        return Html($"""<div class="prior">{plot}</div>""");

        Markup Draw()
        {
            (string, double[])[] posteriors = good is null ? [] : PriorPlot.Posteriors(good, field.Path, HasOwn);
            Markup second = posteriors is []
                ? default
                : Html($"<span>{(good!.Posterior is null ? Say("Estimate") : Say("Posterior"))}</span>");
            return CurveOf(field) is { } curve && PriorPlot.Of(field.Id, curve, posteriors) is { } chart
                ? Html($"""{Blocks([chart])}<p class="keys"><span>{Say("Prior")}</span>{second}</p>""")
                : default;
        }

        bool HasOwn(string name) => File.Root!.Entries.Values.Any(table => table.At(name, field.Key.Name) is not null);
    }

    private static PriorCurve? CurveOf(Field field) =>
        field.Value is { } prior
            ? InputException.Or(
                () => prior.Guarded(() => field.Shape.Curve?.Invoke(prior.CopyAs(field.Path))),
                _ => null
            )
            : null;

    private Markup Numbers(Field field)
    {
        if (field.Value?.AsTable is not { } entries)
        {
            return field.Value is { IsText: true } word && field.Shape.Words.Contains(word.Text()) ? default
                : field.Value is null ? default
                : Slid(field, Say("Value"), field.Id + "-value");
        }

        Key[] keys = field
            .Shape.Priors!.Value.Forms.Select(form => form.Keys!)
            .FirstOrDefault(form =>
                form[0]
                    .Shape.Words.Select(word => TomlText.Of(word))
                    .Contains(TomlText.Of(entries.GetValueOrDefault("prior") ?? ""))
            )
            ?? [];

        // A prior that has lost one of its two numbers shows every box, so that another can take its place.
        bool showsAll = IsOpen(field.Name) || (entries.Count < 3 && CurveOf(field) is null);
        IEnumerable<Field> numbers = keys.Select(key => key.Name)
            .Where(name => showsAll || entries.ContainsKey(name))
            .Union(entries.Keys)
            .Where(name => name != "prior")
            .Select(name =>
                (field with { Default = field.Given is null ? field.Default : null }).Child(
                    keys.FirstOrDefault(key => key.Name == name) ?? new(name, Shape.Anything)
                )
            );
        return Html(
            $"{numbers.Select(Number)}{(keys.Length > entries.Count ? FoldButton(field.Name, Say("Bounds and other forms")) : default)}"
        );
    }

    private Markup Number(Field field) =>
        field.Value?.AsList is [_, _]
            ? Html(
                $"{Slid(field.Child(new("1", Shape.Number)), Say("From"), field.Id + "-1")}{Slid(field.Child(new("2", Shape.Number)), Say("To"), field.Id + "-2")}"
            )
        : field.Shape.Words is not []
            ? Html(
                $"""<div class="number"><label for="{field.Id}">{PriorForms.NumberLabel(field.Key.Name)}</label>{Control(field)}</div>"""
            )
        : Slid(field, PriorForms.NumberLabel(field.Key.Name), field.Id);
}
