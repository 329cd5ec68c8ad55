using Shoal.Files.Models;

namespace Shoal.Tests.Files;

/// <summary>Tables whose columns are not all what they seem. In these, | ends a line.</summary>
public sealed class RoleTests : IDisposable
{
    private const string Catches = "Year,Catch|2001,50|2002,62|2003,71|2004,83|2005,64|2006,55";
    private const string Survey = "9.1 8.2 7.7 6.1 5.5 5.9";
    private const string Fleets = "2001 Trawl=500 620 710 830 640 550; Line=120 180 110 170 260 150 |";

    /// <summary>A table with everything, what it gives, and a part of its warnings, which are none if that is empty.</summary>
    private static readonly (string Text, string Line, string Warning)[] Forms =
    [
        ("timeC,obsC,timeI,obsI|2001,5,2002.75,2|2002,6,2003.75,3|2003,7,NA,NA", "2001 obsC=5 6 7 | obsI=_ 2 3", ""),
        (
            "timeC,obsC,timeI1,obsI1,timeI2,obsI2|2001,5,2001.5,2,2002.25,8|2002,6,2002.5,3,,|,,2003.5,4,,",
            "2001 obsC=5 6 | obsI1=2 3 4; obsI2=_ 8",
            ""
        ),
        (
            "timeI,obsI,stdevfacI,timeC,obsC|2002.5,2,1,2001,5|2003.5,3,2,2002,6|NA,NA,NA,2003,7",
            "2001 obsC=5 6 7 | obsI=_ 2 3",
            "not used: 'stdevfacI'"
        ),
        ("timeC,obsC|2001,8|2002,9|2003,1|2003.25,2|2003.5,3|2003.75,4", "2001 obsC=8 9 10 |", ""),
        (
            "Year,Catch,,Year,CPUE,SE|2001,5,,2002,1,0.1|2002,6,,2003,2,0.2|2003,7,,,,",
            "2001 Catch=5 6 7 | CPUE=_ 1~0.1 2~0.2",
            ""
        ),
        ("Year,Catch,Survey_year,Survey|2001,5,2002,2|2002,6,2003,3|2003,7,,", "2001 Catch=5 6 7 | Survey=_ 2 3", ""),
        (
            "Year,Catch,Biomass,调查时间|2001,5,,|2002,6,2,2002-08-15|2003,7,3,2003-08-20",
            "2001 Catch=5 6 7 | Biomass=_ 2 3",
            ""
        ),
        (
            "Year,Catch,Cruise,Biomass|2001,5,2001.6,9.5|2002,6,2002.6,8|2003,8,2003.6,7|2004,9,2004.6,5|2005,7,2005.6,6",
            "2001 Catch=5 6 8 9 7 | Biomass=9.5 8 7 5 6",
            ""
        ),
        ("Year,Catch,Survey|2001,5,2|2002,6,3|2003,,4", "2001 Catch=5 6 | Survey=2 3 4", ""),
        ("Year,Fishing year,Catch|2001,2000,5|2002,2001,6", "2001 Catch=5 6 |", "but 'Fishing year' gives others"),
        ("Year,Catch|2001,2001|2002,1950|2003,2090|2004,1875|2005,2040", "2001 Catch=2001 1950 2090 1875 2040 |", ""),
        (
            "Year,Catch|2001,5|2002,6†|2003 (prel.),7*|* provisional",
            "2001 Catch=5 6 7 |",
            "a year is marked ('2003 (prel.)')"
        ),
        ("Series,2001,2002b,2003¹|Catch,5,6,7", "2001 Catch=5 6 7 |", "'2002b' and '2003¹'"),
        ("Series,2001,2002,2003,Forecast|Catch,5,6,7,9", "2001 Catch=5 6 7 |", "column 'Forecast' are not used"),
        ("Season,Catch|98/99,5|99/00,6|00/01,7", "1998 Catch=5 6 7 |", ""),
        (
            "Area,Unit,[2001],S,[2002],S|North,Tonnes,5,E,6,|South,t,1,,2,E",
            "2001 North=5 6; South=1 2 |",
            "all added up as catch"
        ),
        ("Fleet,2001,,2002,|,Catch,CPUE,Catch,CPUE|A,5,2.5,6,3.5", "2001 A=5 6 | A CPUE=2.5 3.5", ""),
        ("Year,2001,,,,2002,,,|Quarter,1,2,3,4,1,2,3,4|Catch,10,20,30,40,20,20,20,20", "2001 Catch=100 80 |", ""),
        ("Year,Gear,Catch|2001,A,5|,B,1|2002,A,6|,B,2|,Total,14", "2001 A=5 6; B=1 2 |", ""),
        (
            ",Catch,,Index|Year,Trawl,Line,Acoustic|2001,5,1,2.5|2002,6,2,3.5",
            "2001 Trawl=5 6; Line=1 2 | Acoustic=2.5 3.5",
            ""
        ),
        ("Year,Trawl,Jig|,t,kg/day|2001,5,2.5|2002,6,3.5", "2001 Trawl=5 6 | Jig=2.5 3.5", ""),
        ("Year,Catch|2001,500|2002,<1", "2001 Catch=500 0.5 |", "taken as half of that limit"),
        ("Year,Catch,CPUE,CV|2001,5,2,20%|2002,6,3,100 %", "2001 Catch=5 6 | CPUE=2~0.198 3~0.8326", ""),
        (
            "Year,Catch,Biomass ± SE|2001,5,200 ± 40|2002,6,300+/-60",
            "2001 Catch=5 6 | Biomass ± SE=200~0.198 300~0.198",
            ""
        ),
        (
            "Year,Catch,CPUE|2001,5,2 ± 0.4|2002,6,3 ± 20%",
            "2001 Catch=5 6 | CPUE=2~0.198 3~0.198",
            "taken as its standard error"
        ),
        (
            "Year,Catch,CPUE ± 95% CI|2001,5,2 ± 0.784|2002,6,3 ± 1.176",
            "2001 Catch=5 6 | CPUE ± 95% CI=2~0.198 3~0.198",
            ""
        ),
        (
            "Year,Catch|2001,5|2002,6|2003,7|2004Q1,1|2004Q2,2",
            "2001 Catch=5 6 7 3 |",
            "incomplete in 2004 (2 of 4 quarters)"
        ),
        (
            "Year,Catch,Mean length|2001,5,31.5|2002,6,30.2",
            "2001 Catch=5 6 |",
            "what looks like lengths or ages is not used: 'Mean length'"
        ),
        (
            "Year,A catch,B catch,Subtotal,C catch,Total|2001,5,1,6,2,8|2002,7,2,9,4,13",
            "2001 A catch=5 7; B catch=1 2; C catch=2 4 |",
            ""
        ),
        ("Year,Catch,CPUE (CV)|2001,5,2 (0.2)|2002,6,3 (100%)", "2001 Catch=5 6 | CPUE (CV)=2~0.198 3~0.8326", ""),
        ("Year,Catch,Year,Catch|2001,5,2003,7|2002,6,,", "2001 Catch=5 6 7 |", ""),
        ("Year,Catch,Fish per 1000 hooks|2001,5,2|2002,6,s/d", "2001 Catch=5 6 | Fish per 1000 hooks=2 _", ""),
        ("Year,Catch|2001,5|2002,6|Next,9", "2001 Catch=5 6 |", "the numbers on line 4 are not used"),
        ("Year,Catch|2001,5|2002,6|2003 total,9", "2001 Catch=5 6 |", "the numbers on line 4 are not used"),
        ("Year,Catch|2001,5|2002,7|Mean,6|Total,12", "2001 Catch=5 7 |", ""),
    ];

