using System.Runtime.CompilerServices;
using Shoal.Cpue.Formulas;
using Shoal.Numerics.Vectors;

namespace Shoal.Cpue.Setup;

/// <summary>A factor, or a number in classes. It has only the levels that its records have.</summary>
internal sealed class Levels : Basis
{
    private readonly double[] _breaks = [];
    private readonly Dictionary<string, int> _codes;

    public Levels(Variable variable, Frame records)
        : base(variable)
    {
        if (variable.Kind == VariableKind.Cuts)
        {
            (double low, double high) = Columns.Range(Arithmetic.Evaluate(variable.Source, records));
            _breaks = variable.Breaks
                ??
                [
                    .. Enumerable
                        .Range(0, (int)variable.Size + 1)
                        .Select(k => low + (k * (high - low) / variable.Size)),
                ];
        }

        LogbookColumn keys = Keys(records);
        Names = [.. keys.Sorted(keys.Values).Select(key => NameOf(keys, key)).Distinct()];
        _codes = Names.Index().ToDictionary(level => level.Item, level => level.Index);
    }

    public override string[] Names { get; }

    /// <summary>The number of a class of some width. A value on an edge is in the upper class, whatever its rounding.</summary>
    public static double Bin(double value, double width) => Math.Floor((value / width) + 1e-9);

    /// <summary>The combination of levels that each record has in a term of factors, numbered from 0 in order, and their names.</summary>
    public static (int[] CellOf, string[] Names) CellsOf(Term term, Frame records)
    {
        int[] cells = new int[records.Count];
        string[] names = [""];
        foreach ((int place, Variable variable) in term.Variables.Index())
        {
            var levels = new Levels(variable, records);
            (int, int)[] pairs = [.. cells.Zip(levels.Encode(records).Codes!)];
            (int Cell, int Level)[] distinct = [.. pairs.Distinct().Order()];
            Dictionary<(int, int), int> numbers = distinct.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
            cells = Array.ConvertAll(pairs, pair => numbers[pair]);
            names =
            [
                .. distinct.Select(pair => $"{names[pair.Cell]}{(place == 0 ? "" : ":")}{levels.Names[pair.Level]}"),
            ];
        }

        return (cells, names);
    }

    [MethodImpl(Lanes.Hot)]
    public override Encoded Encode(Frame frame)
    {
        LogbookColumn keys = Keys(frame);
        var known = new Dictionary<double, int>();
        var codes = new int[keys.Values.Length];
        for (int i = 0; i < codes.Length; i++)
        {
            double key = keys.Values[i];
            codes[i] = known.TryGetValue(key, out int code)
                ? code
                : known[key] = _codes.GetValueOrDefault(NameOf(keys, key), -1);
        }

        return new(codes, []);
    }

    private LogbookColumn Keys(Frame frame)
    {
        if (Variable.FactorColumn is { } column)
        {
            return frame[column];
        }

        double[] values = Arithmetic.Evaluate(Variable.Source, frame);
        double[] keys = Variable.Kind switch
        {
            VariableKind.Bins => Array.ConvertAll(values, value => Bin(value, Variable.Size)),
            VariableKind.Cuts => Array.ConvertAll(values, value =>
                (double)Math.Clamp(_breaks.Count(edge => edge < value), 1, _breaks.Length - 1)
            ),
            _ => values,
        };
        return new(Variable.Label, keys, null);
    }

    private string NameOf(LogbookColumn keys, double key) =>
        Variable.Kind switch
        {
            VariableKind.Bins =>
                $"[{LogbookColumn.Spell(key * Variable.Size)},{LogbookColumn.Spell((key + 1) * Variable.Size)})",
            VariableKind.Cuts => $"({Edge((int)key - 1)},{Edge((int)key)}]",
            _ => keys.LabelOf(key),
        };

    private string Edge(int place) =>
        double.IsFinite(_breaks[place]) ? LogbookColumn.Spell(_breaks[place])
        : _breaks[place] > 0 ? "Inf"
        : "-Inf";
}
