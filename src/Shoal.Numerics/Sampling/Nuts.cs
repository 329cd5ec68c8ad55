using System.Numerics;
using System.Runtime.CompilerServices;
using static Shoal.Numerics.Vectors.Lanes;

namespace Shoal.Numerics.Sampling;

/// <summary>What happened in one transition.</summary>
/// <param name="Acceptance">The mean acceptance probability along the trajectory, counting a step that had to be split as 0.</param>
/// <param name="Diverged">Whether a step failed however finely it was split.</param>
internal readonly record struct Transition(double Acceptance, bool Diverged);

/// <summary>
/// The no-U-turn sampler with multinomial draws (Hoffman and Gelman 2014; Betancourt 2017), in the coordinates of a
/// <see cref="Transport"/>. A leapfrog step whose energy error is large is split into 2, 4, ... smaller ones, and is kept only
/// if the way back would be split alike, which preserves reversibility (Bou-Rabee, Carpenter, Kleppe and Liu 2025). So soft bounds
/// and near-collapses cost time where they are met, and do not force a small step everywhere.
/// </summary>
internal sealed class Nuts
{
    private const int MaxDepth = 10;
    private const int MostParts = 256;
    private const int MostPartsAtEdge = 16;

    /// <summary>
    /// Stretches of fewer points are not checked for U-turns. The many latents turn first, and stopping there would short-change
    /// the few parameters that are wider than the transport expects.
    /// </summary>
    private const int LeastSpan = 16;

    /// <summary>The energy error above which a step is split.</summary>
    private const double Tolerance = 2;

    /// <summary>The energy error at which a whole trajectory has diverged.</summary>
    private const double MaxEnergyError = 500;

    private readonly double[] _logDensity = new double[(1 << MaxDepth) + 1];
    private readonly double[] _energy = new double[(1 << MaxDepth) + 1];
    private readonly int _length;
    private readonly RandomStream _random;
    private Transport _transport;

    /// <summary>
    /// The points of a trajectory, in order of creation: position, momentum and gradient. Slot 0 is the current draw. It grows
    /// the first time that a trajectory needs it to, which is at most a few times in a chain's life.
    /// </summary>
    private double[] _points;

    public Nuts(Transport transport, ReadOnlySpan<double> position, RandomStream random)
    {
        _transport = transport;
        _length = transport.Length;
        _random = random;
        _points = new double[Offset((2 * LeastSpan) + 1)];
        Restart(transport, position);
    }

    private enum Outcome
    {
        Whole,
        Split,
        Stopped,
        Diverged,
    }

    public double StepSize { get; set; } = 0.25;

    /// <summary>The count of gradients so far.</summary>
    public long Leapfrogs { get; private set; }

    /// <summary>The current draw, in the model's coordinates. Valid until the next call.</summary>
    public ReadOnlySpan<double> Position => _transport.ToModel(_points, 0);

    public void Restart(Transport transport, ReadOnlySpan<double> position)
    {
        _transport = transport;
        _points.AsSpan(0, Offset(1)).Clear();
        transport.FromModel(position, _points);
        _logDensity[0] = transport.Evaluate(_points, 0, 2 * _length);
    }

    [MethodImpl(Hot)]
    public Transition Advance()
    {
        _random.FillNormal(_points.AsSpan(_length, _transport.Dimension));
        double startEnergy = Kick(0, 0) - _logDensity[0];
        _energy[0] = startEnergy;
        int earliest = 0;
        int latest = 0;
        int chosen = 0;
        int steps = 0;
        double weight = 1;
        double accepted = 0;
        Outcome outcome = Outcome.Whole;

        for (int depth = 0; depth < MaxDepth; depth++)
        {
            // The new half has as many points as the old, and fills the slots from that count on.
            bool forward = _random.Uniform() < 0.5;
            double step = forward ? StepSize : -StepSize;
            double newWeight = 0;
            int size = 1 << depth;
            int near = forward ? latest : earliest;
            int far = forward ? earliest : latest;
            int candidate = size;
            if (_points.Length < Offset((2 * size) + 1))
            {
                Array.Resize(ref _points, Offset((2 * size) + 1));
            }

            for (int slot = size; slot < 2 * size && outcome <= Outcome.Split; slot++)
            {
                steps++;
                outcome = Step(slot == size ? near : slot - 1, slot, step);
                if (outcome > Outcome.Split)
                {
                    break;
                }

                double error = _energy[slot] - startEnergy;
                double pointWeight = Math.Exp(-error);
                accepted += outcome == Outcome.Whole ? Math.Min(1, pointWeight) : 0;
                newWeight += pointWeight;
                candidate = _random.Uniform() * newWeight < pointWeight ? slot : candidate;
                outcome =
                    Math.Abs(error) > MaxEnergyError ? Outcome.Diverged
                    : SubtreeTurned(slot, size, step) ? Outcome.Stopped
                    : outcome;
            }

            if (outcome > Outcome.Split)
            {
                break;
            }

            chosen = _random.Uniform() * weight < newWeight ? candidate : chosen;
            weight += newWeight;
            int end = (2 * size) - 1;
            (earliest, latest) = forward ? (earliest, end) : (end, latest);
            if (2 * size >= LeastSpan && JoinTurned(far, near, size, end, step))
            {
                break;
            }
        }

        _points.AsSpan(Offset(chosen), Offset(1)).CopyTo(_points);
        _logDensity[0] = _logDensity[chosen];
        return new Transition(accepted / steps, outcome == Outcome.Diverged);
    }