    private readonly Scratch _scratch = new();

    public static TheoryData<string> FormNames => [.. Forms.Select(form => form.Text)];

    internal static IEnumerable<string> Tables =>
        Forms
            .Select(form => form.Text)
            .Append(Coded("Source"))
            .Append(Beside(Catches, "Year,CPUE,Hauls", Survey, "31 45 28 52 33 40"))
            .Select(text => text.Replace('|', '\n'));

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [MemberData(nameof(FormNames))]
    public void A_form_gives_its_series_and_its_warning(string text)
    {
        (_, string line, string warning) = Array.Find(Forms, form => form.Text == text);
        ModelSource source = Reading.Load([Write("t.csv", text)]);
        Assert.Equal(line, source.Line());
        AssertWarns(warning, source);
    }

    [Theory]
    [
        InlineData("Number of tows", "31 45 28 52 33 40", ""),
        InlineData("n_sets", "31 45 28 52 33 40", ""),
        InlineData("Survey stations", "31 45 28 52 33 40", "")
    ]
    [
        InlineData("网次", "31 45 28 52 33 40", ""),
        InlineData("Night hauls", "31 45 28 52 33 40", "counts"),
        InlineData("Survey_n", "31 45 28 52 33 40", "counts")
    ]
    [InlineData("Prop. zeros", "0.3 0.4 0.2 0.5 0.3 0.4", ""), InlineData("Coverage", "30% 40% 20% 50% 30% 40%", "")]
    [
        InlineData("Mean depth", "101.5 99 120 110 98 107", ""),
        InlineData("Cruise", "11 12 13 14 15 16", "codes"),
        InlineData("Talla media", "31.5 30 29 28 27 26", "lengths")
    ]
    [
        InlineData("survey_month", "7 7 8 7 8 8", ""),
        InlineData("Updated", "2024-01-05 2024-01-05 2024-01-05 2024-01-05 2024-01-05 2024-01-05", "")
    ]
    [
        InlineData("Survey area (km2)", "1852.5 1900 1750 1810 1890 1800", ""),
        InlineData("eta", "2.21 2.1 2.04 1.81 1.7 1.77", "")
    ]
    public void What_stands_beside_an_index_is_left_out_and_named(string name, string values, string warning)
    {
        ModelSource source = WithIndex(Columns($"Year,Survey,{name}", Survey, values));
        Assert.EndsWith($"| Survey={Survey}", source.Line());
        Assert.Contains($"'{name}'", string.Concat(source.Notes));
        AssertWarns(warning, source);
    }

