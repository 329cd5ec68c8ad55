namespace Shoal.Cpue.Formulas;

/// <summary>The columns from which a formula is worked out. A column of one value holds it in every row.</summary>
internal sealed class Frame(int count, IEnumerable<LogbookColumn> columns)
{
    private readonly OrderedDictionary<string, LogbookColumn> _columns = new(
        columns.Select(column => KeyValuePair.Create(column.Name, column))
    );

    public int Count => count;

    public IEnumerable<LogbookColumn> Columns => _columns.Values;

    public LogbookColumn this[string name] => _columns[name];

    public Frame Take(int[] rows) =>
        rows.Length == count
            ? this
            : new(rows.Length, Columns.Select(column => column.With(Array.ConvertAll(rows, column.Values.InRow))));

    public Frame With(params IEnumerable<LogbookColumn> changed) =>
        new(count, changed.UnionBy(Columns, column => column.Name));

    public Frame With(string name, double value) => With(this[name].With([value]));
}
