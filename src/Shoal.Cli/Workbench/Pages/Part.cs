using System.Runtime.CompilerServices;
using Shoal.Reports.Html;

namespace Shoal.Cli.Workbench.Pages;

/// <summary>Something that writes part of a page, in its language. An element with data-act sends a <see cref="UserAction"/>.</summary>
internal abstract class Part(Page page)
{
    protected Page Page => page;

    protected View View => page.View;

    protected Desk Desk => page.Desk;

    protected static Markup Flag(string attribute, bool holds) => Markup.Attribute(attribute, holds ? "" : null);

    /// <summary>One after another.</summary>
    protected static Markup Stack(params IEnumerable<Markup> parts) => Markup.Of($"{parts}");

    /// <summary>A place for something that comes and goes, so that what follows it keeps its own place.</summary>
    protected static Markup Slot(Markup part) => Markup.Of($"<div>{part}</div>");

    /// <summary>An action within this is refused if the file has since been changed elsewhere.</summary>
    protected static Markup OfVersion(SettingsFile file, Markup part) =>
        Markup.Of($"""<div data-file="{file.Path}" data-version="{file.Version}">{part}</div>""");

    /// <summary>All that fills a hole is escaped, unless it is markup already.</summary>
    [System.Diagnostics.CodeAnalysis.SuppressMessage(
        "Performance",
        "CA1822",
        Justification = "Its builder takes this part's language."
    )]
    protected Markup Html([InterpolatedStringHandlerArgument("")] Builder html) => html.Markup;

    /// <param name="label">Its words.</param>
    /// <param name="act">What it does.</param>
    /// <param name="key">To what.</param>
    /// <param name="value">With what.</param>
    /// <param name="look">Its class: "primary", or "quiet" for one that looks like a link.</param>
    protected Markup Button(Message label, string act, string key = "", string value = "", string? look = null) =>
        Html(
            $"""<button type="button"{Markup.Attribute("class", look)} data-act="{act}" data-key="{key}" value="{value}">{label}</button>"""
        );

    protected Markup Link(Message label, View to) => Html($"""<a href="{to.Address}">{label}</a>""");

    protected Markup Option(Message label, string value, bool isChosen) =>
        Html($"""<option value="{value}"{Flag("selected", isChosen)}>{label}</option>""");

    protected bool IsOpen(string fold, bool atFirst = false) => View.Toggled.Contains(fold) != atFirst;

    protected Markup FoldButton(string fold, Message label, bool atFirst = false) =>
        Html(
            $"""<button type="button" class="fold" data-act="toggle" data-key="{fold}" aria-expanded="{(IsOpen(fold, atFirst) ? "true" : "false")}">{label}</button>"""
        );

    /// <summary>What is folded away is not worked out.</summary>
    protected Markup Fold(string fold, Message label, Func<Markup> content, bool atFirst = false) =>
        Html(
            $"""<section class="folding"><h2>{FoldButton(fold, label, atFirst)}</h2>{(IsOpen(fold, atFirst) ? content() : default)}</section>"""
        );

    /// <summary>The report's own blocks. Their links lead into a results folder.</summary>
    protected Markup Blocks(IEnumerable<Block?> blocks, string results = ".") =>
        new HtmlPage(View.Language, new())
        {
            IsLive = true,
            LinkBase = $"{Server.FilesRoute}{HtmlPage.Address(results)}/",
        }.Render(blocks);

    protected Markup Command(Job job) =>
        Html(
            $"""
            <div class="command"><span>{Say("The same in a terminal, in this folder:")}</span>
            <code>{job.Line(View.Language)}</code>
            <button type="button" class="quiet" data-copy="{Say("Copied")}">{Say("Copy")}</button></div>
            """
        );

    protected Markup Heading(Message words) => Html($"<h2>{words}</h2>");

    protected Markup Note(Message words) => Html($"""<p class="note">{words}</p>""");

    protected Markup Link(Message label, Step to) => Link(label, View with { Step = to });

    protected Markup GoTo(Step step) => Link(Say($"Go to {Frame.Name(step)}"), step);

    protected Markup Fault(Message? words) =>
        words is null ? default : Html($"""<p class="fault" role="alert">{words}</p>""");

    /// <summary>What stands where there is nothing to show yet.</summary>
    protected Markup Empty(Message heading, Message words, Markup more = default) =>
        Html($"""<div class="empty"><h2>{heading}</h2><p>{words}</p>{more}</div>""");

    [InterpolatedStringHandler]
    protected readonly struct Builder(int literalLength, int formattedCount, Part part)
    {
        private readonly Markup.Builder _text = new(literalLength, formattedCount);

        public Markup Markup => Markup.Of(_text);

        public void AppendLiteral(string markup) => _text.AppendLiteral(markup);

        public void AppendFormatted(string? text) => _text.AppendFormatted(text ?? "");

        public void AppendFormatted(Message? words) => AppendFormatted(words?.In(part.View.Language));

        public void AppendFormatted(Markup markup) => _text.AppendFormatted(markup);

        public void AppendFormatted(IEnumerable<Markup> parts) => _text.AppendFormatted(parts);
    }
}
