namespace Shoal.Files.Tables;

/// <summary>The merged ranges of a sheet. Each has its text in its first cell. Rows go by their numbers in the sheet.</summary>
internal sealed class MergedCells
{
    private readonly Dictionary<(int Line, int Column), int> _lastColumns = [];
    private readonly HashSet<int> _linesMergedAcross = [];
    private readonly Dictionary<int, List<(int First, int Last)>> _down = [];
    private bool _isSorted;

    public void Add((int Line, int Column) first, (int Line, int Column) last)
    {
        if (last.Column > first.Column)
        {
            _lastColumns[first] = last.Column;
            _linesMergedAcross.Add(first.Line);
        }

        if (last.Line > first.Line)
        {
            _down.GetOrMake(first.Column, _ => []).Add((first.Line, last.Line));
            _isSorted = false;
        }
    }

    /// <summary>The last column that a cell covers; null if nothing in its row is merged across, so that the sheet does not say.</summary>
    public int? LastColumn(int line, int column) =>
        _linesMergedAcross.Contains(line) ? _lastColumns.GetValueOrDefault((line, column), column) : null;

    /// <summary>The row whose cell covers this one, which is its own unless it is merged with those above.</summary>
    public int FirstLine(int line, int column)
    {
        if (!_down.TryGetValue(column, out List<(int First, int Last)>? ranges))
        {
            return line;
        }

        if (!_isSorted)
        {
            foreach (List<(int, int)> unsorted in _down.Values)
            {
                unsorted.Sort();
            }

            _isSorted = true;
        }

        int before = ~ranges.BinarySearch((line, 0)) - 1;
        return before >= 0 && ranges[before].Last >= line ? ranges[before].First : line;
    }
}
