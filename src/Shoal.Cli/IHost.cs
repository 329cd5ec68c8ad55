using Shoal.Numerics;

namespace Shoal.Cli;

/// <summary>What runs a command from within Shoal, as the workbench does, and takes the place of the terminal.</summary>
internal interface IHost : IProgress<RunProgress>
{
    /// <inheritdoc cref="Files.InputFiles.Refusal"/>
    Message? Refusal(string path);

    /// <summary>Is given the results, once they are written.</summary>
    void Show(IFindings findings);
}
