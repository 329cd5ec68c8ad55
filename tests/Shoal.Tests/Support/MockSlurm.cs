using Shoal.Cli.Cluster;

namespace Shoal.Tests.Support;

/// <summary>
/// Slurm's commands on a mock cluster, with its own clock. A task starts after a second in the queue and takes two more. It does its shard in
/// this process, in the nodes' view of the results folder, whose files reach the login node after <see cref="FileDelay"/>.
/// </summary>
/// <param name="scratch">Holds the results folder "out".</param>
/// <param name="arguments">The experiment's command and file.</param>
internal sealed class MockSlurm(Scratch scratch, string[] arguments) : SlurmHost
{
    public const string TimedOut = "Socket timed out on send/recv operation";

    private readonly List<(double Time, Action Happen)> _events = [];
    private readonly HashSet<string> _sent = [];
    private double _seconds;

    /// <summary>Every task that was ever accepted, including those that the queue no longer shows.</summary>
    public List<MockTask> Tasks { get; } = [];

    /// <summary>For each of the next calls of sbatch, what it does in place of accepting the job and printing its number.</summary>
    public Queue<Func<Action, SlurmReply>> Sbatch { get; } = [];

    /// <summary>Whether a command other than sbatch times out.</summary>
    public Func<string, bool> IsSilent { get; set; } = _ => false;

    /// <summary>May change a task as it is accepted.</summary>
    public Action<MockTask> OnAccept { get; set; } = _ => { };

    public double FileDelay { get; set; }

    public bool ForgetsAtOnce { get; set; }

    public int MaxSubmitJobs { get; set; } = int.MaxValue;

    public int Jobs => Tasks.DistinctBy(task => task.Job).Count();

    public override bool HasSlurm => true;

    public override TimeSpan Now => TimeSpan.FromSeconds(_seconds);

    public static SlurmReply Failure(string words) =>
        new(1, "", $"sbatch: error: Batch job submission failed: {words}\n");

    /// <summary>Runs the experiment's command on the login node.</summary>
    public Outcome Shoal(params string[] options)
    {
        Current = this;
        return Scratch.Shoal([.. arguments, "--no-report", "--out", scratch["out"], .. options]);
    }

    public void After(double seconds, Action happen) => _events.Add((_seconds + seconds, happen));

    public override void Wait(TimeSpan time, CancellationToken cancellation)
    {
        double until = _seconds + time.TotalSeconds;
        Assert.True(until < 3600, "The command would wait for ever.");
        while (
            _events.Where(next => next.Time <= until).OrderBy(next => next.Time).FirstOrDefault()
                is { Happen: not null } due
        )
        {
            _events.Remove(due);
            _seconds = due.Time;
            due.Happen();
        }

        _seconds = until;
    }

    public override SlurmReply Run(string program, string[] words)
    {
        if (program == "sbatch")
        {
            return Submit(words);
        }

        if (IsSilent(program))
        {
            return new(1, "", $"{program}: error: {TimedOut}\n");
        }

        if (program == "scancel")
        {
            Tasks.FindAll(task => task.IsActive && words.Contains(task.Job)).ForEach(task => task.State = "CANCELLED");
        }

        string[]? jobs = Option(words, "--jobs=")?.Split(',');
        IEnumerable<string> lines =
            from task in Tasks
            where program == "squeue" && task.IsListed && (task.IsActive || !ForgetsAtOnce)
            where jobs?.Contains(task.Job) != false && task.Cluster == Option(words, "--clusters=")
            select $"{task.Job}|{task.Index}|{task.State}|{task.Reason}|{task.Script}\n";
        return new(0, string.Concat(lines), "");
    }

    /// <summary>Lets a waiting task start.</summary>
    public void Release(MockTask task)
    {
        task.State = "PENDING";
        task.Reason = "None";
        After(1, () => Start(task));
    }

    private static string? Option(string[] words, string name) =>
        words.LastOrDefault(word => word.StartsWith(name, StringComparison.Ordinal))?[name.Length..];

    private SlurmReply Submit(string[] words)
    {
        int[] indices =
        [
            .. from span in Option(words, "--array=")!.Split(',')
            let ends = span.Split('-').Select(end => (int)end.ToNumber()).ToArray()
            from index in Enumerable.Range(ends[0], ends[^1] - ends[0] + 1)
            select index,
        ];
        string parts = System
            .Text.RegularExpressions.Regex.Match(File.ReadAllText(words[^1]), @"\$part/(\d+)")
            .Groups[1]
            .Value;
        if (Sbatch.TryDequeue(out Func<Action, SlurmReply>? instead))
        {
            return instead(Accept);
        }

        if (Tasks.Count(task => task.IsActive) + indices.Length > MaxSubmitJobs)
        {
            SlurmReply refusal = Failure(
                "Job violates accounting/QOS policy (job submit limit, user's size and/or time limits)"
            );
            return refusal with { Errors = "sbatch: error: AssocMaxSubmitJobLimit\n" + refusal.Errors };
        }

        Accept();
        return new(
            0,
            words.Contains("--quiet")
                ? ""
                : $"{Tasks[^1].Job}{(Tasks[^1].Cluster is { } cluster ? $";{cluster}" : "")}\n",
            ""
        );

        void Accept()
        {
            string job = Wording.Plain(100 + Jobs);
            foreach (int index in indices)
            {
                var task = new MockTask(job, index, parts, words[^1], Option(words, "--clusters="));
                Tasks.Add(task);
                Release(task);
                OnAccept(task);
            }
        }
    }

    private void Start(MockTask task)
    {
        if (task is { State: "PENDING", Reason: "None" })
        {
            task.State = "RUNNING";
            After(FileDelay, () =>
                File.AppendAllText(
                    scratch[$"out/slurm/part-{task.Index + 1}.log"],
                    $"Job {task.Job}_{task.Index} on mock\n"
                )
            );
            After(2, () => End(task));
        }
    }

    private void End(MockTask task)
    {
        if (task.State != "RUNNING")
        {
            return;
        }

        task.State = task.Ending;
        if (task.DoesItsRuns)
        {
            string shard = $"{task.Index + 1}/{task.Parts}";
            Assert.Equal(
                0,
                Scratch.Shoal([.. arguments, "--no-report", "--out", scratch["nodes"], "--shard", shard]).Code
            );
            foreach (string file in Directory.GetFiles(scratch["nodes/checkpoint"]).Where(_sent.Add))
            {
                After(FileDelay, () =>
                    scratch.Write($"out/checkpoint/{Path.GetFileName(file)}", File.ReadAllBytes(file))
                );
            }
        }
    }
}

/// <summary>A task on the mock cluster.</summary>
internal sealed record MockTask(string Job, int Index, string Parts, string Script, string? Cluster)
{
    public string State { get; set; } = "PENDING";

    public string Reason { get; set; } = "None";

    public string Ending { get; set; } = "COMPLETED";

    public bool DoesItsRuns { get; set; } = true;

    public bool IsListed { get; set; } = true;

    public bool IsActive => State is "PENDING" or "RUNNING" or "REQUEUE_HOLD";
}
