using Shoal.Experiments;
using Shoal.Production.Results;
using Shoal.Reports.Pages;
using static Shoal.Wording;

namespace Shoal.Reports.Experiments;

/// <summary>The report of a simulation test: what it says, and in what order.</summary>
internal sealed class SimulationPage(SimulationResults results, Gallery gallery)
{
    /// <summary>A table has a row for each level of the first factor, if the others need no more columns than this.</summary>
    private const int MostColumns = 12,
        MostRows = 300;

    public Html ToHtml(SimulatedData first)
    {
        var figures = new SimulationFigures(results);
        string state =
            !results.Problems.Any() ? ""
            : results.Counts.Ok == 0 ? " failed"
            : " warn";
        List<Section> sections = [new("truth", Say("The truth and its data"), gallery.Show(SimulationFigures.Truth(first, results.Quantities)))];
        if (results.Counts.Ok > 0)
        {
            sections.AddRange([
                new(
                    "rmse",
                    Say("Relative RMSE"),
                    Html.Of(
                        $"""
                        {Tables(name => Say($"Relative RMSE of {name}"), Performance.Rmse, 1, 2)}
                        {Page.Note(
                            Say("The root of the mean squared error over all years and replicates, over the mean truth. Every ± is a Monte Carlo standard error.")
                        )}
                        <details><summary>{Say("The same for the median error of each year, which is the bias alone")}</summary>{Tables(
                            name => Say($"Relative RMSE of the median {name}"),
                            Performance.RmseOfMedian,
                            1,
                            2
                        )}</details>
                        """
                    )
                ),
                new("years", Say("Relative error by year"), gallery.Show(figures.ByYear())),
                new(
                    "trend",
                    Say("Last year over first"),
                    Html.Of(
                        $"""
                        {gallery.Show(figures.Ratios())}{Tables(name => Say($"MARE, %, of last over first: {name}"), Performance.RatioMare, 100, 0)}{Tables(
                            name => Say($"MRE, %, of last over first: {name}"),
                            Performance.RatioMre,
                            100,
                            0
                        )}
                        {Page.Note(Say("MRE is the median relative error, and MARE the median of its size."))}
                        """
                    )
                ),
                new(
                    "status",
                    Say("Status and MSY"),
                    Html.Of(
                        $"{results.Quantities[^3..].Select(name => Table(name == QuantityNames.Msy ? Say("MRE, %, of MSY") : Say($"MRE, %, of the last {QuantityNames.Label(name)}"), scenario => scenario[name]?.Measures[Performance.LastMre], 100, 0))}"
                    )
                ),
            ]);
        }

        sections.Add(
            new(
                "reliability",
                Say("Coverage and convergence"),
                Html.Of(
                    $"""
                    {(
                        results.Counts.Ok == 0
                            ? Html.Empty
                            : Tables(name => Say($"Coverage, %, by the {StatusSummary.IntervalName(results.Level)}s of {name}"), Performance.Coverage, 100, 0)
                    )}
                    {Table(Say("Fits that converged, %"), scenario => scenario.Converged, 100, 0)}
                    {Page.Note(
                        Say($"Made by Shoal {Product.Version}. The file performance.csv has every measure of every quantity, and errors.csv the years.")
                    )}
                    """
                )
            )
        );
        return Page.Of(
            results.Settings.Title ?? Say("Simulation test"),
            results.Design.Factors.Count == 0
                ? Say($"A simulation test of {Count(results.Replicates, "replicate")}")
                : Say(
                    $"A simulation test of {Count(results.Replicates, "replicate")}, over {List(results.Design.Factors.Select(factor => factor.Name))}"
                ),
            Html.Of(
                $"""<p class="status{state}" id="outcome">{results.Sentence}</p>{Page.Warnings([.. results.Warnings, .. results.Problems.Take(3).Select(run => Say($"{run.Label}: {run.Status}"))])}"""
            ),
            sections
        );
    }

    /// <summary>For F, and then for biomass.</summary>
    private Html Tables(Func<string, string> title, string measure, double scale, int decimals) =>
        Html.Of(
            $"{results.Quantities[..2].Reverse().Select(name => Table(title(QuantityNames.Label(name)), scenario => scenario[name]?.Measures[measure], scale, decimals))}"
        );

    private Html Table(string title, Func<Scenario, Measured?> measure, double scale, int decimals)
    {
        (Design design, Factor[] others) = (results.Design, [.. results.Design.Factors.Skip(1)]);
        RunGroup[] columns = others.Length == 0 ? [] : [.. design.GroupsOver([design.Factors[0]])];
        if (columns.Length is 0 or > MostColumns)
        {
            return Html.Of(
                $"<h3>{title}</h3>{Page.Table([Say("Scenario"), ""], results.Scenarios.Take(MostRows).Select(scenario => new[] { results.Label(scenario), $"{Value(scenario)} {Error(scenario)}" }))}"
            );
        }

        IEnumerable<Html> heads = others.Select(
            (factor, k) =>
                Html.Of(
                    $"""<tr><th scope="row">{factor.ShortName}</th>{columns.Select(column => Html.Of($"""<th scope="col">{factor.Levels[column.Shared[k].Level]}</th>"""))}</tr>"""
                )
        );
        IEnumerable<Html> rows = Enumerable
            .Range(0, Math.Min(MostRows, design.Factors[0].Levels.Count))
            .Select(level =>
                Html.Of(
                    $"""<tr><th scope="row">{design.Factors[0].LabelOf(level)}</th>{columns.Select(column => results.Scenarios[column.Runs[level]]).Select(scenario => Html.Of($"<td>{Value(scenario)} <small>{Error(scenario)}</small></td>"))}</tr>"""
                )
            );
        return Html.Of(
            $"""<h3>{title}</h3><div class="table"><table class="numbers tight"><thead>{heads}</thead><tbody>{rows}</tbody></table></div>"""
        );

        string Value(Scenario scenario) => Decimals(Math.Round(scale * (measure(scenario)?.Value ?? double.NaN), decimals) + 0.0, decimals);

        string Error(Scenario scenario) => string.Join(' ', new[] { Spread(scenario), Basis(scenario) }.Where(part => part.Length > 0));

        string Spread(Scenario scenario) =>
            scale * measure(scenario)?.Mcse is double error && double.IsFinite(error)
                ? $"±{Decimals(error, error < 0.95 * Math.Pow(10, -decimals) && error > 0 ? decimals + 1 : decimals)}"
                : "";

        // A figure from the few fits that inform it must not pass for one from all.
        string Basis(Scenario scenario) => measure(scenario) is { Count: > 0 and int count } && count < scenario.Count ? $"(n = {Plain(count)})" : "";
    }
}
