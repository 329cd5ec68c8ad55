using Shoal.Bench;

switch (args)
{
    case ["installed", string scratch, "starts"]:
        StartsBench.Run(new(scratch));
        return 0;
    case ["installed", string scratch, .. var groups] when groups.All(Table.Groups.ContainsKey):
        Table.Make(new(scratch), groups);
        return 0;
    case ["probe", string name, .. var arguments]:
        Probes.Print(name, arguments);
        return 0;
    case ["recovery", string replicates]:
        RecoveryBench.Run(Whole(replicates));
        return 0;
    case ["continuous-coverage", string replicates]:
        ContinuousCoverage.Run(Whole(replicates));
        return 0;
    case ["vecchia", string seeds]:
        RecoveryBench.RunVecchia(Whole(seeds));
        return 0;
    case ["environment", string replicates]:
        CalibrationBench.RunEnvironment(Whole(replicates));
        return 0;
    case ["calibration", string replicates, .. var designs]:
        CalibrationBench.Run(Whole(replicates), designs);
        return 0;
    case ["alarms", string sound, string faulty, string selfTests]:
        AlarmBench.Run(Whole(sound), Whole(faulty), Whole(selfTests));
        return 0;
    case ["data-warnings", string sound, string faulty]:
        DataWarningBench.Run(Whole(sound), Whole(faulty));
        return 0;
    case ["example"]:
        SimulatedExample.Write();
        SimulatedExample.WriteLogbook();
        SimulatedExample.WriteQuarterly();
        return 0;
    default:
        Console.Error.WriteLine("See the head of bench/run for its commands.");
        return 2;
}

static int Whole(string text) => int.Parse(text, System.Globalization.CultureInfo.InvariantCulture);
