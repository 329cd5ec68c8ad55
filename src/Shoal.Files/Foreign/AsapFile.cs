using Shoal.AgeStructured;
using Shoal.Files.Tables;

namespace Shoal.Files.Foreign;

/// <summary>An ASAP 3 file as a model, as a model's base, and among a fit's results.</summary>
internal static class AsapFile
{
    public static AgeStructuredModel Read(Setting file, Setting data, InputFiles inputs)
    {
        string path = file.FilePath();
        return inputs.Once(path, () =>
            AsapReader.Read(
                TextDecoder
                    .Decode(
                        inputs.Read(path, FileLimits.AsapBytes, file.Fault),
                        path,
                        new TableOptions(null, data).CodePage
                    )
                    .Text,
                path
            )
        );
    }

    /// <summary>The file with which ASAP repeats a fit, if it can.</summary>
    public static OutputFile[] Of(IModel model, CommonSettings common) =>
        model is AgeAssessment aged && AsapWriter.Write(aged.Model with { Common = common }) is { } text
            ? [new(AsapWriter.FileName, text)]
            : [];
}
