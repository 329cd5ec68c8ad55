using Shoal.Advice;
using Shoal.Checks;
using Shoal.Numerics;

namespace Shoal.Families;

/// <summary>The settings that mean the same in every family.</summary>
internal sealed record CommonSettings
{
    public string? Title { get; init; }

    /// <summary>The probability in each reported interval.</summary>
    public double Level { get; init; } = 0.95;

    public ReportSettings Report { get; init; } = new();

    public SamplerSettings Sampler { get; init; } = new();

    public CheckSettings Checks { get; init; } = new();

    public SimulationSettings Simulation { get; init; } = new();

    public ReferencePoints Points { get; init; } = ReferencePoints.Usual;

    /// <summary>It is always judged by these <see cref="Points"/>.</summary>
    public ProjectionSettings Projection
    {
        get => field.Points == Points ? field : field with { Points = Points };
        init;
    } = new();

    public long Seed => Sampler.Seed;

    /// <summary>Refuses a level, or a number of peels or replicates, that is out of range.</summary>
    public void Check(int mostPeels = Limits.Years)
    {
        Refusals.RequireWithin(Checks.Peels, 0, mostPeels, "checks", "peels");
        Refusals.RequireWithin(Simulation.Replicates, 0, Limits.Runs, "simulation", "replicates");
        Refusals.Require(
            Level is > 0 and < 1,
            ["report", "level"],
            $"must be between 0 and 1, such as 0.95, not {Level}."
        );
    }

    public CommonSettings WithSeed(long seed) => this with { Sampler = Sampler with { Seed = seed } };
}
