using System.Globalization;
using Shoal.Keys;

namespace Shoal.Tests.Crossing;

/// <summary>A kind of model, with small data and all that the tests vary in it.</summary>
internal abstract class Subject
{
    public const string Production = "production";
    public const string Ages = "age-structured";
    public const string Cpue = "cpue";

    private static readonly Subject[] All = [new ProductionSubject(), new AgeSubject(), new CpueSubject()];

    public abstract string Name { get; }

    public abstract Shape Keys { get; }

    /// <summary>The data, by path.</summary>
    public abstract IReadOnlyDictionary<string, string> Files { get; }

    /// <summary>The settings from which every model starts.</summary>
    public abstract string Plain { get; }

    public abstract OptionSpace Space { get; }

    /// <summary>
    /// A line for each key: a change to it, the settings under which that matters, and the <see cref="Probe"/> that shows it, or words of its
    /// refusal after a "!". "alone" after those marks a change that among other options may only say again what they say.
    /// </summary>
    public abstract string Effects { get; }

    /// <summary>A line for each key that names a file: its dotted key, a file for it, and the settings that it needs.</summary>
    public abstract string FileKeys { get; }

    /// <summary>A line for each change that has no effect: the change, the settings, and words of its note, or of its refusal after a "!".</summary>
    public abstract string Idle { get; }

    public static Subject Of(string name) => All.Single(subject => subject.Name == name);

    /// <summary>The model file of a truth that has the data of a row.</summary>
    public virtual string Truth(Level[] row) => throw new NotSupportedException();

    /// <summary>Makes the folder's data those of the truth that a row describes, and gives the true values by the names of their estimates.</summary>
    public abstract Dictionary<string, double> Simulate(Level[] row, Scratch folder);

    public static string Csv(string header, int first, int count, Func<int, double[]> row) =>
        $"{header}\n{string.Concat(Enumerable.Range(0, count).Select(t => $"{first + t},{string.Join(',', row(t).Select(x => x.ToString("0.0###", CultureInfo.InvariantCulture)))}\n"))}";
}
