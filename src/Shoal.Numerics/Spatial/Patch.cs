namespace Shoal.Numerics.Spatial;

/// <summary>A site, or a compact set of sites, whose value is the mean of its observations.</summary>
/// <param name="Centre">Their mean place.</param>
/// <param name="Spread">Their mean squared distance from that.</param>
/// <param name="Count">Their number.</param>
/// <param name="SiteCount">The number of their sites.</param>
/// <param name="Together">The chance that two of them, drawn at random, are at the same site.</param>
/// <param name="Parts">The numbers of the patches that it is made of. A site has none.</param>
internal readonly record struct Patch(
    Point Centre,
    double Spread,
    int Count,
    int SiteCount,
    double Together,
    int[] Parts
)
{
    /// <summary>A patch of no more sites than this has them as its parts. A larger one has two halves.</summary>
    public const int Smallest = 4;

    public static Patch Of(int[] parts, List<Patch> all)
    {
        int count = parts.Sum(part => all[part].Count);
        int sites = 0;
        double spread = 0;
        double together = 0;
        Point centre = default;
        foreach (int part in parts)
        {
            Point own = all[part].Centre;
            double share = (double)all[part].Count / count;
            centre = new(centre.X + (share * own.X), centre.Y + (share * own.Y), centre.Z + (share * own.Z));
        }

        foreach (int part in parts)
        {
            Patch own = all[part];
            double share = (double)all[part].Count / count;
            spread += share * (own.Spread + own.Centre.SquaredDistanceTo(centre));
            sites = sites + own.SiteCount;
            together = together + (share * share * own.Together);
        }

        return new(centre, spread, count, sites, together, parts);
    }
}
