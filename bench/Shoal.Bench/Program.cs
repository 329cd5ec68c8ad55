using Shoal.Bench;

switch (args)
{
    case ["speed", string tool, .. var seeds] when seeds.Length <= 1:
        SpeedBench.Run(tool, seeds is [var count] ? Whole(count) : 3);
        return 0;
    case ["repeats", string tool]:
        RepeatBench.Run(tool);
        return 0;
    case ["loop", string tool]:
        LoopBench.Run(tool);
        return 0;
    case ["refits"]:
        LoopBench.RunAlone();
        return 0;
    case ["projection", string tool]:
        ProjectionBench.Run(tool);
        return 0;
    case ["cpue", string tool]:
        CpueBench.Run(tool);
        return 0;
    case ["asap", string tool, .. var program] when program.Length <= 1:
        AgeBench.Run(tool, program.Select(Path.GetFullPath).FirstOrDefault());
        return 0;
    case ["starts", string tool]:
        AgeBench.CompareStarts(tool);
        return 0;
    case ["recovery", string replicates]:
        RecoveryBench.Run(Whole(replicates));
        return 0;
    case ["vecchia", string seeds]:
        RecoveryBench.RunVecchia(Whole(seeds));
        return 0;
    case ["environment", string replicates]:
        CalibrationBench.RunEnvironment(Whole(replicates));
        return 0;
    case ["scaling"]:
        ScalingBench.Run();
        return 0;
    case ["reading"]:
        ReadingBench.Run();
        return 0;
    case ["reading", string file]:
        ReadingBench.ReadOne(file);
        return 0;
    case ["calibration", string replicates, .. var designs]:
        CalibrationBench.Run(Whole(replicates), designs);
        return 0;
    case ["alarms", string sound, string faulty, string selfTests]:
        AlarmBench.Run(Whole(sound), Whole(faulty), Whole(selfTests));
        return 0;
    case ["example"]:
        SimulatedExample.Write();
        SimulatedExample.WriteLogbook();
        return 0;
    default:
        Console.Error.WriteLine("See the head of bench/run for its commands.");
        return 2;
}

static int Whole(string text) => int.Parse(text, System.Globalization.CultureInfo.InvariantCulture);