    [Theory]
    [
        InlineData("Age 1 survey", "31 45 28 52 33 40", ""),
        InlineData("Catch per haul", "31 45 28 52 33 40", ""),
        InlineData("Biomass (t)", "310 450 280 520 330 400", "")
    ]
    [
        InlineData("Acoustic", "950 800 790 600 520 610", "nothing says what 'Acoustic' is"),
        InlineData("kg_tow", "3.1 4.5 2.8 5.2 3.3 4", "nothing says")
    ]
    [
        InlineData("Research vessel", "95 80 79 60 52 61", "nothing says"),
        InlineData("Age 2+", "95 80 79 60 52 61", "looks like lengths or ages")
    ]
    public void A_second_index_is_kept_whatever_words_it_has(string name, string values, string warning)
    {
        ModelSource source = WithIndex(Columns($"Year,Survey,{name}", Survey, values));
        Assert.EndsWith($"Survey={Survey}; {name}={values}", source.Line());
        AssertWarns(warning, source);
    }

    [Theory]
    [
        InlineData("Trawl share", "0.8 0.78 0.87 0.83 0.71 0.79"),
        InlineData("Part", "81 78 87 83 71 79"),
        InlineData("Trawl vessels", "12 14 13 18 11 12")
    ]
    [
        InlineData("拖网占比", "81 78 87 83 71 79"),
        InlineData("Days", "120 140 130 180 110 120"),
        InlineData("No.", "1 2 3 4 5 6")
    ]
    [
        InlineData("Valeur (k€)", "3127 2900 4100 5200 4800 3900"),
        InlineData("Acumulada", "500 1120 1830 2660 3300 3850")
    ]
    [InlineData("Potencia (kW)", "428 450 470 455 440 410"), InlineData("Nº pescadores", "352 360 340 330 345 310")]
    public void What_stands_beside_fleets_is_not_added(string name, string values)
    {
        ModelSource source = Reading.Load([
            Write(
                "catch.csv",
                Columns($"Year,Trawl,Line,{name}", "500 620 710 830 640 550", "120 180 110 170 260 150", values)
            ),
        ]);
        Assert.Equal(Fleets, source.Line());
        Assert.Contains($"'{name}' not used", source.Notes[0].English);
    }

    [Theory]
    [
        InlineData("Year,10-14,15-19,20+", "lengths or ages"),
        InlineData("Year,L20,L22,L24,L26", "lengths or ages"),
        InlineData("Year,age1,age2,age3", "lengths or ages")
    ]
    [
        InlineData("Year,1,2,3,4", "lengths or ages"),
        InlineData("Year,平均体长", "lengths or ages"),
        InlineData("Year,Lbar (cm)", "lengths or ages")
    ]
    [InlineData("Year,Hauls", "counts")]
    public void A_table_with_no_index_stops_until_the_user_insists(string header, string cause)
    {
        string[] names = header.Split(',')[1..];
        string text = Columns(header, [.. names.Select((_, i) => $"3{i} 4{i} 2{i} 5{i} 6{i} 7{i}")]);
        Assert.Matches(
            $"index.csv, line 1: .* like {cause}.*data.indices",
            Assert.Throws<InputException>(() => WithIndex(text)).Message
        );
        Assert.Single(WithIndex(text, $"indices=['{names[0]}']").Problem.Data.Indices);
        Assert.Equal(
            0,
            Scratch.Shoal("init", _scratch["catch.csv"], _scratch["index.csv"], "--out", _scratch.Root).Code
        );
        Assert.Contains("indices = []  # GUESS", _scratch.Read("model.toml"));
        Assert.Empty(Reading.Load([_scratch["model.toml"]]).Problem.Data.Indices);
    }

