namespace Shoal.Tests.Experiments;

/// <summary>Runs stand side by side only where they can be compared.</summary>
public sealed class OverviewTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Runs_that_end_in_different_years_are_compared_in_one_and_have_no_DIC()
    {
        Outcome outcome = _scratch.Experiment("[vary]\n'data.last_year' = [2006, 2008]", "--report");
        double[] status =
        [
            .. _scratch
                .Table("out/years.csv")
                .Where(row => row["year"] == "2006" && row["quantity"] == "B_Bmsy")
                .Column("estimate"),
        ];
        Assert.Equal(status, _scratch.Table().Column("B_Bmsy_common"));
        Assert.Matches($@"B/Bmsy in 2006.*\n.*\n.*2008 +{Wording.Number(status[1])} .* in 2008", outcome.Out);
        Assert.DoesNotContain("DIC", outcome.Out);
        Assert.Contains("median status in 2006", _scratch.Read("out/report.html"));
    }

    [Fact]
    public void With_several_data_sets_a_criterion_is_shown_only_as_the_excess_within_each()
    {
        Outcome outcome = _scratch.Experiment(
            "[vary]\n'indices.Survey.weight' = [1, 2]\n'dynamics.curve' = ['fox', 'schaefer']"
        );
        Assert.Matches("B/Bmsy in 2008.*Green +Data set +Δ DIC\r?\n", outcome.Out);
        Assert.DoesNotContain("common_year", _scratch.Table()[0].Keys);
    }
}
