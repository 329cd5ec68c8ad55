using Shoal.Data;
using Shoal.Files;

namespace Shoal.Tests.Files;

/// <summary>Files exactly as their authors saved them, against the right readings in reference/data/SOURCES.md.</summary>
public sealed class UserFileTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("user_jabba_deep7", 1949, 2023, 40_516_464.99, "74 7", true, "FRS (74 values, with log SEs)")]
    [InlineData("user_jabba_anchoveta", 1997, 2023, 5_807_359, "24 16 18", true, "log SEs from 'sem'")]
    [InlineData("user_jabba_red_squat_lobster", 1968, 2021, 586_027.4, "24 6 33", true, "log SEs from 'seBv'")]
    [InlineData("user_aspic_albacore", 1950, 2011, 2_404_598, "57 11 37 21 13", false, "The fit is Shoal's own")]
    [InlineData("user_spict_workbook", 1989, 2019, 150_061.00, "11 17", false, "summed from 122 quarters")]
    [InlineData(
        "user_cmsy_mediterranean",
        1970,
        2014,
        714_563,
        "14",
        false,
        "46 rows of ENGRENC_AL, from 8,232 rows of 179 stocks"
    )]
    public void What_init_writes_runs_unedited_and_gives_the_right_reading(
        string folder,
        int first,
        int last,
        double total,
        string counts,
        bool hasErrors,
        string said
    )
    {
        Needs.Shared();
        Assert.Equal(
            0,
            Scratch
                .Shoal(["init", .. Directory.GetFiles(Repository.Reference("data", folder)), "--out", _scratch.Root])
                .Code
        );
        Outcome outcome = _scratch.Fit(_scratch["model.toml"]);
        Assert.Equal(0, outcome.Code);
        Assert.Contains(said, outcome.Error);

        StockData data = ModelFile.ReadProduction(_scratch["out/model.toml"]).Data;
        Assert.Equal(
            (first, last, counts),
            (data.FirstYear, data.LastYear, string.Join(' ', data.Indices.Select(index => index.ObservedYears.Count())))
        );
        Assert.Equal(total, data.Years.Sum(data.TotalCatch), 0.005);
        Assert.All(data.Indices, index => Assert.Equal(hasErrors, index.HasStandardErrors));
    }

    [Fact]
    public void Every_stock_of_the_Mediterranean_table_adds_up()
    {
        Needs.Shared();
        string path = Directory.GetFiles(Repository.Reference("data", "user_cmsy_mediterranean"))[0];
        var table = Reading.Load([path], "stock=ENGRENC_AL").Data.StockReader!.Choice.Fleets[0].Table;
        double[] Column(int column) =>
            [.. table.Rows.Select(row => table.Number(row, column, canBeNegative: false)).Where(double.IsFinite)];
        Assert.Equal((8232, 8024, 1267), (table.Rows.Count, Column(2).Length, Column(3).Length));
        Assert.Equal(23_758_384.69, Column(2).Sum(), 0.005);
    }
}
