using System.CommandLine;
using System.Text.Json;
using Shoal.Files.Results;
using Shoal.Numerics;

namespace Shoal.Cli.Workbench;

/// <summary>What a command found, with its report.</summary>
internal sealed record Found(IFindings Findings, Document Report);

/// <summary>A results folder as it lies on disk.</summary>
/// <param name="IsCurrent">Whether the same command made it, from files that are still the same.</param>
/// <param name="Converged">What its summary says.</param>
/// <param name="Files">Their paths within it.</param>
/// <param name="Inputs">The SHA-256 of each file that the same command made it from.</param>
internal sealed record Saved(bool IsCurrent, bool Converged, string[] Files, Dictionary<string, string> Inputs);

/// <summary>A command line that the page shows. The workbench runs the very same, so their numbers cannot differ.</summary>
/// <param name="Verb">The command.</param>
/// <param name="Files">Its files, within the folder.</param>
/// <param name="Out">Its results folder.</param>
internal sealed record Job(string Verb, string[] Files, string Out)
{
    /// <summary>Each is KEY=VALUE.</summary>
    public string[] Settings { get; init; } = [];

    /// <summary>The same with Word, Excel and every kind of figure. TOML's single quotes pass through every shell.</summary>
    public Job Exported =>
        this with
        {
            Settings = ["report.formats=['html','docx','xlsx']", "report.figures=['svg','png','pdf']"],
        };

    private string[] Subject => [Verb, .. Files.Select(NoOption)];

    /// <summary>As it is typed in a terminal in the folder.</summary>
    public string Line(Language language) => string.Join(' ', Arguments(language).Select(Quoted).Prepend("shoal"));

    public Found Run(Desk desk, ReadFiles files, Language language, RunOptions options)
    {
        Array.ForEach(Files, file => desk.Folder.Resolve(file));
        desk.Folder.CheckResultsFolder(Out);
        var host = new Host(files, options.Progress!);
        string[] arguments = Arguments(language);
        ShoalCommand
            .Tree(
                arguments,
                new(TextWriter.Null, TextWriter.Null) { Language = language },
                desk.Families,
                options.Cancellation,
                host
            )
            .Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null })
            .Invoke(
                new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null }
            );
        return host.Findings is { } findings
            ? new(findings, findings.Report())
            : throw new OperationCanceledException();
    }

    /// <summary>Its results folder; null if it has no finished one.</summary>
    public Saved? Results(WorkFolder folder)
    {
        try
        {
            using JsonDocument record = Parse(RunRecord.FileName);
            using JsonDocument summary = Parse("summary.json");
            string[] command =
            [
                .. record
                    .RootElement.GetProperty("command")
                    .EnumerateArray()
                    .Skip(1)
                    .Select(word => word.GetString() ?? ""),
            ];
            bool isOwn = GivesSameNumbers(command);
            Dictionary<string, string> inputs = [];
            foreach (JsonElement input in record.RootElement.GetProperty("inputs").EnumerateArray())
            {
                inputs[folder.Relative(input.GetProperty("path").GetString() ?? ".")] = input
                    .GetProperty("sha256")
                    .GetString()
                    ?? "";
            }

            bool isCurrent = isOwn && inputs.All(input => folder.Stamp(input.Key) == input.Value);
            return new(
                isCurrent,
                summary.RootElement.GetProperty("converged").GetBoolean(),
                [.. record.RootElement.GetProperty("files").EnumerateObject().Select(file => file.Name)],
                isOwn ? inputs : []
            );
        }
        catch (Exception error)
            when (error
                    is IOException
                        or UnauthorizedAccessException
                        or InputException
                        or JsonException
                        or KeyNotFoundException
                        or InvalidOperationException
                        or ArgumentException
            )
        {
            return null;
        }

        JsonDocument Parse(string name) =>
            JsonDocument.Parse(
                new FileInfo(folder.Resolve($"{Out}/{name}")) is { Exists: true, Length: > 0 and < 1 << 24 } file
                    ? File.ReadAllBytes(file.FullName)
                    : []
            );
    }

    /// <summary>A command that was run in a terminal may have changed a key, or the seed.</summary>
    private bool GivesSameNumbers(string[] command) =>
        command.StartsWith(Subject)
        && command[Subject.Length..]
            .Where(word => word != "--quiet")
            .Chunk(2)
            .All(option =>
                option is ["--out" or "--language" or "--threads", _]
                || (option is ["--set", var setting] && Exported.Settings.Contains(setting))
            );

    /// <summary>A file's name must not pass for an option.</summary>
    private static string NoOption(string path) => path.StartsWith('-') ? "./" + path : path;

    /// <summary>Double quotes serve in every shell, but for the characters that a shell still reads within them.</summary>
    private static string Quoted(string word) =>
        word.All(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_' or '.' or '/') ? word
        : !word.AsSpan().ContainsAny("\"$`\\!") ? $"\"{word}\""
        : $"'{word.Replace("'", OperatingSystem.IsWindows() ? "''" : @"'\''", StringComparison.Ordinal)}'";

    private string[] Arguments(Language language) =>
        [
            .. Subject,
            .. Settings.SelectMany(setting => new[] { "--set", setting }),
            "--out",
            NoOption(Out),
            .. language == Language.Chinese ? ["--language", "zh"] : Array.Empty<string>(),
        ];

    private sealed class Host(ReadFiles files, IProgress<RunProgress> progress) : IHost
    {
        public IFindings? Findings { get; private set; }

        public Message? Refusal(string path) => files.Refusal(path);

        public void Report(RunProgress value) => progress.Report(value);

        public void Show(IFindings findings) => Findings = findings;
    }
}
