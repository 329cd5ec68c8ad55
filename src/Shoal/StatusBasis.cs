namespace Shoal;

/// <summary>What a fit's status and advice rest on. Checkpoints store it under its property names.</summary>
/// <param name="IsInformed">False if neither an index nor a depletion prior informs the status. There is then no verdict and no advice.</param>
/// <param name="Doubt">Why Fmsy and Bmsy are unreliable, as an English clause that follows "since". Null if Shoal has no such doubt.</param>
internal sealed record StatusBasis(bool IsInformed, string? Doubt)
{
    public static readonly StatusBasis Sound = new(true, null);

    /// <summary>A mixture of fits is no sounder than its weakest member.</summary>
    public static StatusBasis OfMixture(IReadOnlyList<StatusBasis> members)
    {
        bool haveSameDoubt = members.All(member => member.Doubt == members[0].Doubt);
        return new(
            members.All(member => member.IsInformed),
            haveSameDoubt ? members[0].Doubt : Later("they are so in some of the ensemble's runs, whose warnings say why")
        );
    }

    /// <summary>The doubt as a sentence in the current language; null if there is none.</summary>
    public string? SayDoubt() => Doubt is null ? null : Say($"Fmsy and Bmsy are unreliable, since {Say(Doubt)}.");
}
