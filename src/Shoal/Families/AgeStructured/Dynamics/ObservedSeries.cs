namespace Shoal.AgeStructured.Dynamics;

/// <summary>A fleet's landings, its discards or an index, which all see the stock in the same way.</summary>
internal sealed class ObservedSeries
{
    private readonly bool _followsAsap;
    private readonly Fleet? _fleet;
    private readonly Survey? _index;

    private ObservedSeries(AgeStructuredModel model, SeriesKind kind, int place)
    {
        Kind = kind;
        Place = place;
        _index = kind == SeriesKind.Index ? model.Indices[place] : null;
        _fleet = (_index is null ? place : _index.Fleet) is int fleet ? model.Fleets[fleet] : null;
        (Name, Ages, Data) = _index is null
            ? (_fleet!.Name, _fleet.Ages, kind == SeriesKind.Catch ? _fleet.Landings : _fleet.Discards)
            : (_index.Name, _index.Ages, _index.Data);
        _followsAsap = model.FollowsAsap;
        IsReal =
            kind != SeriesKind.Discard
            || (_fleet!.ReleaseMortality > 0 && _fleet.Released.Any(year => year.AsSpan().ContainsAnyExcept(0.0)));
    }

    public SeriesKind Kind { get; }

    /// <summary>Among the model's fleets or indices.</summary>
    public int Place { get; }

    public string Name { get; }

    /// <summary>Its name among series of all kinds.</summary>
    public Message Label =>
        Kind == SeriesKind.Index ? Name
        : Kind == SeriesKind.Catch ? Say($"{Name} catch")
        : Say($"{Name} discards");

    public AgeRange Ages { get; }

    public Observations Data { get; }

    /// <summary>False for the discards of a fleet that kills nothing by releasing it.</summary>
    public bool IsReal { get; }

    /// <summary>The share of the year that passes before it is taken; null for the mean over the year.</summary>
    public double? Timing => _index?.Timing;

    /// <summary>The name from which the seed of its simulated errors is made.</summary>
    public string StreamName => $"{Kind.Word()} {Name}";

    /// <summary>The years whose totals are in the likelihood.</summary>
    public IEnumerable<int> FittedYears => Data.Years.Where(y => _followsAsap || (Data.Totals[y] > 0 && CanOccur(y)));

    /// <summary>The model-file key of its settings.</summary>
    public string[] Key =>
        Kind == SeriesKind.Index ? ["indices", Name]
        : Kind == SeriesKind.Catch ? ["fleets", Name]
        : ["fleets", Name, "discards"];

    /// <summary>Every fleet's landings, then every fleet's discards, and then the indices.</summary>
    public static ObservedSeries[] AllOf(AgeStructuredModel model) =>
        [
            .. from kind in Enum.GetValues<SeriesKind>()
            from place in Enumerable.Range(0, kind == SeriesKind.Index ? model.Indices.Length : model.Fleets.Length)
            select new ObservedSeries(model, kind, place),
        ];

    public bool Is(SeriesKind kind, string name) => Kind == kind && Name == name;

    /// <summary>False in a year for which the model can only predict a total of zero, as for discards when nothing is released.</summary>
    public bool CanOccur(int year) => IsReal && Ages.Ages.Any(age => Counts(year, age));

    public int CurveIn(int year) => _fleet?.Curves[year] ?? _index!.Curve!.Value;

    /// <summary>What one selected fish adds to the total.</summary>
    public double InTotal(int year, int age) =>
        Share(year, age) * (_index is { TotalInBiomass: false } ? 1 : Data.BodyWeights[year][age]);

    /// <summary>What it adds to its age's part of the composition.</summary>
    public double InAges(int year, int age) =>
        Share(year, age) * (_index is { AgesInBiomass: true } ? Data.BodyWeights[year][age] : 1);

    /// <summary>Whether an age's term is in the likelihood.</summary>
    public bool Counts(int year, int age) => Kind != SeriesKind.Discard || _fleet!.Released[year][age] > 0;

    /// <summary>A year's observed shares over the range of ages; null if it has none to fit.</summary>
    public double[]? Shares(int year)
    {
        double[] amounts = Data.AtAge[year][Ages.First..(Ages.Last + 1)];
        double sum = amounts.Sum();
        return Data.SampleSizes[year] > 0 && Data.Totals[year] > 0 && sum != 0
            ? Array.ConvertAll(amounts, amount => amount / sum)
            : null;
    }

    private double Share(int year, int age) =>
        Kind switch
        {
            SeriesKind.Catch => _fleet!.Landed(year, age),
            SeriesKind.Discard => _fleet!.Discarded(year, age),
            _ => 1,
        };
}
