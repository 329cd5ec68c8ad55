using Shoal.Numerics.Sparse;
using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Laplace;

/// <summary>
/// The normal approximation to the parameters and effects of a fit. A quantity g has the variance gᵤ·H⁻¹·gᵤ + G·V·G, where V is the
/// parameters' covariance and G is the gradient of g(θ, û(θ)). Any number of threads may use it.
/// </summary>
internal sealed class LaplaceErrors
{
    private readonly CompiledModel _model;
    private readonly BandedFactor _factor;
    private readonly double[] _inverse;

    /// <summary>For each estimated coordinate, how fast the mode falls as it rises.</summary>
    private readonly double[][] _falls;

    /// <param name="objective">It has just found the mode at the estimates, and must not be used while this is.</param>
    /// <param name="parameters">The parameters' own errors.</param>
    public LaplaceErrors(LaplaceObjective objective, ParameterErrors parameters)
    {
        objective.Complete();
        (_model, _factor, _inverse, Parameters) = (
            objective.Joint.Model,
            objective.Factor,
            objective.Joint.Inverse,
            parameters
        );
        (Position, State) = (objective.Joint.Position, objective.Joint.State);
        _factor.Invert(_inverse);
        _falls = Array.ConvertAll(parameters.Coordinates, coordinate =>
        {
            objective.Push(Arrays.Scattered<double>([1], [coordinate], Position.Length));
            return objective.Joint.Direction.ToArray();
        });
    }

    public ParameterErrors Parameters { get; }

    public double[] Position { get; }

    /// <summary>The mode of every variable.</summary>
    public double[] State { get; }

    public (double Value, double Se)[] Of(Formulas formulas)
    {
        double[] work = new double[State.Length];
        return
        [
            .. Linearised(formulas)
                .Select(one =>
                    (
                        one.Value,
                        Math.Sqrt(Math.Max(0, Columns.Dot(one.Loadings, one.Loadings) + WithinMode(one.Slopes, work)))
                    )
                ),
        ];
    }

    /// <summary>Joint draws of a few quantities from their normal distribution.</summary>
    /// <param name="formulas">The quantities.</param>
    /// <param name="standard">Gives the standard normals of the quantity of a number.</param>
    public double[][] Draws(Formulas formulas, Func<int, double[]> standard)
    {
        (double Value, double[] Loadings, (int, double)[] Slopes)[] all = [.. Linearised(formulas)];
        double[][] whitened = Array.ConvertAll(all, one =>
            one.Slopes is [] ? [] : Whitened(one.Slopes, new double[State.Length])
        );

        // The quantities may follow from each other, so a trace of noise keeps their covariance definite.
        Matrix? spread = Matrix
            .Symmetric(all.Length, (i, j) =>
                Columns.Dot(all[i].Loadings, all[j].Loadings) + Product(whitened[i], whitened[j])
            )
            .WithDiagonal(variance => (variance * (1 + 1e-9)) + 1e-200)
            .Cholesky();
        double[][] normals = Arrays.Tabulate(all.Length, standard);
        return Arrays.Tabulate(all.Length, i =>
        {
            double[] column = Columns.Mix(normals, j => spread?[i, j] ?? double.NaN);
            Columns.Affine(column, 1, all[i].Value, column);
            return column;
        });
    }

    /// <summary>The same for any number of quantities, at a cost that grows only in step with the model's length.</summary>
    public double[][] ManyDraws(Formulas formulas, int count, RandomStream random)
    {
        (double Value, double[] Loadings, (int Variable, double Slope)[] Slopes)[] all = [.. Linearised(formulas)];
        double[][] columns = Arrays.Tabulate(all.Length, _ => new double[count]);
        double[] standard = new double[_falls.Length];
        for (int draw = 0; draw < count; draw++)
        {
            double[] state = DrawState(random);
            random.FillNormal(standard);
            for (int i = 0; i < all.Length; i++)
            {
                columns[i][draw] = all[i].Value + Columns.Dot(all[i].Loadings, standard);
                foreach ((int variable, double slope) in all[i].Slopes)
                {
                    columns[i][draw] += slope * (state[variable] - State[variable]);
                }
            }
        }

        return columns;
    }

    /// <summary>A draw of the variables, given the data and the estimated parameters.</summary>
    public double[] DrawState(RandomStream random)
    {
        double[] standard = new double[State.Length];
        double[] state = new double[State.Length];
        random.FillNormal(standard);
        new BandedNormal(_factor, _model.IsMultiplier).Draw(standard, state);
        Columns.Combine(1, state, 1, State, 0, state);
        return state;
    }

    /// <summary>Each quantity's loadings are on independent standard normals that give the parameters.</summary>
    private IEnumerable<(double Value, double[] Loadings, (int Variable, double Slope)[] Slopes)> Linearised(
        Formulas formulas
    )
    {
        foreach (
            (double value, double[] total, (int Variable, double Slope)[] slopes) in formulas.Gradients(
                Position,
                State,
                Parameters.Coordinates
            )
        )
        {
            for (int k = 0; k < total.Length; k++)
            {
                foreach ((int variable, double slope) in slopes)
                {
                    total[k] -= slope * _falls[k][variable];
                }
            }

            yield return (value, Parameters.Loadings(total), slopes);
        }
    }

    /// <summary>gᵤ·H⁻¹·gᵤ, from the cells of the inverse if the band has them all.</summary>
    private double WithinMode((int Variable, double Slope)[] slopes, double[] work)
    {
        double sum = 0;
        foreach ((int i, double first) in slopes)
        {
            foreach ((int j, double second) in slopes)
            {
                if (!_model.Pattern.Holds(i, j))
                {
                    return Product(Whitened(slopes, work), work);
                }

                sum += first * second * _inverse[_model.Pattern.Cell(i, j)];
            }
        }

        return sum;
    }

    /// <summary>L⁻¹·gᵤ.</summary>
    private double[] Whitened((int Variable, double Slope)[] slopes, double[] work)
    {
        Array.Clear(work);
        Array.ForEach(slopes, one => work[one.Variable] = one.Slope);
        _factor.SolveLower(work, slopes.Min(one => one.Variable));
        return work;
    }

    private double Product(double[] first, double[] second)
    {
        double sum = 0;
        for (int i = 0; i < Math.Min(first.Length, second.Length); i++)
        {
            sum += first[i] * second[i] * _factor.InversePivots[i];
        }

        return sum;
    }
}
