using Shoal.Tests.Shared;

namespace Shoal.Bench;

/// <summary>The commands that fit many times, with their reports, beside one Stan fit of swordfish.</summary>
internal static class RepeatBench
{
    public static IEnumerable<Line> Lines(Tool tool)
    {
        string[] yellowfin =
        [
            "experiment",
            Path.Combine(Repository.Root, "studies", "yellowfin-shape", "experiment.toml"),
            "--set",
            $"data.catch={Repository.Reference("data", "yellowfin_io", "catch.csv")}",
            "--set",
            $"data.index={Repository.Reference("data", "yellowfin_io", "cpue.csv")}",
        ];
        yield return Line.Multiple(
            "`shoal check` of swordfish",
            Line.Both(narrow => tool.Typical(3, ["check", .. Measure.ReferenceCase("swordfish")], narrow).Cpu),
            "one Stan fit",
            Stan.Swordfish,
            "≤ 1"
        );

        Usage narrow = tool.Run(yellowfin, narrow: true);
        Usage threads = tool.Run([.. yellowfin, "--threads", "2"]);
        yield return Line.Multiple(
            $"The yellowfin study: {tool.Summary.GetProperty("runs").GetProperty("ok")} converged fits",
            (threads.Cpu, narrow.Cpu),
            "one Stan fit",
            Stan.Swordfish,
            "≤ 10"
        );
        yield return Line.Memory("The same", threads);

        // Two processes each do the whole experiment, so their throughput is the sum of theirs.
        double processes = Workers
            .Map(2, 2, i => tool.Run([.. yellowfin, "--threads", "1"], folder: $"process {Wording.Plain(i)}").Wall)
            .Sum(wall => 60 / wall);
        yield return Line.Multiple(
            "The same on two threads, studies a minute",
            (60 / threads.Wall, double.NaN),
            "two processes",
            processes,
            "≥ 0.9"
        );
    }
}
