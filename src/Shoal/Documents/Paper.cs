namespace Shoal.Documents;

/// <summary>A report in the order of a working paper. A chapter that has nothing in it is left out.</summary>
/// <param name="Title">Its heading.</param>
/// <param name="Subtitle">What kind of work it reports.</param>
internal sealed record Paper(Message Title, Message Subtitle)
{
    public Block?[] Summary { get; init; } = [];

    public Block?[] Data { get; init; } = [];

    public Block?[] Methods { get; init; } = [];

    public Block?[] Results { get; init; } = [];

    public Block?[] Diagnostics { get; init; } = [];

    public Block?[] Advice { get; init; } = [];

    /// <summary>What a page folds away is added to this.</summary>
    public Block?[] Appendix { get; init; } = [];

    /// <summary>The paper of a report that has no order of its own: its opening is the summary, and its sections are the results.</summary>
    public static Paper Of(Document report) =>
        new(report.Title, report.Subtitle) { Summary = report.Opening, Results = Within(report.Sections) };

    /// <summary>Sections of a page, as parts of a chapter.</summary>
    public static Block?[] Within(params IEnumerable<Section?> sections) =>
        [.. sections.OfType<Section>().Select(section => new Subsection(section.Heading, section.Blocks))];

    /// <summary>In order. Nothing in them is null, empty, folded or side by side, and every table has a caption.</summary>
    public Section[] Chapters()
    {
        List<Block> folded = [];
        List<Source> cited = [];
        Section[] body =
        [
            Chapter("summary", Say("Summary"), Summary),
            Chapter("data", Say("Data"), Data),
            Chapter("methods", Say("Methods"), Methods),
            Chapter("results", Say("Results"), Results),
            Chapter("diagnostics", Say("Diagnostics"), Diagnostics),
            Chapter("advice", Say("Advice"), Advice),
        ];
        Section appendix = Chapter("appendix", Say("Appendix"), Appendix);
        Block[] references =
        [
            .. cited
                .Select(source => source.Reference)
                .Distinct()
                .Order(StringComparer.Ordinal)
                .Select(text => new Reference(text)),
        ];
        Section[] all =
        [
            .. body,
            new("references", Say("References"), references),
            appendix with
            {
                Blocks =
                [
                    .. appendix.Blocks,
                    .. folded.Count == 0 ? [] : new Block[] { new Subsection(Say("Further tables"), [.. folded]) },
                ],
            },
        ];
        return Array.FindAll(all, chapter => chapter.Blocks.Length > 0);

        Section Chapter(string id, Message heading, Block?[] blocks) => new(id, heading, Flat(blocks, heading));

        Block[] Flat(Block?[] blocks, Message heading)
        {
            List<Block> flat = [];
            foreach (Block block in blocks.OfType<Block>().Where(block => !block.IsEmpty))
            {
                cited.AddRange(block.Cites);
                heading = block is Subheading subheading ? subheading.Text! : heading;
                if (block is Folded detail)
                {
                    folded.AddRange(Flat(detail.Blocks, detail.Summary));
                    continue;
                }

                // A subheading that becomes its table's caption is not said twice.
                if (block is Table { Title: null, Caption: null } && flat is [.., Subheading])
                {
                    flat.RemoveAt(flat.Count - 1);
                }

                flat.AddRange(
                    block switch
                    {
                        Subsection part => Flat(part.Blocks, part.Heading) is [_, ..] within
                            ? [part with { Blocks = within }]
                            : [],
                        SideBySide pair => Flat([.. pair.Left, pair.Right], heading),
                        Table table => [table with { Caption = table.Title ?? table.Caption ?? heading }],
                        Chart { Panels.Count: 0 } or Links => [],
                        _ => [block],
                    }
                );
            }

            return [.. flat];
        }
    }

    /// <summary>Every table, in the order in which they are numbered.</summary>
    public IEnumerable<Table> Tables()
    {
        return Chapters().SelectMany(chapter => chapter.Blocks).SelectMany(Within);

        static IEnumerable<Table> Within(Block? block) =>
            block is Subsection part ? part.Blocks.SelectMany(Within)
            : block is Table table ? [table]
            : [];
    }
}

/// <summary>An entry in a paper's list of references.</summary>
internal sealed record Reference(Message? Text) : Prose(Text);
