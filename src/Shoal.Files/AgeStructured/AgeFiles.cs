using Shoal.AgeStructured;
using Shoal.Files.Models;

namespace Shoal.Files.AgeStructured;

/// <summary>The files of an age-structured model's results folder.</summary>
internal static class AgeFiles
{
    public static OutputFile[] Model(AgeStructuredModel model, FigureFormats figures) =>
        [
            .. AgeWriter.Files(model, TomlDocument.OfRun(AgeNames.Kind, model.Title), figures),
            .. AsapWriter.Write(model) is { } text ? [new OutputFile(AsapWriter.FileName, text)] : Array.Empty<OutputFile>(),
        ];
}
