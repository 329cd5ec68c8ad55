using Shoal.Files;
using Shoal.Files.Models;
using Shoal.Files.Tables;

namespace Shoal.Tests.Files;

/// <summary>A cell is read as its user sees it. Serial numbers are Excel's: 36996 is 15 April 2001, and 1,462 less in the 1904 system.</summary>
public sealed class WorkbookTests : IDisposable
{
    private const string Raised = "<r><t>130</t></r><r><rPr><vertAlign val=\"superscript\"/></rPr><t>1</t></r>";
    private readonly Scratch _scratch = new();

    /// <summary>A made-up workbook in the 1904 system, with a superscript, percentages, times, errors, and a hidden row and column.</summary>
    internal static string OldFormat =>
        Path.Combine(Repository.Root, "tests", "Shoal.Tests", "Files", "Fixtures", "formats.xls");

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("0.07", "9", "7%"), InlineData("0.125", "0.0%;[Red]-0.0%", "12.5%"), InlineData("12", "0\"%\"", "12%")]
    [
        InlineData("0.4166666666666667", "20", "10:00"),
        InlineData("0.75", "34", "18:00"),
        InlineData("1.5", "46", "36:00")
    ]
    [InlineData("0.5000115740740741", "hh:mm:ss.0 AM/PM", "12:00:01"), InlineData("36996.25", "22", "2001-04-15 06:00")]
    [InlineData("36996", "[$-804]yyyy\"年\"m\"月\"d\"日\";@", "2001-04-15"), InlineData("36996", "mmm", "2001-04-15")]
    [
        InlineData("2001", "0\"年\"", "2001"),
        InlineData("2001", "General\" days\"", "2001"),
        InlineData("1234.5", "[Red]#,##0\\ \\m\\t", "1234.5")
    ]
    [InlineData("1234.5", "0.00E+00", "1234.5"), InlineData("1234.5", "49", "1234.5")]
    [
        InlineData("820500", "#,##0,", "820.5"),
        InlineData("820500", "0,\"k\"", "820500"),
        InlineData("123456", "0\\.0,\"万吨\"", "12.3456")
    ]
    public void A_number_shows_as_its_format_says(string value, string format, string shown) =>
        Assert.Equal(shown, Cells(SheetXml.Of($"{value}@1") with { Formats = [format] })[0, 0].ToString());

    [Fact]
    public void Every_built_in_date_format_gives_the_date_in_both_systems()
    {
        string[] formats =
        [
            .. Enumerable
                .Range(14, 4)
                .Concat(Enumerable.Range(27, 5))
                .Concat([22, 34, 35, 36])
                .Concat(Enumerable.Range(50, 9))
                .Select(id => $"{id}"),
        ];
        Assert.All([(36996, false), (35534, true)], system =>
            Assert.Equal(
                formats.Select(_ => "2001-04-15"),
                Cells(
                        SheetXml.Of(string.Join('|', formats.Select((_, i) => $"{system.Item1}@{i + 1}"))) with
                        {
                            Formats = formats,
                            From1904 = system.Item2,
                        }
                    )
                    .Cells(0)
            )
        );
    }

    [Theory]
    [
        InlineData("CV (%)", ""),
        InlineData("CV", ""),
        InlineData("CV", "se_scale=percent"),
        InlineData("CV (%)", "se_scale=cv")
    ]
    public void A_percentage_is_divided_by_100_once(string header, string setting) =>
        Assert.Equal(
            "2001 Catch=5 6 | CPUE=2~0.198 3~0.8326",
            Load(
                    SheetXml.Of($"Year|Catch|CPUE|{header}", "2001|5|2|0.2@1", "2002|6|3|1@1") with
                    {
                        Formats = ["9"],
                    },
                    setting
                )
                .Line()
        );

    [Theory]
    [InlineData($"<c t=\"inlineStr\"><is>{Raised}</is></c>"), InlineData("<c t=\"s\"><v>0</v></c>")]
    public void A_superscript_is_no_digit(string cell) =>
        Assert.Equal(
            "2001 Catch=120 130 |",
            Load(SheetXml.Of("Year|Catch", "2001|120", $"2002|{cell}") with { Texts = [Raised] }).Line()
        );

    [Fact]
    public void A_Strict_workbook_is_read_with_its_dates() =>
        Assert.Equal(
            "2001 Catch=5 6 |",
            Load(
                    SheetXml.Of(
                        "Date|Catch",
                        "<c t=\"d\"><v>2001-01-01</v></c>|5",
                        "<c t=\"d\"><v>2002-01-01T00:00:00Z</v></c>|6"
                    ) with
                    {
                        IsStrict = true,
                    }
                )
                .Line()
        );

    [Theory]
    [InlineData("2002|#REF!|3", "row 3, column 'Catch': '#REF!' is a spreadsheet's error")]
    [InlineData("2002|6|#DIV/0!", "row 3, column 'CPUE': '#DIV/0!' is a spreadsheet's error")]
    [InlineData("#VALUE!|6|3", "row 3: '#VALUE!' is a spreadsheet's error")]
    [InlineData(
        "2002|6|<c><f>B3/2</f><v/></c>",
        "row 3, column 'CPUE': this cell has a formula that was never calculated"
    )]
    public void An_error_is_refused_by_its_cell(string row, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => Load(SheetXml.Of("Year|Catch|CPUE", "2001|5|#N/A", row))).Message
        );

    [Fact]
    public void A_unit_in_a_format_is_a_unit()
    {
        SheetXml sheet = SheetXml.Of("Year|A|B", "2001|5@1|900@2", "2002|6@1|700@2") with
        {
            Formats = ["0\" t\"", "#,##0\\ \\k\\g"],
        };
        Assert.Contains("different units (t and kg)", Assert.Throws<InputException>(() => Load(sheet)).Message);
        Assert.Contains(
            "column B shows some numbers in t and some in kg",
            Load(SheetXml.Of("Year|Catch", "2001|5@1", "2002|600@2") with { Formats = sheet.Formats }).Warnings()
        );
    }

    [Fact]
    public void Only_NA_is_missing() =>
        Assert.Equal(
            "2001 Catch=5 6 | CPUE=_ 3",
            Load(SheetXml.Of("Year|Catch|CPUE", "2001|5|#N/A", "2002|6|3")).Line()
        );

    [Fact]
    public void A_merged_label_holds_for_its_rows_and_a_merged_catch_counts_once()
    {
        const string Expected = "2001 A=5 6; B=1 2 |";
        Assert.Equal(
            Expected,
            Load(SheetXml.Of("Year|Fleet|Catch", "2001|A|5", "|B|1", "2002|A|6", "|B|2").Merging("A2:A3", "A4:A5"))
                .Line()
        );
        Assert.Equal(
            Expected,
            Load(
                    SheetXml
                        .Of("Fleet|Year|Catch", "A|2001|5", "|2002|6", "B|2001|1", "|2002|2")
                        .Merging("A2:A3", "A4:A5")
                )
                .Line()
        );
        SheetXml shared = SheetXml.Of("Year|Catch", "2001|5", "2002|", "2003|7").Merging("B2:B3");
        Assert.Contains("missing in 2002", Assert.Throws<InputException>(() => Load(shared)).Message);
    }

    [Fact]
    public void A_merged_heading_ends_where_the_sheet_ends_it() =>
        Assert.Equal(
            "2001 Catch A=5 6; Catch B=1 2 | Acoustic=2.5 3.5",
            Load(SheetXml.Of("Year|Catch||", "|A|B|Acoustic", "2001|5|1|2.5", "2002|6|2|3.5").Merging("A1:A2", "B1:C1"))
                .Line()
        );

    [Fact]
    public void Hidden_rows_and_columns_are_read_and_remarked_on()
    {
        SheetXml sheet = SheetXml.Of("Year|A|B", "2001|5|1", "2002|6|2");
        ModelSource source = Load(
            sheet with
            {
                Rows = sheet.Rows.Replace("r=\"3\"", "r=\"3\" hidden=\"1\""),
                Around = ("<cols><col min=\"3\" max=\"9\" hidden=\"1\"/></cols>", ""),
            }
        );
        Assert.Equal("2001 A=5 6; B=1 2 |", source.Line());
        Assert.Contains("hidden row 3 read like the others; hidden column C read", source.Notes[0].English);
    }

    [Fact]
    public void An_old_workbook_shows_the_same()
    {
        Grid grid = Workbook.Read(File.ReadAllBytes(OldFormat), "formats.xls", null, cause => new(cause))[0];
        Assert.Equal(["2001-06-16", "120", "2.5", "10%", "06:00", "#REF!"], grid.Cells(1));
        Assert.Equal(["2002-06-16", "130¹", "2", "20%", "12:00", "#REF!"], grid.Cells(2));
        Assert.Equal(["2003-06-16", "140", "#N/A", "", "18:00", "#REF!"], grid.Cells(3));
        Assert.Equal(["hidden row 4 read like the others", "hidden column E read like the others"], grid.Remarks);
    }

    [Theory]
    [
        InlineData("<c t=\"inlineStr\"><is><t>@</t></is></c>"),
        InlineData("<c t=\"@\"/>"),
        InlineData("<c t=\"str\"><v><![CDATA[@]]></v></c>")
    ]
    public void An_oversized_cell_is_refused(string cell)
    {
        string path = _scratch.Write(
            "t.xlsx",
            new SheetXml($"<row r=\"7\">{cell.Replace("@", new string('a', 4 * FileLimits.LineLength))}</row>").Bytes()
        );
        Outcome outcome = _scratch.Fit(path);
        Assert.Equal(2, outcome.Code);
        Assert.Contains("sheet 'Data', row 7: a cell passes the limit of 1,048,576 characters", outcome.Error);
    }

    private static Grid Cells(SheetXml sheet) => Workbook.Read(sheet.Bytes(), "t.xlsx", null, cause => new(cause))[0];

    private ModelSource Load(SheetXml sheet, string setting = "") =>
        Reading.Load([_scratch.Write("t.xlsx", sheet.Bytes())], setting.Length == 0 ? [] : [setting]);
}