    [Theory]
    [
        InlineData("Set net"),
        InlineData("Trip boats"),
        InlineData("Large vessels"),
        InlineData("机动渔船"),
        InlineData("N Atlantic")
    ]
    public void A_fleet_is_added_whatever_words_it_has(string name)
    {
        ModelSource source = WithCatch(
            Columns($"Year,Trawl,{name}", "500 620 710 830 640 550", "120 180 110 170 260 150")
        );
        Assert.StartsWith(Fleets.Replace("Line", name), source.Line());
        AssertWarns("", source);
    }

    [Theory]
    [InlineData("Year,Official landings,ICES landings", "490 600 705 800 630 545", "two versions of one catch")]
    [InlineData("Year,Catch_weight,Catch_number", "2095 2400 3300 3100 2900 2000", "different units")]
    [InlineData("Year,Tonnes,Value", "2095 2400 3300 3100 2900 2000", "'Value' may or may not be a catch")]
    public void One_catch_twice_is_not_added(string header, string second, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<InputException>(() => WithCatch(Columns(header, "500 620 710 830 640 550", second))).Message
        );

    [Theory]
    [
        InlineData("C.V.", "~0.198"),
        InlineData("Error CPUE", "~0.2"),
        InlineData("Écart-type", "~0.2"),
        InlineData("EE", "~0.2")
    ]
    public void An_error_is_known_in_other_languages(string name, string error) =>
        Assert.Contains(
            $"| CPUE=9.1{error} ",
            WithIndex(Columns($"Year,CPUE,{name}", Survey, "0.2 0.3 0.2 0.25 0.2 0.3")).Line()
        );

    [Fact]
    public void Limits_on_both_sides_of_an_index_are_known_by_their_values() =>
        Assert.EndsWith(
            $"| mu={Survey}",
            WithIndex(Columns("Year,mu,a,b", Survey, "8.1 7.2 6.2 5.1 4.5 5.4", "10.1 9.2 9.2 7.1 6.5 6.4")).Line()
        );

    [Fact]
    public void Days_are_effort_where_the_user_says_so()
    {
        string path = Write("t.csv", "Year,Catch,Days|2001,50,10|2002,60,20");
        AssertWarns("name this file in data.effort too", Reading.Load([path]));
        Assert.Equal("2001 Catch=50 60 | CPUE=5 3", Reading.Load([path], $"effort={path}").Line());
    }

    [Fact]
    public void Whole_numbers_that_do_not_follow_the_index_are_asked_about()
    {
        string text = Columns("Year,CPUE,Hols", Survey, "31 45 28 52 33 40");
        Assert.Contains(
            "'Hols' may or may not be an index",
            Assert.Throws<InputException>(() => WithIndex(text)).Message
        );
        AssertWarns("", WithIndex(text, "indices=['CPUE', 'Hols']"));
        AssertWarns("", WithIndex(text, "indices=['CPUE']"));
    }

    [Theory]
    [InlineData("Source"), InlineData("Barco_tipo"), InlineData("Survey"), InlineData("来源")]
    public void Series_under_a_code_are_never_averaged(string code)
    {
        Assert.EndsWith($"| {code} 1=9.5 8 7 6 _ _; {code} 2=_ _ 70 60 50 40", WithIndex(Coded(code)).Line());
        ModelSource named = WithIndex(Coded(code), "indices=['Biomass']");
        Assert.EndsWith("| Biomass=9.5 8 38.5 33 50 40", named.Line());
        AssertWarns($"'{code}' changes within 'Biomass'", named);
    }

    [Fact]
    public void A_code_that_changes_between_years_is_asked_about()
    {
        string text = Columns("Year,Ship,Biomass", "1 1 1 2 2 2", Survey);
        Assert.Contains(
            "set data.series_column = \"Ship\"",
            Assert.Throws<InputException>(() => WithIndex(text)).Message
        );
        Assert.EndsWith(
            "Ship 1=9.1 8.2 7.7 _ _ _; Ship 2=_ _ _ 6.1 5.5 5.9",
            WithIndex(text, "series_column=Ship").Line()
        );
        Assert.EndsWith($"| Biomass={Survey}", WithIndex(text, "indices=['Biomass']").Line());
        AssertWarns("'Ship' changes within", WithIndex(Columns("Year,Ship,Biomass", "A A A B B B", Survey)));
    }

