using System.Globalization;

namespace Shoal.Tests.Continuous;

/// <summary>The data of examples/quarterly as SPiCT's input list.</summary>
internal static class QuarterlyList
{
    /// <param name="fields">Further fields, as R writes them.</param>
    /// <param name="catches">Changes the catches.</param>
    public static string Text(string fields, Func<string[], string[]>? catches = null)
    {
        (double[][] taken, double[][] surveys) = (Rows("catch.csv"), Rows("surveys.csv"));
        double[][][] seen = [.. new[] { 1, 2 }.Select(column => Array.FindAll(surveys, row => row[column] > 0))];
        string[] values = [.. taken.Select(row => row[2].ToString(CultureInfo.InvariantCulture))];
        return $"list(obsC = c({string.Join(", ", catches?.Invoke(values) ?? values)}), timeC = {Vector(taken, row => row[0] + ((row[1] - 1) / 4))},\n"
            + $"obsI = list({Vector(seen[0], row => row[1])}, {Vector(seen[1], row => 4 * row[2])}),\n"
            + $"timeI = list({Vector(seen[0], row => row[0])}, {Vector(seen[1], row => row[0])}){(fields == "" ? "" : ",\n")}{fields})";
    }

    private static double[][] Rows(string file) =>
        [
            .. File.ReadLines(Path.Combine(Repository.Root, "examples", "quarterly", file))
                .Skip(2)
                .Select(line => line.Split(',').Select(cell => cell == "" ? 0 : cell.ToNumber()).ToArray()),
        ];

    private static string Vector(double[][] rows, Func<double[], double> of) =>
        $"c({string.Join(", ", rows.Select(row => of(row).ToString(CultureInfo.InvariantCulture)))})";
}
