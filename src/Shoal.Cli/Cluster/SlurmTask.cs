namespace Shoal.Cli.Cluster;

/// <summary>A job array.</summary>
/// <param name="Id">Its number.</param>
/// <param name="Cluster">Its cluster, if that is not the local one.</param>
internal sealed record SlurmJob(string Id, string? Cluster)
{
    /// <summary>The job number, which is larger for later jobs.</summary>
    public long Number() =>
        long.TryParse(Id, System.Globalization.CultureInfo.InvariantCulture, out long number) ? number : 0;
}

/// <summary>A task of a job array, as the queue shows it.</summary>
/// <param name="Job">The array.</param>
/// <param name="Index">From 0.</param>
/// <param name="State">Such as PENDING or TIMEOUT.</param>
/// <param name="Reason">Why it waits, if it does.</param>
internal sealed record SlurmTask(SlurmJob Job, int Index, string State, string Reason)
{
    public const string Pending = "PENDING";
    public const string Completed = "COMPLETED";
    public const string Failed = "FAILED";
    public const string Cancelled = "CANCELLED";

    /// <summary>A state that is not known to be final counts as active, so that no part is ever run twice at once.</summary>
    public bool IsActive =>
        State is not (Completed or Failed or Cancelled)
        && State
            is not (
                "TIMEOUT"
                or "NODE_FAIL"
                or "OUT_OF_MEMORY"
                or "PREEMPTED"
                or "BOOT_FAIL"
                or "DEADLINE"
                or "REVOKED"
            );

    public bool IsRunning =>
        State is "RUNNING" or "CONFIGURING" or "COMPLETING" or "RESIZING" or "SIGNALING" or "STAGE_OUT";

    /// <summary>Whether it will wait until someone releases it.</summary>
    public bool IsHeld =>
        State is "REQUEUE_HOLD" or "RESV_DEL_HOLD" or "SPECIAL_EXIT"
        || (State == Pending && Reason.Contains("held", StringComparison.OrdinalIgnoreCase));

    /// <summary>Why an active task is not running; null if it is, or only waits for its turn.</summary>
    public string? Hindrance =>
        IsRunning || (State == Pending && Reason is "None" or "Resources" or "Priority") ? null
        : State == Pending ? Reason
        : Reason == "None" ? State
        : $"{State}: {Reason}";
}
