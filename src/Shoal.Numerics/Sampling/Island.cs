using System.Runtime.CompilerServices;
using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Sampling;

/// <summary>What one run of sequential Monte Carlo found: the log of the posterior's mass where it ran, and a few draws from there.</summary>
internal sealed record IslandResult(double LogMass, double[][] Draws);

/// <summary>
/// One small run of tempered sequential Monte Carlo (Chopin 2002; Del Moral, Doucet and Jasra 2006). Its path of densities has a level for
/// the starting distribution, one more for each stage of the data, and last the posterior. Taking in the years one by one is what finds
/// the thin filaments of a chaotic model, since each lies within a wider one of the year before. An instance serves one thread.
/// </summary>
internal sealed class Island
{
    private const int KeptDraws = 32;
    private const int MostSteps = 2000;

    /// <summary>The path advances until the effective share of the surviving particles falls to this.</summary>
    private const double LeastShare = 0.6;

    private readonly IStagedModel _model;
    private readonly IslandPlan _plan;
    private readonly int[] _moving;
    private readonly int _dimension;
    private readonly int _last;
    private readonly int _count;
    private readonly int _sweeps;
    private readonly double[] _weights;
    private readonly double[] _gradient;
    private readonly double[] _proposal;

    /// <summary>Each is a position and then its log density at each level.</summary>
    private double[][] _particles,
        _earlier;

    public Island(IStagedModel model, IslandPlan plan)
    {
        _model = model;
        _plan = plan;
        _dimension = model.Layout.Dimension;
        _last = model.Stages + 1;
        _moving = [.. Enumerable.Range(0, _dimension).Where(j => j != plan.Held)];
        _count = 80 * Math.Max(1, _moving.Length);
        _sweeps = Math.Max(4, _moving.Length);
        _weights = new double[_count];
        _gradient = new double[_dimension];
        _proposal = new double[_dimension + _last + 1];
        _particles = [.. _weights.Select(_ => new double[_proposal.Length])];
        _earlier = [.. _weights.Select(_ => new double[_proposal.Length])];
    }

    /// <param name="held">The value of the held coordinate.</param>
    /// <param name="random">The run's own stream.</param>
    public IslandResult Run(double held, RandomStream random)
    {
        foreach (double[] particle in _particles)
        {
            for (int j = 0; j < _dimension; j++)
            {
                double u = random.Uniform();
                particle[j] = j == _plan.Held ? held : _plan.Centre[j] + (_plan.Scale[j] * Math.Log(u / (1 - u)));
            }

            Measure(particle, withPosterior: false);
        }

        double logMass = 0;
        double place = 0;
        for (int step = 0; place < _last; step++)
        {
            // The posterior itself is evaluated only on the last leg.
            if (place == _last - 1)
            {
                Array.ForEach(_particles, particle => Measure(particle, withPosterior: true));
            }

            double next = step == MostSteps ? Math.Floor(place) + 1 : Advance(place);
            double gain = Weigh(place, next).LogMean;
            if (!double.IsFinite(gain))
            {
                return new IslandResult(double.NegativeInfinity, []);
            }

            logMass = logMass + gain;
            place = next;
            step = Math.Min(step, MostSteps - 1);
            Resample(random);
            Move(place, random);
        }

        return new IslandResult(
            logMass,
            [.. Enumerable.Range(0, KeptDraws).Select(_ => _particles[(int)(_count * random.Uniform())][.._dimension])]
        );
    }

    private double Advance(double place)
    {
        double end = place < _last - 1 ? _last - 1 : _last;
        double low = place;
        double high = Math.Floor(place) + 1;
        (_, double share, double alive) = Weigh(place, high);
        if (share >= LeastShare * alive)
        {
            while (high < end && Weigh(place, high + 1).Share >= LeastShare)
            {
                high++;
            }

            return high;
        }

        for (int i = 0; i < 40 && high - low > 0.1 * (high - place); i++)
        {
            double middle = 0.5 * (low + high);
            (low, high) = Weigh(place, middle).Share >= LeastShare * alive ? (middle, high) : (low, middle);
        }

        return high;
    }

