using Shoal.AgeStructured;
using Shoal.Cpue;
using Shoal.Files.Models;
using Shoal.Production;

namespace Shoal.Files;

/// <summary>Reads model files.</summary>
public static class ModelFile
{
    /// <summary>Reads and checks a production model and its data.</summary>
    /// <param name="path">The model file.</param>
    /// <param name="overrides">Changes to its keys, each as KEY=VALUE, like the command's --set.</param>
    /// <exception cref="InputException">A file cannot be read, or has a fault. The message names the file and line.</exception>
    public static ProductionModel ReadProduction(string path, params IEnumerable<string> overrides) =>
        Load(path, overrides).As<ProductionAssessment>(Say("this is not a production model.")).Problem.Given;

    /// <summary>Reads and checks a CPUE model and its records.</summary>
    /// <param name="path">The model file.</param>
    /// <param name="overrides">Changes to its keys, each as KEY=VALUE, like the command's --set.</param>
    /// <exception cref="InputException">A file cannot be read, or has a fault. The message names the file and line.</exception>
    public static CpueModel ReadCpue(string path, params IEnumerable<string> overrides) =>
        Load(path, overrides).As<Standardisation>(Say("this is not a CPUE model.")).Problem.Model;

    /// <summary>Reads an age-structured model and its data.</summary>
    /// <param name="path">The model file, or an ASAP 3 file.</param>
    /// <param name="overrides">Changes to its keys, each as KEY=VALUE, like the command's --set.</param>
    /// <exception cref="InputException">A file cannot be read, or has a fault. The message names the file and line.</exception>
    public static AgeStructuredModel ReadAgeStructured(string path, params IEnumerable<string> overrides) =>
        Load(path, overrides).As<AgeAssessment>(Say("this is not an age-structured model.")).Model;

    private static ModelSource Load(string path, IEnumerable<string> overrides)
    {
        var inputs = new InputFiles();
        Setting root = Foreign.ForeignFiles.AsSettings([path], inputs) ?? ModelSettings.ReadToml(path, inputs, []);
        return new(root.With(overrides.Select(assignment => new Override(assignment, assignment))), inputs, []);
    }
}
