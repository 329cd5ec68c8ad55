using Shoal.Files.Results;
using Shoal.Fits;

namespace Shoal.Files;

/// <summary>Writes a results folder.</summary>
public static class ResultsFolder
{
    /// <summary>
    /// Writes summary.json, the tables, model.toml, data/ and run.json. An earlier results folder is replaced only once the new one is
    /// whole, and files that were added to it or edited in it are kept.
    /// </summary>
    /// <param name="path">The folder.</param>
    /// <param name="result">A fit; or its checks or its projection, which are written with it.</param>
    /// <param name="report">Further files, such as a report and its figures.</param>
    /// <exception cref="InputException">The folder is not one that Shoal wrote, or cannot be written.</exception>
    /// <exception cref="ArgumentException">It is a closed loop, which <see cref="ClosedLoopFile"/> has written already.</exception>
    public static void Write(string path, Result result, IEnumerable<OutputFile>? report = null)
    {
        var findings =
            result.Findings as FitFindings
            ?? throw new ArgumentException("Only a fit, its checks or its projection can be written.", nameof(result));
        new FolderSwap(path).Replace(
            ResultFiles.Of(findings, [.. report ?? []]),
            new RunRecord([], findings.Common.Seed, null, []),
            CancellationToken.None
        );
    }
}
