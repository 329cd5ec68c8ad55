using System.Globalization;
using Shoal.Files.Models;

namespace Shoal.Tests.Files;

/// <summary>A logbook takes the forms of any other table. In these, | ends a line.</summary>
public sealed class LogbookFormTests : IDisposable
{
    private const string Expected = "2001:-42.5:5 2001:-43.25:3 2002:-42.5:4 2002:-43.25:2";

    private static readonly string[] Logbooks =
    [
        "year,lat,catch,effort|2001,42.5S,50,10|2001,43.25 S,60,20|2002,S42.5,40,10|2002,43.25s,20,10",
        "year,lat,catch,effort|2001,42°30'S,50,10|2001,43°15′00″S,60,20|2002,-42°30',40,10|2002,南纬43度15分,20,10",
        "year,lat,catch,effort|2001,(42.5),50,10|2001,43.25-,60,20|2002,-42.5,40,10|2002,(43.25),20,10",
        "A title|Year,lat,catch,effort|,degrees,kg,hours|2001,-42.5,50*,10|2001,-43.25,60,20|2002*,-42.5,40,10|2002,-43.25,20,10|* provisional",
        "year,vessel,lat,catch,effort|2001,A,-42.5,50,10|,B,-43.25,60,20|2002,A,-42.5,40,10|,B,-43.25,20,10",
        "year,vessel,lat,catch,effort|2001,A,-42.5,50,10|2001,B,-43.25,60,20|2001,Subtotal,-43,110,30|2002,A,-42.5,40,10|2002,B,-43.25,20,10",
        "year,lat,catch,effort|2001,-42.5,52.5,10:30|2001,-43.25,60,20:00:00|2002,-42.5,41,10:15|2002,-43.25,1,0:30",
        "Season,lat,catch,effort,note|01/02,-42.5,50,10,a|01/02,-43.25,60,20|02/03,-42.5,40,10|02/03,-43.25,20,10",
        "vessel,lat,what,2001,2002|A,-42.5,catch,50,40|A,-42.5,effort,10,10|B,-43.25,catch,60,20|B,-43.25,effort,20,10",
        "vessel,lat,2001,,2002,|,,catch,effort,catch,effort|A,-42.5,50,10,40,10|B,-43.25,60,20,20,10",
    ];

    private readonly Scratch _scratch = new();

    public static TheoryData<string> Forms => [.. Logbooks];

    internal static IEnumerable<string> Tables => Logbooks.Select(text => text.Replace('|', '\n'));

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [MemberData(nameof(Forms))]
    public void A_form_gives_the_same_records(string text) => Assert.Equal(Expected, Records(Load(text)));

    [Fact]
    public void A_workbook_may_have_merged_cells_and_a_header_of_two_rows()
    {
        SheetXml sheet = SheetXml.Of(
            "Year|lat|Set|",
            "||catch|effort",
            "2001|42.5S|50|10",
            "|43.25S|60|20",
            "2002|42.5S|40|10",
            "|43.25S|20|"
        );
        byte[] book = sheet.Merging("A1:A2", "B1:B2", "C1:D1", "A3:A4", "A5:A6", "D5:D6").Bytes();
        Assert.Equal(Expected, Records(Load(book, "`Set catch` / `Set effort` ~ factor(year) + lat")));
    }

    [Fact]
    public void Text_that_is_no_number_is_a_factor_with_a_note_and_unused_columns_are_named()
    {
        string note = Load(
            "year,lat,area,catch,effort,crew|2001,1,3N,5,1,9|2001,2,4S,6,1,9|2002,3,3N,4,1,8|2002,4,4S,2,1,7",
            "catch / effort ~ factor(year) + area"
        )
            .Notes[0]
            .English;
        Assert.Contains("'area' taken as a factor, since values such as '3N' are not numbers", note);
        Assert.Contains("'lat' and 'crew' not used", note);
    }

    [Fact]
    public void Spellings_of_one_label_are_one_level_and_signs_keep_labels_apart()
    {
        string[] labels = ["Niño", "NIÑO", "Niño", "Nino.", "Ｎiño", "<12 m", ">12 m"];
        ModelSource source = Load(
            "year,boat,catch" + string.Concat(labels.Select((label, i) => $"|{2001 + (i % 2)},{label},{i + 1}")),
            "catch ~ factor(year) + boat"
        );
        Assert.Equal(["Niño", "<12 m", ">12 m"], source.Logbooks.Records["boat"].Labels!);
        Assert.Contains("'NIÑO' = 'Niño'", Assert.Single(source.Logbooks.Caveats).English);
    }

    [Theory]
    [
        InlineData("unit", "kg", "lb", true),
        InlineData("unit", "t", "Tonnes", false),
        InlineData("species", "hake", "sole", true)
    ]
    public void Records_of_two_units_or_species_are_not_pooled_in_silence(
        string column,
        string first,
        string second,
        bool isWarned
    ) =>
        Assert.Equal(
            isWarned,
            Load(
                $"year,lat,catch,effort,{column}|2001,1,5,1,{first}|2001,2,6,1,{first}|2002,3,4,1,{second}|2002,4,2,1,{first}"
            )
                .Logbooks.Caveats.Any()
        );

    [Fact]
    public void A_factor_with_a_level_for_each_record_is_named_as_the_cause()
    {
        Load("year,lat,catch,effort|2001,4 deg,50,10|2001,5 deg,60,20|2002,6 deg,40,10|2002,7 deg,20,10");
        Assert.Contains("'lat' holds text such as '4 deg'", _scratch.Fit(_scratch["model.toml"]).Error);
    }

    [Fact]
    public void A_spreadsheets_error_is_refused_in_a_column_that_is_used() =>
        Assert.Contains(
            "line 3, column 'effort': '#DIV/0!' is a spreadsheet's error",
            Assert
                .Throws<InputException>(() => Load("year,lat,catch,effort|2001,1,50,10|2001,2,60,#DIV/0!|2002,1,40,10"))
                .Message
        );

    [Fact]
    public void A_doubt_about_the_file_is_a_warning_of_the_fit() =>
        Assert.Contains(Load(Logbooks[3]).Fit(new()).Warnings, warning =>
            warning.English.Contains("a year is marked", StringComparison.Ordinal)
        );

    private static string Records(ModelSource source) =>
        string.Join(
            ' ',
            source
                .Logbooks.YearOf.Select(
                    (year, i) =>
                        string.Create(
                            CultureInfo.InvariantCulture,
                            $"{year}:{source.Logbooks.Records["lat"].Values[i]}:{source.Logbooks.Values[i]}"
                        )
                )
                .Order(StringComparer.Ordinal)
        );

    private ModelSource Load(string text, string formula = "catch / effort ~ factor(year) + lat") =>
        Load(System.Text.Encoding.UTF8.GetBytes(text.Replace('|', '\n')), formula);

    private ModelSource Load(byte[] bytes, string formula)
    {
        _scratch.Write("log.txt", bytes);
        return ModelSource.Load(
            [
                _scratch.Write(
                    "model.toml",
                    $"model = 'cpue'\n[data]\nrecords = 'log.txt'\n[cpue]\nformula = '{formula}'\n"
                ),
            ],
            []
        );
    }
}
