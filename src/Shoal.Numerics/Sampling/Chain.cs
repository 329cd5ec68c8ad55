using System.Runtime.CompilerServices;
using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Sampling;

/// <summary>One Markov chain: it tunes itself, and then records draws.</summary>
internal sealed class Chain
{
    private const int ReportEvery = 50;

    /// <summary>With longer steps, half of the shortest trajectory could go right round an orbit, and its U-turn would be missed.</summary>
    private const double LongestStep = 0.75;

    /// <summary>Iterations between one estimate of the transport and the next. The last window only tunes the step size.</summary>
    private static readonly int[] Windows = [15, 25, 50, 110, 50];

    /// <summary>The same for a run so short that finer tuning would not repay its cost.</summary>
    private static readonly int[] BriefWindows = [15, 25, 60, 30];

    private readonly ISampledModel _model;
    private readonly RandomStream _random;
    private readonly Nuts _nuts;
    private readonly Action<int> _advanced;
    private readonly double[] _record;
    private Transport _transport;

    /// <param name="model">The model, which this chain alone uses.</param>
    /// <param name="start">The peak near which to start.</param>
    /// <param name="random">The chain's own stream.</param>
    /// <param name="advanced">Told of each batch of iterations.</param>
    public Chain(ISampledModel model, Peak start, RandomStream random, Action<int> advanced)
    {
        _model = model;
        _random = random;
        _advanced = advanced;
        _record = new double[model.RecordLength];
        _transport = new Transport(model, start.Shape);
        _nuts = new Nuts(_transport, Scatter(start), random);
    }

    public long Leapfrogs => _nuts.Leapfrogs;

    /// <summary>The iterations of each window of a warm-up.</summary>
    public static int[] Schedule(int stretch, bool isBrief) =>
        Array.ConvertAll(isBrief ? BriefWindows : Windows, window => window * stretch);

    /// <summary>A peak reached from a random start, or null if the model's starts are all impossible.</summary>
    public static Peak? FindStart(ISampledModel model, RandomStream random)
    {
        double[] position = new double[model.Layout.Dimension];
        double[] gradient = new double[position.Length];
        for (int attempt = 0; attempt < 200; attempt++)
        {
            model.DrawStart(random, position);
            if (
                double.IsFinite(model.Evaluate(position, gradient))
                && Peak.Find(model, position, maxSteps: 30, tolerance: 0.5) is { } peak
            )
            {
                return peak;
            }
        }

        return null;
    }

    /// <summary>Tunes the transport and the step size, over the windows of a <see cref="Schedule"/>.</summary>
    public void WarmUp(int[] windows, double targetAcceptance)
    {
        foreach (int window in windows.AsSpan(..^1))
        {
            var draws = new List<double[]>(window);
            TuneStepSize(window, targetAcceptance, draws);
            _transport = TransportFit.FromDraws(_model, _transport, draws);
            _nuts.Restart(_transport, draws[^1]);
        }

        TuneStepSize(windows[^1], targetAcceptance, draws: null);
    }

    /// <summary>Fills <paramref name="count"/> rows of the columns from <paramref name="row"/>, and returns the count of divergences.</summary>
    [MethodImpl(Lanes.Hot)]
    public int Sample(double[][] columns, int row, int count, int thinning)
    {
        int divergences = 0;
        for (int i = 1; i <= count * thinning; i++)
        {
            divergences += _nuts.Advance().Diverged ? 1 : 0;
            if (i % thinning == 0)
            {
                _model.Record(_nuts.Position, _random, _record);
                for (int j = 0; j < columns.Length; j++)
                {
                    columns[j][row] = _record[j];
                }

                row++;
            }

            if (i % ReportEvery == 0)
            {
                _advanced(ReportEvery);
            }
        }

        return divergences;
    }

    /// <summary>Stochastic approximation on the log step size, ending at its mean over the second half.</summary>
    private void TuneStepSize(int iterations, double target, List<double[]>? draws)
    {
        double logStep = Math.Log(_nuts.StepSize);
        double sum = 0;
        for (int i = 0; i < iterations; i++)
        {
            double shortfall = target - _nuts.Advance().Acceptance;
            logStep -= shortfall * 0.6 / Math.Sqrt((1 - target) * (i + 2));
            logStep = Math.Clamp(logStep, -15, Math.Log(LongestStep));
            _nuts.StepSize = Math.Exp(logStep);
            sum += i >= iterations / 2 ? logStep : 0;
            draws?.Add(_nuts.Position.ToArray());
        }

        _nuts.StepSize = Math.Exp(sum / (iterations - (iterations / 2)));
        _advanced(iterations);
    }

    /// <summary>A draw from the normal approximation at the peak, shrunk toward the peak if the density there is far lower than it predicts.</summary>
    private double[] Scatter(Peak peak)
    {
        int length = _transport.Length;
        double[] store = Lanes.Buffer(2 * length);
        Span<double> standard = store.AsSpan(0, _transport.Dimension);
        _random.FillNormal(standard);
        for (int attempt = 0; attempt < 20; attempt++)
        {
            if (_transport.Evaluate(store, 0, length) > peak.LogDensity - standard.Length - 5)
            {
                return _transport.ToModel(store, 0).ToArray();
            }

            Columns.Affine(standard, 0.5, 0, standard);
        }

        return peak.Position;
    }
}
