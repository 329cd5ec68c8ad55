using Shoal.AgeStructured;
using Shoal.Cpue;
using Shoal.Production;

namespace Shoal.Families;

/// <summary>The families that a model file can name. The first is the default.</summary>
internal sealed class FamilyList(params Family[] all)
{
    /// <summary>The one place where Shoal's own families are listed.</summary>
    public static readonly FamilyList Standard = new(
        ProductionFamily.Instance,
        StandardisationFamily.Instance,
        AgeFamily.Instance,
        Continuous.ContinuousFamily.Instance
    );

    public IReadOnlyList<Family> All => all;

    public Family Of(Setting root) =>
        root["model"]?.Choice(Array.ConvertAll(all, family => (family.Name, family)))
        ?? Array.Find(all, family => family.TellingKeys.Any(root.Entries.ContainsKey))
        ?? all[0];
}
