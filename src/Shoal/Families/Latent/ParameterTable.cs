using Shoal.Numerics;
using Shoal.Numerics.Derivatives;
using Shoal.Numerics.Laplace;
using Shoal.Numerics.Priors;
using static Shoal.Numerics.Derivatives.Expr;

namespace Shoal.Families.Latent;

/// <summary>Puts parameters into a model, with the starts and priors that the user gave them. A family says which there are.</summary>
/// <param name="model">The model.</param>
/// <param name="kinds">Those of the family.</param>
/// <param name="settings">What the user said.</param>
/// <param name="shared">Groups of names that stand for one parameter.</param>
internal abstract class ParameterTable(
    LatentModel model,
    ParameterKind[] kinds,
    ParameterSettings settings,
    string[][] shared
)
{
    public List<LatentParameter> Free { get; } = [];

    /// <summary>Every parameter, fixed or not.</summary>
    public List<Reported> All { get; } = [];

    /// <summary>Each quantity that may have a prior, with the one that it has.</summary>
    public OrderedDictionary<string, (Belief? Prior, ParameterSetting Given)> Priors { get; } = [];

    /// <summary>A line for each that is fixed or has a prior, or whose default prior was taken away.</summary>
    public IEnumerable<SettingLine> Lines =>
        from entry in Priors
        let given = entry.Value.Given
        where given.IsFixed || given.HasNoPrior || entry.Value.Prior is not null
        select new SettingLine(
            entry.Key,
            given.IsFixed
                ? FromFormat(Prior.Say($"fixed at {Number(given.Start!.Value)}"))
                : entry.Value.Prior?.InWords() ?? Say("no prior"),
            given is { IsFixed: false, HasNoPrior: false, Prior: null }
        );

    /// <summary>Adds a quantity's prior: the user's, or the default, or else one so wide that it only keeps the search in range.</summary>
    /// <param name="name">Its name.</param>
    /// <param name="value">Its logarithm, unless it has either sign.</param>
    public void Believe(string name, Expr value)
    {
        (ParameterSetting given, ParameterKind kind) = (Of(name), KindOf(name));
        Belief? prior = given.Prior ?? (kind.Median > 0 && !given.HasNoPrior ? Belief.LogNormal(kind.Median, 2) : null);
        Priors[name] = (prior, given);
        Penalise(
            prior ?? (kind.Usual > 0 && settings.Stabilises ? Belief.LogNormal(kind.Usual, 10) : null),
            prior?.Family == PriorFamily.Normal && !kind.IsSigned ? Exp(value) : value
        );
    }

    /// <summary>A lognormal prior is on a logarithm, and any other on the value as it is.</summary>
    public void Penalise(Belief? prior, Expr value)
    {
        if (prior is var (family, a, b))
        {
            model.Penalise(
                family == PriorFamily.Gamma
                    ? (b * value) - ((a - 1) * Log(value)) + (Special.LogFactorial(a - 1) - (a * Math.Log(b)))
                    : new Normal(family == PriorFamily.Normal ? a : Math.Log(a), b).Cost(value)
            );
        }
    }

    /// <summary>The line of a model file that gives a parameter a prior about a value.</summary>
    protected string Cure(string name, double centre) =>
        $"parameters.{name} = {TomlText.Of((KindOf(name).IsSigned ? new(PriorFamily.Normal, centre, 0.5) : Belief.LogNormal(ToFigures(centre, 2), 0.5)).Written())}";

    /// <summary>A parameter's own settings, then those of any that it is shared with, and then those for all of its kind.</summary>
    protected ParameterSetting Of(string name)
    {
        ParameterSetting[] all =
        [
            settings[name],
            .. (Array.Find(shared, group => group.Contains(name)) ?? []).Select(other => settings[other]),
            settings[QuantityNames.Kind(name)],
        ];
        ParameterSetting? said = Array.Find(all, one => one.IsFixed || one.HasNoPrior || one.Prior is not null);
        return (said ?? new()) with { Start = all.Select(one => one.Start).FirstOrDefault(start => start is not null) };
    }

    /// <summary>The logarithm of a quantity that the user has fixed.</summary>
    protected Expr? FixedValue(string name) =>
        Of(name) is { IsFixed: true, Start: double value } ? Math.Log(value) : (Expr?)null;

    /// <summary>Gives its logarithm, unless it has either sign.</summary>
    /// <param name="name">Its name.</param>
    /// <param name="usual">Its start, unless the user gave one.</param>
    /// <param name="adjust">Changes how it is estimated.</param>
    /// <param name="start">A start that overrides both.</param>
    protected Expr Declare(
        string name,
        double usual,
        Func<LatentParameter, LatentParameter>? adjust = null,
        double? start = null
    )
    {
        (ParameterSetting given, ParameterKind kind) = (Of(name), KindOf(name));
        double centre = kind.IsSigned ? start ?? given.Start ?? usual : Math.Log(start ?? given.Start ?? usual);
        Expr value = model.Parameter(centre);
        if (!given.IsFixed)
        {
            LatentParameter free = new(
                name,
                value.Place,
                (centre - 15, centre + (kind.MayVanish ? 8 : 15)),
                Cure(kind.Name, usual)
            )
            {
                MayVanish = kind.MayVanish,
            };
            Free.Add(adjust?.Invoke(free) ?? free);
        }

        All.Add(new(name, value) { IsSigned = kind.IsSigned });
        Believe(name, value);
        return value;
    }

    private ParameterKind KindOf(string name) => kinds.First(kind => kind.Name == QuantityNames.Kind(name));
}
