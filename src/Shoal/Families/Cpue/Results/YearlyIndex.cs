using System.Runtime.CompilerServices;
using Shoal.Cpue.Formulas;
using Shoal.Cpue.Setup;
using Shoal.Numerics;
using Shoal.Numerics.Regression;
using Shoal.Numerics.Vectors;

namespace Shoal.Cpue.Results;

/// <summary>Each year's mean predicted CPUE over the domain, with the covariance of its logarithms by the delta method.</summary>
internal sealed class YearlyIndex
{
    public YearlyIndex(CpueProblem problem, Part[] parts, RunOptions options)
    {
        int[] years = [.. problem.YearOf.Where((_, i) => problem.Values[i] > 0).Distinct().Order()];
        Steady[]? shared = problem.Domain.Shared is { } cells ? SteadyOf(cells) : null;
        YearMean[] all = Array.FindAll(Workers.Map(years.Length, options.Threads, MeanIn), year =>
            year.Value > 0 && double.IsFinite(year.Value)
        );
        Years = [.. all.Select(year => year.Year)];
        Values = [.. all.Select(year => year.Value)];
        double[][][] ofParts = [.. parts.Select((part, p) => part.Covariances(all.Select(year => year.Gradients[p])))];
        Covariance =
        [
            .. all.Select(
                (_, t) => all.Select((_, u) => ofParts.Sum(part => part[Math.Max(t, u)][Math.Min(t, u)])).ToArray()
            ),
        ];

        YearMean MeanIn(int t)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            Cells own = problem.Domain.Of(years[t]);
            return Mean(problem, years[t], own, shared ?? SteadyOf(own));
        }

        Steady[] SteadyOf(Cells cells) =>
            [
                .. from part in parts
                let rows = part.Design.Matrix.Rows(
                    cells.Frame,
                    term => !term.Columns.Contains(problem.Year),
                    mayBeOne: false
                )
                select new Steady(part, rows, rows.Times(part.Coefficients)),
            ];
    }

    /// <summary>The years that have an index. A year in which nothing was caught has none.</summary>
    public int[] Years { get; }

    public double[] Values { get; }

    public double[][] Covariance { get; }

    /// <summary>Each value over their mean.</summary>
    public double[] Scaled => Array.ConvertAll(Values, value => value / Columns.Mean(Values));

    public double Cv(int t) => Math.Sqrt(Math.Max(0, Covariance[t][t]));

    /// <summary>The CV of each scaled value, in which the error that all years share has cancelled.</summary>
    public double[] ScaledCvs()
    {
        // Var(ln(I[t] / mean I)) = C[t, t] - 2·(C·w)[t] + wᵀ·C·w, where w[t] = I[t] / Σ I.
        double[] shares = Array.ConvertAll(Scaled, scaled => scaled / Values.Length);
        double[] withMean = Array.ConvertAll(Covariance, row => Columns.Dot(row, shares));
        return
        [
            .. withMean.Select(
                (shared, t) => Math.Sqrt(Math.Max(0, Covariance[t][t] - (2 * shared) + Columns.Dot(withMean, shares)))
            ),
        ];
    }

    /// <summary>Averages the predicted CPUE over one year's cells.</summary>
    [MethodImpl(Lanes.Hot)]
    private static YearMean Mean(CpueProblem problem, int year, Cells cells, Steady[] parts)
    {
        SparseRows[] yearly = Array.ConvertAll(parts, steady =>
            steady.Part.Design.Matrix.Rows(cells.Frame, term => term.Columns.Contains(problem.Year))
        );

        // index = Σ weight·P(catch)·E(CPUE | catch) - shift, over the cells. Each slope is d ln(mean)/dη for one part.
        double[] means = [.. cells.Weights];
        var slopes = new double[parts.Length][];
        foreach ((int p, (Part part, _, double[] predictors)) in parts.Index())
        {
            double[] own = yearly[p].Times(part.Coefficients);
            bool isPresence = part.IsPresence;
            double shift = part.MeanShift;
            var slope = new double[means.Length];
            slopes[p] = slope;
            for (int i = 0; i < means.Length; i++)
            {
                double eta = predictors[i] + own.InRow(i);
                means[i] *= isPresence ? Bernoulli.Logistic(eta) : Math.Exp(eta + shift);
                slope[i] = isPresence ? Bernoulli.Logistic(-eta) : 1;
            }
        }

        double value = Columns.Sum(means) - problem.Response.Shift;
        return new(year, value, [.. parts.Select(Gradient)]);

        double[] Gradient(Steady steady, int p)
        {
            Columns.Multiply(slopes[p], means, slopes[p]);
            double[] gradient = steady.Rows.TransposeTimes(slopes[p]);
            double[] ofYearly = yearly[p].TransposeTimes(yearly[p].Count == 1 ? [Columns.Sum(slopes[p])] : slopes[p]);
            Columns.Combine(1 / value, gradient, 1 / value, ofYearly, 0, gradient);
            return gradient;
        }
    }

    /// <summary>The terms of a part that do not change with the year, and their sum in each cell.</summary>
    private sealed record Steady(Part Part, SparseRows Rows, double[] Predictors);

    /// <summary>One year's value, and the gradient of its logarithm by each part's coefficients.</summary>
    private sealed record YearMean(int Year, double Value, double[][] Gradients);
}
