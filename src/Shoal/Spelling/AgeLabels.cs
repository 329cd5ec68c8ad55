namespace Shoal.Spelling;

internal static class AgeLabels
{
    private static readonly Vocabulary PlusGroup = new("plus plusgroup plusgp gp");

    /// <summary>The age in each label such as "3", "age_3", "X3" or "15+", or null. "+gp" is the age after the oldest of the others.</summary>
    public static int?[] In(string[] labels)
    {
        int?[] ages = Array.ConvertAll(labels, label =>
            Folding.Words(label).Where(word => word.All(char.IsAsciiDigit)).ToArray() is [{ Length: < 4 } only]
                ? int.Parse(only, System.Globalization.CultureInfo.InvariantCulture)
                : (int?)null
        );
        return [.. labels.Zip(ages, (label, age) => age ?? (IsPlusGroup(label) ? ages.Max() + 1 : null))];

        static bool IsPlusGroup(string label) =>
            !label.Any(char.IsDigit) && (label.Contains('+', StringComparison.Ordinal) || PlusGroup.HasWord(label));
    }
}
