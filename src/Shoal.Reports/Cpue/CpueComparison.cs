using OxyPlot;
using Shoal.Cpue;
using Shoal.Experiments;
using Shoal.Reports.Drawing;
using Shoal.Reports.Pages;

namespace Shoal.Reports.Cpue;

/// <summary>What an experiment's report says of CPUE models.</summary>
internal static class CpueComparison
{
    /// <summary>Runs are in order of their criterion within each data set, and the first few are named.</summary>
    public static Html Indices(ExperimentResults results, Gallery gallery)
    {
        int[] runs = [.. results.Rankings.SelectMany(ranking => ranking.Runs).Union(results.Usable).Take(100)];
        YearEstimate[][] indices = [.. runs.Select(run => results.Detail(run).Years.First(years => years.Quantity == CpueFit.ScaledQuantity).Rows())];
        (int first, int last) = (indices.Min(index => index[0].Year), indices.Max(index => index[^1].Year));
        Panel scaled = Panel.ByYear(first, last, Say("Index over its mean")).FromZero(),
            cvs = Panel.ByYear(first, last, Say("CV of that")).FromZero();
        foreach ((int rank, YearEstimate[] index) in indices.Index().Reverse())
        {
            (OxyColor colour, double thickness) =
                rank < Palette.Distinct ? (Palette.Line(rank), rank == 0 ? 2.6 : 1.5) : (Palette.Grey.Faded(0.4), 1);
            scaled.Line(index.Select(row => new DataPoint(row.Year, row.Estimate)), colour, thickness);
            cvs.Line(index.Select(row => new DataPoint(row.Year, row.Se / row.Estimate)), colour, thickness);
        }

        return gallery.Show(
            new Figure(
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
                Key = new(
                    runs.Take(Palette.Distinct)
                        .Select((run, rank) => (Say($"{Wording.Plain(run + 1)}: {results.Design.Label(run)}"), Palette.Line(rank)))
                ),
            }
        );
    }

    public static Html Note =>
        Page.Note(
            Say(
                "Lower is better, and Δ is the excess over the least; one below about 2 is no evidence. Every family is on the scale of the CPUE itself. Moran's I is that of the residuals once any correlation is taken out."
            )
        );
}
