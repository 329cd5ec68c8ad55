using System.Text;
using Shoal.Data;
using Shoal.Files;
using Shoal.Production;

namespace Shoal.Tests.Files;

public sealed class LayoutTests : IDisposable
{
    private const string Quarters =
        "Year,Quarter,Catch\n2001,1,1\n2001,2,2\n2001,3,3\n2001,4,4\n2002,1,2\n2002,2,4\n2002,3,6\n2002,4,8\n2003,1,3\n2003,2,6\n";
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(
        "Year,Catch,seCatch,A,B,se_B,A.se\n2001,5,0.1,2,3,0.3,0.2\n2002,6,0.1,NA,4,0.3,0.2\n",
        "2001 Catch=5 6 | A=2~0.2 _; B=3~0.3 4~0.3"
    )]
    [InlineData(
        "Year,Landings,Spring,SE,Fall,SE\n2001,5,2,0.2,3,0.3\n2002,6,1,0.2,4,0.3\n",
        "2001 Landings=5 6 | Spring=2~0.2 1~0.2; Fall=3~0.3 4~0.3"
    )]
    [InlineData("Year,Catch,CPUE,CV,SST\n2001,5,2,1,-1.5\n2002,6,3,0.2,3\n", "2001 Catch=5 6 | CPUE=2~0.8326 3~0.198")]
    [InlineData("Year,Catch,CPUE,CV (%)\n2001,5,2,100\n2002,6,3,20\n", "2001 Catch=5 6 | CPUE=2~0.8326 3~0.198")]
    [InlineData(
        "Year,Trawl,Line,Total,Catch rate\n2001,5,1,6,2\n2002,6,2,8,3\n",
        "2001 Trawl=5 6; Line=1 2 | Catch rate=2 3"
    )]
    [InlineData("Year,NW,SE\n2001,0.5,0.1\n2002,0.6,0.2\n", "2001 NW=0.5 0.6; SE=0.1 0.2 |")]
    [InlineData(
        "Year,Catch,,CPUE,\n,Trawl,Line,Trawl,Line\n2001,5,1,2,3\n2002,6,2,3,4\n",
        "2001 Catch Trawl=5 6; Catch Line=1 2 | CPUE Trawl=2 3; CPUE Line=3 4"
    )]
    [InlineData(
        "Year   Total catch   Survey index\n2001             5              2\n2002             6              3\n",
        "2001 Total catch=5 6 | Survey index=2 3"
    )]
    [InlineData("Year,Fleet,Catch\n2001,1,5\n2001,2,1\n2002,1,6\n2002,2,2\n", "2001 Fleet 1=5 6; Fleet 2=1 2 |")]
    [InlineData(
        "Year,Gear,Catch,CPUE,SE\n2001,A,5,2,0.1\n2001,B,1,3,0.2\n2002,A,6,4,0.1\n2002,B,2,,\n",
        "2001 A=5 6; B=1 2 | A CPUE=2~0.1 4~0.1; B CPUE=3~0.2 _"
    )]
    [InlineData("年份,产量(吨),捕捞努力量\n2001,50,10\n2002,60,20\n2003,0,0\n", "2001 产量(吨)=50 60 0 | CPUE=5 3 _")]
    [InlineData(
        "Year,catch_A,catch_B,effort_B,effort_A\n2001,50,8,2,10\n2002,60,9,3,20\n",
        "2001 catch_A=50 60; catch_B=8 9 | catch_B CPUE=4 3; catch_A CPUE=5 3"
    )]
    [InlineData(
        "Year,Month,Catch,Effort\n2001,Jan,10,1\n2001,Jul,20,5\n2002,Jan,8,2\n2002,Jul,30,NA\n",
        "2001 Catch=30 38 | CPUE=5 4"
    )]
    [InlineData(
        "Period,Catch,CPUE,SE\n2001Q1,1,2,0.1\n2001Q3,2,4,0.3\n2002Q1,3,5,0.2\n2002Q3,4,NA,NA\n",
        "2001 Catch=3 7 | CPUE=3~0.2 5~0.2"
    )]
    [InlineData("time,Catch\n2001,1\n2001.5,2\n2002,3\n2002.5,4\n", "2001 Catch=3 7 |")]
    [InlineData("Date,Catch\n1/15/2001,1\n7/1/2001,2\n1/20/2002,3\n7/2/2002,4\n", "2001 Catch=3 7 |")]
    [InlineData(
        "Year,Landings (t),Landings value (USD),Catch limit,CPUE,CPUE_var,Trips\n2001,5,900,9,2,0.1,30\n2002,6,800,9,3,0.1,40\n",
        "2001 Landings (t)=5 6 | CPUE=2 3"
    )]
    [InlineData("Year,Catch (t/yr),Catch (kg/day)\n2001,5,2\n2002,6,3\n", "2001 Catch (t/yr)=5 6 | Catch (kg/day)=2 3")]
    [InlineData("timeC,obsC,timeI,obsI\n2001,5,2001,2\n2002,6,2002,3\n", "2001 obsC=5 6 | obsI=2 3")]
    [InlineData("Year,Q1,Q2,Q3,Q4,Total\n2001,1,2,3,4,10\n2002,2,2,2,2,8\n", "2001 t=10 8 |")]
    [InlineData("Year,Quarter,Catch\n2001,1,1\n,3,2\n2002,1,3\n,3,4\n", "2001 Catch=3 7 |")]
    [InlineData("年月,产量\n2001.1,1\n2001.10,2\n2001.11,3\n2002.1,2\n2002.10,2\n2002.11,1\n", "2001 产量=6 5 |")]
    [InlineData("# Year Catch\n2001 5\n2002 6\n2001-2003 11\n", "2001 Catch=5 6 |")]
    [InlineData("Country,[2001],[2002]\nChile,5,6\nPeru,1,2\n", "2001 Chile=5 6; Peru=1 2 |")]
    [InlineData(
        "Year,Catch,Upper Bay survey,CPUE,CPUE upper,lower 95\n2001,5,1,2,3,1\n2002,6,2,3,4,2\n",
        "2001 Catch=5 6 | Upper Bay survey=1 2; CPUE=2 3"
    )]
    public void A_layout_gives_its_series(string text, string expected) =>
        Assert.Equal(expected, Reading.Load([_scratch.Write("t.csv", text)]).Line());

    [Fact]
    public void Three_tables_are_matched_by_name_in_any_order()
    {
        string catches = _scratch.Write("a.csv", "YEAR,Trawl,Line\n2002,6,2\n2001,5,1\n");
        string index = _scratch.Write("b.csv", "Year,CT LL,Survey\n2001,2,3\n2002,4,5\n");
        string errors = _scratch.Write("c.csv", "survey;yr;ct_ll\n0,3;2002;0,2\n0,4;2001;0,1\n");
        const string Expected = "2001 Trawl=5 6; Line=1 2 | CT LL=2~0.1 4~0.2; Survey=3~0.4 5~0.3";
        Assert.Equal(Expected, Reading.Load([catches, index, errors]).Line());
        Assert.Equal(
            Expected,
            Reading
                .Load([Renamed(errors, "SE.csv"), Renamed(index, "cpue.csv"), Renamed(catches, "Total_catch.csv")])
                .Line()
        );
        Assert.Equal(
            "2001 Trawl=5 6; Line=1 2 | CPUE=2 4",
            Reading
                .Load(
                    [catches, _scratch.Write("effort.csv", "Year,Effort\n2001,3\n2002,2\n")],
                    "index=",
                    $"effort={_scratch["effort.csv"]}"
                )
                .Line()
        );
        Assert.Contains(
            "no column for 'Survey'",
            Assert
                .Throws<InputException>(() =>
                    Reading.Load([catches, index, _scratch.Write("c.csv", "Year,CT LL\n2001,0.1\n2002,0.1\n")])
                )
                .Message
        );

        string Renamed(string path, string name) => _scratch.Write(name, File.ReadAllBytes(path));
    }

    [Fact]
    public void Files_say_by_their_names_what_they_hold()
    {
        string trawl = _scratch.Write("catch_trawl.csv", "Year,Catch\n2001,5\n2002,6\n");
        string line = _scratch.Write("catch_line.csv", "Year,Catch\n2001,1\n2002,2\n");
        string index = _scratch.Write("cpue.csv", "Year,A\n2001,2\n2002,3\n");
        string cv = _scratch.Write("cvSWO.csv", "Year,A\n2001,1\n2002,0.2\n");
        Assert.Equal(
            "2001 catch_trawl=5 6; catch_line=1 2 | A=2~0.8326 3~0.198",
            Reading.Load([trawl, cv, line, index]).Line()
        );
        string numbered = _scratch.Write(
            "indices.csv",
            "year,seas,index,obs,se_log\n2001,7,2,2.5,0.2\n2002,7,2,3,0.3\n"
        );
        Assert.Equal("2001 Catch=5 6 | index 2=2.5~0.2 3~0.3", Reading.Load([trawl, numbered]).Line());
        Assert.Contains(
            "very large for the log scale",
            Reading.Load([trawl, index, _scratch.Write("taiwan.csv", "Year,A\n2001,0.9\n2002,1.1\n")]).Warnings()
        );
    }

    [Theory]
    [
        InlineData("keep", "10 20 9", "used as it stands"),
        InlineData("scale", "10 20 30", "scaled up"),
        InlineData("missing", "10 20", "taken as missing")
    ]
    public void An_incomplete_year_is_reported_in_the_results_and_in_their_refit(
        string rule,
        string catches,
        string words
    )
    {
        string path = _scratch.Write("t.csv", Quarters);
        Assert.Equal($"2001 Catch={catches} |", Reading.Load([path], $"incomplete_years={rule}").Line());
        _scratch.Fit(path, "--set", $"data.incomplete_years={rule}", "--set", "sampler.draws=20");
        string first = _scratch.Read("out/summary.json");
        Assert.Matches($@"incomplete in 2003 \(2 of 4 quarters\)\. It is {words}", first);
        _scratch.Fit(_scratch["out/model.toml"]);
        Assert.Equal(first, _scratch.Read("out/summary.json"));
    }

    [Fact]
    public void A_guess_at_a_column_is_a_warning_even_when_quiet() =>
        Assert.Contains(
            "nothing says what 'Bv' is",
            _scratch
                .Fit(
                    _scratch.Write("t.csv", "Year,Catch,Bv\n2001,5,2\n2002,6,3\n"),
                    "--quiet",
                    "--set",
                    "sampler.draws=20"
                )
                .Error
        );

    [Fact]
    public void The_results_data_read_back_whatever_the_names()
    {
        string[] names = ["Total", "SE", "Month", "Stock", "Year", "1990", "Effort", "A", "A_se", "N"];
        var data = new StockData(
            names.Select((name, i) => new Series(name, 2001, [i + 1, 2 * i])),
            names.Select((name, i) => new Series(name, 2001, [1, i + 1], [0.1, 4]))
        );
        ResultsFolder.Write(_scratch["first"], new ProductionModel(data) { Sampler = new() { Draws = 10 } }.Fit());
        _scratch.Fit(_scratch["first/model.toml"]);
        Assert.Equal(_scratch.Read("first/summary.json"), _scratch.Read("out/summary.json"));
    }

    [Theory]
    [InlineData("utf-8", "model.toml"), InlineData("utf-16", "model.toml.txt"), InlineData("gbk", "model.toml")]
    public void A_model_file_from_Notepad_with_Windows_paths_works(string name, string file)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        Encoding encoding = Encoding.GetEncoding(name);
        _scratch.Write("temp/new/渔获.csv", Scratch.Catch);
        _scratch.Write("Users/x.csv", Scratch.Index.Replace("Survey", " SURVEY"));
        string text =
            "title = \"带鱼\"\r\n[data]\r\ncatch = \".\\temp\\new\\渔获.csv\"\r\nindex = \".\\Users\\x.csv\"\r\n[indices.Survey]\r\nweight = 2\r\n";
        ProductionModel model = Reading
            .Load([_scratch.Write(file, [.. encoding.GetPreamble(), .. encoding.GetBytes(text)])])
            .Problem.Model;
        Assert.Equal(
            ("带鱼", 8, "Survey", 2),
            (model.Title, model.Data.YearCount, model.Data.Indices[0].Name, model.Indices["Survey"].Weight)
        );
    }

    [Theory]
    [
        InlineData("se = \"data\\new\"", "backslash"),
        InlineData("unit = “t”", "straight quotes"),
        InlineData("[indices.调查]", "needs quotes"),
        InlineData("unit = tonnes", "Text needs quotes")
    ]
    [
        InlineData("stock = 'Cod'", "no table has a column of stocks"),
        InlineData("sheet = 'A'", "none of the files is a workbook"),
        InlineData("series_column = 'Gear'", "no table has such a column")
    ]
    public void A_slip_in_a_model_file_is_explained(string line, string hint) =>
        Assert.Matches($"model.toml, line 4.*{hint}", _scratch.Fit(_scratch.Model(line)).Error);
}