    [MethodImpl(Inline)]
    private int Offset(int slot) => 3 * _length * slot;

    /// <summary>One step of the trajectory. The way back is tried in the next slot, which is still free.</summary>
    [MethodImpl(Inline)]
    private Outcome Step(int from, int to, double step)
    {
        Outcome outcome = Refine(from, to, step, MostParts, out int parts);
        return outcome == Outcome.Split && Refine(to, to + 1, -step, parts / 2, out _) != Outcome.Diverged
            ? Outcome.Stopped
            : outcome;
    }

    /// <summary>Finds the fewest equal parts that keep a step's energy error within the tolerance. It has diverged if none up to the most do.</summary>
    [MethodImpl(Hot)]
    private Outcome Refine(int from, int to, double step, int mostParts, out int parts)
    {
        bool metEdge = false;
        for (parts = 1; parts <= mostParts; parts *= 2)
        {
            if (Integrate(from, to, step, parts))
            {
                return parts == 1 ? Outcome.Whole : Outcome.Split;
            }

            // Running into the edge of the support is a rejection like any other, and no sign that mass is being missed.
            metEdge |= double.IsNegativeInfinity(_logDensity[to]);
            if (metEdge && parts >= MostPartsAtEdge)
            {
                return Outcome.Stopped;
            }
        }

        return Outcome.Diverged;
    }

    [MethodImpl(Hot)]
    private bool Integrate(int from, int to, double step, int parts)
    {
        double[] points = _points;
        int length = _length;
        int target = Offset(to);
        Doubles whole = All(step / parts);
        Doubles half = whole * 0.5;
        for (int part = 0, source = Offset(from); part < parts; part++, source = target)
        {
            for (int i = 0; i < length; i += Width)
            {
                Doubles momentum = MulAdd(half, points.At(source + (2 * length) + i), points.At(source + length + i));
                points.Put(target + length + i, momentum);
                points.Put(target + i, MulAdd(whole, momentum, points.At(source + i)));
            }

            Leapfrogs++;
            double logDensity = _transport.Evaluate(points, target, target + (2 * length));
            _logDensity[to] = logDensity;
            if (!double.IsFinite(logDensity))
            {
                return false;
            }

            _energy[to] = Kick(to, 0.5 * step / parts) - logDensity;
        }

        return Math.Abs(_energy[to] - _energy[from]) <= Tolerance;
    }

    /// <summary>Adds time·gradient to a point's momentum, and returns its kinetic energy.</summary>
    [MethodImpl(Inline)]
    private double Kick(int slot, double time)
    {
        double[] points = _points;
        int length = _length;
        int at = Offset(slot) + length;
        Doubles squares = Doubles.Zero;
        Doubles times = All(time);
        for (int i = at; i < at + length; i += Width)
        {
            Doubles momentum = MulAdd(times, points.At(i + length), points.At(i));
            points.Put(i, momentum);
            squares += momentum * momentum;
        }

        return 0.5 * Vector.Sum(squares);
    }

    /// <summary>Whether any balanced subtree that ends at this slot, within the half of <paramref name="size"/> points, has turned back.</summary>
    [MethodImpl(Inline)]
    private bool SubtreeTurned(int slot, int size, double direction)
    {
        for (int span = LeastSpan; span <= size && ((slot + 1) & (span - 1)) == 0; span *= 2)
        {
            int middle = slot + 1 - (span / 2);
            if (JoinTurned(slot + 1 - span, middle - 1, middle, slot, direction))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether two joined stretches have turned back. The checks across the join catch an orbit that has gone right round.</summary>
    [MethodImpl(Inline)]
    private bool JoinTurned(int firstStart, int firstEnd, int secondStart, int secondEnd, double direction) =>
        Turned(firstStart, secondEnd, direction)
        || Turned(firstStart, secondStart, direction)
        || Turned(firstEnd, secondEnd, direction);

    [MethodImpl(Hot)]
    private bool Turned(int start, int end, double direction)
    {
        double[] points = _points;
        int length = _length;
        int a = Offset(start);
        int b = Offset(end);
        Doubles atStart = Doubles.Zero;
        Doubles atEnd = Doubles.Zero;
        for (int i = 0; i < length; i += Width)
        {
            Doubles gap = points.At(b + i) - points.At(a + i);
            atStart += gap * points.At(a + length + i);
            atEnd += gap * points.At(b + length + i);
        }

        return direction * Vector.Sum(atStart) <= 0 || direction * Vector.Sum(atEnd) <= 0;
    }
}
