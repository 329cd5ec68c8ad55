using System.Runtime.CompilerServices;
using Shoal.Cpue.Formulas;
using Shoal.Numerics.Regression;
using Shoal.Numerics.Vectors;

namespace Shoal.Cpue.Setup;

/// <summary>A term's columns. The first variable changes fastest.</summary>
/// <param name="Term">The term.</param>
/// <param name="Start">Its first column.</param>
/// <param name="Parts">Each variable, and 1 if it is a factor whose first level is the baseline.</param>
internal sealed record TermColumns(Term Term, int Start, (Basis Basis, int Skip)[] Parts)
{
    public int Width { get; } =
        (int)Math.Min(1e9, Parts.Aggregate(1.0, (width, part) => width * (part.Basis.Names.Length - part.Skip)));

    public bool IsInteraction => Parts.Length > 1;

    public bool IsOfFactors => Parts.Length > 0 && Term.Variables.All(variable => variable.IsFactor);

    public IEnumerable<int> Columns => Enumerable.Range(Start, Width);

    /// <summary>Which of each variable's levels or columns one of its own columns has.</summary>
    public int[] PlacesOf(int column)
    {
        var places = new int[Parts.Length];
        for (int v = 0, rest = column - Start; v < Parts.Length; v++)
        {
            (rest, int place) = Math.DivRem(rest, Parts[v].Basis.Names.Length - Parts[v].Skip);
            places[v] = place + Parts[v].Skip;
        }

        return places;
    }

    public string NameOf(int column) =>
        Parts.Length == 0
            ? Term.Label
            : string.Join(
                ':',
                Parts.Zip(PlacesOf(column), (part, place) => part.Basis.Variable.Label + part.Basis.Names[place])
            );
}

/// <summary>The columns of some fixed effects, in R's treatment coding. Those of numbers are centred and scaled, which keeps the algebra precise.</summary>
internal sealed class ModelMatrix
{
    private const int MostColumns = 3000;

    public ModelMatrix(Term[] terms, Frame records)
    {
        var bases = new Dictionary<string, Basis>();
        var blocks = new List<TermColumns>();
        bool hasConstant = terms.Contains(Term.Intercept);
        foreach (Term term in terms)
        {
            // A factor needs no column for its first level if an earlier term has all the rest of this one.
            blocks.Add(
                new(
                    term,
                    Width,
                    [
                        .. term.Variables.Select(variable =>
                            (BasisOf(variable), variable.IsFactor && HasMargin(variable) ? 1 : 0)
                        ),
                    ]
                )
            );
            hasConstant |= term.Variables is [{ IsFactor: true }];
            Width += blocks[^1].Width;
            Refusals.Require(
                Width <= MostColumns,
                CpueProblem.FormulaKey,
                $"{term.Label} takes the model past {MostColumns:N0} coefficients. Make a factor of many levels a random intercept, as in (1 | vessel), and a number a spline or bins."
            );

            bool HasMargin(Variable variable) =>
                term.Variables.Length == 1
                    ? hasConstant
                    : blocks.Exists(earlier =>
                        term.Variables.All(other =>
                            other == variable || earlier.Term.Variables.Any(own => own.Label == other.Label)
                        )
                    );
        }

        Blocks = blocks;
        Constant = blocks.Find(block => block.Parts is [] or [({ Variable.IsFactor: true }, 0)]);
        Centres = new double[Width];
        Scales = 1.0.Repeated(Width);
        foreach (TermColumns block in blocks.Where(block => block.Term.Variables.Any(variable => !variable.IsFactor)))
        {
            Standardise(block, records);
        }

        Basis BasisOf(Variable variable) => bases.GetOrMake(variable.Label, _ => Basis.Of(variable, records));
    }

    public IReadOnlyList<TermColumns> Blocks { get; }

    public int Width { get; }

    /// <summary>Columns that add up to 1, and so take up the centring of others.</summary>
    public TermColumns? Constant { get; }

    public double[] Centres { get; }

    public double[] Scales { get; }

    public IEnumerable<Basis> Bases => BasesOf(Blocks);

    public TermColumns BlockOf(int column) => Blocks.Last(block => block.Start <= column);

