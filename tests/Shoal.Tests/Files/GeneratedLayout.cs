using System.Globalization;

namespace Shoal.Tests.Files;

/// <summary>One stock's data in a random layout, among other numbers, with what a reader must make of each.</summary>
internal sealed class GeneratedLayout
{
    private readonly Random _random;
    private readonly int[] _years;
    private readonly List<(string Name, string[] Cells)> _columns = [];
    private readonly List<string[]> _rows;

    /// <param name="random">The source of chance.</param>
    /// <param name="hasDoubts">Whether it also has gaps, zeros, codes and repeats, which only a setting can settle.</param>
    public GeneratedLayout(Random random, bool hasDoubts)
    {
        _random = random;
        _years = [.. Enumerable.Range(random.Next(1950, 2010), random.Next(6, 14))];
        string[] fleets = Any<string[]>(
            ["Catch"],
            ["Trawl catch", "Line catch"],
            ["渔获量"],
            ["Landings (t)", "Discards (t)"]
        );
        string[] indices = Any<string[]>(["CPUE"], ["Spring survey", "Autumn survey"], ["Biomass index"], []);
        foreach (string name in fleets.Concat(indices))
        {
            double[] values =
            [
                .. _years.Select(
                    (_, i) =>
                        i > 0 && indices.Contains(name) && random.Next(5) == 0
                            ? double.NaN
                            : random.Next(10_000, 900_000) / 100.0
                ),
            ];
            Data[name] = _years.Zip(values).ToDictionary();
            _columns.Add(
                (
                    name,
                    [
                        .. values.Select(value =>
                            double.IsNaN(value) ? "NA" : Text(value) + (random.Next(30) == 0 ? "*" : "")
                        ),
                    ]
                )
            );
        }

        AddOtherColumns(indices);
        if (hasDoubts)
        {
            AddDoubts(fleets.Length, indices.Length);
        }

        string[] labels =
        [
            .. _years.Select(year => Text(year) + (random.Next(15) == 0 ? Any("*", "a", " (est)") : "")),
        ];
        int layout = random.Next(4);
        _rows = layout switch
        {
            0 =>
            [
                ["Series", .. labels],
                .. _columns.Select(column => (string[])[column.Name, .. column.Cells]),
            ],
            1 =>
            [
                ["Year", "Series", "Value"],
                .. _columns.SelectMany(column =>
                    labels.Zip(column.Cells, (year, cell) => new[] { year, column.Name, cell })
                ),
            ],
            _ =>
            [
                ["Year", .. _columns.Select(column => column.Name)],
                .. labels.Select((year, i) => (string[])[year, .. _columns.Select(column => column.Cells[i])]),
            ],
        };
        if (hasDoubts && layout > 0 && random.Next(4) == 0)
        {
            _rows.Insert(3, _rows[2]);
        }

        AddStrays(isWide: layout == 0);
    }

    /// <summary>Each series' value in each year, which must be read.</summary>
    public Dictionary<string, Dictionary<int, double>> Data { get; } = [];

    /// <summary>A pattern for each place whose numbers are not data, which the notes or the warnings must match.</summary>
    public List<string> Named { get; } = [];

    /// <summary>The same for those that could be data, which the warnings must match.</summary>
    public List<string> Warned { get; } = [];

    /// <summary>Writes it as text or as a workbook, and gives its path.</summary>
    public string Write(Scratch scratch)
    {
        if (_random.Next(4) > 0)
        {
            string delimiter = Any(",", "\t");
            return scratch.Write("t.txt", ToString().Replace(",", delimiter));
        }

        bool hasOther = _random.Next(3) == 0;
        Warned.AddRange(hasOther ? ["'Working'"] : []);
        (string, IEnumerable<object?[]>)[] others = hasOther ? [("Working", Xlsx.Rows("a,b\n1.5,2\n3,4.5\n5,6"))] : [];
        return scratch.Write("t.xlsx", Xlsx.Of([("Sheet1", Xlsx.Rows(ToString())), .. others]));
    }

