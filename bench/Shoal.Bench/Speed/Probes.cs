using System.Globalization;

namespace Shoal.Bench;

/// <summary>Measurements of the library. Each has a process of its own, since the width of vectors is fixed when one starts.</summary>
internal static class Probes
{
    private static readonly Dictionary<string, Func<string[], double[]>> All = new()
    {
        ["fit"] = arguments => ProductionBench.Fit(arguments[0], (int)Measure.Parse(arguments[1])),
        ["follow"] = arguments => [WorkbenchBench.FitAlone(arguments[0])],
        ["projection"] = _ => ProjectionBench.Project(),
        ["refits"] = arguments => LoopBench.Refit(arguments[0]),
        ["ages"] = _ => AgeBench.FitAll(),
        ["continuous"] = ContinuousBench.FitAll,
        ["continuous-years"] = _ => ContinuousBench.Grow(),
        ["step"] = arguments => [SizeBench.Step((int)Measure.Parse(arguments[0]))],
        ["gradient"] = arguments => [SizeBench.Gradient((int)Measure.Parse(arguments[0]))],
        ["reading"] = arguments => SizeBench.Read(arguments[0]),
    };

    public static double[] Run(bool narrow, string name, params string[] arguments) =>
        Measure.Numbers(Measure.Run(Environment.ProcessPath!, ["probe", name, .. arguments], narrow));

    public static void Print(string name, string[] arguments) =>
        Console.WriteLine(
            string.Join(' ', All[name](arguments).Select(number => number.ToString(CultureInfo.InvariantCulture)))
        );
}
