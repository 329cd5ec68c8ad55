namespace Shoal.Documents;

/// <summary>A report, in no format and no language. Wherever a list of sections or blocks has a null, nothing is shown.</summary>
/// <param name="Title">Its heading.</param>
/// <param name="Subtitle">What kind of work it reports.</param>
/// <param name="Opening">What comes before the list of contents.</param>
/// <param name="Sections">In order.</param>
internal sealed record Document(Message Title, Message Subtitle, Block?[] Opening, Section?[] Sections);

/// <summary>A part of a report, listed in its contents.</summary>
internal sealed record Section(string Id, Message Heading, params Block?[] Blocks)
{
    /// <summary>Sections that share an id become one, in the place of the first and with the heading of the last.</summary>
    public static IEnumerable<Section> Merged(IEnumerable<Section?> sections) =>
        sections
            .OfType<Section>()
            .GroupBy(
                section => section.Id,
                (id, same) => new Section(id, same.Last().Heading, [.. same.SelectMany(one => one.Blocks)])
            );
}

/// <summary>One of the records below, a <see cref="Table"/> or a <see cref="Chart"/>.</summary>
internal abstract record Block
{
    /// <summary>What a link or a script can find it by.</summary>
    public string? Id { get; init; }

    /// <summary>The works that it cites, which a paper lists under its references.</summary>
    public Source[] Cites { get; init; } = [];

    /// <summary>Whether it has nothing to say, and so is not shown.</summary>
    public bool IsEmpty =>
        this switch
        {
            Prose prose => prose.Text is null or { IsEmpty: true },
            Bullets bullets => !bullets.Items.Any(),
            WarningList warnings => !warnings.Items.Any(),
            _ => false,
        };
}

internal abstract record Prose(Message? Text) : Block;

internal sealed record Paragraph(Message? Text) : Prose(Text);

/// <summary>A paragraph in smaller type, which says how to read what is above it.</summary>
internal sealed record Note(Message? Text) : Prose(Text);

internal sealed record Subheading(Message? Text) : Prose(Text);

/// <summary>A section within one of a paper's chapters.</summary>
internal sealed record Subsection(Message Heading, params Block?[] Blocks) : Block;

/// <summary>
/// An equation on a line of its own, such as <c>\frac{B_{t}}{K} = P^{m}</c>. Besides subscripts and superscripts it may have
/// <c>\frac{}{}</c>, <c>\sqrt{}</c> and <c>\sum{index}{term}</c>. One letter is a variable, and a run of them is a word.
/// </summary>
internal sealed record Equation(string Notation) : Block;

/// <summary>The main finding.</summary>
internal sealed record Headline(Message Text, Tone Tone) : Block;

internal sealed record Bullets(IEnumerable<Message> Items) : Block;

internal sealed record WarningList(IEnumerable<Message> Items) : Block;

/// <summary>Links to other files of the results folder, by their paths within it.</summary>
internal sealed record Links(Message Lead, IEnumerable<(Message Text, string Path)> Targets) : Block;

/// <summary>Detail that stays closed until the reader asks for it.</summary>
internal sealed record Folded(Message Summary, params Block?[] Blocks) : Block;

internal sealed record SideBySide(Block?[] Left, Block? Right) : Block;

/// <summary>How a headline's finding is to be taken.</summary>
internal enum Tone
{
    Neutral,
    Pass,

    /// <summary>The result is in doubt.</summary>
    Warn,
    Fail,

    /// <summary>There is no result that can be used.</summary>
    Unusable,
}
