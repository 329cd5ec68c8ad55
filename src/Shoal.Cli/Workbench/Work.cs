using System.Collections.Concurrent;
using System.Diagnostics;
using Shoal.Numerics;

namespace Shoal.Cli.Workbench;

internal enum Phase
{
    /// <summary>It has not been asked for.</summary>
    Idle,
    Running,
    Done,

    /// <summary>A file that it read has changed since.</summary>
    Outdated,
    Cancelled,
    Failed,
}

/// <summary>How some work stands.</summary>
internal record Standing(
    Phase Phase,
    InputException? Fault = null,
    RunProgress? Progress = null,
    TimeSpan Elapsed = default
);

/// <summary>The same with its last result, which is that of the files as they are now only in the phase <see cref="Phase.Done"/>.</summary>
internal sealed record Standing<T>(Phase Phase, T? Last) : Standing(Phase)
    where T : class
{
    public T? Current => Phase == Phase.Done ? Last : null;
}

/// <summary>The files that some work has asked for, each as it was then.</summary>
internal sealed class ReadFiles(WorkFolder folder)
{
    private readonly ConcurrentDictionary<string, string> _stamps = [];

    public bool HaveChanged => _stamps.Any(file => folder.Stamp(file.Key) != file.Value);

    /// <inheritdoc cref="Files.InputFiles.Refusal"/>
    public Message? Refusal(string path)
    {
        _stamps.TryAdd(path, folder.Stamp(path));
        return folder.Refusal(path);
    }
}

/// <summary>One kind of work in the background, such as a model's fit. A newer attempt cancels the older, and starts once that has stopped.</summary>
/// <param name="ended">Is called when an attempt ends.</param>
internal sealed class Work<T>(Action ended)
    where T : class
{
    private Attempt? _latest;
    private Task _busy = Task.CompletedTask;
    private T? _last;

    /// <summary>The result of the latest attempt, for work that goes on from it.</summary>
    public Task<T> Result => _latest!.Result;

    public bool IsRunning => _latest is { Result.IsCompleted: false };

    /// <summary>Whether the latest attempt is of these inputs.</summary>
    public bool Follows(object key) =>
        _latest is { } latest && Equals(latest.Key, key) && latest.Files?.HaveChanged != true;

    /// <summary>Starts an attempt, unless the latest is of the same inputs.</summary>
    public Standing<T> Follow(object key, Func<RunOptions, T> work)
    {
        if (!Follows(key))
        {
            Start(key, null, work);
        }

        return Standing();
    }

    /// <param name="key">Stands for its inputs.</param>
    /// <param name="files">Those that it reads, if a change in them is to outdate it.</param>
    /// <param name="work">The work.</param>
    public void Start(object key, ReadFiles? files, Func<RunOptions, T> work)
    {
        Cancel();
        _latest = new(key, files, _busy, work);
        _busy = _latest.Result.ContinueWith(
            _ => ended(),
            CancellationToken.None,
            TaskContinuationOptions.ExecuteSynchronously,
            TaskScheduler.Default
        );
    }

    /// <summary>Gives a task that ends when the work has stopped.</summary>
    public Task Cancel()
    {
        _latest?.Cancel();
        return _busy;
    }

    /// <summary>Lets an attempt that was cancelled be made again.</summary>
    public void Resume() => _latest = _latest is { IsCancelled: true } ? null : _latest;

    public Standing<T> Standing()
    {
        if (_latest is not { } latest)
        {
            return new(_last is null ? Phase.Idle : Phase.Outdated, _last);
        }

        bool isOutdated = latest.Files?.HaveChanged == true;
        if (isOutdated)
        {
            latest.Cancel();
        }

        TaskStatus status = latest.Result.Status;
        _last = status == TaskStatus.RanToCompletion ? latest.Result.Result : _last;
        Phase phase =
            isOutdated ? Phase.Outdated
            : status == TaskStatus.RanToCompletion ? Phase.Done
            : latest.IsCancelled ? Phase.Cancelled
            : status == TaskStatus.Faulted ? Phase.Failed
            : Phase.Running;
        return new(phase, _last)
        {
            Fault = phase == Phase.Failed ? FaultOf(latest.Result.Exception!.InnerException!) : null,
            Progress = latest.Progress,
            Elapsed = latest.Clock.Elapsed,
        };
    }

    private static InputException FaultOf(Exception error) => error as InputException ?? new(Desk.Explained(error));

    [System.Diagnostics.CodeAnalysis.SuppressMessage(
        "Design",
        "CA1001",
        Justification = "A source with no timer and no links holds nothing to release."
    )]
    private sealed class Attempt : IProgress<RunProgress>
    {
        private readonly CancellationTokenSource _stop = new();

        public Attempt(object key, ReadFiles? files, Task before, Func<RunOptions, T> work)
        {
            Key = key;
            Files = files;

            Result = before.ContinueWith(
                _ => Run(work),
                CancellationToken.None,
                TaskContinuationOptions.LongRunning,
                TaskScheduler.Default
            );
        }

        public object Key { get; }

        public ReadFiles? Files { get; }

        public Task<T> Result { get; }

        public Stopwatch Clock { get; } = Stopwatch.StartNew();

        public RunProgress? Progress { get; private set; }

        /// <summary>Work is cancelled too if what it waits for is.</summary>
        public bool IsCancelled =>
            !Result.IsCompletedSuccessfully
            && (_stop.IsCancellationRequested || Result.Exception?.InnerException is OperationCanceledException);

        public void Report(RunProgress value) => Progress = value;

        public void Cancel()
        {
            if (!Result.IsCompleted)
            {
                _stop.Cancel();
            }
        }

        private T Run(Func<RunOptions, T> work)
        {
            try
            {
                _stop.Token.ThrowIfCancellationRequested();
                return work(new() { Progress = this, Cancellation = _stop.Token });
            }
            finally
            {
                Clock.Stop();
            }
        }
    }
}