    /// <summary>The rows of some terms, or one row if all are alike. A level that the fit never saw takes the mean of those that it did.</summary>
    [MethodImpl(Lanes.Hot)]
    public SparseRows Rows(Frame frame, Func<Term, bool> isChosen, bool mayBeOne = true)
    {
        TermColumns[] chosen = [.. Blocks.Where(block => isChosen(block.Term))];
        Dictionary<Basis, Encoded> encoded = BasesOf(chosen).ToDictionary(basis => basis, basis => basis.Encode(frame));
        (Encoded Encoded, int Skip, int Width)[][] parts =
        [
            .. chosen.Select(block =>
                block
                    .Parts.Select(part => (encoded[part.Basis], part.Skip, part.Basis.Names.Length - part.Skip))
                    .ToArray()
            ),
        ];
        int count = mayBeOne && encoded.Values.All(variable => variable.Count == 1) ? 1 : frame.Count;
        long entries =
            count
            * parts.Sum(term =>
                term.Aggregate(1L, (product, part) => product * Math.Max(1, part.Encoded.Values.Length))
            );
        Refusals.Require(
            entries < 3e8,
            CpueProblem.FormulaKey,
            $"so many numeric columns in so many rows would not fit in memory."
        );
        var rows = new SparseRows(Width, (int)entries);
        var columns = new int[Width + 1];
        var values = new double[Width + 1];
        for (int i = 0; i < count; i++)
        {
            for (int t = 0; t < parts.Length; t++)
            {
                columns[0] = chosen[t].Start;
                values[0] = 1;
                int filled = Multiply(parts[t], i, columns, values);
                for (int k = 0; k < filled; k++)
                {
                    rows.Add(columns[k], (values[k] - Centres[columns[k]]) / Scales[columns[k]]);
                }
            }

            rows.EndRow();
        }

        return rows;
    }

    /// <summary>Multiplies the first entry by each variable in turn, and gives the number of entries that result.</summary>
    [MethodImpl(Lanes.Inline)]
    private static int Multiply((Encoded Encoded, int Skip, int Width)[] parts, int row, int[] columns, double[] values)
    {
        int filled = 1;
        int stride = 1;
        foreach ((Encoded encoded, int skip, int width) in parts)
        {
            if (encoded.Codes?.InRow(row) is >= 0 and int level)
            {
                filled = level < skip ? 0 : filled;
                for (int k = 0; k < filled; k++)
                {
                    columns[k] += (level - skip) * stride;
                }
            }
            else
            {
                for (int j = width - 1; j >= 0; j--)
                {
                    double factor = encoded.Codes is null ? encoded.Values[j].InRow(row) : 1.0 / (width + skip);
                    for (int k = 0; k < filled; k++)
                    {
                        columns[(j * filled) + k] = columns[k] + (j * stride);
                        values[(j * filled) + k] = values[k] * factor;
                    }
                }

                filled *= width;
            }

            stride *= width;
        }

        return filled;
    }

    [MethodImpl(Lanes.Hot)]
    private void Standardise(TermColumns block, Frame records)
    {
        SparseRows rows = Rows(records, term => term == block.Term, mayBeOne: false);
        double[] sums = rows.ColumnMeans();
        double[] squares = new double[Width];
        double[] counts = new double[Width];
        bool centres = Constant is not null && !block.Term.Variables.Any(variable => variable.IsFactor);
        for (int i = 0; i < rows.Count; i++)
        {
            for (int k = 0; k < rows.ColumnsOf(i).Length; k++)
            {
                int column = rows.ColumnsOf(i)[k];
                double gap = rows.ValuesOf(i)[k] - (centres ? sums[column] : 0);
                (squares[column], counts[column]) = (squares[column] + (gap * gap), counts[column] + 1);
            }
        }

        foreach (int column in block.Columns)
        {
            Centres[column] = centres ? sums[column] : 0;
            double centre = Centres[column];
            double spread = Math.Sqrt(
                centres
                    ? (squares[column] + ((rows.Count - counts[column]) * centre * centre)) / rows.Count
                    : squares[column] / Math.Max(1, counts[column])
            );
            Refusals.Require(
                double.IsFinite(spread),
                CpueProblem.FormulaKey,
                $"the values of {block.Term.Label} are too large to work with."
            );
            Scales[column] = spread > 1e-9 * Math.Abs(centre) ? spread : double.PositiveInfinity;
        }
    }

    private static IEnumerable<Basis> BasesOf(IEnumerable<TermColumns> blocks) =>
        blocks.SelectMany(block => block.Parts).Select(part => part.Basis).Distinct();
}
