using Shoal.Experiments;
using static Shoal.Quantities.QuantityNames;

namespace Shoal.Families;

/// <summary>
/// A kind of model, such as the production models. All that is peculiar to it lies in its folder, and the rest of Shoal knows it only by
/// this class, by <see cref="IModel"/> and by <see cref="IFit"/>. The defaults suit a model of biomass that is fitted by sampling.
/// </summary>
internal abstract class Family
{
    /// <summary>The value of the key "model".</summary>
    public abstract string Name { get; }

    /// <summary>Every key of its model files.</summary>
    public abstract Shape Keys { get; }

    /// <summary>The heading of a report whose model has no title.</summary>
    public virtual Message Title => Say("Stock assessment");

    /// <summary>What the workbench calls it, and a sentence by which a user can choose it.</summary>
    public virtual (Message Name, Message Purpose) About => (Name, Title);

    /// <summary>The keys at the top of a file that show it to be of this family, where it has no key "model".</summary>
    public virtual string[] TellingKeys => [];

    /// <summary>What shoal init guesses for it; null if it makes no first file for this family.</summary>
    public virtual IStarter? Starter => null;

    /// <summary>The information criteria of its fits, with the default for ranking runs first.</summary>
    public virtual string[] Criteria => Experiments.Criteria.OfPosteriors;

    /// <summary>The yearly quantities, besides the two ratios of status, that peels and simulation tests follow: biomass, F, and any more.</summary>
    public virtual string[] Tracked => [B, F];

    /// <summary>The quantities that set the stock's unfished size, and then its productivity.</summary>
    public virtual string[] Scales => [K, R];

    /// <summary>The yearly quantities that an experiment keeps of every run. Its report draws the first six.</summary>
    public virtual string[] ComparedByYear => [BOverBmsy, FOverFmsy, .. Tracked];

    /// <summary>The further columns that its runs may have in runs.csv, which no factor can be named after.</summary>
    public virtual string[] RunColumns => [];

    /// <summary>Whether the fits of a simulation test can start from the first.</summary>
    public virtual bool CanStartWarm => false;

    /// <summary>Whether its models are each an <see cref="IStockModel"/>, whose files a truth's data can replace.</summary>
    public virtual bool ReadsStockData => true;

    /// <summary>Whether its observations keep their quarters, months and dates.</summary>
    public virtual bool TakesTimedData => false;

    /// <summary>Whether the key "ess" of a closed loop's procedure, and not [sampler], sets the length of its fits.</summary>
    public virtual bool RefitsToEss => false;

    /// <summary>The kinds of target that its fits can give. Any but MSY needs an <see cref="IEquilibrium"/> of each draw.</summary>
    public virtual TargetBasis[] Bases => [TargetBasis.Msy];

    /// <summary>Whether its models have ages, and so recruits and values per recruit.</summary>
    public bool HasAges => Tracked.Contains(Recruits);

    /// <summary>Null if its fits have a stock status, by which their runs are compared.</summary>
    public virtual IRunComparison? OwnComparison => null;

    public bool HasStatus => OwnComparison is null;

    /// <summary>How to give an experiment's runs the same data, where that is not plain.</summary>
    public virtual Message? SameDataAdvice => null;

    /// <summary>What a fit estimates of the key at a path, for a profile that has no range.</summary>
    public virtual ProfiledKey Profiled(string[] key) => new([$"{key[^1]}[{key.ElementAtOrDefault(^2)}]", key[^1]]);

    /// <summary>The model that some settings describe. Their keys have been checked against <see cref="Keys"/>.</summary>
    public abstract IModel Read(Setting root, Data.IDataSource data);
}

/// <summary>Makes a first model file from some data files.</summary>
internal interface IStarter
{
    /// <summary>The key of [data] for its one file. Null if its files are a stock's tables, whose keys are found from what they hold.</summary>
    string? FileKey => null;

    /// <summary>The settings without which no model can be read, as a first guess.</summary>
    Setting Needed(Setting root, Data.IDataSource data) => Setting.Of();

    /// <summary>False if it is not to be suggested for these data, though it can read them.</summary>
    bool Suits(IModel model) => true;

    /// <summary>The settings to write after [data], each with its remark.</summary>
    Setting Guesses(IModel model);
}

/// <summary>How the range of a key's profile follows from a fit.</summary>
/// <param name="Quantities">The first of these that the fit has stands for the key.</param>
/// <param name="Power">The key is that quantity to this power, as a variance is the square of an sd.</param>
/// <param name="Least">The least value that is worth trying.</param>
/// <param name="Most">The most.</param>
internal sealed record ProfiledKey(
    string[] Quantities,
    double Power = 1,
    double Least = 0,
    double Most = double.PositiveInfinity
);
