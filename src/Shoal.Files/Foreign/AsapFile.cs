using Shoal.AgeStructured;
using Shoal.Files.Models;
using Shoal.Files.Results;
using Shoal.Files.Tables;

namespace Shoal.Files.Foreign;

/// <summary>An ASAP 3 file as a model, as a model's base, and among a fit's results.</summary>
internal static class AsapFile
{
    /// <summary>The settings of a model that is just its base, if this is one ASAP file; otherwise null.</summary>
    public static Setting? AsSettings(IReadOnlyList<string> paths, InputFiles inputs)
    {
        if (
            paths is not [var path]
            || ModelSettings.IsModelFile(path)
            || !File.Exists(path)
            || !AsapNumbers.Recognises(
                inputs.Read(path, FileLimits.TableBytes, cause => new InputException(cause)),
                path
            )
        )
        {
            return null;
        }

        Setting root = Setting.Table([], new(path, ""));
        root.Entries["model"] = new(["model"], root.Origin, AgeFamily.Instance.Name);
        root.Entries["base"] = new(["base"], root.Origin, path);
        return root;
    }

    public static object Read(Setting file, Setting data, InputFiles inputs)
    {
        file.RefuseIf(
            file.AsList is not null || ModelSettings.IsModelFile(file.FilePath()),
            Say("a model's base must be one ASAP file. An experiment's file has no 'model' key.")
        );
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

    /// <summary>A model file and its tables, with the same fit as an ASAP file that has been read.</summary>
    public static OutputFile[] Convert(ModelSource source, string path, Language language = Language.English)
    {
        var scope = new Scope();
        var model = new AgeAssessment(source.Located(() => ((AgeAssessment)source.Model).Problem.Model));
        Setting settings = model.Write(model.Common with { Title = Path.GetFileNameWithoutExtension(path) }, scope);
        Array.ForEach(["sampler", "report", .. CommonKeys.TablesOfCommands], table => settings.Entries.Remove(table));
        Message comment = Message.Join(
            "\n# ",
            [
                $"#:schema ./{JsonSchema.FileName(model.Family)}",
                Say("Converted from an ASAP file. A number fixes a parameter, and { start = ... } estimates it."),
                Say("likelihood = \"asap\" keeps ASAP's estimates, and \"corrected\" removes its statistical errors."),
            ]
        );
        return
        [
            new(ResultFiles.ModelName, TomlWriter.Write(comment, settings, model.Family.Keys, language: language)),
            .. scope.Tables.Select(CsvOutput.File),
        ];
    }
}
