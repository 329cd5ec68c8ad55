using System.Runtime.CompilerServices;
using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Spatial;

/// <summary>Finds the points nearest to a place. An instance serves one thread.</summary>
internal sealed class KdTree
{
    private const int LeafSize = 16;

    private readonly Point[] _points;
    private readonly int[] _numbers;

    /// <summary>Node k has the children 2k and 2k + 1, which halve its points.</summary>
    private readonly (Point Low, Point High)[] _nodes;
    private readonly PriorityQueue<int, double> _found = new();
    private Point _place;
    private int _wanted;
    private double _reach;

    public KdTree(Point[] points)
    {
        _numbers = [.. Enumerable.Range(0, points.Length)];
        _nodes = new (Point, Point)[(4 * points.Length / LeafSize) + 4];
        Build(1, 0, points.Length);
        _points = Array.ConvertAll(_numbers, number => points[number]);

        void Build(int node, int from, int to)
        {
            Span<int> own = _numbers.AsSpan(from..to);
            (Point low, Point high) = Point.Box(points, own);
            _nodes[node] = (low, high);
            if (own.Length > LeafSize)
            {
                SortAlongWidest(points, own);
                Build(2 * node, from, (from + to) / 2);
                Build((2 * node) + 1, (from + to) / 2, to);
            }
        }
    }

    /// <summary>Sorts some points' numbers by the coordinate in which they are most spread.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void SortAlongWidest(Point[] points, Span<int> numbers)
    {
        (Point low, Point high) = Point.Box(points, numbers);
        int axis = high.Y - low.Y > high.X - low.X ? 1 : 0;
        axis = high.Z - low.Z > high[axis] - low[axis] ? 2 : axis;
        var keys = new double[numbers.Length];
        for (int i = 0; i < keys.Length; i++)
        {
            keys[i] = points[numbers[i]][axis];
        }

        keys.AsSpan().Sort(numbers);
    }

    /// <summary>The numbers of up to <paramref name="count"/> points, nearest first.</summary>
    [MethodImpl(Lanes.Hot)]
    public int[] Nearest(Point place, int count)
    {
        _place = place;
        _wanted = count;
        _reach = double.PositiveInfinity;
        Search(1, 0, _points.Length);
        var result = new int[_found.Count];
        for (int i = result.Length - 1; i >= 0; i--)
        {
            result[i] = _found.Dequeue();
        }

        return result;
    }

    [MethodImpl(Lanes.Hot)]
    private void Search(int node, int from, int to)
    {
        if (to - from > LeafSize)
        {
            int middle = (from + to) / 2;
            double left = Gap(2 * node);
            double right = Gap((2 * node) + 1);
            for (int turn = 0; turn < 2; turn++)
            {
                bool isLeft = (left <= right) == (turn == 0);
                if ((isLeft ? left : right) < _reach)
                {
                    Search((2 * node) + (isLeft ? 0 : 1), isLeft ? from : middle, isLeft ? middle : to);
                }
            }

            return;
        }

        for (int i = from; i < to; i++)
        {
            double distance = _points[i].SquaredDistanceTo(_place);
            if (distance < _reach)
            {
                if (_found.Count == _wanted)
                {
                    _found.Dequeue();
                }

                _found.Enqueue(_numbers[i], -distance);
                _reach = _found.Count == _wanted && _found.TryPeek(out _, out double furthest) ? -furthest : _reach;
            }
        }
    }

    /// <summary>The squared distance to a node's box.</summary>
    [MethodImpl(Lanes.Inline)]
    private double Gap(int node)
    {
        ref (Point Low, Point High) box = ref _nodes[node];
        return _place.SquaredDistanceTo(
            new(
                double.ClampNative(_place.X, box.Low.X, box.High.X),
                double.ClampNative(_place.Y, box.Low.Y, box.High.Y),
                double.ClampNative(_place.Z, box.Low.Z, box.High.Z)
            )
        );
    }
}
