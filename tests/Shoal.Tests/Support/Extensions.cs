using System.Globalization;
using System.Text.Json;

namespace Shoal.Tests.Support;

internal static class Extensions
{
    public static JsonElement At(this JsonElement json, params string[] path) =>
        path.Aggregate(json, (parent, name) => parent.GetProperty(name));

    public static double Number(this JsonElement json, params string[] path) => json.At(path).GetDouble();

    public static double[] Numbers(this JsonElement json, params string[] path) =>
        [.. json.At(path).EnumerateArray().Select(item => item.GetDouble())];

    public static double ToNumber(this string text) => double.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>The rows below the header of a CSV file that has no quotes.</summary>
    public static string[][] CsvRows(string path) => [.. File.ReadLines(path).Skip(1).Select(line => line.Split(','))];

    public static void AssertClose(
        double expected,
        double actual,
        double relative,
        double absolute = 0,
        string what = "value"
    ) =>
        Assert.True(
            Math.Abs(expected - actual) <= Math.Max(absolute, relative * Math.Abs(expected)),
            $"{what}: expected {expected:R}, got {actual:R}"
        );

    public static T Pick<T>(this RandomStream random, T[] choices) => choices[(int)random.Uniform(0, choices.Length)];
}
