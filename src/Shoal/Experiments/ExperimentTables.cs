namespace Shoal.Experiments;

/// <summary>An experiment's results as tables. Their rows are made as they are read, one run at a time.</summary>
internal static class ExperimentTables
{
    /// <summary>Those that runs.csv has when the runs end in different years.</summary>
    private static readonly string[] CommonColumns = ["common_year", "B_Bmsy_common", "F_Fmsy_common"];

    private static readonly string[] FitColumns = ["seed", "last_year"];
    private static readonly string[] KobeColumns = ["p_green", "p_orange", "p_yellow", "p_red"];
    private static readonly string[] MomentColumns = ["converged", "quantity", "mean", "sd"];
    private static readonly string[] ScoreColumns = ["criterion", "value", "mcse"];

    public static IEnumerable<Table> Of(ExperimentResults results) =>
        [
            Runs(results),
            results
                .Finished.SelectMany(
                    run => results[run]!.Quantities,
                    (run, entry) => (Run: run, Name: entry.Key, entry.Value)
                )
                .AsRows()
                .Columns(results.Design.Columns, row => results.Design.Cells(row.Run))
                .Columns(MomentColumns, row => [results.IsUsable(row.Run), row.Name, row.Value.Mean, row.Value.Sd])
                .Estimate(row => row.Value.ToInterval())
                .Column("level", row => results[row.Run]!.Level)
                .ToTable("quantities"),
            new(
                "years",
                [.. results.Design.Columns, "converged", .. YearEstimates.Columns],
                from run in results.Finished
                let factors = results.Design.Cells(run)
                from row in results.Detail(run).Years.SelectMany(trajectory => trajectory.Rows())
                select (Cell[])[.. factors, results.IsUsable(run), .. row.Cells(results[run]!.Level)]
            )
            {
                Text = results.Design.Factors.SelectMany(factor => factor.Levels),
            },
            .. results.Profiles.Any(profile => profile.Refusal is null) ? [Profiles(results)] : Array.Empty<Table>(),
            .. results.Ensembles.Count > 0 ? Ensembles(results) : [],
        ];

    /// <summary>
    /// Whether a factor of this name would share it with another column. Some columns come from the runs, and so depend on the family.
    /// Any name that ends in a subject, such as q[Survey], may be a quantity's.
    /// </summary>
    public static bool IsColumn(string name, Family family) =>
        name
            is "run"
                or "status"
                or "warnings"
                or "data_set"
                or "weight"
                or "ensemble"
                or "profile_of"
                or "smooth"
                or "within_4"
        || name is QuantityNames.R or QuantityNames.Z or QuantityNames.Psi
        || new[] { CommonColumns, FitColumns, MomentColumns, ScoreColumns, YearEstimates.Columns, Ensemble.Mixed }.Any(
            names => names.Contains(name)
        )
        || family.RunColumns.Concat(family.HasStatus ? KobeColumns : []).Contains(name)
        || Criteria.All.Any(criterion =>
            name == criterion || name == $"delta_{criterion}" || name == $"mcse_{criterion}"
        )
        || (name.EndsWith(']') && Factor.IsPlain(name));

    private static Table Runs(ExperimentResults results)
    {
        TableBuilder<int> table = results.Design.RunTable(results.Status);
        Add(FitColumns, (_, fit) => [(double)fit.Seed, fit.LastYear]);
        if (results is { LastYearsDiffer: true, CommonYear: int year })
        {
            Add(CommonColumns, (run, _) =>
                [year, results.ComparedStatus(run).Biomass.Estimate, results.ComparedStatus(run).Fishing.Estimate]
            );
        }

        string[] quantities = results.QuantitiesOf(results.Finished);
        Add(quantities, (_, fit) => [.. quantities.Select(fit.EstimateOf)]);
        Add(results.Settings.Family.HasStatus ? KobeColumns : [], (_, fit) => [.. fit.Kobe]);
        Add(["data_set"], (run, _) => [results.DataSetOf(run)]);
        foreach (string name in results.Settings.Family.Criteria)
        {
            Add([name], (_, fit) => [fit.ScoreOf(name).Value]);
            AddIfSampled($"mcse_{name}", (_, fit) => fit.ScoreOf(name).Mcse);
            Add([$"delta_{name}"], (run, _) => [results.RankingOf(run)?.Excess(run, name) ?? double.NaN]);
        }

        AddIfSampled("se_delta_LOOIC", (run, _) => results.RankingOf(run)?.LooError(run) ?? double.NaN);
        string[] diagnostics = [.. results.Finished.SelectMany(run => results[run]!.Diagnostics.Keys).Distinct()];
        Add(diagnostics, (_, fit) =>
            [.. diagnostics.Select(name => fit.Diagnostics.GetValueOrDefault(name, double.NaN))]
        );
        Add(["warnings"], (_, fit) => [string.Join(' ', fit.Warnings.Skip(fit.Converged ? 0 : 1))]);
        return table.ToTable("runs");

        // The cells of a run that failed are empty.
        void Add(string[] headings, Func<int, RunSummary, Cell[]> cells) =>
            table.Columns(headings, run =>
                results[run] is { } fit ? cells(run, fit) : ((Cell)"").Repeated(headings.Length)
            );

        void AddIfSampled(string heading, Func<int, RunSummary, Cell> cell)
        {
            if (results.Settings.IsSampled)
            {
                Add([heading], (run, fit) => [cell(run, fit)]);
            }
        }
    }

    private static Table Profiles(ExperimentResults results) =>
        results
            .Profiles.SelectMany(profile =>
                profile.Scores.Select((score, i) => (Profile: profile, Score: score, Level: i))
            )
            .AsRows()
            .Columns(results.Design.Columns, row => results.Design.Cells(row.Profile.Runs[row.Level]))
            .Column("profile_of", row => row.Profile.Factor.Name)
            .Columns(ScoreColumns, row => [results.Settings.Criterion, row.Score.Value, row.Score.Mcse])
            .Column("smooth", row => row.Profile.IsSmoothed ? row.Profile.Fitted[row.Level] : double.NaN)
            .Column("within_4", row => row.Profile.Supports(row.Profile.X[row.Level]))
            .ToTable("profiles");

    private static Table[] Ensembles(ExperimentResults results) =>
        [
            new(
                "ensemble_weights",
                ["ensemble", .. results.Design.Columns, "weight"],
                results.Ensembles.SelectMany(
                    (ensemble, i) =>
                        ensemble.Members.Select(member =>
                            (Cell[])[i + 1, .. results.Design.Cells(member.Run), member.Weight]
                        )
                )
            ),
            new(
                "ensemble_years",
                ["ensemble", .. YearEstimates.Columns],
                results.Ensembles.SelectMany(
                    (ensemble, i) => ensemble.Years.Select(row => (Cell[])[i + 1, .. row.Cells(ensemble.Level)])
                )
            ),
        ];
}
