using Shoal.Cpue.Results;
using Shoal.Cpue.Setup;
using Shoal.Numerics;

namespace Shoal.Cpue;

/// <summary>A model that makes a yearly index of abundance from records of fishing.</summary>
public sealed record CpueModel
{
    /// <summary>The records.</summary>
    public required Logbook Records { get; init; }

    /// <summary>As in R, such as "catch / effort ~ factor(year) + spline(sst, 3) + (1 | vessel)".</summary>
    public required string Formula { get; init; }

    /// <summary>The heading of the report.</summary>
    public string? Title
    {
        get => Common.Title;
        init => Common = Common with { Title = value };
    }

    /// <summary>The default is lognormal.</summary>
    public CpueFamily Family { get; init; }

    /// <summary>The terms of a delta model's presence part. The default is those of <see cref="Formula"/>, without any offset.</summary>
    public string? PresenceFormula { get; init; }

    /// <summary>Whether a family that has no zeros leaves out the records that caught nothing. Otherwise they are refused.</summary>
    public bool DropZeros { get; init; }

    /// <summary>Whether a lognormal part is fitted by restricted maximum likelihood.</summary>
    public bool Reml { get; init; }

    /// <summary>Of a lognormal part's errors within each year.</summary>
    public SpatialCorrelation Correlation { get; init; }

    /// <summary>The columns of the positions. The default is those named like longitude and latitude.</summary>
    public (string X, string Y)? Coordinates { get; init; }

    /// <summary>Whether distance is in km over the globe. Otherwise it is Euclidean, in the unit of the coordinates.</summary>
    public bool GreatCircle { get; init; }

    /// <summary>Fixes the correlation's range.</summary>
    public double? Range { get; init; }

    /// <summary>Fixes the share of the variance that is not spatial.</summary>
    public double? Nugget { get; init; }

    /// <summary>Exact or approximate.</summary>
    public SpatialLikelihood Likelihood { get; init; }

    /// <summary>The number of positions on which Vecchia's likelihood conditions.</summary>
    public int Neighbours { get; init; } = 200;

    /// <summary>Leaves out earlier records.</summary>
    public int? FirstYear { get; init; }

    /// <summary>Leaves out later records.</summary>
    public int? LastYear { get; init; }

    /// <summary>Further columns that a record must have, so that models with different terms use the same records.</summary>
    public IReadOnlyList<string> Complete { get; init; } = [];

    /// <summary>Sentences about the records, which every result repeats among its warnings.</summary>
    public IReadOnlyList<string> Caveats { get; init; } = [];

    /// <summary>The name of the index.</summary>
    public string IndexName { get; init; } = "CPUE";

    /// <summary>Columns that are held at one value, a number or a label, wherever the index is predicted.</summary>
    public IReadOnlyDictionary<string, string> At { get; init; } = new Dictionary<string, string>();

    /// <summary>The cells over which the index is averaged, in place of the records. With a column of years, each year has its own.</summary>
    public Logbook? Grid { get; init; }

    /// <summary>The weight of each cell of <see cref="Grid"/>: a column, or arithmetic on some. The default is its column "area".</summary>
    public string? Area { get; init; }

    /// <summary>In place of a grid, the side of square cells, each of which then counts by its area however many records it has.</summary>
    public double? CellSize { get; init; }

    /// <summary>The probability in each interval.</summary>
    public double Level
    {
        get => Common.Level;
        init => Common = Common with { Level = value };
    }

    /// <summary>For the randomised residuals of zeros. No estimate depends on it.</summary>
    public long Seed
    {
        get => Common.Seed;
        init => Common = Common.WithSeed(value);
    }

    internal CommonSettings Common { get; init; } = new();

    /// <summary>Fits the model, and makes its index.</summary>
    /// <exception cref="InputException">A setting or the records have a fault.</exception>
    public CpueFit Fit(RunOptions? options = null) =>
        CpueFitter.Fit(new CpueProblem(this), options ?? new RunOptions());
}
