using System.Text.Json.Nodes;

namespace Shoal.Documents;

/// <summary>All that a command has found, in the forms that it is written and shown in.</summary>
internal interface IFindings
{
    /// <summary>False if some of the work failed or did not converge.</summary>
    bool IsComplete { get; }

    /// <summary>What the terminal warns of.</summary>
    IEnumerable<Message> Warnings { get; }

    /// <summary>The content of summary.json. Nothing in it depends on the time, the paths or the threads.</summary>
    JsonObject Summary();

    /// <summary>The CSV files of the results folder.</summary>
    IEnumerable<Table> Tables(bool hasReport);

    Document Report();

    /// <summary>The same for Word and Excel. Whatever only they have is not worked out unless this is called.</summary>
    Paper Paper() => Documents.Paper.Of(Report());

    /// <summary>What the terminal shows.</summary>
    IEnumerable<Block?> Printout();
}
