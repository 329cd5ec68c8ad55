using System.Collections.Concurrent;
using System.Globalization;
using SkiaSharp;
using SkiaSharp.HarfBuzz;
using static Shoal.Messages.Phrases;

namespace Shoal.Reports.Svg;

/// <summary>Sets the text of one PNG or PDF figure. As in a browser, each character takes the first installed font that has it.</summary>
/// <param name="chosen">The user's font, which comes first.</param>
internal sealed class Lettering(string? chosen)
{
    /// <summary>Text is shaped at this size, and scaled from it.</summary>
    private const float Em = 100;

    private static readonly string[] Sans =
    [
        "Arial",
        "Helvetica",
        "Liberation Sans",
        "Noto Sans",
        "DejaVu Sans",
        "Microsoft YaHei",
        "PingFang SC",
        "Noto Sans CJK SC",
        "Source Han Sans SC",
        "WenQuanYi Zen Hei",
    ];

    /// <summary>Chinese fonts that suit a Roman one, as journals pair them.</summary>
    private static readonly string[] Serif = ["SimSun", "Songti SC", "Noto Serif CJK SC", "Source Han Serif SC"];

    /// <summary>Free fonts with the same widths as the usual ones of Windows, which stand in where those are not installed.</summary>
    private static readonly Dictionary<string, string> Twins = new(StringComparer.OrdinalIgnoreCase)
    {
        ["Arial"] = "Liberation Sans",
        ["Helvetica"] = "Liberation Sans",
        ["Times New Roman"] = "Liberation Serif",
    };

    private static readonly Lazy<string[]> Installed = new(() =>
        [.. SKFontManager.Default.FontFamilies.Order(StringComparer.Ordinal)]
    );
    private static readonly ConcurrentDictionary<(string Family, bool IsBold), Face> Faces = [];

    private readonly string[] _families = FamiliesAfter(chosen);
    private readonly Dictionary<(string Text, bool IsBold), (Face Face, SKShaper.Result Shaped)[]> _shaped = [];
    private readonly Dictionary<Face, HashSet<uint>> _used = [];
    private readonly Dictionary<Face, SKTypeface> _subsets = [];

    /// <summary>In units of the font's size.</summary>
    public double Width(string text, bool isBold) => Shape(text, isBold).Sum(run => run.Shaped.Width) / Em;

    /// <summary>Draws text with the left end of its baseline at the origin.</summary>
    public void Draw(SKCanvas canvas, string text, float size, bool isBold, SKColor colour)
    {
        using var paint = new SKPaint { Color = colour, IsAntialias = true };
        float left = 0;
        foreach ((Face face, SKShaper.Result shaped) in Shape(text, isBold))
        {
            _used.GetOrMake(face, _ => []).UnionWith(shaped.Codepoints);
            using var font = new SKFont(_subsets.GetValueOrDefault(face, face.Typeface), size)
            {
                Subpixel = true,
                Hinting = SKFontHinting.None,
            };
            using var builder = new SKTextBlobBuilder();
            builder.AddPositionedRun(
                Array.ConvertAll(shaped.Codepoints, glyph => (ushort)glyph),
                font,
                Array.ConvertAll(shaped.Points, point => new SKPoint(point.X * size / Em, point.Y * size / Em))
            );
            using SKTextBlob? blob = builder.Build();
            if (blob is not null)
            {
                canvas.DrawText(blob, left, 0, paint);
            }

            left += shaped.Width * size / Em;
        }
    }

    /// <summary>From now on, draws with fonts that have only the glyphs drawn so far.</summary>
    public void KeepOnlyUsedGlyphs()
    {
        foreach ((Face face, HashSet<uint> glyphs) in _used)
        {
            _subsets[face] = FontSubset.Of(face.Typeface, glyphs);
        }
    }

    private static string[] FamiliesAfter(string? chosen)
    {
        string[] installed = Installed.Value;
        if (chosen is null)
        {
            return [.. Sans.Intersect(installed).Union(installed)];
        }

        string first = Find(chosen)
            ?? Find(Twins.GetValueOrDefault(chosen))
            ?? throw new InputException(
                ["report", "font"],
                $"the font '{chosen}' is not installed. {Wording.Suggest(chosen, installed)}"
            );
        bool isRoman =
            first.Contains("Times", StringComparison.Ordinal) || first.Contains("Serif", StringComparison.Ordinal);
        return [first, .. (isRoman ? Serif : []).Concat(Sans).Intersect(installed).Union(installed)];

        string? Find(string? name) =>
            Array.Find(installed, family => family.Equals(name, StringComparison.OrdinalIgnoreCase));
    }

    private (Face Face, SKShaper.Result Shaped)[] Shape(string text, bool isBold) =>
        _shaped.GetOrMake((text, isBold), _ =>
            [.. Runs(text, isBold).Select(run => (run.Face, run.Face.Shape(run.Text)))]
        );

    /// <summary>The stretches of a text that each have one font.</summary>
    private List<(Face Face, string Text)> Runs(string text, bool isBold)
    {
        List<(Face Face, string Text)> runs = [];
        for (
            TextElementEnumerator letters = StringInfo.GetTextElementEnumerator(XmlText.Legal(text));
            letters.MoveNext();

        )
        {
            string letter = string.IsNullOrWhiteSpace(letters.GetTextElement()) ? " " : letters.GetTextElement();
            Face face = _families
                .Select(family => Faces.GetOrAdd((family, isBold), key => new(key.Family, key.IsBold)))
                .FirstOrDefault(one => one.Has(letter))
                ?? throw new InputException(
                    Say(
                        $"Figures in PNG, PDF and Word need an installed font with the character '{letter}', and there is none. Install one, such as Noto Sans CJK, or use the HTML report and the SVG figures."
                    )
                );
            if (runs is [.., var last] && last.Face == face)
            {
                runs[^1] = (face, last.Text + letter);
            }
            else
            {
                runs.Add((face, letter));
            }
        }

        return runs;
    }

    /// <summary>An installed font, which stays open for the life of the process and may serve several threads.</summary>
    private sealed class Face(string family, bool isBold)
    {
        private readonly Lock _lock = new();

        public SKTypeface Typeface { get; } =
            SKTypeface.FromFamilyName(family, isBold ? SKFontStyle.Bold : SKFontStyle.Normal);

        private SKFont Font => field ??= new(Typeface, Em);

        private SKShaper Shaper => field ??= new(Typeface);

        public bool Has(string letter)
        {
            lock (_lock)
            {
                return Font.ContainsGlyphs(letter);
            }
        }

        public SKShaper.Result Shape(string text)
        {
            lock (_lock)
            {
                return Shaper.Shape(text, Font);
            }
        }
    }
}
