using Shoal.Data;

namespace Shoal.AgeStructured.Keys;

/// <summary>The kinds of value in an age-structured model's file. What is the same in every year is written in the file, and the rest in tables.</summary>
internal static class AgeCodecs
{
    /// <summary>One number, a list, or a table in a file. The keys that choose among layouts go under [data], for all of a model's tables.</summary>
    public static readonly Shape Values = Shape.Number.OneOrList | Shape.Path | TableKeys.ColumnRead(TableKeys.Form);

    private static readonly Key[] PenaltyKeys =
    [
        new("cv", Shape.Number, "The CV of a lognormal penalty.", "No penalty"),
        new("weight", Shape.Number, "Multiplies that penalty.", "1"),
    ];

    public static readonly Shape ParameterShape =
        Shape.Number
        | Shape.TableOf([new("start", Shape.Number, "The start, and the centre of any penalty."), .. PenaltyKeys]);

    /// <summary>A first and a last age.</summary>
    public static readonly Codec<AgeRange> Range = new(
        Shape.Pair,
        (setting, _, scope) => scope.Frame.Range(setting),
        (ages, scope) => Setting.Of([scope.Frame.FirstAge + ages.First, scope.Frame.FirstAge + ages.Last])
    );

    /// <summary>True or false for whether something changes, or a table with a penalty on each change.</summary>
    public static readonly Codec<Penalty> Walk = new(
        Shape.Flag | Shape.TableOf(PenaltyKeys),
        (setting, old, _) =>
            setting.AsTable is not null ? Switched(ReadPenalty(setting, old), true)
            : setting.Flag() ? Switched(old with { Weight = 0 }, true)
            : Switched(old, false),
        (walk, _) => walk.Applies ? Setting.Of(Entries(walk)) : walk.IsEstimated
    );

    /// <summary>A number fixes a parameter. A table estimates it, and changes only what it names.</summary>
    /// <param name="phase">Its phase, if it has none yet.</param>
    /// <param name="allowed">Its values.</param>
    /// <param name="shift">What is taken from a value to give the model's own.</param>
    public static Codec<Guess> Parameter(int phase, Allowed allowed, int shift = 0) =>
        new(
            ParameterShape with
            {
                Curve = shift == 0 ? PenaltyCurve : null,
            },
            (setting, old, _) =>
                setting.AsTable is null
                    ? old.FixedAt(allowed.Read(setting) - shift)
                    : new(
                        (allowed.ReadOptional(setting["start"]) - shift) ?? old.Value,
                        Switched(ReadPenalty(setting, old.Penalty), true, phase)
                    ),
            (guess, _) =>
            {
                double value = shift == 0 ? guess.Value : Math.Round(guess.Value + shift, 12);
                return guess.IsEstimated
                    ? Setting.Of([("start", double.IsNaN(value) ? null : value), .. Entries(guess.Penalty)])
                    : value;
            }
        );

    /// <summary>Values by year, in a column of this name.</summary>
    public static Codec<double[]> ByYear(string table, string column, Allowed allowed) =>
        new(
            Values,
            (setting, _, scope) => scope.Frame.ByYear(setting, column, allowed)!,
            (values, scope) => WriteByYear(scope.Frame, table, column, values, values)
        );

    /// <summary>One number if <paramref name="observed"/> are all the same, and otherwise a column of a table.</summary>
    public static Setting? WriteByYear(
        AgeValues frame,
        string table,
        string column,
        double[] values,
        IEnumerable<double> observed
    ) =>
        observed.Distinct().ToArray() is not [var only] ? WriteColumn(frame, table, column, values)
        : double.IsNaN(only) ? null
        : only;

    public static Setting WriteColumn(AgeValues frame, string table, string column, double[] values)
    {
        frame.Columns.TryAdd(table, []);
        frame.Columns[table].Add(new(column, frame.FirstYear, values));
        return Scope.PathOf(table);
    }

    public static Setting WriteByAge(Scope scope, string table, double[][] values) =>
        !values.SameAs(values[0].Repeated(values.Length))
            ? scope.Write(
                new(table, ["Year", .. AgeColumns(scope.Frame)], values.Select((row, y) => Row(scope.Frame, y, row)))
            )
        : values[0].Distinct().Count() == 1 ? values[0][0]
        : Codecs.Real.Many().Write(values[0], scope)!;

    public static IEnumerable<string> AgeColumns(AgeValues frame) =>
        Enumerable.Range(frame.FirstAge, frame.Ages).Select(age => $"age_{Plain(age)}");

    public static Cell[] Row(AgeValues frame, int year, IEnumerable<double> values) =>
        [frame.FirstYear + year, .. values.Select(value => (Cell)value)];

    /// <summary>The cv and weight of a table. A CV alone brings a weight of 1.</summary>
    public static Penalty ReadPenalty(Setting table, Penalty old)
    {
        table.RefuseIf(
            table["weight"]?.Number() > 0 && table["cv"] is null && old is { Weight: 0, Cv: 1 },
            Say("a penalty needs its cv.")
        );
        return old with
        {
            Cv = Allowed.Cv.ReadOptional(table["cv"]) ?? old.Cv,
            Weight = Allowed.NotNegative.ReadOptional(table["weight"])
                ?? (table["cv"] is not null && old.Weight == 0 ? 1 : old.Weight),
        };
    }

    /// <summary>The same penalty, with what it is on estimated or not.</summary>
    public static Penalty Switched(Penalty penalty, bool isEstimated, int phase = Phases.Deviations) =>
        isEstimated == penalty.IsEstimated ? penalty : penalty with { Phase = isEstimated ? phase : -1 };

    /// <summary>Says when the key that was last declared has no effect.</summary>
    public static KeyTable<T> IdleIf<T>(this KeyTable<T> keys, Func<AgeStructuredModel, bool> isIdle, Message reason) =>
        keys.Idle((model, _, _) => isIdle(model.Aged) ? reason : null);

    /// <summary>A penalty is a lognormal prior about the start, whose variance its weight divides.</summary>
    private static PriorCurve? PenaltyCurve(Setting setting) =>
        setting.At("start")?.Number() is > 0 and < Allowed.Huge and double start
        && ReadPenalty(setting, Penalty.Free(Phases.Scale)) is { Applies: true } penalty
            ? PriorCurve.Of(Numerics.Prior.LogNormal(start, 1 / Math.Sqrt(penalty.Precision)))
            : null;

    private static (string, Setting?)[] Entries(Penalty penalty) =>
        penalty.Applies ? [("cv", penalty.Cv), ("weight", penalty.Weight == 1 ? null : penalty.Weight)] : [];

    extension(Scope scope)
    {
        public AgeValues Frame => (AgeValues)scope;
    }

    extension(IModel model)
    {
        public AgeStructuredModel Aged => ((AgeAssessment)model).Model;
    }
}