    [Theory]
    [
        InlineData("Year,A,B|,'000 t,t"),
        InlineData("Year,A_t,B_kg"),
        InlineData("Year,A (10⁴ t),B (吨)"),
        InlineData("年份,拖网万吨,围网吨")
    ]
    [
        InlineData("Year,A [tonnes],B [numbers]"),
        InlineData("Year,A,B|,t,boxes"),
        InlineData("Year,A 1000t,B tonnes"),
        InlineData(",t,lbs|Year,A,B")
    ]
    public void Fleets_in_different_units_are_not_added(string header)
    {
        string path = Write("catch.csv", $"{header}|2001,5,900|2002,6,700");
        string message = Assert.Throws<InputException>(() => Reading.Load([path])).Message;
        Assert.Contains("are in different units", message);
        Assert.DoesNotContain("data.fleets", message);
    }

    [Fact]
    public void Units_are_compared_across_rows_and_files_and_listed_fleets_are_obeyed()
    {
        string[] files =
        [
            Write("catch_a.csv", "Year,A (t)|2001,5|2002,6"),
            Write("catch_b.csv", "Year,B (kg)|2001,900|2002,700"),
        ];
        Assert.Contains("different units", Assert.Throws<InputException>(() => Reading.Load(files)).Message);
        AssertWarns("added as they are", Reading.Load(files, "fleets=['A (t)', 'B (kg)']"));
        Assert.Contains(
            "different units",
            Assert
                .Throws<InputException>(() =>
                    Reading.Load([Write("w.csv", "Fleet,Measure,2001,2002|A,t,5,6|B,kg,900,700")])
                )
                .Message
        );
        Assert.Equal(
            "2001 A catch=5 6; B catch=9 7 |",
            Reading.Load([Write("t.csv", "Year,A catch,B catch|,mt,Tonnes|2001,5,9|2002,6,7")]).Line()
        );
    }

    [Theory]
    [
        InlineData("Time,Biomass|2001.625,2|2002.625,3", 0.625),
        InlineData("Year,Month,Biomass|2001,10,2|2002,10,3", 0.792)
    ]
    [
        InlineData("Year,Biomass,timing|2001,2,0.25|2002,3,0.25", 0.25),
        InlineData("Year,Quarter,Biomass|2001,3,2|2002,3,3", 0.625)
    ]
    [
        InlineData("Date,Biomass|2001-07-01,2|2002-07-01,3", 0.501),
        InlineData("Date,Biomass|2001-12-31,2|2002-12-31,3", null)
    ]
    [InlineData("年月,Biomass|2001.08,2|2002.08,3", 0.625), InlineData("Time,Biomass|2001.05,2|2002.05,3", 0.375)]
    public void A_time_of_year_in_the_file_is_used(string text, double? timing) =>
        Assert.Equal(timing, WithIndex(text).Problem.Model.Indices.GetValueOrDefault("Biomass")?.Timing);

    [Fact]
    public void A_model_files_timing_wins_with_a_warning()
    {
        ModelSource source = Reading.Load([
            _scratch.Model("[observation]\ntiming = 0", index: "Time,Survey\n2001.75,2\n2002.75,3\n"),
        ]);
        Assert.Null(source.Problem.Model.Indices["Survey"].Timing);
        AssertWarns("at 0.75 of the year, but observation.timing fits it at 0", source);
    }

    [Theory]
    [
        InlineData("keep", "2 4 3", "biased"),
        InlineData("scale", "2 4 6", "seasonal pattern"),
        InlineData("missing", "2 4 _", "taken as missing")
    ]
    public void A_part_of_a_year_is_handled_in_an_index_as_in_a_catch(string rule, string values, string warning)
    {
        ModelSource source = WithIndex(
            "Year,Month,CPUE|2001,3,1|2001,9,3|2002,3,2|2002,9,6|2003,3,3",
            $"incomplete_years={rule}"
        );
        Assert.EndsWith($"CPUE={values} _ _ _", source.Line());
        Assert.Matches($@"'CPUE' is incomplete in 2003 \(1 of 2 parts\).*{warning}", source.Warnings());
    }

