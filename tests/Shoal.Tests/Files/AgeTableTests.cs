using Shoal.AgeStructured;
using Shoal.Files.Models;
using Shoal.Files.Toml;

namespace Shoal.Tests.Files;

/// <summary>The tables of an age-structured model take the forms of any other. In these, | ends a line.</summary>
public sealed class AgeTableTests : IDisposable
{
    internal const string Model = """
        model = "age-structured"
        [data]
        catch = "catch.csv"
        index = "index.csv"
        ages = [1, 3]
        [biology]
        natural_mortality = 0.2
        weight = [1, 2, 3]
        maturity = [0, 1, 1]
        [recruitment]
        steepness = 0.8
        [fleets.A]
        cv = 0.1
        ages = "samples.csv"
        [indices.Survey]
        cv = 0.2
        """;
    internal const string Catch = "Year,A\n2001,50\n2002,60\n";
    internal const string Index = "Year,Survey\n2001,2.5\n2002,3.5\n";
    internal const string Samples = "Year,sample_size,1,2,3\n2001,40,0,30,10\n2002,50,10,15,25\n";

    private static readonly string[] SampleForms =
    [
        "Ages of the catch|Year,N,age_1,age_2,+gp|,fish,n,n,n|2001,40,-,30,10|2002,50,10,15,25|Total,90,10,45,35|Source: made up",
        "Year,sample_size,Age,,|,,1,2,3+|2001,40,0,30,10|2002,50,10,15,25",
        ",,Age,,|Year,sample_size,1,2,3|2001,40,0,30,10|2002,50,10,15,25",
        "Year,sample_size,1,2,3,Total|2001,40,0%,75%,25%,100%|2002,50,20%,30%,50%,100%",
        "Age,2001,2002|1,0,10|2,30,15|3+,10,25|sample size,40,50|Total,40,50",
        "Year,Age,Number,sample_size|2001,2,30,40|2001,3,10,40|2002,1,10,50|2002,2,15,50|2002,3,25,50",
        "Year,Quarter,n,1,2,3|2001,1,15,0,10,5|2001,3,25,0,20,5|2002,1,20,5,5,10|2002,3,30,5,10,15",
        "年份;样本量;1龄;2龄;3龄|2001/02;40;0;30,0;10|2002/03;50;10;15;25",
    ];

    private readonly Scratch _scratch = new();

    public static TheoryData<string> Forms => [.. SampleForms];

    internal static IEnumerable<string> Tables =>
        SampleForms.Append("Age,weight|,kg|1,1|2,2|+gp,3").Select(text => text.Replace('|', '\n'));

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [MemberData(nameof(Forms))]
    public void Samples_of_ages_read_alike_in_every_form(string text)
    {
        Observations read = Load(("samples.csv", text)).Ages.Model.Fleets[0].Landings;
        Assert.Equal([40, 50], read.SampleSizes);
        Assert.Equal(
            [0, 0.75, 0.25, 0.2, 0.3, 0.5],
            read.AtAge.SelectMany(year => year.Select(fish => Math.Round(fish / year.Sum(), 12)))
        );
    }

    [Theory]
    [
        InlineData("Fleet,2001,2002|A,50,60"),
        InlineData("Year,Fleet,Catch|2001,A,50|2002,A,60"),
        InlineData("Year,A,Share (%)|,t,|2001,50,100|2002*,60,100")
    ]
    [
        InlineData("Year,Month,A|2001,1,20|2001,7,30|2002,1,25|2002,7,35"),
        InlineData("Year,A,Vessels,CPUE|2001,50,7,2.5|2002,60,8,3.5")
    ]
    public void Catches_read_alike_in_every_form(string text) =>
        Assert.Equal([50, 60], Assert.Single(Load(("catch.csv", text)).Ages.Model.Fleets).Landings.Totals);

    [Fact]
    public void One_stock_is_taken_from_a_table_of_many() =>
        Assert.Equal(
            [5, 6],
            Load(("catch.csv", "Stock,Year,A|Cod,2001,50|Cod,2002,60|Hake,2001,5|Hake,2002,6"), "data.stock=Hake")
                .Ages.Model.Fleets[0]
                .Landings.Totals
        );

    [Fact]
    public void A_table_by_age_may_have_units_a_plus_group_and_a_total() =>
        Assert.Equal(
            [0.5, 2, 4],
            Load(
                ("weights.csv", "Age,weight|,kg|1,0.5|2,2|+gp,4|Total,6.5"),
                "biology.weight=" + _scratch["weights.csv"]
            ).Ages.Model.Biology.CatchWeights[1]
        );

    [Fact]
    public void What_is_no_index_is_left_out_with_a_warning()
    {
        AgeStructuredModel model = Load(
            ("index.csv", "Year,Survey,SE,Hauls|2000,2,0.1,30|2001,2.5,0.1,31|2002,3.5,0.2,45|2003,3,0.2,41")
        ).Ages.Model;
        string warnings = string.Concat(model.Caveats.In(Language.English));
        Assert.Equal([2.5, 3.5], Assert.Single(model.Indices).Data.Totals);
        Assert.Contains("not used: 'SE' and 'Hauls'", warnings);
        Assert.Contains("the values of 2000 and 2003 are not used", warnings);
    }

    [Fact]
    public void A_time_of_year_in_the_file_is_used() =>
        Assert.Equal(
            0.75,
            Load(("index.csv", "Time,Survey|2001.75,2.5|2002.75,3.5")).Ages.Model.Indices[0].Timing!.Value,
            9
        );

    [Theory]
    [InlineData("catch.csv", "Year,A,B|,t,kg|2001,50,900|2002,60,700", "are in different units")]
    [InlineData("catch.csv", "Year,A|2001,50|2002,60|2002,5", "line 4, column 'A': 2002 has a row already, on line 3")]
    [InlineData(
        "samples.csv",
        "Year,n,1,2,3|2001,40,#REF!,30,10",
        "line 2, column '1': '#REF!' is a spreadsheet's error"
    )]
    public void A_doubtful_table_is_refused(string file, string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Load((file, text))).Message);

    private ModelSource Load((string Name, string Text) changed, params string[] settings)
    {
        _scratch.Write("catch.csv", Catch);
        _scratch.Write("index.csv", Index);
        _scratch.Write("samples.csv", Samples);
        _scratch.Write(changed.Name, changed.Text.Replace('|', '\n'));
        return ModelSource.Load([_scratch.Write("model.toml", Model)], [.. settings.Select(Override.OfSet)]);
    }
}
