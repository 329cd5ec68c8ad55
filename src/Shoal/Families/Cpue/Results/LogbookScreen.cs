using Shoal.Cpue.Formulas;
using Shoal.Cpue.Setup;
using Shoal.Data;
using Shoal.Numerics.Statistics;
using Shoal.Screens;

namespace Shoal.Cpue.Results;

/// <summary>
/// Screens a logbook for years, vessels and records that cannot be right. It splits the log of the effort, and then of the CPUE, into
/// the effects of the formula's variables by median polish, so it needs no fit and no outlier hides itself.
/// </summary>
internal sealed class LogbookScreen(CpueProblem problem)
{
    /// <summary>A class with fewer records has no effect of its own, and its records are judged one by one.</summary>
    private const int LeastRecords = 5;

    /// <summary>A numeric variable is cut into classes of equal count: one for so many records, up to a limit.</summary>
    private const int RecordsPerClass = 40,
        MostClasses = 8;

    private readonly DataScreen _screen = new();

    /// <summary>The records that a warning already covers. An effort in another unit puts the CPUE in one too, which is not said again.</summary>
    private readonly HashSet<int> _reported = [];

    public DataScreen Run()
    {
        foreach (Node effort in Efforts())
        {
            Check(effort);
        }

        Check(effort: null);
        return _screen;
    }

    /// <summary>What the catch is divided by, and whatever is under a logarithm in an offset or a term.</summary>
    private IEnumerable<Node> Efforts() =>
        problem
            .Response.Offsets.Concat(problem.Variables.Select(variable => variable.Source))
            .Select(node =>
                node.Bare is Call { Function: "log" or "ln" or "log10" or "log2" } log
                    ? log.Arguments[0].Value.Bare
                    : null
            )
            .Prepend(problem.Response.Effort)
            .OfType<Node>()
            .Where(node => node.Columns.Any())
            .DistinctBy(node => node.ToString());

    /// <summary>Checks an effort, or with none the CPUE. Zeros are passed over.</summary>
    private void Check(Node? effort)
    {
        Message subject = effort is null ? Say("the CPUE") : effort.ToString();
        Func<int, double> valueOf = effort is null ? problem.Cpue : Arithmetic.Evaluate(effort, problem.Records).InRow;

        // One vessel may well set ten times the hooks of another.
        double leastSize = effort is null ? Jumps.Tenfold : Jumps.Hundredfold;
        int[] records = [.. Enumerable.Range(0, problem.Rows.Length).Where(record => valueOf(record) > 0)];
        Variable[] variables =
        [
            .. problem
                .Variables.Where(variable =>
                    !variable.Source.Columns.Intersect([problem.Year, .. effort?.Columns ?? []]).Any()
                )
                .DistinctBy(variable => variable.Source.ToString()),
        ];
        int[][] years = [.. records.GroupBy(record => problem.YearOf[record]).Select(year => year.ToArray())];
        int[][][] classifications = [years, .. variables.Select(variable => Classes(variable, records))];
        var logs = new double[problem.Rows.Length];
        Array.ForEach(records, record => logs[record] = Math.Log(valueOf(record)));
        var polish = new MedianPolish(logs, classifications);

        CheckYears(subject, years, polish, logs);
        foreach (int v in Enumerable.Range(0, variables.Length).Where(v => variables[v].Kind == VariableKind.Factor))
        {
            CheckLevels(
                subject,
                variables[v],
                classifications[v + 1],
                polish.Effects[v + 1],
                polish.Residuals,
                leastSize
            );
        }

        int fitted = 1 + classifications.Sum(classes => Math.Max(0, classes.Length - 1));
        double[] residuals = Array.ConvertAll(records, record => polish.Residuals[record]);
        (double lower, double centre, double upper) = Outliers.Limits(
            residuals,
            fitted,
            leastSize,
            effort is null && problem.IsLognormal
        );
        foreach (
            Predicate<double> isOut in new Predicate<double>[]
            {
                residual => residual > upper,
                residual => residual < lower,
            }
        )
        {
            int[] outliers = Array.FindAll(records, record => isOut(polish.Residuals[record]) && _reported.Add(record));
            if (outliers.Length > 0)
            {
                double logFactor = Ordering.Median(outliers.Select(record => polish.Residuals[record])) - centre;
                _screen.Add(OfRecords(subject, outliers, logFactor, variables));
            }
        }
    }

    private int[][] Classes(Variable variable, int[] records)
    {
        double[] values = Arithmetic.Evaluate(variable.Source, problem.Records);
        Func<int, double> classOf = values.InRow;
        if (variable.Kind != VariableKind.Factor && records.Length > 0)
        {
            int count = Math.Clamp(records.Length / RecordsPerClass, 2, MostClasses);
            double[] shares = [.. Enumerable.Range(1, count - 1).Select(i => (double)i / count)];
            double[] breaks = Ordering.Quantiles(Array.ConvertAll(records, values.InRow), shares);
            classOf = record =>
                Array.BinarySearch(breaks, values.InRow(record)) is var place && place < 0 ? ~place : place;
        }

        return
        [
            .. records.GroupBy(classOf).Select(level => level.ToArray()).Where(level => level.Length >= LeastRecords),
        ];
    }

