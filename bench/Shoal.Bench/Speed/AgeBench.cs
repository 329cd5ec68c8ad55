using System.Text.Json;
using Shoal.AgeStructured;
using Shoal.Files;
using Shoal.Tests.Shared;
using static Shoal.Bench.Measure;

namespace Shoal.Bench;

/// <summary>The age-structured model against ASAP: a cold fit of each reference case, and the albacore study.</summary>
internal static class AgeBench
{
    public static string Study => Path.Combine(Repository.Root, "studies", "albacore-weighting", "experiment.toml");

    /// <summary>Without it, the times that are recorded with the reference cases are used.</summary>
    private static string? Program => Environment.GetEnvironmentVariable("ASAP");

    public static IEnumerable<Line> Lines(Tool tool)
    {
        string peer = Program is null ? "ASAP, recorded elsewhere" : "ASAP";
        double[] own = Probes.Run(false, "ages");
        double[] theirs = [.. Repository.AsapCases.Select(name => AsapSeconds(name, withHessian: true, tool))];
        double[] narrow = Probes.Run(true, "ages");
        foreach ((int i, string name) in Repository.AsapCases.Index())
        {
            yield return Line.Faster($"{name}, in process", (own[i], narrow[i]), peer, theirs[i], 20);
        }

        Usage other = tool.Run(["experiment", Study], narrow: true);
        double each = AsapSeconds("albacore-simulated", withHessian: false, tool);
        Usage study = tool.Run(["experiment", Study]);
        int total = tool.Summary.GetProperty("runs").GetProperty("total").GetInt32();
        yield return Line.Faster(
            $"The albacore study: {Count(total, "fit")}, whole command",
            (study.Cpu, other.Cpu),
            peer,
            total * each,
            100
        );
        yield return Line.Memory("The same", study, 500);
    }

    /// <summary>The CPU seconds of each case, once the runtime has finished optimising the code.</summary>
    public static double[] FitAll()
    {
        for (int round = 0; round < 20; round++)
        {
            Array.ForEach([.. Repository.AsapCases], Fit);
        }

        return
        [
            .. Repository.AsapCases.Select(name =>
                Enumerable.Range(0, 5).Select(_ => CpuSeconds(() => Fit(name))).Median()
            ),
        ];
    }

    /// <summary>From the file to every result, with the refit that sizes ASAP's errors.</summary>
    private static void Fit(string name)
    {
        AgeStructuredFit fit = ModelFile
            .ReadAgeStructured(Repository.Reference("asap", name, "input.dat"))
            .Fit(new() { Threads = 1 });
        _ = (fit.Years, fit.Warnings, fit.Kobe, fit.Quantities, fit.Compositions);
    }

    private static double AsapSeconds(string name, bool withHessian, Tool tool)
    {
        if (Program is null)
        {
            return JsonElement
                .Parse(File.ReadAllText(Repository.Reference("asap", name, "expected.json")))
                .GetProperty("cpu_seconds")
                .GetProperty(withHessian ? "with_hessian" : "without_hessian")
                .GetDouble();
        }

        // ASAP writes its files beside itself, and fails if it has no Hessian.
        string own = Directory.CreateDirectory(tool["asap"]).FullName;
        File.WriteAllBytes(
            Path.Combine(own, "input.dat"),
            File.ReadAllBytes(Repository.Reference("asap", name, "input.dat"))
        );
        File.Copy(Program, Path.Combine(own, "asap3"), overwrite: true);
        return Enumerable
            .Range(0, withHessian ? 1 : 3)
            .Select(_ =>
                Timed(
                    "/bin/sh",
                    [
                        "-c",
                        $"cd \"$0\" && ./asap3 -ind input.dat {(withHessian ? "" : "-nohess")} </dev/null >log 2>&1; true",
                        own,
                    ]
                ).Cpu
            )
            .Median();
    }
}
