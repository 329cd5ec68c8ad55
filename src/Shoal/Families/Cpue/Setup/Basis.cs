using Shoal.Cpue.Formulas;

namespace Shoal.Cpue.Setup;

/// <summary>A variable in some rows, or in one that stands for all.</summary>
/// <param name="Codes">For a factor, each row's level; -1 for one that the fit never saw.</param>
/// <param name="Values">Otherwise, each of its columns.</param>
internal sealed record Encoded(int[]? Codes, double[][] Values)
{
    public int Count => Codes?.Length ?? Values[0].Length;
}

/// <summary>How a variable becomes columns of a design. Its levels, knots or moments are those of the records that it was made from.</summary>
internal abstract class Basis(Variable variable)
{
    public Variable Variable => variable;

    /// <summary>What follows the variable's label in the name of each column.</summary>
    public abstract string[] Names { get; }

    public static Basis Of(Variable variable, Frame records) =>
        variable.Kind switch
        {
            VariableKind.Spline => new NaturalSpline(variable, records),
            VariableKind.Number or VariableKind.Polynomial or VariableKind.Powers => new Polynomial(variable, records),
            _ => new Levels(variable, records),
        };

    public abstract Encoded Encode(Frame frame);

    protected static string[] Numbered(int count) =>
        [.. Enumerable.Range(1, count).Select(number => Wording.Plain(number))];
}

/// <summary>A number as it is, its powers, or polynomials in it that are orthonormal over the records, as R's poly gives.</summary>
internal sealed class Polynomial : Basis
{
    /// <summary>Of the recurrence p[k+1] = ((x - centre[k])·p[k] - norm[k-1]·p[k-1]) / norm[k].</summary>
    private readonly List<(double Centre, double Norm)> _steps = [];
    private readonly double _first = 1;

    public Polynomial(Variable variable, Frame records)
        : base(variable)
    {
        Names = variable.Kind == VariableKind.Number ? [""] : Numbered((int)variable.Size);
        if (variable.Kind != VariableKind.Polynomial)
        {
            return;
        }

        double[] x = Arithmetic.Evaluate(variable.Source, records);
        bool hasEnough = x.Distinct().Take(Names.Length + 1).Count() > Names.Length;
        Refusals.Require(
            hasEnough,
            CpueProblem.FormulaKey,
            $"{variable.Label} needs more distinct values of {variable.Source} than its degree."
        );

        _first = 1 / Math.Sqrt(x.Length);
        double[] before = new double[x.Length];
        double[] last = Array.ConvertAll(x, _ => _first);
        for (int k = 0; k < Names.Length; k++)
        {
            _steps.Add((x.Zip(last, (value, p) => value * p * p).Sum(), 1));
            _steps[k] = (_steps[k].Centre, Math.Sqrt(Next(k, x, last, before).Sum(p => p * p)));
            (before, last) = (last, Next(k, x, last, before));
        }
    }

    public override string[] Names { get; }

    public override Encoded Encode(Frame frame)
    {
        double[] x = Arithmetic.Evaluate(Variable.Source, frame);
        if (Variable.Kind != VariableKind.Polynomial)
        {
            return new(
                null,
                [
                    x,
                    .. Enumerable
                        .Range(2, Names.Length - 1)
                        .Select(power => Array.ConvertAll(x, value => Math.Pow(value, power))),
                ]
            );
        }

        List<double[]> all = [new double[x.Length], Array.ConvertAll(x, _ => _first)];
        for (int k = 0; k < Names.Length; k++)
        {
            all.Add(Next(k, x, all[^1], all[^2]));
        }

        return new(null, [.. all.Skip(2)]);
    }

    private double[] Next(int k, double[] x, double[] last, double[] before) =>
        [
            .. x.Select(
                (value, i) =>
                    (((value - _steps[k].Centre) * last[i]) - (k == 0 ? 0 : _steps[k - 1].Norm * before[i]))
                    / _steps[k].Norm
            ),
        ];
}
