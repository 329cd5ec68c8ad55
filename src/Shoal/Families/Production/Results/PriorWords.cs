using System.Globalization;
using Shoal.Numerics;

namespace Shoal.Production.Results;

/// <summary>A prior in the language of a report.</summary>
internal static class PriorWords
{
    public static string InWords(this Prior prior) => prior.Describe(Translated);

    public static string InWords(this SignedPrior prior) => prior.Describe(Translated);

    private static string Translated(FormattableString phrase) =>
        string.Format(CultureInfo.InvariantCulture, Say(phrase.Format), phrase.GetArguments());
}