    public override string ToString() =>
        string.Concat(
            _rows.Select(row =>
                string.Join(',', row.Concat(Enumerable.Repeat("", _rows.Max(other => other.Length) - row.Length)))
                + "\n"
            )
        );

    private static string Text(double value) => value.ToString(CultureInfo.InvariantCulture);

    private T Any<T>(params T[] choices) => choices[_random.Next(choices.Length)];

    private void AddOtherColumns(string[] indices)
    {
        (string Name, Func<int, double> Value, bool CouldBeData)[] others =
        [
            (Any("Hauls", "Number of stations", "样本数", "Trips"), _ => _random.Next(20, 900), false),
            (Any("% mature", "Proportion positive", "出现率"), _ => _random.Next(5, 95) / 100.0, false),
            (Any("Mean length", "length_cm", "平均年龄"), _ => _random.Next(200, 600) / 10.0, true),
            (Any("SST", "Bottom temperature"), _ => _random.Next(80, 200) / 10.0, false),
            (Any("Row", "ID"), year => year - _years[0] + 1, false),
            (Any("Cruise", "Survey year", "time"), year => year + 0.5, false),
            ("Effort", _ => _random.Next(100, 9000) / 10.0, false),
        ];
        foreach (
            (string name, Func<int, double> value, bool couldBeData) in others[..(indices.Length > 0 ? 7 : 6)]
                .Where(_ => _random.Next(4) == 0)
        )
        {
            _columns.Insert(_random.Next(_columns.Count + 1), (name, [.. _years.Select(year => Text(value(year)))]));
            (couldBeData ? Warned : Named).Add($"'{name}'");
        }
    }

    private void AddDoubts(int fleets, int indices)
    {
        List<(string Name, string[] Cells)> data = _columns.FindAll(column => Data.ContainsKey(column.Name));
        for (int count = _random.Next(1, 4); count > 0; count--)
        {
            data[_random.Next(fleets + indices)].Cells[Any(0, _years.Length - 1, _random.Next(_years.Length))] = Any(
                "",
                "0",
                "-1",
                "NA"
            );
        }

        (string Name, Func<int, string> Cell)[] doubtful =
        [
            ("Ship", year => year < _years[3] ? "1" : "2"),
            ("Hols", _ => Text(_random.Next(20, 90))),
            ("SE", _ => Any("0.2", "25", "NA", "0.3")),
            ("Acoustic", _ => Text(_random.Next(200, 900) / 10.0)),
        ];
        foreach ((string name, Func<int, string> cell) in doubtful.Where(_ => _random.Next(4) == 0))
        {
            _columns.Add((name, [.. _years.Select(cell)]));
        }
    }

    /// <summary>Numbers with no name or no year. Each is added after any that would move it.</summary>
    private void AddStrays(bool isWide)
    {
        int width = _rows[0].Length;
        if (_random.Next(5) == 0)
        {
            string header = isWide ? Any("", "Forecast") : "";
            for (int i = 0; i < _rows.Count; i++)
            {
                _rows[i] = [.. _rows[i], i == 0 ? header : Text(_random.Next(100, 9000) / 10.0)];
            }

            Warned.Add(header.Length > 0 ? $"'{header}'" : $"column {width + 1}");
        }

        if (_random.Next(5) == 0)
        {
            _rows.Insert(0, ["12.5", "13.5", "14"]);
            Warned.Add("(line|row)s? 1 ");
        }

        if (!isWide && _random.Next(4) == 0)
        {
            string label = Any("Mean", "Next year", $"{_years[^1] + 1} total");
            _rows.Add([
                label,
                .. _rows[^1][1..width].Select(cell => char.IsLetter(cell.FirstOrDefault('a')) ? "" : "77.5"),
            ]);
            (
                _rows[^1].Contains("77.5")
                    ? label == "Mean"
                        ? Named
                        : Warned
                    : []
            ).Add($@"(line|row)s? (1 and )?{_rows.Count}\b");
        }
    }
}
