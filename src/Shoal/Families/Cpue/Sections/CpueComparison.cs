using Shoal.Cpue.Results;
using Shoal.Experiments;

namespace Shoal.Cpue.Sections;

/// <summary>What an experiment's report says of CPUE models.</summary>
internal sealed class CpueComparison : IRunComparison
{
    public Message Note =>
        Say(
            "Lower is better, and Δ is the excess over the least; one below about 2 is no evidence. Every family is on the scale of the CPUE itself. Moran's I is that of the residuals once any correlation is taken out."
        );

    public IEnumerable<string> Quantities => [CpueFit.LastIndex];

    public IEnumerable<OverviewColumn> Columns(ExperimentOverview overview) =>
        [
            Diagnostic(Say("Records"), CpueStatistics.Records, 0),
            Diagnostic(Say("Parameters"), CpueStatistics.Parameters, 0),
            .. overview.CriterionColumns(),
            .. overview.Results.DataSets < 2 ? [overview.Excess("Δ")] : Array.Empty<OverviewColumn>(),
            Diagnostic("Moran's I", CpueStatistics.Moran, 2),
            Diagnostic(Say("Mean CV"), CpueStatistics.MeanCv, 3),
            new(Say("Last year over mean"), (_, fit) =>
                overview.Dated(fit, overview.Shown(fit.Quantities[CpueFit.LastIndex].ToInterval()))
            ),
        ];

    /// <summary>Runs are in order of their criterion within each data set, and the first few are named.</summary>
    public Section Section(ExperimentResults results)
    {
        int[] runs = [.. results.Rankings.SelectMany(ranking => ranking.Runs).Union(results.Usable).Take(100)];
        YearEstimate[][] indices =
        [
            .. runs.Select(run =>
                results.Detail(run).Years.First(years => years.Quantity == CpueFit.ScaledQuantity).Rows()
            ),
        ];
        int first = indices.Min(index => index[0].Year);
        int last = indices.Max(index => index[^1].Year);
        Panel scaled = Panel.ByYear(first, last, Say("Index over its mean")).FromZero();
        Panel cvs = Panel.ByYear(first, last, Say("CV of that")).FromZero();
        foreach ((int rank, YearEstimate[] index) in indices.Index().Reverse())
        {
            (Colour colour, double thickness) =
                rank < Palette.Distinct ? (Palette.Line(rank), rank == 0 ? 2.6 : 1.5) : (Palette.Grey.Faded(0.4), 1);
            scaled.Line(index.Points(), colour, thickness);
            cvs.Line(index.Select(row => new DataPoint(row.Year, row.Se / row.Estimate)), colour, thickness);
        }

        return new(
            "indices",
            Say("The indices"),
            new Chart(
                "indices",
                Say("The index from each model"),
                Sentences(
                    Say($"The key is in order of {results.Settings.Criterion}, where the models can be ranked."),
                    runs.Length > Palette.Distinct ? Say("The rest are grey.") : null,
                    Say("A model that leaves out a correlation has CVs that are too small.")
                ),
                [scaled.WithLeftMargin(60), cvs.WithLeftMargin(60)],
                PanelHeight: 260
            )
            {
                Legend = Legend.OfLines(
                    runs.Take(Palette.Distinct)
                        .Select(run => Say($"{Wording.Plain(run + 1)}: {results.Design.Label(run)}"))
                ),
            }
        );
    }

    private static OverviewColumn Diagnostic(Message heading, string name, int decimals) =>
        new(heading, (_, fit) => Cell.Decimals(fit.Diagnostics[name], decimals));
}
