using Shoal.AgeStructured;
using Shoal.Continuous;
using Shoal.Files.Models;
using Shoal.Files.Results;

namespace Shoal.Files.Foreign;

/// <summary>Other programs' input files, each as a model, as a model's base, and converted to a model file.</summary>
internal static class ForeignFiles
{
    /// <summary>The settings of a model that is just its base, if this is one such file; otherwise null.</summary>
    public static Setting? AsSettings(IReadOnlyList<string> paths, InputFiles inputs)
    {
        if (paths is not [var path] || ModelSettings.IsModelFile(path) || !File.Exists(path))
        {
            return null;
        }

        byte[] bytes = inputs.Read(path, FileLimits.TableBytes, cause => new InputException(cause));
        Family? family =
            RData.Recognises(bytes, path) ? ContinuousFamily.Instance
            : AsapNumbers.Recognises(bytes, path) ? AgeFamily.Instance
            : null;
        if (family is null)
        {
            return null;
        }

        Setting root = Setting.Table([], new(path, ""));
        root.Entries["model"] = new(["model"], root.Origin, family.Name);
        root.Entries["base"] = new(["base"], root.Origin, path);
        return root;
    }

    public static T Read<T>(Setting file, Setting data, InputFiles inputs, List<Message> notes)
    {
        bool isSpict = typeof(T) == typeof(ContinuousModel);
        file.RefuseIf(
            file.AsList is not null || ModelSettings.IsModelFile(file.FilePath()),
            isSpict
                ? Say("a model's base must be one file of SPiCT's input list. An experiment's file has no 'model' key.")
                : Say("a model's base must be one ASAP file. An experiment's file has no 'model' key.")
        );
        string path = file.FilePath();
        notes.Add(isSpict ? Say($"{path}: SPiCT's input list.") : Say($"{path}: an ASAP 3 file."));
        return (T)
            (object)(
                isSpict
                    ? inputs.Once(path, () =>
                        new SpictInput(RData.Read(inputs.Read(path, FileLimits.RBytes, file.Fault), path), path).Model
                    )
                    : AsapFile.Read(file, data, inputs)
            );
    }

    /// <summary>A model file and its tables, from such a file that has been read.</summary>
    public static OutputFile[] Convert(ModelSource source, string path, Language language = Language.English)
    {
        (IModel model, Message[] remarks) = source.Model is ContinuousModel spict
            ? (
                (IModel)(spict with { FollowsSpict = false }),
                new[]
                {
                    Say(
                        "Converted from SPiCT's input list. A number fixes a parameter. SPiCT's n is m here, and its m is MSY."
                    ),
                    Say("follow_spict = false corrects SPiCT's known errors, and true gives its numbers."),
                }
            )
            : (
                (IModel)new AgeAssessment(source.Located(() => ((AgeAssessment)source.Model).Problem.Model)),
                new[]
                {
                    Say("Converted from an ASAP file. A number fixes a parameter, and { start = ... } estimates it."),
                    Say(
                        "likelihood = \"asap\" keeps ASAP's estimates, and \"corrected\" removes its statistical errors."
                    ),
                }
            );
        var scope = new Scope();
        Setting settings = source.Located(() =>
            model.Write(model.Common with { Title = Path.GetFileNameWithoutExtension(path) }, scope)
        );
        Array.ForEach(["sampler", "report", .. CommonKeys.TablesOfCommands], table => settings.Entries.Remove(table));
        Message comment = Message.Join("\n# ", [$"#:schema ./{JsonSchema.FileName(model.Family)}", .. remarks]);
        return
        [
            new(ResultFiles.ModelName, TomlWriter.Write(comment, settings, model.Family.Keys, language: language)),
            .. scope.Tables.Select(CsvOutput.File),
        ];
    }
}
