namespace Shoal.AgeStructured;

/// <summary>A lognormal penalty.</summary>
/// <param name="Weight">ASAP's lambda. Zero is no penalty.</param>
/// <param name="Cv">Its coefficient of variation.</param>
/// <param name="Phase">Above zero if what it is on is estimated. Only a file written for ASAP uses more than its sign.</param>
internal readonly record struct Penalty(double Weight, double Cv, int Phase)
{
    public bool IsEstimated => Phase > 0;

    public bool Applies => IsEstimated && Weight > 0;

    /// <summary>The weight over the log variance; zero if it does not apply.</summary>
    public double Precision => Applies ? Weight / Variance(Cv) : 0;

    public static Penalty Free(int phase) => new(0, 1, phase);

    public static double Variance(double cv) => Numerics.Special.LogP1(cv * cv);
}

/// <summary>A parameter: fixed at its value, or estimated from there, with any penalty centred on it. NaN leaves the start to Shoal.</summary>
internal readonly record struct Guess(double Value, Penalty Penalty)
{
    public bool IsEstimated => Penalty.IsEstimated;

    public static Guess Free(int phase, double value = double.NaN) => new(value, Penalty.Free(phase));

    public Guess FixedAt(double value) => new(value, Penalty with { Phase = -1 });

    public Guess OrStart(double value) => double.IsNaN(Value) ? this with { Value = value } : this;
}

/// <summary>The phases that suit ASAP, for what a model file estimates.</summary>
internal static class Phases
{
    public const int Scale = 1;
    public const int Deviations = 2;
    public const int Selectivity = 3;
    public const int Steepness = 4;
}
