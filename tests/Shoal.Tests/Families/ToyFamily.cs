using Shoal.Advice;
using Shoal.Data;
using Shoal.Experiments;
using Shoal.Keys;
using Shoal.Numerics.Statistics;
using static Shoal.Quantities.QuantityNames;

namespace Shoal.Tests.Families;

/// <summary>A whole family: a Schaefer stock with a known r and no process error, whose K is found on a grid.</summary>
internal sealed class ToyFamily : Family
{
    public static readonly ToyFamily Instance = new();

    private static readonly KeyTable<Toy> Own = new KeyTable<Toy>()
        .Include("", StockKeys.All, m => m.Data, (m, _) => m)
        .Key("growth", Codecs.RealIn(Allowed.Share), m => m.R, (m, v) => m with { R = v })
        .Help("The growth rate.", "0.4");

    public override string Name => "toy";
    public override Shape Keys => Table.Shape;
    public override string[] Scales => [K];
    public KeyTable<Toy> Table => field ??= CommonKeys.Around(Name, Own, m => m.Common, (m, v) => m with { Common = v });

    public override IModel Read(Setting root, IDataSource data) => Table.Read(root, new(data.Stock().Stock, new()), new() { Data = data });
}

internal sealed record Toy(StockData Data, CommonSettings Common, double R = 0.4) : IStockModel
{
    public Family Family => ToyFamily.Instance;
    public IEnumerable<SettingLine> Settings => [new("r", Wording.Plain(R))];

    public IFit Fit(RunOptions options) => new ToyFit(this);

    public IStockModel With(StockData data, long seed) => new Toy(data, Common.WithSeed(seed), R);

    public Setting Write(CommonSettings common, Scope scope) => ToyFamily.Instance.Table.Write(this with { Common = common }, scope);

    /// <summary>B' = B + r·B·(1 − B/K) − C, with a floor.</summary>
    public double Next(double b, double k, double taken) => Math.Max(0.01 * k, b + (R * b * (1 - (b / k))) - taken);

    /// <summary>The stock starts at K.</summary>
    public double Biomass(double k, int year) => Data.Years.TakeWhile(t => t < year).Aggregate(k, (b, t) => Next(b, k, Data.TotalCatch(t)));
}

internal sealed class ToyFit(Toy toy) : IRefittable, ISimulable, IProjectable
{
    private const double Sd = 0.15;
    private readonly Series _index = toy.Data.Indices[0];

    public IAssessment Model => toy;
    public bool Converged => true;
    public IReadOnlyList<Message> Warnings => [];
    public FitStatistics Statistics => new("", []);
    public IReadOnlyList<YearEstimate> Years => field ??= [.. toy.Data.Years.SelectMany(RowsOf)];
    public IReadOnlyDictionary<string, PosteriorSummary> Posterior =>
        field ??= new[] { K, Msy, Bmsy, Fmsy, LastBOverBmsy, LastFOverFmsy }.ToDictionary(
            name => name,
            name => new Summariser(1, 200).Summarise(Draws(name))
        );

    private double[] Ks => field ??= DrawK();

    public double[] Draws(string quantity, int? year = null) => [.. Ks.Select(k => Value(quantity, k, year ?? toy.Data.LastYear))];

    public double Predict(string index, int year) => Ordering.Quantiles(Draws(Fitted, year), 0.5)[0];

    public IFuture Future(ProjectionSettings settings, int count) => new ToyFuture(toy, this, Arrays.Tabulate(count, i => Ks[i * 61 % Ks.Length]));

    public SimulatedData Simulate(int replicate)
    {
        var random = new RandomStream(toy.Common.Seed, replicate);
        double k = Ks[(int)(Ks.Length * random.Uniform())];
        StockData data = toy.Data.WithObservations((_, t) => Value(Fitted, k, t) * Math.Exp(Sd * random.Normal()));
        Series[] years = [.. toy.Family.ComparedByYear.Select(name => new Series(name, data.FirstYear, data.Years.Select(t => Value(name, k, t))))];
        return new(toy with { Data = data }, data, Posterior.Keys.ToDictionary(name => name, name => Value(name, k, data.LastYear)), years);
    }

    public double Value(string name, double k, int year) =>
        name switch
        {
            K => k,
            Msy => toy.R * k / 4,
            Bmsy => k / 2,
            Fmsy or F01 => (name == Fmsy ? 0.5 : 0.45) * toy.R,
            B => toy.Biomass(k, year),
            F => toy.Data.TotalCatch(year) / toy.Biomass(k, year),
            BOverBmsy or LastBOverBmsy => Value(B, k, year) / Value(Bmsy, k, year),
            FOverFmsy or LastFOverFmsy => Value(F, k, year) / Value(Fmsy, k, year),
            Fitted => toy.Biomass(k, year) * Math.Exp(LogRatios(k).Average()),
            Residual => Math.Log(_index[year] / Value(Fitted, k, year)),
            _ => toy.Data.TotalCatch(year),
        };

    private double[] LogRatios(double k) => [.. _index.ObservedYears.Select(t => Math.Log(_index[t] / toy.Biomass(k, t)))];

    /// <summary>ln K is uniform, and ln q is at its best for each K.</summary>
    private double[] DrawK()
    {
        double[] grid = Arrays.Tabulate(400, i => toy.Data.Years.Max(toy.Data.TotalCatch) * Math.Exp(1 + (i / 150.0)));
        double[] weights = [.. grid.Select(LogRatios).Select(e => Math.Exp(-e.Sum(x => Math.Pow((x - e.Average()) / Sd, 2)) / 2))];
        return [.. Ordering.Systematic([.. weights.Select(weight => weight / weights.Sum())], 200, 0.5).Select(i => grid[i])];
    }

    private IEnumerable<YearEstimate> RowsOf(int t) =>
        [
            .. toy.Family.ComparedByYear.Select(name => YearEstimate.Of(name, null, null, t, Draws(name, t), toy.Common.Level)),
            .. new[] { Fitted, Residual }.Select(name => YearEstimate.Of(name, _index.Name, null, t, Draws(name, t), toy.Common.Level)),
            new(Observed, _index.Name, t, _index[t], Sd, double.NaN, double.NaN),
        ];
}

internal sealed record ToyFuture(Toy Toy, ToyFit Fit, double[] Ks) : IFuture, IPath
{
    public int Count => Ks.Length;
    public int FirstYear => Toy.Data.LastYear + 1;
    public IReadOnlyList<Message> Assumptions => [];
    public IReadOnlyList<FutureStock> Stocks { get; } =
    [
        new(
            null,
            new[] { K, Msy, Bmsy, Fmsy, F01, FutureStock.RecentCatch, FutureStock.LastCatch }.ToDictionary(
                name => name,
                name => Array.ConvertAll(Ks, k => Fit.Value(name, k, Toy.Data.LastYear))
            )
        ),
    ];

    private double[] Now { get; init; } = [];

    public IPath Begin() => this with { Now = Array.ConvertAll(Ks, k => Toy.Biomass(k, FirstYear)) };

    public void Biomass(int stock, Span<double> column) => Now.CopyTo(column);

    public void Advance(IReadOnlyList<Memory<double>> catches) =>
        Now.Select((b, i) => Toy.Next(b, Ks[i], catches[0].Span[i])).ToArray().CopyTo(Now, 0);
}
