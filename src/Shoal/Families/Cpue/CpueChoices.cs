namespace Shoal.Cpue;

/// <summary>The distribution of CPUE about its mean.</summary>
public enum CpueFamily
{
    /// <summary>Its logarithm is normal. It has no zeros.</summary>
    Lognormal,

    /// <summary>Gamma, with a log link. It has no zeros.</summary>
    Gamma,

    /// <summary>A logistic model of whether anything is caught, and a lognormal one of how much.</summary>
    DeltaLognormal,

    /// <summary>A logistic model of whether anything is caught, and a gamma one of how much.</summary>
    DeltaGamma,

    /// <summary>Tweedie's, with a log link and a power between 1 and 2. It has zeros.</summary>
    Tweedie,
}

/// <summary>How the correlation of two records in one year falls with u, their distance over the range.</summary>
public enum SpatialCorrelation
{
    /// <summary>Records are independent.</summary>
    None,

    /// <summary>exp(-u).</summary>
    Exponential,

    /// <summary>exp(-u²).</summary>
    Gaussian,

    /// <summary>1 - 1.5u + 0.5u³, and zero past the range.</summary>
    Spherical,

    /// <summary>1 - u, and zero past the range.</summary>
    Linear,
}

/// <summary>How the likelihood of correlated records is worked out.</summary>
public enum SpatialLikelihood
{
    /// <summary>Exactly while that is quick, and otherwise by Vecchia's approximation.</summary>
    Auto,

    /// <summary>Exactly, at a cost that grows with the cube of a year's positions.</summary>
    Exact,

    /// <summary>From each position's nearest neighbours, at a cost that grows with their number.</summary>
    Vecchia,
}

/// <summary>The words of a model file for the choices of a CPUE model.</summary>
internal static class CpueWords
{
    public static readonly (string Word, CpueFamily Value)[] Families = Codecs.Lowercase<CpueFamily>();
    public static readonly (string Word, SpatialCorrelation Value)[] Correlations =
        Codecs.Lowercase<SpatialCorrelation>();
    public static readonly (string Word, SpatialLikelihood Value)[] Likelihoods = Codecs.Lowercase<SpatialLikelihood>();
    public static readonly (string Word, bool Value)[] Distances = [("euclidean", false), ("great-circle", true)];
    public static readonly (string Word, bool Value)[] Methods = [("ML", false), ("REML", true)];
    public static readonly (string Word, bool Value)[] Zeros = [("refuse", false), ("drop", true)];
}
