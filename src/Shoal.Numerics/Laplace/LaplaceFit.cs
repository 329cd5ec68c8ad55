using Shoal.Numerics.Optimising;

namespace Shoal.Numerics.Laplace;

/// <summary>The least of Laplace's objective that one search found, with its errors. Any number of threads may refit from it.</summary>
internal sealed class LaplaceFit
{
    /// <summary>A fit whose gradient is within this has come to rest. A search goes on to a hundredth of it, unless it is rough.</summary>
    public const double SlopeLimit = 1e-3;

    private const int Rounds = 8;
    private const double NearSlope = 0.3;

    /// <param name="model">The model.</param>
    /// <param name="box">The parameters to estimate, and their bounds.</param>
    /// <param name="start">The position to start from.</param>
    /// <param name="near">A fit to similar data, whose mode and curvature are a head start. The fit is then a rough one.</param>
    public LaplaceFit(CompiledModel model, Box box, double[] start, LaplaceFit? near = null)
    {
        Model = model;
        Box = box;
        LaplaceObjective objective = near?.Objective() ?? new(model);
        Best = near is null
            ? Search(objective, box, start, 0.01 * SlopeLimit, Rounds)
            : near.Search(objective, box, start);
        objective.Precision = near is null ? Precision.Differencing : Precision.Usual;
        var parameters = new ParameterErrors(
            objective,
            Best.Position,
            box.Inside(Best.Position),
            isRough: near is not null
        );
        objective.FindMode(Best.Position);
        ParameterCosts = model.PlainCosts.Sum(node => objective.Joint.Values[node]);
        Errors = new(objective, parameters);
    }

    public CompiledModel Model { get; }

    public Box Box { get; }

    public Optimum Best { get; }

    public LaplaceErrors Errors { get; }

    /// <summary>The part of the objective that depends on no effect, such as the priors of the parameters.</summary>
    public double ParameterCosts { get; }

    public bool IsAtRest => Best.Slope <= SlopeLimit;

    /// <summary>A new objective, whose first search starts from this fit's mode.</summary>
    public LaplaceObjective Objective()
    {
        var objective = new LaplaceObjective(Model);
        objective.StartFrom((Errors.Position, Errors.State));
        return objective;
    }

    /// <summary>The fit after a change to its observations or their weights. A parameter that no longer bears on anything is held.</summary>
    public LaplaceFit Refit(Action<double[]> change)
    {
        double[] start = [.. Best.Position];
        double[] gradient = new double[start.Length];
        change(start);
        bool mayLoseParameters =
            Array.Exists(Model.Observations, one => start[one.WeightPlace] == 0)
            && double.IsFinite(Objective().Evaluate(start, gradient));
        return new(
            Model,
            Box.Fixing(Array.FindAll(Box.Free, i => mayLoseParameters && Math.Abs(gradient[i]) < 1e-12)),
            start,
            this
        );
    }

    /// <summary>Searches again from other parameters, with no head start. Gives the mode too.</summary>
    public (Optimum Best, double[] State) Restart(double[] start)
    {
        var objective = new LaplaceObjective(Model);
        Optimum best = Search(objective, Box, start, NearSlope, Rounds / 2);
        if (best.Slope <= NearSlope)
        {
            // The last steps are the slowest without the curvature, which is known if the search is coming back to this fit.
            bool isBack = Math.Abs(best.LogDensity - Best.LogDensity) < 0.5;
            best = Search(
                objective,
                Box,
                best.Position,
                SlopeLimit,
                Rounds / 2,
                isBack ? Errors.Parameters.Hessian : null
            );
        }

        objective.FindMode(best.Position);
        return (best, objective.Joint.State);
    }

    /// <summary>The best fit with one coordinate held at each of some values in turn. Each search starts where the last one ended.</summary>
    public IEnumerable<Optimum> Profile(int coordinate, IEnumerable<double> values)
    {
        LaplaceObjective objective = Objective();
        (double[] last, double[] before) = (Best.Position, Best.Position);
        foreach (double value in values)
        {
            double onward = last == before ? 0 : (value - last[coordinate]) / (last[coordinate] - before[coordinate]);
            double[] start = [.. last.Zip(before, (now, then) => now + (onward * (now - then)))];
            start[coordinate] = value;
            Optimum best = Search(objective, Box.Fixing(coordinate), start);
            (last, before) = best.Slope <= SlopeLimit ? (best.Position, last) : (last, before);
            yield return best;
        }
    }

    private static Optimum Search(
        LaplaceObjective objective,
        Box box,
        double[] start,
        double tolerance,
        int rounds,
        Hessian? first = null
    )
    {
        objective.Precision = Precision.Searching;
        Optimum best = new QuasiNewtonSearch().Maximise(objective, box, start, tolerance, rounds, first);
        objective.Precision = Precision.Usual;
        return best;
    }

    private Optimum Search(LaplaceObjective objective, Box box, double[] start) =>
        Search(objective, box, start, SlopeLimit, Rounds, Errors.Parameters.Hessian);
}
