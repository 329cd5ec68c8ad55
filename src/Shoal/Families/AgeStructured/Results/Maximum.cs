using Shoal.AgeStructured.Dynamics;
using Shoal.AgeStructured.Kernel;
using Shoal.AgeStructured.Setup;
using Shoal.Numerics;
using Shoal.Numerics.Optimising;
using Shoal.Numerics.Vectors;

namespace Shoal.AgeStructured.Results;

/// <summary>A model at the minimum of its objective, with the standard error of every derived quantity.</summary>
internal sealed class Maximum
{
    /// <param name="problem">The model.</param>
    /// <param name="kernel">Its kernel, which this keeps.</param>
    /// <param name="optima">The optimum from each start, with the best first.</param>
    /// <param name="isFull">False for only the core of the outputs, and no error for the parameters.</param>
    /// <param name="spent">One whose errors will not be needed again.</param>
    public Maximum(AgeProblem problem, AgeKernel kernel, Optimum[] optima, bool isFull, DeltaMethod? spent = null)
    {
        Problem = problem;
        Optima = optima;
        Outputs = new(problem.Model, isFull);
        History = kernel.History;
        Inside = problem.Box.Inside(optima[0].Position);
        int calls = 0;
        Delta = new(
            kernel,
            Position,
            Inside,
            Outputs.Count + (isFull ? Inside.Length : 0),
            row =>
            {
                // After the outputs come the coordinates themselves, of which each call but the first has moved one.
                Outputs.Fill(History, row);
                row.AsSpan(Outputs.Count).Clear();
                if (isFull && calls++ > 0)
                {
                    row[Outputs.Count + calls - 2] = Hessian.Step;
                }
            },
            spent
        );
        Terms = kernel.Terms(Position);
        CatchResiduals = [.. kernel.CatchResiduals];
    }

    public AgeProblem Problem { get; }

    public Optimum[] Optima { get; }

    public AgeStructuredModel Model => Problem.Model;

    public Optimum Best => Optima[0];

    public double[] Position => Best.Position;

    /// <summary>The coordinates that are estimated and on no bound.</summary>
    public int[] Inside { get; }

    public History History { get; }

    public Outputs Outputs { get; }

    public DeltaMethod Delta { get; }

    public ObjectiveTerm[] Terms { get; }

    /// <inheritdoc cref="AgeKernel.CatchResiduals"/>
    public double[][] CatchResiduals { get; }

    public double Objective => Terms.Sum(term => term.Value);

    /// <summary>Whether the data set the size of the stock.</summary>
    public bool HasScale => Delta.Errors[IndexOf(AgeNames.LastSsb)] < DeltaMethod.Uninformed * this[AgeNames.LastSsb];

    public bool Converged => Best.Slope <= Search.GradientLimit && Delta.IsMaximum && HasScale;

    public IEnumerable<int> OnBounds => Problem.Box.Free.Except(Inside);

    /// <summary>The coordinates along which the objective is flat.</summary>
    public IEnumerable<int> Uninformed => Inside.Where(i => ErrorOf(i) > DeltaMethod.Uninformed);

    public double this[string quantity] => Delta.Values[IndexOf(quantity)];

    /// <summary>The sd of the logarithm for drawing a value with this CV. A large CV belongs to a value near zero, and is tempered.</summary>
    public static double SdLog(double cv) => cv <= 1 ? cv : Math.Sqrt(1 + (2 * Math.Log(cv)));

    public string[] NamesOf(IEnumerable<int> coordinates) => [.. coordinates.Select(i => Problem.Coordinates[i].Name)];

    public int IndexOf(string quantity) => Array.IndexOf(Outputs.Quantities, quantity);

    /// <summary>The standard error of a coordinate; NaN if it has none.</summary>
    public double ErrorOf(int coordinate) =>
        Array.BinarySearch(Inside, coordinate) is >= 0 and int place && Outputs.Count + place < Delta.Errors.Length
            ? Delta.Errors[Outputs.Count + place]
            : double.NaN;

    /// <summary>An output's standard error; NaN if the data do not inform it.</summary>
    public double Error(int output, bool isSigned = false) =>
        Delta.Errors[output] <= DeltaMethod.Uninformed * (isSigned ? 1 : Delta.Values[output])
            ? Delta.Errors[output]
            : double.NaN;

    /// <summary>Lognormal, unless the output can be negative.</summary>
    public Interval IntervalOf(int output, bool isSigned = false)
    {
        double value = Delta.Values[output];
        double error = Error(output, isSigned);
        double level = Model.Level;
        double reach = error * Special.NormalQuantile(1 - Interval.Tail(level));
        return isSigned || error == 0
            ? new(value, value - reach, value + reach)
            : Interval.LogNormal(value, error / value, level);
    }

    /// <summary>Makes joint draws of some outputs from the normal approximation: of their logarithms, except for the first few.</summary>
    public Func<RandomStream, double[]> Drawing(int[] outputs, int unlogged = 0)
    {
        double[] values = [.. outputs.Select(output => Delta.Values[output])];
        double[] errors = [.. outputs.Select(output => Delta.Errors[output])];
        double[] spreads = Arrays.Tabulate(outputs.Length, Spread);
        var correlations = Matrix.Symmetric(outputs.Length, (i, j) => i == j ? 1 : Correlation(i, j));
        var factor = new PackedMatrix(
            correlations.Cholesky()
                ?? throw new InvalidOperationException("The estimates' correlations are not positive definite.")
        );
        double[] zero = Lanes.Buffer(outputs.Length);
        return random =>
        {
            double[] scores = new double[outputs.Length];
            double[] mixed = Lanes.Buffer(outputs.Length);
            random.FillNormal(scores);
            factor.MultiplyAdd(scores, zero, mixed);
            return Arrays.Tabulate(values.Length, i =>
                i < unlogged ? values[i] + (spreads[i] * mixed[i]) : values[i] * Math.Exp(spreads[i] * mixed[i])
            );
        };

        double Correlation(int i, int j) =>
            spreads[i] * spreads[j] > 0
                ? (1 - 1e-9) * Delta.Covariance(outputs[i], outputs[j]) / (errors[i] * errors[j])
                : 0;

        double Spread(int i) =>
            !(errors[i] > 0) ? 0
            : i < unlogged ? errors[i]
            : values[i] > 0 ? SdLog(errors[i] / values[i])
            : 0;
    }
}
