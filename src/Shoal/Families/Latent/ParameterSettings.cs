using Shoal.Numerics;
using Shoal.Numerics.Priors;

namespace Shoal.Families.Latent;

/// <summary>A prior by the two numbers of its family. A lognormal one has its median and its log-sd.</summary>
internal sealed record Belief(PriorFamily Family, double A, double B)
{
    public static Belief LogNormal(double median, double sdLog) => new(PriorFamily.LogNormal, median, sdLog);

    public Message InWords() =>
        Family == PriorFamily.Normal
            ? FromFormat(Prior.Say($"normal, mean {Number(A)}, sd {Number(B)}"))
            : (Family == PriorFamily.Gamma ? Prior.Gamma(A, B) : Prior.LogNormal(A, B)).InWords();

    public Setting Written() =>
        Family == PriorFamily.Normal
            ? Setting.Of(("prior", "normal"), ("mean", A), ("sd", B))
            : PriorCodecs.Positive.Write(
                Family == PriorFamily.Gamma ? Prior.Gamma(A, B) : Prior.LogNormal(A, B),
                new()
            )!;
}

/// <summary>What the user said of a parameter.</summary>
/// <param name="Prior">Null for the default.</param>
/// <param name="HasNoPrior">Whether the default is switched off.</param>
/// <param name="Start">Where the search starts, or the value that is fixed.</param>
/// <param name="IsFixed">Whether it is held there.</param>
internal sealed record ParameterSetting(
    Belief? Prior = null,
    bool HasNoPrior = false,
    double? Start = null,
    bool IsFixed = false
)
{
    /// <summary>Whether a plain number under [parameters] fixed it.</summary>
    public bool IsStated { get; init; }
}

/// <summary>What the user said of all the parameters of a model on the Laplace engine.</summary>
internal sealed record ParameterSettings
{
    /// <summary>By name, such as "K" or "q[Survey]". A name with no brackets serves every index, regime or season.</summary>
    public IReadOnlyDictionary<string, ParameterSetting> ByName { get; private init; } =
        new Dictionary<string, ParameterSetting>();

    /// <summary>Whether a parameter that has a usual value and no prior gets a very wide one about that value.</summary>
    public bool Stabilises { get; init; } = true;

    public ParameterSetting this[string name] => ByName.GetValueOrDefault(name) ?? new();

    public bool Fixes(string kind) => ByName.Any(entry => QuantityNames.Kind(entry.Key) == kind && entry.Value.IsFixed);

    public ParameterSettings With(string name, Func<ParameterSetting, ParameterSetting> change) =>
        this with
        {
            ByName = new Dictionary<string, ParameterSetting>(ByName) { [name] = change(this[name]) },
        };
}

/// <summary>A parameter that a family has, or a quantity that follows from some and may have a prior.</summary>
/// <param name="Name">In the model file and in results.</param>
/// <param name="Help">What it means.</param>
/// <param name="Median">That of its default prior, which is lognormal with a log-sd of 2; 0 for none.</param>
/// <param name="Usual">That of its stabiliser, which has a log-sd of 10; 0 for none.</param>
internal sealed record ParameterKind(string Name, string Help, double Median = 0, double Usual = 0)
{
    /// <summary>The priors that it takes. If the first is normal, it may have either sign, and its coordinate is no logarithm.</summary>
    public PriorFamily[] Families { get; init; } = [PriorFamily.LogNormal];

    /// <inheritdoc cref="Key.Label"/>
    public Message? Label { get; init; }

    /// <summary>The parameter to fix in its place, if it takes only a prior.</summary>
    public string? FixedBy { get; init; }

    /// <summary>Whether the other results hold when it goes to zero, as they do for an sd.</summary>
    public bool MayVanish { get; init; } = Name.StartsWith("sigma", StringComparison.Ordinal);

    public bool IsSigned => Families[0] == PriorFamily.Normal;
}
