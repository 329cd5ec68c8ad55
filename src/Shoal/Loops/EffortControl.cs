namespace Shoal.Loops;

/// <summary>
/// A procedure's limits on effort in one replicate. Effort is counted as a multiple of that in the last year of the data, and the true F
/// is in proportion to it. Catchability creep makes the same effort fish harder.
/// </summary>
internal sealed class EffortControl(IWorld world, Procedure procedure, Distortion distortion)
{
    private readonly double[] _lastFishing = world.LastFishing;

    /// <summary>The reported catch for a unit of effort, in each year whose effort is known and not zero.</summary>
    private readonly List<(int Year, double Rate)> _catchRates =
    [
        (world.PastCatches.LastYear, world.PastCatches[world.PastCatches.LastYear]),
    ];

    /// <summary>The effort that is allowed; null while a catch is limited instead.</summary>
    public double? Allowed { get; private set; }

    /// <summary>Sets the effort that would take an advised catch at the latest catch rate in the procedure's data. Gives that catch.</summary>
    public double Set(double advised, int lastDataYear)
    {
        double rate = _catchRates.LastOrDefault(known => known.Year <= lastDataYear, _catchRates[0]).Rate;
        Allowed = procedure.Effort ?? (procedure.LimitsEffort ? advised / rate : null);
        return procedure.Effort * rate ?? advised;
    }

    /// <summary>The catch that is attempted from a stock.</summary>
    /// <param name="year">The year.</param>
    /// <param name="stock">Its number.</param>
    /// <param name="byCatch">What a limit on catch would give.</param>
    /// <param name="error">The year's implementation error, which that has already.</param>
    public double Attempted(int year, int stock, double byCatch, double error) =>
        Allowed is double allowed
            ? Yield(year, stock, Math.Min(allowed * error, procedure.MaxEffort ?? double.MaxValue))
        : procedure.MaxEffort is double most ? Math.Min(byCatch, Yield(year, stock, most))
        : byCatch;

    public void Record(int year, double reported)
    {
        if (Allowed > 0 && reported > 0)
        {
            _catchRates.Add((year, reported / Math.Min(Allowed.Value, procedure.MaxEffort ?? double.MaxValue)));
        }
    }

    private double Yield(int year, int stock, double effort)
    {
        // No model has an F above this, and an effort that follows from a tiny catch rate can be huge.
        const double MostF = 5;
        double[] taken = [0];
        world.Path.Yield(stock, [Math.Min(MostF, effort * _lastFishing[stock] * distortion.Creep(year))], taken);
        return taken[0];
    }
}
