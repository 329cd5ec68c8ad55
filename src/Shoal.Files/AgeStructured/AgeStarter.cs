using Shoal.AgeStructured;
using Shoal.Files.Models;
using Shoal.Files.Settings;
using static Shoal.Files.Models.TomlText;

namespace Shoal.Files.AgeStructured;

/// <summary>Turns an ASAP file into a model file and its tables, with the same fit.</summary>
internal static class AgeStarter
{
    public static (OutputFile[] Files, IReadOnlyList<string> Notes) Convert(string path, IReadOnlyList<Override> overrides)
    {
        AgeSource source = ModelSource.Load([path], overrides).As<AgeSource>("this is not an ASAP file.");
        var file = new TomlDocument(
            $"#:schema ./{JsonSchema.AgeFileName}\n"
                + "# Converted from an ASAP file. A number fixes a parameter, and { start = ... } estimates it.\n"
                + "# likelihood = \"asap\" keeps ASAP's estimates, and \"corrected\" removes its statistical errors."
        );
        file.Section(null, ("format", Of(ModelKeys.Format)), ("model", Of(AgeNames.Kind)), ("title", Of(Path.GetFileNameWithoutExtension(path))));
        return (
            AgeWriter.Files(source.Problem.Model, file, figures: null),
            [.. source.Notes, .. source.Idle, .. source.Model.Caveats.In(Language.English)]
        );
    }
}
