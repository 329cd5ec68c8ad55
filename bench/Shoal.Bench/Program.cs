using Shoal.Bench;

switch (args)
{
    case ["speed", string tool, .. var seeds] when seeds.Length <= 1:
        SpeedBench.Run(tool, seeds is [var count] ? int.Parse(count, System.Globalization.CultureInfo.InvariantCulture) : 3);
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
        CalibrationBench.Run(int.Parse(replicates, System.Globalization.CultureInfo.InvariantCulture), designs);
        return 0;
    case ["example"]:
        SimulatedExample.Write();
        return 0;
    default:
        Console.Error.WriteLine("Usage: bench/run speed [SEEDS] | scaling | reading | calibration REPLICATES [DESIGN...] | example");
        return 2;
}
