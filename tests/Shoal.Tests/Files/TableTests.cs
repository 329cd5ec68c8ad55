using System.Text;
using Shoal.Files.Models;
using Shoal.Files.Tables;

namespace Shoal.Tests.Files;

/// <summary>One small table in each form that people save.</summary>
public sealed class TableTests : IDisposable
{
    private const string Clean = "2001 Catch=1200.5 950 0 | Survey=9.25 _ 7";
    private readonly Scratch _scratch = new();

    static TableTests() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("Year,Catch,Survey\r\n2001,1200.5,9.25\r\n2002,950,NA\r\n2003,0,7")]
    [InlineData("Year,Catch,Survey\r2001,1200.5,9.25\r2002,950,NaN\r2003,0,7\r\u001a")]
    [InlineData("Year\tCatch\tSurvey\n2001\t1,200.5\t9.25\n2002\t950\t.\n2003\t0\t7\n")]
    [InlineData("sep=;\nYear;Catch;Survey\n2001;1.200,5;9,25\n2002;950;-\n2003;0;7\n")]
    [InlineData("Year;Catch;Survey\n2001;1 200,5;9,25\n2002;950;-999\n2003;0;7,0\n")]
    [InlineData("Year,Catch,Survey\n2001,\"1200,5\",\"9,25\"\n2002,950,-9\n2003,0,7\n")]
    [InlineData("Year, Catch, Survey\n2001, \"1,200.5\", 9.25\n2002, 950, -99\n2003, 0, 7\n")]
    [InlineData("Year|Catch|Survey\n2001|1'200.5|925e-2\n2002|950|n/a\n2003|-0|+7\n")]
    [InlineData("Year，Catch，Survey\n２００１，１２００．５，９．２５\n２００２，９５０，－\n２００３，０，７\n")]
    [InlineData("Year Catch Survey\n2001 1200.5 9.25\n2002 950 NA\n2003 0 7\n")]
    [InlineData(
        "Catches from 2001 to 2003\n\nYear    Catch   Survey\n----------------------\n2001   1200.5     9.25\n2002      950\n2003        0        7\nSource: a made-up report\n"
    )]
    [InlineData("Year   Survey    Catch\n2001   9.25      1200.5\n2002             950\n2003   7         0\n")]
    [InlineData("\"Year\" \"Catch\" \"Survey\"\n\"1\" 2001 1200.5 9.25\n\"2\" 2002 950 NA\n\"3\" 2003 0 7\n")]
    [InlineData("\"\",\"Year\",\"Catch\",\"Survey\"\n\"1\",2001,1200.5,9.25\n\"2\",2002,950,NA\n\"3\",2003,0,7\n")]
    [InlineData("X,Year,Catch,Survey\n1,2001,1200.5,9.25\n2,2002,950,NA\n3,2003,0,7\n")]
    [InlineData(",Catch,Survey\n2001,1200.5,9.25\n2002,950,\n2003,0,7\n")]
    [InlineData("Catch,Survey\n2001,1200.5,9.25\n2002,950,\n2003,0,7\n")]
    [InlineData(
        "Table 1. Catch, and a 4\" survey, 2001\nExported,2024\n\n,,\nYear,Catch,Survey\n,t,kg/h\n2001,1200.5,9.25\n\n2002,950,\n2003,0,7\nTotal,2150.5,\n\nSource: FAO, 2020\n* provisional\n"
    )]
    [InlineData("# made up\nYear,Catch,Survey\n2001,1200.5,9.25\n# 2002,1,1\n2002,950,\n2003,0,7\n,2150.5,\n")]
    [InlineData(
        ",Survey,,Notes,Year,Catch,,\n,7,,closed,2003,0,,\n,9.25,,\"a, b\nc\",2001,1200.5,3.5,\n,,,,2002,950,,\n"
    )]
    [InlineData(" YR , Catch ,Survey\n2001.0,1200.5,9.25\n2002.0,950,\n2003.0,0,7\n")]
    [InlineData("年份,Catch,Survey\n2001年,1200.5,9.25\n2002年,950,—\n2003年,0,7\n合计,2150.5,\n")]
    [InlineData("AÑO,Catch,Survey\n2001,1200.5,9.25\n2002,950,\n2003,0,7\n")]
    [InlineData("Fishing season,Catch,Survey\n2001/02,1200.5,9.25\n2002/03,950,\n2003/04,0,7\n")]
    [InlineData("Year,Catch,Survey\n2000,NA,NA\n2001,1200.5,9.25\n2002,950,\n2003,0,7\n2004,,\n")]
    [InlineData(",2001,2002,2003,Total\nCatch,1200.5,950,0,2150.5\nSurvey,9.25,,7,\n")]
    [InlineData("A title\nSeries;Unit;X2003;X2002;X2001\nCatch;t;0;950;1200,5\nSurvey;kg;7;NA;9,25\n")]
    [InlineData(
        "year,series,value\n2003,Catch,0\n2001,Catch,1200.5\n2001,Survey,9.25\n2002,catch ,950\n2003,Survey,7\n"
    )]
    [InlineData("Stock,Year,Catch,Survey\nCod,2001,1200.5,9.25\nCOD,2002,950,\nCod,2003,0,7\n")]
    public void An_ordinary_form_reads_as_the_clean_one(string text) => Assert.Equal(Clean, Load(text).Line());

    [Theory]
    [InlineData("utf-8", true, "年份,渔获量,调查", null), InlineData("utf-8", false, "Año,Captura,Índice", null)]
    [
        InlineData("utf-16", true, "年份,渔获量,调查", null),
        InlineData("utf-16", false, "Year,Catch,调查", null),
        InlineData("utf-16BE", true, "Year,Catch,CPUE", null)
    ]
    [
        InlineData("gbk", false, "年份,渔获量,东海CPUE", "GBK"),
        InlineData("gbk", false, "Year,Catch,CPUE指数", "GBK"),
        InlineData("gbk", false, "Year,Catch,鮸鱼调查", "GBK")
    ]
    [
        InlineData("windows-1252", false, "Año,Captura,Índice", "Windows-1252"),
        InlineData("windows-1252", false, "Year,Catch,Avaliação CPUE", "Windows-1252")
    ]
    [InlineData("windows-1252", false, "Year,Catch,Größe CPUE", "Windows-1252")]
    public void Each_encoding_is_recognised_and_a_guess_is_said(
        string name,
        bool withMark,
        string header,
        string? guess
    )
    {
        Encoding encoding = Encoding.GetEncoding(name);
        ModelSource source = Reading.Load([
            _scratch.Write(
                "t.csv",
                [
                    .. withMark ? encoding.GetPreamble() : [],
                    .. encoding.GetBytes($"{header}\r\n2001,5,2\r\n2002,6,3\r\n"),
                ]
            ),
        ]);
        Assert.Equal($"2001 {header.Split(',')[1]}=5 6 | {header.Split(',')[2]}=2 3", source.Line());
        Assert.Equal(
            guess is not null,
            source.Notes.Any(note => note.English.Contains($"{guess} (a guess", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void An_encoding_can_be_named()
    {
        string path = _scratch.Write(
            "t.csv",
            Encoding.GetEncoding("big5").GetBytes("Year,Catch,臺灣CPUE\n2001,5,2\n2002,6,3\n")
        );
        Assert.Equal("2001 Catch=5 6 | 臺灣CPUE=2 3", Reading.Load([path], "encoding=big5").Line());
    }

    [Theory]
    [
        InlineData("2001-04-15"),
        InlineData("2001/4/15"),
        InlineData("2001.04.15"),
        InlineData("20010415"),
        InlineData("2001-04-15T08:30:00+08:00"),
        InlineData("15/04/2001")
    ]
    [
        InlineData("15.4.2001"),
        InlineData("15-Apr-2001"),
        InlineData("April 15th, 2001"),
        InlineData("15 de abril de 2001"),
        InlineData("2001年4月15日"),
        InlineData("36996")
    ]
    [
        InlineData("2001-04", 0),
        InlineData("2001_4", 0),
        InlineData("200104", 0),
        InlineData("2001M04", 0),
        InlineData("Apr 2001", 0),
        InlineData("4/2001", 0),
        InlineData("2001年4月", 0)
    ]
    [
        InlineData("2001Q2", 0),
        InlineData("Q2 2001", 0),
        InlineData("2001-q2", 0),
        InlineData("2001年第二季度", 0),
        InlineData("2001.25", 1)
    ]
    public void Dates_are_read_in_their_common_spellings(string text, int day = 15) =>
        Assert.Equal(new Period(2001, 4, day), PeriodText.Parse(text, new PeriodStyle(Serials: true)));

    [Theory]
    [
        InlineData("2001-13"),
        InlineData("31/02/2001"),
        InlineData("15-Apr-01"),
        InlineData("2O01"),
        InlineData("2001 to date"),
        InlineData("Total"),
        InlineData("-2001")
    ]
    public void Other_text_is_no_date(string text) => Assert.False(PeriodText.IsPeriod(text));

    [Fact]
    public void A_missing_code_is_a_value_where_values_can_be_negative()
    {
        Table table = Load("Year,Catch,Lat\n2001,5,-9\n2002,6,-99\n").Data.StockReader!.Choice.Fleets[0].Table;
        Assert.Equal([-9, -99], table.Rows.Select(row => table.Number(row, 2, canBeNegative: true)));
        Assert.All(table.Rows, row => Assert.True(double.IsNaN(table.Number(row, 2, canBeNegative: false))));
    }

    [Theory]
    [InlineData(
        "Year;Catch\n2001;1,250\n2002;3,500\n",
        "line 2: '1,250' may have decimals or thousands",
        "decimal=,",
        "2001 Catch=1.25 3.5 |"
    )]
    [InlineData("Year;Catch\n2001;1.250\n2002;900\n", "data.decimal", "decimal=,", "2001 Catch=1250 900 |")]
    [InlineData("Year\tCatch\n2001\t1,250\n2002\t900\n", "data.decimal", "decimal=.", "2001 Catch=1250 900 |")]
    [InlineData(
        "Date,Catch\n01/01/2001,1\n01/07/2001,2\n01/01/2002,3\n01/07/2002,4\n",
        "line 3: '01/07/2001' may have the day or the month first. Set data.dates",
        "dates=dmy",
        "2001 Catch=3 7 |"
    )]
    [InlineData("Step,Catch\n1,5\n2,6\n", "set data.year_column", "year_column=step", "1 Catch=5 6 |")]
    [InlineData(
        "Year,Catch,Survey\n2001,5,0\n2002,6,2\n",
        "line 2, column 'Survey': an index of zero has no logarithm. If zero means no observation, set data.zero_index",
        "zero_index=missing",
        "2001 Catch=5 6 | Survey=_ 2"
    )]
    [InlineData(
        "Year,Catch,Survey\n2001,5,-1\n2002,6,2\n",
        "line 2, column 'Survey': -1 is negative",
        "negative_values=missing",
        "2001 Catch=5 6 | Survey=_ 2"
    )]
    [InlineData(
        "Year,Catch\n2001,5\n2003,7\n",
        "missing in 2002. Write 0 where there was none, or set data.missing_catch",
        "missing_catch=interpolate",
        "2001 Catch=5 6 7 |"
    )]
    [InlineData(
        "Year,A,B\n2001,5,\n2002,7,1\n",
        "line 2, column 'B': the catch of 'B' is missing in 2001",
        "missing_catch=zero",
        "2001 A=5 7; B=0 1 |"
    )]
    [InlineData(
        "Year,Catch,Survey\n2001,5,2\n2002,6,3\n2002,1,5\n",
        "line 4, column 'Catch': 2002 is also on line 3",
        "repeated_years=sum",
        "2001 Catch=5 7 | Survey=2 4"
    )]
    [InlineData(
        "Year,Catch\n2001,5\n2002,6\n2002,1\n",
        "data.repeated_years",
        "repeated_years=last",
        "2001 Catch=5 1 |"
    )]
    [InlineData(
        "Year,Catch,CPUE,SE\n2001,5,2,0.2\n2002,6,3,\n",
        "line 3, column 'SE': 'CPUE' has no standard error in 2002. Add it, or set data.missing_se",
        "missing_se=0.3",
        "2001 Catch=5 6 | CPUE=2~0.2 3~0.3"
    )]
    [InlineData(
        "Year,Catch,CPUE,SE\n2001,5,2,0.2\n2002,6,3,NA\n",
        "data.missing_se",
        "missing_se=max",
        "2001 Catch=5 6 | CPUE=2~0.2 3~0.2"
    )]
    [InlineData(
        "Year,Catch,CPUE,SE\n2001,5,200,40\n2002,6,300,60\n",
        "too large for the standard error of a log index. Set data.se_scale",
        "se_scale=natural",
        "2001 Catch=5 6 | CPUE=200~0.198 300~0.198"
    )]
    [InlineData(
        "Year,SE,Catch,CPUE,Survey\n2001,0.1,5,2,3\n2002,0.1,6,3,4\n",
        "'SE' looks like a standard error, but not of which index",
        "se_columns.Survey=SE",
        "2001 Catch=5 6 | CPUE=2 3; Survey=3~0.1 4~0.1"
    )]
    [InlineData(
        "Year,Catch,Survey\n2001,5,2\n2002,6,3\n2004,,4\n",
        "2004 has an observation but no catch",
        "last_year=2002",
        "2001 Catch=5 6 | Survey=2 3"
    )]
    [InlineData(
        "Stock,Year,Catch\nA,2001,5\nA,2002,6\nB,2001,1\nB,2002,2\n",
        "has 2 stocks: A and B. Choose one with data.stock",
        "stock=b",
        "2001 Catch=1 2 |"
    )]
    [InlineData(
        "Year,DK,SE\n2001,50,20\n2002,60,30\n",
        "'SE' may or may not be a catch. List the columns to add up in data.fleets",
        "fleets=['DK', 'SE']",
        "2001 DK=50 60; SE=20 30 |"
    )]
    [InlineData(
        "Year,N,S\n2001,50,20\n2002,60,30\n",
        "'N' may or may not be a catch",
        "layout=plain",
        "2001 N=50 60; S=20 30 |"
    )]
    [InlineData(
        "Year,A,B,Total\n2001,5,2,9\n2002,6,3,11\n",
        "'Total' is not the sum",
        "fleets=Total",
        "2001 Total=9 11 |"
    )]
    [InlineData(
        "Year,Catch (t),Catch (kg)\n2001,5,5000\n2002,6,6000\n",
        "are in different units",
        "fleets=Catch (t)",
        "2001 Catch (t)=5 6 |"
    )]
    public void An_ambiguous_table_names_the_setting_that_settles_it_and_init_guesses_it(
        string text,
        string message,
        string setting,
        string settled
    )
    {
        Assert.Contains(message, Assert.Throws<InputException>(() => Load(text)).Message);
        Assert.Equal(settled, Load(text, setting).Line());
        if (!setting.StartsWith("year_column", StringComparison.Ordinal))
        {
            Assert.Equal(0, Scratch.Shoal("init", _scratch["t.csv"], "--out", _scratch.Root).Code);
            Assert.Matches(@"\[data\].*\n# .*\nfile = ""t.csv""\n# .*\n\w+ = .*# GUESS", _scratch.Read("model.toml"));
            Assert.NotEmpty(Reading.Load([_scratch["model.toml"]]).Problem.Stocks[0].Catches);
        }
    }

    [Theory]
    [InlineData("Year,Catch\n2001,5\n2002,11O\n", "line 3, column 'Catch': '11O' is not a number")]
    [InlineData("Year,A,B\n2001,5,12 t\n2002,6,13 t\n", "line 2, column 'B': '12 t' is not a number")]
    [InlineData(
        "Year,Catch\n2001,5\n2002,1,200\n",
        "line 3: there are 3 values, but the header has 2 names. A number with a comma in it needs quotes"
    )]
    [InlineData("Year,Catch,CPUE\n2001,5,2\n2002,3\n2003,6,2\n", "line 3: there are 2 values, but the header has 3")]
    [InlineData("Year,Catch\n2001,5\n2002,6\n2003?,7\n", "line 4: '2003?' is not a year")]
    [InlineData("Year,Catch\n2O00,4\n2001,5\n2002,6\n", "line 2: '2O00' is not a year")]
    [InlineData("Year,Catch\n2001,5\n2002,6\n,7\n", "line 4: this row has values but no year")]
    [InlineData(
        "Year,Catch\n2001,5\n2002,6\n\nYear,CPUE\n2001,1\n",
        "line 5: 'Year' is not a year. If a second table starts here"
    )]
    [InlineData("Year,Catch\n2001,\"5\n2002,6\n2003,7\n", "line 2: a quotation mark")]
    [InlineData("Year;Catch\n2001;1,5\n2002;2.5\n", "has a decimal point, but '1,5' on line 2 has a decimal comma")]
    [InlineData("Year,A,A\n2001,5,1\n2002,6,2\n", "two columns are named 'A'")]
    [InlineData("Year,,B\n2001,5,1\n2002,6,2\n", "column 2 has numbers but no name")]
    [InlineData("2001,5\n2002,6\n2003,7\n", "line 1: the years start here, but there is no header")]
    [InlineData(
        "Year,Catch\n2001,9\n2001Q1,5\n2001Q2,4\n2002,3\n",
        "both a value for the whole year and values for parts"
    )]
    [InlineData("Year,CPUE\n2001,5\n2002,6\n", "no column looks like a catch")]
    [InlineData("\n \n", "there is nothing in it")]
    [InlineData(
        "Year,Fleet,Catch,Unit\n2001,A,5,t\n2001,B,900,kg\n2002,A,6,t\n2002,B,800,kg\n",
        "line 3, column 'Unit': the unit is 'kg' here but 't' above"
    )]
    public void A_spoilt_table_is_refused_with_its_place(string text, string message) =>
        Assert.Matches(
            $@"t\.csv.*{System.Text.RegularExpressions.Regex.Escape(message)}",
            Assert.Throws<InputException>(() => Load(text)).Message
        );

    [Fact]
    public void Workbooks_are_read_by_sheet()
    {
        object?[][] survey =
        [
            ["Date", "Index"],
            [new DateTime(2001, 6, 15), 9.25],
            [new DateTime(2003, 6, 20), "7"],
        ];
        string book = _scratch.Write(
            "book.xlsx",
            Xlsx.Of(
                (
                    "About",
                    [
                        ["Made up"],
                    ]
                ),
                ("Survey", survey),
                ("Landings", Xlsx.Rows("A title\n\n,Year,Catch\n,2001,1200.5\n,2002,950\n,2003,0"))
            )
        );
        Assert.Equal(Clean.Replace("Survey", "Index"), Reading.Load([book]).Line());
        Assert.Equal("2001 Catch=1200.5 950 0 |", Reading.Load([book], "sheet=landings").Line());
        Assert.Contains(
            "Did you mean 'Landings'?",
            Assert.Throws<InputException>(() => Reading.Load([book], "sheet=Landing")).Message
        );

        string two = _scratch.Write(
            "two.xlsx",
            Xlsx.Of(("Old", Xlsx.Rows(Scratch.Catch)), ("New", Xlsx.Rows("Year,Fleet\n2001,1.234\n2002,x")))
        );
        Assert.Contains("cannot tell which to use", Assert.Throws<InputException>(() => Reading.Load([two])).Message);
        Assert.Contains(
            "sheet 'New', row 3, column 'Fleet'",
            Assert
                .Throws<InputException>(() =>
                    Reading.Load([two], "file=", $"catch={{ file = '{two}', sheet = 'New' }}")
                )
                .Message
        );
        Assert.Equal(
            "2001 渔获量=1060 1280.5 2110 2130 1920 1500 0 950 | Survey=9.125 8.8 _ 6.9 6.25 5.5 5.6 6.1",
            Reading
                .Load([Path.Combine(Repository.Root, "tests", "Shoal.Tests", "Files", "Fixtures", "stock.xls")])
                .Line()
        );
    }

    private ModelSource Load(string text, params string[] settings) =>
        Reading.Load([_scratch.Write("t.csv", text)], settings);
}