    /// <summary>Fills the weights for a step along the path. Gives the log of their mean, their effective share, and the share that is possible.</summary>
    [MethodImpl(Lanes.Hot)]
    private (double LogMean, double Share, double Alive) Weigh(double from, double to)
    {
        double most = double.NegativeInfinity;
        double sum = 0;
        double squares = 0;
        double alive = 0;
        for (int i = 0; i < _count; i++)
        {
            _weights[i] = At(_particles[i], to) - At(_particles[i], from);
            most = Math.Max(most, _weights[i]);
        }

        for (int i = 0; i < _count; i++)
        {
            alive += double.IsFinite(_weights[i]) ? 1 : 0;
            _weights[i] = Math.Exp(_weights[i] - most);
            sum += _weights[i];
            squares += _weights[i] * _weights[i];
        }

        return alive == 0
            ? (most, 0, 0)
            : (most + Math.Log(sum / _count), sum * sum / squares / _count, alive / _count);
    }

    [MethodImpl(Lanes.Inline)]
    private double At(double[] particle, double place)
    {
        int level = (int)place;
        double lower = particle[_dimension + level];
        return place == level
            ? lower
            : ((1 - (place - level)) * lower) + ((place - level) * particle[_dimension + level + 1]);
    }

    private void Resample(RandomStream random)
    {
        (_particles, _earlier) = (_earlier, _particles);
        int i = 0;
        foreach (int source in Statistics.Ordering.Systematic(_weights, _count, random.Uniform()))
        {
            _earlier[source].CopyTo(_particles[i++], 0);
        }
    }

    /// <summary>Metropolis steps along the gap between two other particles, shrunk by up to a millionfold to suit a filament of any width.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Move(double place, RandomStream random)
    {
        if (_moving.Length == 0)
        {
            return;
        }

        for (int i = 0; i < _count; i++)
        {
            _particles[i].AsSpan(0, _dimension).CopyTo(_earlier[i]);
        }

        for (int trial = 0; trial < _sweeps * _count; trial++)
        {
            double[] particle = _particles[trial % _count];
            double[] one = _earlier[(int)(_count * random.Uniform())];
            double[] other = _earlier[(int)(_count * random.Uniform())];
            double shrink = random.Uniform() < 0.4 ? 1 : Math.Exp(-14 * random.Uniform() * random.Uniform());
            int only = random.Uniform() < 0.7 ? _moving[(int)(_moving.Length * random.Uniform())] : -1;
            for (int j = 0; j < _dimension; j++)
            {
                _proposal[j] = particle[j] + (only < 0 || only == j ? shrink * (one[j] - other[j]) : 0);
            }

            Measure(_proposal, withPosterior: place > _last - 1);
            if (Math.Log(random.Uniform()) < At(_proposal, place) - At(particle, place))
            {
                _proposal.CopyTo(particle, 0);
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Measure(double[] particle, bool withPosterior)
    {
        ReadOnlySpan<double> position = particle.AsSpan(0, _dimension);
        Span<double> levels = particle.AsSpan(_dimension);
        double product = 1;
        double sum = 0;
        foreach (int j in _moving)
        {
            double distance = Math.Abs(position[j] - _plan.Centre[j]) / _plan.Scale[j];
            sum = sum - distance;
            product = product * (1 + Math.Exp(-distance));
        }

        levels[0] = sum - (2 * Math.Log(product));
        _model.ByStage(position, _plan.Heat, levels[1.._last]);
        for (int level = 1; level < _last; level++)
        {
            levels[level] = double.IsNaN(levels[level]) ? double.NegativeInfinity : levels[level - 1] + levels[level];
        }

        levels[_last] =
            withPosterior
            && double.IsFinite(levels[_last - 1])
            && _model.Evaluate(position, _gradient) is double whole
            && double.IsFinite(whole)
                ? whole
                : double.NegativeInfinity;
    }
}
