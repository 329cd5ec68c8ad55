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

    public static readonly KeyTable<Toy> Table = CommonKeys
        .Around("toy", new KeyTable<Toy>(), m => m.Common, (m, v) => m with { Common = v })
        .Include("", StockKeys.All, m => m.Data, (m, _) => m)
        .Key("growth", Codecs.RealIn(Allowed.Share), m => m.R, (m, v) => m with { R = v })
        .Help("The growth rate.", "0.4");

    public override string Name => "toy";
    public override Shape Keys => Table.Shape;
    public override string[] Scales => [K];

    public override IModel Read(Setting root, IDataSource data) =>
        Table.Read(root, new(data.Stock().Stock, new()), new() { Data = data });
}

internal sealed record Toy(StockData Data, CommonSettings Common, double R = 0.4) : IStockModel
{
    public Family Family => ToyFamily.Instance;
    public IEnumerable<SettingLine> Settings => [new("r", Wording.Plain(R))];

    public IFit Fit(RunOptions options) => new ToyFit(this);

    public IStockModel With(StockData data, long seed) => new Toy(data, Common.WithSeed(seed), R);

    public Setting Write(CommonSettings common, Scope scope) =>
        ToyFamily.Table.Write(this with { Common = common }, scope);

    /// <summary>B' = B + r·B·(1 − B/K) − C, with a floor.</summary>
    public double Next(double b, double k, double taken) => Math.Max(0.01 * k, b + (R * b * (1 - (b / k))) - taken);

    /// <summary>The stock starts at K.</summary>
    public double Biomass(double k, int year) =>
        Data.Years.TakeWhile(t => t < year).Aggregate(k, (b, t) => Next(b, k, Data.TotalCatch(t)));
}

internal sealed class ToyFit(Toy toy) : IRefittable, ISimulable, IProjectable
{
    private const double Sd = 0.15;
    private static readonly string[] Scalars = [K, Msy, Bmsy, Fmsy, F01, LastBOverBmsy, LastFOverFmsy];
    private readonly Series _index = toy.Data.Indices[0];

    public IAssessment Model => toy;
    public bool Converged => true;
    public IReadOnlyList<Message> Warnings => [];
    public FitStatistics Statistics => new("", []);
    public IReadOnlyList<YearEstimate> Years => field ??= [.. toy.Data.Years.SelectMany(RowsOf)];
    public IReadOnlyDictionary<string, PosteriorSummary> Posterior =>
        field ??= Scalars.ToDictionary(name => name, name => new Summariser(1, 200).Summarise(Draws(name)));

    private double[] Ks => field ??= DrawK();
    private int Last => toy.Data.LastYear;

    public double[] Draws(string quantity, int? year = null) => [.. Ks.Select(k => Value(quantity, k, year ?? Last))];

    public double Predict(string index, int year) => Ordering.Quantiles(Draws(Fitted, year), 0.5)[0];

    public IFuture Future(ProjectionSettings settings, int count)
    {
        double[] ks = Arrays.Tabulate(count, i => Ks[i * 61 % Ks.Length]);
        string[] names = [.. Scalars, FutureStock.RecentCatch, FutureStock.LastCatch];
        var columns = names.ToDictionary(name => name, name => Array.ConvertAll(ks, k => Value(name, k, Last)));
        return new ToyFuture(toy, ks, [new(null, columns)], []);
    }

    public SimulatedData Simulate(int replicate)
    {
        var random = new RandomStream(toy.Common.Seed, replicate);
        double k = Ks[(int)(Ks.Length * random.Uniform())];
        StockData data = toy.Data.WithObservations((_, t) => Value(Fitted, k, t) * Math.Exp(Sd * random.Normal()));
        Series Truth(string name) => new(name, data.FirstYear, data.Years.Select(t => Value(name, k, t)));
        var truths = Scalars.ToDictionary(name => name, name => Value(name, k, Last));
        return new(toy.With(data, toy.Common.Seed), data, truths, [.. toy.Family.ComparedByYear.Select(Truth)]);
    }

    private double Value(string name, double k, int year) =>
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

    private double[] LogRatios(double k) =>
        [.. _index.ObservedYears.Select(t => Math.Log(_index[t] / toy.Biomass(k, t)))];

    /// <summary>ln K is uniform, and ln q is at its best for each K.</summary>
    private double[] DrawK()
    {
        double[] grid = Arrays.Tabulate(400, i => toy.Data.Years.Max(toy.Data.TotalCatch) * Math.Exp(1 + (i / 150.0)));
        double Likelihood(double[] errors) => Math.Exp(-errors.Sum(e => Math.Pow((e - errors.Average()) / Sd, 2)) / 2);
        double[] weights = [.. grid.Select(LogRatios).Select(Likelihood)];
        return [.. Ordering.Systematic([.. weights.Select(w => w / weights.Sum())], 200, 0.5).Select(i => grid[i])];
    }

    private IEnumerable<YearEstimate> RowsOf(int t) =>
        toy
            .Family.ComparedByYear.Concat([Fitted, Residual])
            .Select(name => YearEstimate.Of(name, SeriesOf(name), null, t, Draws(name, t), toy.Common.Level))
            .Append(new(Observed, _index.Name, t, _index[t], Sd, double.NaN, double.NaN));

    private string? SeriesOf(string quantity) => quantity is Fitted or Residual ? _index.Name : null;
}

internal sealed record ToyFuture(Toy Toy, double[] Ks, IReadOnlyList<FutureStock> Stocks, double[] Now) : IFuture, IPath
{
    public int Count => Ks.Length;
    public int FirstYear => Toy.Data.LastYear + 1;
    public IReadOnlyList<Message> Assumptions => [];

    public IPath Begin() => this with { Now = Array.ConvertAll(Ks, k => Toy.Biomass(k, FirstYear)) };

    public void Biomass(int stock, Span<double> column) => Now.CopyTo(column);

    public void Advance(IReadOnlyList<Memory<double>> catches) =>
        Now.Select((b, i) => Toy.Next(b, Ks[i], catches[0].Span[i])).ToArray().CopyTo(Now, 0);
}
