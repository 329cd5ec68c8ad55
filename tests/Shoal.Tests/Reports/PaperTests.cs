using System.Buffers.Binary;
using System.Text.RegularExpressions;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Validation;
using Shoal.Reports.Svg;
using SkiaSharp;
using W = DocumentFormat.OpenXml.Wordprocessing;
using X = DocumentFormat.OpenXml.Spreadsheet;

namespace Shoal.Tests.Reports;

/// <summary>The working paper, its workbook, and figures for a journal.</summary>
public sealed class PaperTests : IDisposable
{
    private const string Hostile = "=1+1 <b>&_{x}_x0041_";

    private static readonly string[] Office = ["--set", "report.formats=['docx', 'xlsx']", "--set", "report.dpi=72"];

    private readonly Scratch _scratch = new();

    public PaperTests() => Needs.ChineseFont();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(
        "assess",
        "examples/ages/model.toml",
        "en",
        "simulation.replicates=0 checks.jitters=0 projection.draws=200 reference_points.basis=spr compositions.francis=true"
    )]
    [InlineData(
        "assess",
        "examples/tuna/assessment.toml",
        "zh",
        "simulation.replicates=0 checks.peels=2 projection.draws=200 vary.scenario=[{name='a'},{name='b','dynamics.plim'=0.2}]"
    )]
    [InlineData("fit", "examples/tutorial/index.toml", "zh", "report.bilingual_captions=true")]
    public void A_paper_and_its_workbook_are_valid_and_have_the_same_tables(
        string command,
        string file,
        string language,
        string settings
    )
    {
        Run([
            command,
            Path.Combine(Repository.Root, file),
            "--language",
            language,
            .. Office,
            .. settings.Split(' ').SelectMany(setting => new[] { "--set", setting }),
        ]);
        using var paper = WordprocessingDocument.Open(_scratch["out/report.docx"], false);
        using var book = SpreadsheetDocument.Open(_scratch["out/tables.xlsx"], false);
        Assert.All<OpenXmlPackage>([paper, book], package =>
            Assert.Empty(
                new OpenXmlValidator(DocumentFormat.OpenXml.FileFormatVersions.Office2019)
                    .Validate(package, TestContext.Current.CancellationToken)
                    .Select(error => $"{error.Path?.XPath}: {error.Description}")
            )
        );
        W.Body body = paper.MainDocumentPart!.Document!.Body!;
        Assert.Equal(
            (command, language) switch
            {
                ("fit", _) => ["摘要", "数据", "方法", "结果", "参考文献", "附录"],
                (_, "zh") => ["摘要", "数据", "方法", "结果", "诊断", "管理建议", "参考文献", "附录"],
                _ => ["Summary", "Data", "Methods", "Results", "Diagnostics", "Advice", "References", "Appendix"],
            },
            Styled(body, "Heading1")
        );
        Assert.NotEmpty(body.Descendants<DocumentFormat.OpenXml.Math.OfficeMath>());
        Assert.Equal(body.Descendants<W.Drawing>().Count(), Styled(body, "Caption").Length);
        Assert.Equal(body.Elements<W.Table>().Count(), Styled(body, "TableCaption").Length);
        Assert.Equal(body.Elements<W.Table>().Count() + 1, book.WorkbookPart!.WorksheetParts.Count());
        Assert.Empty(
            body.Descendants<W.ParagraphStyleId>()
                .Select(style => style.Val!.Value)
                .Except(
                    paper
                        .MainDocumentPart.StyleDefinitionsPart!.Styles!.Elements<W.Style>()
                        .Select(style => style.StyleId!.Value)
                )
        );
        Assert.DoesNotMatch(@"\{\d\}|_\{|NaN|\\frac", body.InnerText);
        Assert.False(File.Exists(_scratch["out/report.html"]));
    }

    [Fact]
    public void Numbers_are_numbers_and_users_text_is_text()
    {
        Run([
            "fit",
            _scratch.Model(index: Scratch.Index.Replace("Survey", Hostile)),
            "--set",
            "title='a\u0001b'",
            .. Office,
        ]);
        using var book = SpreadsheetDocument.Open(_scratch["out/tables.xlsx"], false);
        X.Cell[] cells =
        [
            .. book.WorkbookPart!.WorksheetParts.SelectMany(sheet => sheet.Worksheet!.Descendants<X.Cell>()),
        ];
        Assert.DoesNotContain(cells, cell => cell.CellFormula is not null);
        Assert.Contains(cells, cell =>
            cell.DataType?.Value == X.CellValues.InlineString
            && System.Xml.XmlConvert.DecodeName(cell.InnerText) == Hostile
        );
        double[] numbers = [.. cells.Where(cell => cell.DataType is null).Select(cell => cell.InnerText.ToNumber())];
        Assert.All(["q50", "lower", "upper"], end =>
            Assert.Contains(_scratch.Json("out/summary.json").Number("quantities", "MSY", end), numbers)
        );
        using var paper = WordprocessingDocument.Open(_scratch["out/report.docx"], false);
        Assert.Contains(Hostile, paper.MainDocumentPart!.Document!.InnerText);
    }

    [Fact]
    public void The_methods_are_those_of_the_model_and_the_bytes_repeat()
    {
        string model = _scratch.Model(
            "[parameters]\nr = { prior = 'lognormal', median = 0.37, sdlog = 0.21 }\n[dynamics]\ncurve = 'fox'"
        );
        Run(["fit", model, .. Office]);
        byte[][] first =
        [
            File.ReadAllBytes(_scratch["out/report.docx"]),
            File.ReadAllBytes(_scratch["out/tables.xlsx"]),
        ];
        using (var paper = WordprocessingDocument.Open(_scratch["out/report.docx"], false))
        {
            string text = paper.MainDocumentPart!.Document!.InnerText;
            Assert.Contains("gP=−rPlnP", text);
            Assert.Contains("lognormal, median 0.37, sdlog 0.21", text);
            Assert.DoesNotContain("Mohn", text);
        }

        Run(["fit", model, .. Office, "--threads", "1"]);
        Assert.Equal(
            first,
            [File.ReadAllBytes(_scratch["out/report.docx"]), File.ReadAllBytes(_scratch["out/tables.xlsx"])]
        );
    }

    [Fact]
    public void Figures_take_a_width_a_font_greys_and_a_resolution()
    {
        Run(
            "fit",
            _scratch.Model(
                "[report]\nfigures = ['png', 'pdf']\nfigure_width = 85\ndpi = 200\nfont = 'Times New Roman'\ngreyscale = true\nbilingual_captions = true"
            ),
            "--language",
            "zh"
        );
        byte[] png = File.ReadAllBytes(_scratch["out/figures/kobe.png"]);
        using SKBitmap picture = SKBitmap.Decode(png);
        Assert.Equal(669, picture.Width);
        Assert.Equal(7874, BinaryPrimitives.ReadInt32BigEndian(png.AsSpan(png.AsSpan().IndexOf("pHYs"u8) + 4)));
        Assert.DoesNotContain(picture.Pixels, pixel => pixel.Red != pixel.Green || pixel.Green != pixel.Blue);
        Assert.Matches(
            "width=\"85mm\".*font-family=\"'Times New Roman'",
            _scratch.Read("out/figures/trajectories.svg")
        );
        Assert.Matches(@"(?s)图 1.*Figure 1\. Kobe plot", _scratch.Read("out/report.html"));

        // A Latin font alone is over 300 kB, and a Chinese one many megabytes.
        Assert.All(Directory.GetFiles(_scratch["out/figures"], "*.pdf"), file =>
            Assert.All(Regex.Matches(File.ReadAllText(file, System.Text.Encoding.Latin1), @"/Length1 (\d+)"), font =>
                Assert.InRange(font.Groups[1].Value.ToNumber(), 1, 40_000)
            )
        );
        Assert.InRange(new FileInfo(_scratch["out/figures/target-and-limit.pdf"]).Length, 1, 60_000);
    }

    [Fact]
    public void A_cut_font_has_the_outlines_of_its_glyphs_and_no_others()
    {
        using SKTypeface whole = SKTypeface.FromFamilyName("Liberation Sans");
        using var before = new SKFont(whole, 100);
        ushort[] glyphs = before.GetGlyphs("BK");
        using var after = new SKFont(FontSubset.Of(whole, [glyphs[1]]), 100);
        Assert.Equal(before.GetGlyphPath(glyphs[1]).Points, after.GetGlyphPath(glyphs[1]).Points);
        Assert.True(after.GetGlyphPath(glyphs[0]) is null or { IsEmpty: true });
    }

    [Fact]
    public void A_font_that_is_not_installed_is_refused_and_nothing_is_written()
    {
        Outcome outcome = Scratch.Shoal(
            "fit",
            _scratch.Model("[report]\nformats = ['docx']\nfont = 'No Such Font'"),
            "--out",
            _scratch["out"]
        );
        Assert.Equal(2, outcome.Code);
        Assert.Contains("report.font: the font 'No Such Font' is not installed", outcome.Error);
        Assert.False(Directory.Exists(_scratch["out"]));
    }

    [Theory]
    [InlineData(340_168, 600, "340,000")]
    [InlineData(343_168, 6_000, "340,000")]
    [InlineData(0.4763, 0.002, "0.476")]
    [InlineData(0.4763, 0.008, "0.48")]
    [InlineData(1.04, 0.06, "1.0")]
    public void An_estimate_has_the_digits_that_its_error_supports(double estimate, double error, string shown) =>
        Assert.Equal(shown, Interval.Rounded(estimate, error));

    [Fact]
    public void Chinese_has_no_awkward_joints()
    {
        string status = Shoal
            .Fits.StatusSummary.Sentence(2020, new([0.9999, 0, 0, 0.0001]), StatusBasis.Sound)
            .In(Language.Chinese);
        Assert.Contains("几乎确定未处于过度捕捞状态（概率大于 99.9%）", status);
        Assert.DoesNotMatch(@"\p{IsCJKUnifiedIdeographs} \p{IsCJKUnifiedIdeographs}", status);
        Message years = Phrases.Spans(Enumerable.Range(0, 9).Select(i => 2001 + (2 * i)));
        Assert.Equal(
            "2001、2003、2005、2007、2009、2011 等 9 个年份没有",
            Message.FromPattern("", "{0} 年没有", years).In(Language.Chinese)
        );
    }

    private static string[] Styled(W.Body body, string style) =>
        [
            .. body.Elements<W.Paragraph>()
                .Where(paragraph => paragraph.ParagraphProperties?.ParagraphStyleId?.Val == style)
                .Select(paragraph => paragraph.InnerText),
        ];

    private void Run(params string[] args)
    {
        Outcome outcome = Scratch.Shoal([.. args, "--out", _scratch["out"]]);
        Assert.True(outcome.Code == 0, outcome.Error);
    }
}
