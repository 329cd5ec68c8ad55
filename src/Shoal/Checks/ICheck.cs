using Shoal.Numerics;

namespace Shoal.Checks;

/// <summary>What one check of a fit has found.</summary>
internal interface ICheckOutcome
{
    /// <summary>Its rows in the table of checks, and their parts.</summary>
    IEnumerable<Check> Checks { get; }

    /// <summary>What they rest on, for the folder checks/.</summary>
    IEnumerable<Table> Tables => [];

    /// <summary>Its part of the report, if it has more to show than its rows.</summary>
    Section? Section(CheckResults all) => null;

    /// <summary>Any one of all the checks, in the light of what this has found.</summary>
    Check Revise(Check check, IReadOnlyList<Check> all) => check;
}

/// <summary>A check of fits. A <see cref="CheckAttribute{T}"/> at the top of its own file adds it to <c>shoal check</c>.</summary>
internal interface ICheck : ICheckOutcome
{
    /// <summary>Null if the fit lacks an ability that the check needs.</summary>
    static abstract ICheckOutcome? Run(IFit fit, RunOptions options);
}

/// <param name="order">Checks are run and shown from the lowest of these to the highest.</param>
[AttributeUsage(AttributeTargets.Assembly, AllowMultiple = true)]
internal abstract class CheckAttribute(int order) : Attribute
{
    public int Order => order;

    public abstract ICheckOutcome? Run(IFit fit, RunOptions options);
}

internal sealed class CheckAttribute<T>(int order) : CheckAttribute(order)
    where T : ICheck
{
    public override ICheckOutcome? Run(IFit fit, RunOptions options) => T.Run(fit, options);
}
