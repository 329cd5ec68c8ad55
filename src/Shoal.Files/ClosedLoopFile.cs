using Shoal.Files.Experiments;
using Shoal.Loops;
using Shoal.Numerics;

namespace Shoal.Files;

/// <summary>Runs the closed loop of an experiment's file.</summary>
public static class ClosedLoopFile
{
    /// <summary>Does what the command does, with your own procedures after the file's. Theirs are resumed from the folder, and yours run afresh.</summary>
    /// <param name="path">The experiment's file. With your procedures, it needs only a base.</param>
    /// <param name="folder">The results folder.</param>
    /// <param name="procedures">Your own.</param>
    /// <param name="report">Makes further files, such as a report and its figures.</param>
    /// <param name="options">How to run.</param>
    /// <param name="overrides">Changes to the file's keys, each as KEY=VALUE, like the command's --set.</param>
    /// <exception cref="InputException">A file or a procedure has a fault, or the folder cannot be written.</exception>
    public static ClosedLoopResults Run(
        string path,
        string folder,
        IEnumerable<Procedure> procedures,
        Func<ClosedLoopResults, IEnumerable<OutputFile>>? report = null,
        RunOptions? options = null,
        params IEnumerable<string> overrides
    )
    {
        var source = new ExperimentSource(
            path,
            [.. overrides.Select(assignment => new Override(assignment, assignment))],
            new() { Options = options ?? new() },
            [.. procedures]
        );
        return new ExperimentFolder(folder, source, [], Results.Reporter.None).RunLoop(
            options ?? new(),
            report ?? (_ => [])
        );
    }
}
