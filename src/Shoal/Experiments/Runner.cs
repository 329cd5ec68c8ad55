using Shoal.Numerics;

namespace Shoal.Experiments;

/// <summary>A run's result, or else why it has none.</summary>
internal sealed record Attempt<T>(T? Result, Message? Failure)
    where T : class
{
    /// <summary>The failure without its full stop, for use within a sentence that has its own in each language.</summary>
    public Message? FailureAsClause() => Failure?.WithoutFullStop();
}

/// <summary>
/// Does all repeated work: peels, replicates, scenarios and stocks. A run that fails is recorded, and the rest go on. Each run takes
/// its seed from <see cref="RandomStream.SeedOf"/>, so nothing depends on the threads or the order.
/// </summary>
internal static class Runner
{
    public static Attempt<T>[] Run<T>(Message stage, int count, RunOptions options, Func<int, RunOptions, T> run)
        where T : class => Run(stage, count, options, run, keep: (_, result) => result);

    /// <param name="stage">What the runs are, for showing progress.</param>
    /// <param name="count">How many there are.</param>
    /// <param name="options">For the whole.</param>
    /// <param name="run">Does the run of a number, with the options given.</param>
    /// <param name="keep">Stores a result, and returns what must stay in memory. If that fails, the whole stops.</param>
    public static Attempt<TKept>[] Run<T, TKept>(
        Message stage,
        int count,
        RunOptions options,
        Func<int, RunOptions, T> run,
        Func<int, T, TKept> keep
    )
        where T : class
        where TKept : class
    {
        RunOptions inner = options with
        {
            Threads = Math.Max(1, options.Threads / Math.Max(1, count)),
            Progress = null,
        };
        int done = 0;
        int failed = 0;
        return Workers.Map(count, options.Threads, i =>
        {
            options.Cancellation.ThrowIfCancellationRequested();
            Attempt<T> attempt = Try(() => run(i, inner));
            var kept = new Attempt<TKept>(attempt.Result is { } result ? keep(i, result) : null, attempt.Failure);
            int failures = Interlocked.Add(ref failed, attempt.Failure is null ? 0 : 1);
            int finished = Interlocked.Increment(ref done);
            options.Progress?.Report(
                new RunProgress(
                    failures == 0
                        ? Say($"{stage}: {finished} of {count}")
                        : Say($"{stage}: {finished} of {count}, {failures} failed"),
                    (double)finished / count
                )
            );
            return kept;
        });
    }

    /// <summary>The results of the runs that did not fail, in order.</summary>
    public static IEnumerable<T> Results<T>(this Attempt<T>[] attempts)
        where T : class => attempts.Select(attempt => attempt.Result).OfType<T>();

    private static Attempt<T> Try<T>(Func<T> run)
        where T : class
    {
        try
        {
            return new(run(), null);
        }
        catch (InputException error)
        {
            return new(null, error.Words);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            return new(
                null,
                Say(
                    $"Shoal failed, through no fault of your input. Please report this: {error.GetType().Name}: {error.Message}"
                )
            );
        }
    }
}
