using Shoal.Advice;
using Shoal.Numerics;
using Shoal.Numerics.Derivatives;
using Shoal.Numerics.Vectors;
using static Shoal.Advice.ManagementAdvice;
using static Shoal.Numerics.Derivatives.Expr;

namespace Shoal.Families.Latent;

/// <summary>Carries draws forward by a year of a model's own equations, and solves those for the F that takes each catch.</summary>
internal sealed class RoutinePath : IPath
{
    private readonly Routine _routine;
    private readonly int _errors;
    private readonly long _seed;
    private readonly double[][] _inputs;

    /// <summary>The catch, a better F, and next year's two states.</summary>
    private readonly double[][] _results;
    private int _year;

    /// <param name="year">From <see cref="Year"/>.</param>
    /// <param name="columns">Its inputs: ln B, one further state, F, the catch that is wanted, the errors, and then any parameters. Those that the path fills in are empty.</param>
    /// <param name="errors">How many standard normals a year takes.</param>
    /// <param name="seed">Gives them.</param>
    public RoutinePath(Routine year, IReadOnlyList<double[]> columns, int errors, long seed)
    {
        (_routine, _errors, _seed) = (year, errors, seed);
        int count = columns[0].Length;
        _inputs =
        [
            .. columns.Select(
                (column, i) =>
                    i < 2 ? [.. column]
                    : column is [] ? new double[count]
                    : column
            ),
        ];
        _results = Arrays.Tabulate(4, _ => new double[count]);
        DrawErrors();
    }

    public double UsualMaxHarvestRate => double.PositiveInfinity;

    private double[] Fishing => _inputs[2];

    private double[] Taken => _results[0];

    /// <summary>The routine that gives a year's catch, a better F for the one that is wanted, and the next states.</summary>
    public static Routine Year(Expr taken, Expr fishing, Expr wanted, Expr logB, Expr other)
    {
        // The catch is close to a line in 1 - e^-F, so Newton's step is taken in that.
        Expr left = Exp(-fishing) * (1 - ((wanted - taken) / Max(new Graph().Gradient(taken, [fishing])[0], 1e-100)));
        return new([taken, Max(0.1 * fishing, -Log(Max(left, Math.Exp(-MostF)))), logB, other]);
    }

    public void Biomass(int stock, Span<double> column) => Columns.Exp(_inputs[0], 1, 0, column);

    public void Yield(int stock, ReadOnlySpan<double> fishing, Span<double> catches)
    {
        for (int i = 0; i < fishing.Length; i++)
        {
            Fishing[i] = Math.Min(MostF, fishing[i]);
        }

        _routine.Run(_inputs, _results);
        Taken.CopyTo(catches);
    }

    public void Revise(Span<double> biomass, Span<double> fishing) => Fishing.CopyTo(fishing);

    public void Advance(IReadOnlyList<Memory<double>> catches)
    {
        Span<double> wanted = catches[0].Span;
        wanted.CopyTo(_inputs[3]);
        for (int i = 0; i < wanted.Length; i++)
        {
            // A catch that has just come from an F keeps that F.
            Fishing[i] =
                wanted[i] == 0 ? 0
                : wanted[i] == Taken[i] ? Fishing[i]
                : Math.Min(MostF, wanted[i] * Math.Exp(-_inputs[0][i]));
        }

        bool isSettled = false;
        for (int tries = 0; tries < 12 && !isSettled; tries++)
        {
            _routine.Run(_inputs, _results);
            isSettled = true;
            for (int i = 0; i < wanted.Length; i++)
            {
                bool isOff =
                    Math.Abs(Taken[i] - wanted[i]) > 1e-7 * wanted[i]
                    && Math.Abs(_results[1][i] - Fishing[i]) > 1e-7 * Fishing[i];
                (Fishing[i], isSettled) = isOff ? (_results[1][i], false) : (Fishing[i], isSettled);
            }
        }

        for (int i = 0; i < wanted.Length; i++)
        {
            wanted[i] = Taken[i] < (1 - 1e-4) * wanted[i] ? Taken[i] : wanted[i];
        }

        (_inputs[0], _inputs[1], _results[2], _results[3]) = (_results[2], _results[3], _inputs[0], _inputs[1]);
        Array.Fill(Taken, double.NaN);
        DrawErrors();
    }

    private void DrawErrors()
    {
        var random = new RandomStream(_seed, ++_year);
        Array.ForEach(_inputs[4..(4 + _errors)], column => random.FillNormal(column));
    }
}
