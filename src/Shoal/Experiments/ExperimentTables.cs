namespace Shoal.Experiments;

/// <summary>An experiment's results as tables. Their rows are made as they are read, one run at a time.</summary>
internal static class ExperimentTables
{
    /// <summary>Those that runs.csv has when the runs end in different years.</summary>
    private static readonly string[] CommonColumns = ["common_year", "B_Bmsy_common", "F_Fmsy_common"];

    public static IEnumerable<Table> Of(ExperimentResults results) =>
        [
            Runs(results),
            new(
                "quantities",
                [.. results.Design.Columns, "converged", "quantity", "mean", "sd", "estimate", "lower", "upper", "level"],
                from run in results.Finished
                from entry in results[run]!.Quantities
                select (Cell[])
                    [
                        .. results.Design.Cells(run),
                        results.IsUsable(run),
                        entry.Key,
                        entry.Value.Mean,
                        entry.Value.Sd,
                        entry.Value.Estimate,
                        entry.Value.Lower,
                        entry.Value.Upper,
                        results[run]!.Level,
                    ]
            ),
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

    /// <summary>Whether a factor of this name would share it with another column.</summary>
    public static bool IsColumn(string name) =>
        YearEstimates
            .Columns.Concat(Ensemble.Mixed)
            .Concat(Criteria.All)
            .Concat(CommonColumns)
            .Concat([
                "run",
                "status",
                "seed",
                "last_year",
                "converged",
                "mean",
                "sd",
                "warnings",
                "weight",
                "ensemble",
                "criterion",
                "value",
                "data_set",
                QuantityNames.R,
                QuantityNames.Z,
                QuantityNames.Psi,
            ])
            .Contains(name);

    private static Table Runs(ExperimentResults results)
    {
        string[] quantities = [.. results.Finished.SelectMany(run => results[run]!.Quantities.Keys).Distinct()],
            diagnostics = [.. results.Finished.SelectMany(run => results[run]!.Diagnostics.Keys).Distinct()];
        (string[] scores, bool isSampled) = (results.Settings.Family.Criteria, results.Settings.IsSampled);
        int? commonYear = results.LastYearsDiffer ? results.CommonYear : null;
        string[] columns =
        [
            .. results.Design.Columns,
            "status",
            "seed",
            "last_year",
            .. commonYear is null ? [] : CommonColumns,
            .. quantities,
            .. results.Settings.Family.HasStatus ? ["p_green", "p_orange", "p_yellow", "p_red"] : Array.Empty<string>(),
            "data_set",
            .. scores.SelectMany(name => isSampled ? new[] { name, $"mcse_{name}", $"delta_{name}" } : [name, $"delta_{name}"]),
            .. isSampled ? ["se_delta_LOOIC"] : Array.Empty<string>(),
            .. diagnostics,
            "warnings",
        ];
        return new(
            "runs",
            [.. columns],
            results.Design.Runs.Select(run =>
                (Cell[])
                    [
                        .. ((Cell[])[.. results.Design.Cells(run), results.Status(run), .. Estimates(run)])
                            .Concat(columns.Select(_ => (Cell)""))
                            .Take(columns.Length),
                    ]
            )
        );

        Cell[] InCommonYear(int run, int year)
        {
            (Interval biomass, Interval fishing) = results.ComparedStatus(run);
            return [year, biomass.Estimate, fishing.Estimate];
        }

        Cell[] Estimates(int run) =>
            results[run] is not { } fit
                ? []
                :
                [
                    (double)fit.Seed,
                    fit.LastYear,
                    .. commonYear is int year ? InCommonYear(run, year) : [],
                    .. quantities.Select(name => (Cell)(fit.Quantities.GetValueOrDefault(name)?.Estimate ?? double.NaN)),
                    .. fit.Kobe.Select(share => (Cell)share),
                    results.DataSetOf(run),
                    .. scores.SelectMany(name =>
                        (Cell[])
                            [
                                fit.Criteria.GetValueOrDefault(name)?.Value ?? double.NaN,
                                .. isSampled ? [fit.Criteria.GetValueOrDefault(name)?.Mcse ?? double.NaN] : Array.Empty<Cell>(),
                                results.RankingOf(run)?.Excess(run, name) ?? double.NaN,
                            ]
                    ),
                    .. isSampled ? [results.RankingOf(run)?.LooError(run) ?? double.NaN] : Array.Empty<Cell>(),
                    .. diagnostics.Select(name => (Cell)fit.Diagnostics.GetValueOrDefault(name, double.NaN)),
                    string.Join(' ', fit.Warnings.Skip(fit.Converged ? 0 : 1)),
                ];
    }

    private static Table Profiles(ExperimentResults results) =>
        new(
            "profiles",
            [.. results.Design.Columns, "profile_of", "criterion", "value", "mcse", "smooth", "within_4"],
            from profile in results.Profiles
            from i in Enumerable.Range(0, profile.Scores.Length)
            select (Cell[])
                [
                    .. results.Design.Cells(profile.Runs[i]),
                    profile.Factor.Name,
                    results.Settings.Criterion,
                    profile.Scores[i].Value,
                    profile.Scores[i].Mcse,
                    profile.IsSmoothed ? profile.Fitted[i] : double.NaN,
                    profile.Ranges.Any(range => range.From <= profile.X[i] && profile.X[i] <= range.To),
                ]
        );

    private static Table[] Ensembles(ExperimentResults results) =>
        [
            new(
                "ensemble_weights",
                ["ensemble", .. results.Design.Columns, "weight"],
                results.Ensembles.SelectMany(
                    (ensemble, i) => ensemble.Members.Select(member => (Cell[])[i + 1, .. results.Design.Cells(member.Run), member.Weight])
                )
            ),
            new(
                "ensemble_years",
                ["ensemble", .. YearEstimates.Columns],
                results.Ensembles.SelectMany((ensemble, i) => ensemble.Years.Select(row => (Cell[])[i + 1, .. row.Cells(ensemble.Level)]))
            ),
        ];
}
