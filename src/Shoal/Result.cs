namespace Shoal;

/// <summary>Anything that has a report and a results folder: a fit, its checks, its projection, or a closed loop.</summary>
public abstract class Result
{
    private protected Result() { }

    internal abstract IFindings Findings { get; }
}