    private void CheckYears(Message subject, int[][] years, MedianPolish polish, double[] logs)
    {
        Series standardised = Yearly(y => polish.Effects[0][y]);
        foreach (Departure departure in Jumps.Find(standardised, Measure.Abundance))
        {
            int[] records =
            [
                .. years.Where(year => departure.Years.Contains(problem.YearOf[year[0]])).SelectMany(year => year),
            ];
            if (Blames(records, departure.LogFactor, polish.Residuals))
            {
                Series medians = Yearly(y => Ordering.Median(years[y].Select(record => logs[record])));
                _screen.Add(Say($"the median of {subject}"), medians, departure, isOneValue: false);
            }
        }

        Series Yearly(Func<int, double> logOf)
        {
            int first = problem.Years[0];
            double[] values = double.NaN.Repeated(problem.Years[^1] - first + 1);
            for (int y = 0; y < years.Length; y++)
            {
                values[problem.YearOf[years[y][0]] - first] = Math.Exp(logOf(y));
            }

            return new(problem.Year, first, values);
        }
    }

    /// <summary>Compares each level of a factor, such as a vessel, with the level of the median record.</summary>
    private void CheckLevels(
        Message subject,
        Variable factor,
        int[][] levels,
        double[] effects,
        double[] residuals,
        double leastSize
    )
    {
        if (levels.Length < 2)
        {
            return;
        }

        int[] byEffect = [.. Enumerable.Range(0, levels.Length).OrderBy(level => effects[level])];
        int usual = byEffect
            .SelectMany(level => Enumerable.Repeat(level, levels[level].Length))
            .ElementAt(levels.Sum(level => level.Length) / 2);
        IEnumerable<int> odd = byEffect.Where(level =>
            Math.Abs(Excess(level)) >= leastSize
            && Math.Abs(Excess(level))
                >= Jumps.Limit(
                    byEffect.Where(other => other != level && other != usual).Select(Excess),
                    Measure.Abundance
                )
            && Blames(levels[level], Excess(level), residuals)
        );
        foreach (int[] side in odd.GroupBy(level => Excess(level) > 0).Select(side => side.ToArray()))
        {
            _screen.Add(
                Say(
                    $"Where {factor.Source} is {List(side.Select(level => LabelOf(factor, levels[level][0])), "or", most: 5)}, "
                        + $"{subject} is about {DataScreen.Times(Ordering.Median(side.Select(Excess)))} its level in similar records. "
                        + $"Check that those records are in the same unit as the others."
                )
            );
        }

        double Excess(int level) => effects[level] - effects[usual];
    }

    /// <summary>
    /// Whether a class whose effect is far too large or small should be warned of as a whole, and so count as reported. If some of its
    /// records are sound, the excess goes back into its residuals, so that the others are warned of as records.
    /// </summary>
    private bool Blames(int[] records, double excess, double[] residuals)
    {
        // A record is sound if its residual undoes most of the excess, by more than noise would.
        const double MostSound = 0.15;
        double undoing = Math.Max(0.6 * Math.Abs(excess), Jumps.Tenfold);
        if (records.Count(record => -Math.Sign(excess) * residuals[record] > undoing) > MostSound * records.Length)
        {
            Array.ForEach(records, record => residuals[record] += excess);
            return false;
        }

        int unreported = records.Count(record => !_reported.Contains(record));
        _reported.UnionWith(records);
        return 2 * unreported > records.Length;
    }

    private string LabelOf(Variable factor, int record) =>
        factor.FactorColumn is { } name
            ? problem.Records[name].LabelOf(problem.Records[name].Values[record])
            : LogbookColumn.Spell(Arithmetic.Evaluate(factor.Source, problem.Records).InRow(record));

    private Message OfRecords(Message subject, int[] records, double logFactor, Variable[] variables)
    {
        Message places = problem.Model.Records.Places(Array.ConvertAll(records, record => problem.Rows[record]));
        IEnumerable<Message> inCommon =
            from factor in variables
            where records.Length > 2 && factor.FactorColumn is not null
            where records.All(record => LabelOf(factor, record) == LabelOf(factor, records[0]))
            select Say($"In all of them {factor.Source} is {LabelOf(factor, records[0])}.");
        return Sentences([
            Say(
                $"In {Count(records.Length, "record")} of {Spans(records.Select(record => problem.YearOf[record]).Distinct())} ({places}) "
                    + $"{subject} is about {DataScreen.Times(logFactor)} its level in similar records."
            ),
            .. inCommon,
            Say("Check for a typing error or another unit."),
        ]);
    }
}