    [Fact]
    public void A_yearly_survey_is_whole_even_if_one_year_has_two()
    {
        ModelSource source = WithIndex(
            "Date,Biomass|2001.33,9|2002.42,8|2003.33,7|2003.6,5|2004.5,4",
            "incomplete_years=missing"
        );
        Assert.EndsWith("Biomass=9 8 6 4 _ _", source.Line());
        AssertWarns("", source);
    }

    /// <summary>Each of these remedies would give a wrong status.</summary>
    [Theory]
    [InlineData("Year,Catch,CPUE|2001,5,2|2002,6,3|2005,,4", "which may be 0|missing_catch", "data.last_year = 2002")]
    [InlineData(
        "Year,A,B|2001,5,2|2002,6,3|2003,7,",
        "interpolate",
        "If it is not known yet, set data.last_year = 2002"
    )]
    [InlineData("Year,Catch,CPUE|2001,5,-0.2|2002,6,0.1|2003,6,-0.4", "negative_values", "not logged")]
    [InlineData("Year,Catch|2001,5|2002,6|2002,6", "sum", "Delete the copy")]
    [InlineData("Year,Catch,CPUE|2001,5,0|2002,6,2", "small value", "zero_index")]
    [InlineData("Year,Catch,CPUE|2001,5,<0.1|2002,6,2", "no header", "'<0.1' is only a limit")]
    [InlineData("Series,2001,2002,2003,est. 2004|Catch,5,6,7,8", "no table", "column 'est. 2004' has numbers")]
    [InlineData("Año\tCaptura|2001\t1.032|2002\t980", "no table", "may have decimals or thousands")]
    [InlineData(
        "Année,Espèce,Captures|2001,Merlu,5|2001,Sole,1|2002,Merlu,6|2002,Sole,2",
        "repeated",
        "Choose one with data.stock"
    )]
    [InlineData(
        "Year,2001,2002,2003|Catch,5,6,7|Year,2004,2005,2006|Catch,8,9,7",
        "repeated",
        "line 3: a second row of years"
    )]
    [InlineData("Year,Catch|2001,5|2002,6|Line|Year,Catch|2001,1|2002,2", "repeated", "in a table above")]
    public void A_hint_names_the_cause_and_no_unsafe_remedy(string text, string unsafeRemedy, string hint)
    {
        string message = Assert.Throws<InputException>(() => Reading.Load([Write("t.csv", text)])).Message;
        Assert.Contains(hint, message);
        Assert.DoesNotMatch(unsafeRemedy, message);
    }

    [Fact]
    public void A_doubt_is_a_warning_in_the_results_and_in_the_Chinese_report()
    {
        string path = Write("t.csv", Beside(Catches, "Year,Mean length", "31 30 29 28 27 26"));
        Scratch.Shoal("fit", path, "--out", _scratch["out"], "--language", "zh", "--set", "sampler.draws=20");
        Assert.Contains(
            "In t.csv, what looks like lengths",
            _scratch.Json("out/summary.json").At("warnings").ToString()
        );
        Assert.Contains("体长或年龄", _scratch.Read("out/report.html"));
    }

    private static void AssertWarns(string part, ModelSource source)
    {
        Assert.Contains(part, source.Warnings());
        Assert.True(part.Length > 0 || source.Warnings().Length == 0, source.Warnings());
    }

    private static string Coded(string code) =>
        $"Date,{code},Biomass|2001.25,1,9.5|2002.25,1,8|2003.25,1,7|2003.75,2,70|2004.25,1,6|2004.75,2,60|2005.75,2,50|2006.75,2,40";

    /// <summary>A table from 2001, with each column's values parted by spaces.</summary>
    private static string Columns(string header, params string[] columns) =>
        header
        + string.Concat(
            columns[0]
                .Split(' ')
                .Select((_, i) => $"|{2001 + i},{string.Join(',', columns.Select(column => column.Split(' ')[i]))}")
        );

    private static string Beside(string table, string header, params string[] columns) =>
        string.Join(
            '|',
            table
                .Split('|')
                .Zip(Columns(header, columns).Split('|'), (left, right) =>
                    left + right[right.IndexOf(',', StringComparison.Ordinal)..]
                )
        );

    private string Write(string name, string text) => _scratch.Write(name, text.Replace('|', '\n') + "\n");

    private ModelSource WithCatch(string text) =>
        Reading.Load([Write("catch.csv", text), Write("index.csv", Columns("Year,Survey", Survey))]);

    private ModelSource WithIndex(string text, params string[] settings) =>
        Reading.Load([Write("catch.csv", Catches), Write("index.csv", text)], settings);
}
