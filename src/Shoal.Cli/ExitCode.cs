namespace Shoal.Cli;

internal enum ExitCode
{
    Done = 0,
    OurFault = 1,

    /// <summary>Nothing was written.</summary>
    BadInput = 2,

    /// <summary>The results were written all the same.</summary>
    NotConverged = 3,

    /// <summary>Some runs of an experiment on other machines are not done, so there are no new results yet.</summary>
    Unfinished = 4,
    Interrupted = 130,
}
