using System.Runtime.CompilerServices;
using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Spatial;

/// <summary>A place on a plane, or on a sphere.</summary>
internal readonly record struct Point(double X, double Y, double Z = 0) : IComparable<Point>
{
    public double this[int axis]
    {
        [MethodImpl(Lanes.Inline)]
        get =>
            axis == 0 ? X
            : axis == 1 ? Y
            : Z;
    }

    /// <summary>The least and the greatest of each coordinate.</summary>
    [MethodImpl(Lanes.Hot)]
    public static (Point Low, Point High) Box(Point[] points, ReadOnlySpan<int> chosen)
    {
        Point low = points[chosen[0]];
        Point high = points[chosen[0]];
        foreach (int i in chosen)
        {
            Point next = points[i];
            low = new(Math.Min(low.X, next.X), Math.Min(low.Y, next.Y), Math.Min(low.Z, next.Z));
            high = new(Math.Max(high.X, next.X), Math.Max(high.Y, next.Y), Math.Max(high.Z, next.Z));
        }

        return (low, high);
    }

    [MethodImpl(Lanes.Inline)]
    public double SquaredDistanceTo(Point other) =>
        ((X - other.X) * (X - other.X)) + ((Y - other.Y) * (Y - other.Y)) + ((Z - other.Z) * (Z - other.Z));

    /// <summary>The length of the diagonal of the <see cref="Box"/> round some points.</summary>
    public static double Diagonal(Point[] points, int[] chosen) =>
        Box(points, chosen) is var (low, high) ? low.DistanceTo(high) : 0;

    public double DistanceTo(Point other) => Math.Sqrt(SquaredDistanceTo(other));

    public int CompareTo(Point other) =>
        X != other.X ? X.CompareTo(other.X)
        : Y != other.Y ? Y.CompareTo(other.Y)
        : Z.CompareTo(other.Z);
}
