namespace Shoal.Tests.Cli;

/// <summary>What a busy cluster does, and one node on loopback does not. The experiment has four runs, and so two parts.</summary>
public sealed class MockSlurmTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly MockSlurm _slurm;

    public MockSlurmTests()
    {
        _scratch.Model(Trials.Known);
        _slurm = new(
            _scratch,
            _scratch.Arguments(
                "replicates = 4\nloop.years = 3\nprocedures.p = { type = 'constant-catch', catch = 50 }"
            )[..2]
        );
    }

    public void Dispose() => _scratch.Dispose();

    [Theory, InlineData(0), InlineData(3)]
    public void A_job_that_is_accepted_though_sbatch_times_out_is_found_and_not_submitted_again(double secondsLate)
    {
        _slurm.Sbatch.Enqueue(accept =>
        {
            _slurm.After(secondsLate, accept);
            _slurm.Wait(TimeSpan.Zero, CancellationToken.None);
            return MockSlurm.Failure(MockSlurm.TimedOut);
        });
        AssertFinishes(jobs: 1);
    }

    [Fact]
    public void A_job_that_sbatch_lost_is_submitted_again()
    {
        _slurm.Sbatch.Enqueue(_ => MockSlurm.Failure(MockSlurm.TimedOut));
        _slurm.Sbatch.Enqueue(_ => MockSlurm.Failure("Unable to contact slurm controller (connect failure)"));
        Assert.Contains(
            "Socket timed out on send/recv operation. Shoal will watch the queue",
            AssertFinishes(jobs: 1).Error
        );
    }

    [Theory, InlineData("--quiet"), InlineData("--quiet --clusters=far")]
    public void A_job_with_no_number_is_found(string options) =>
        Assert.Contains("Submitted Slurm job 100 for 2 parts", AssertFinishes(jobs: 1, $"--sbatch={options}").Error);

    [Fact]
    public void A_controller_that_never_answers_leaves_the_folder_for_the_same_command()
    {
        Enumerable.Range(0, 6).ToList().ForEach(_ => _slurm.Sbatch.Enqueue(_ => MockSlurm.Failure(MockSlurm.TimedOut)));
        Outcome outcome = _slurm.Shoal("--slurm");
        Assert.Equal(4, outcome.Code);
        Assert.Contains("Slurm may have taken some tasks all the same", outcome.Error);
        AssertFinishes(jobs: 1);
    }

    [Theory, InlineData(false), InlineData(true)]
    public void Tasks_that_were_accepted_unseen_can_be_cancelled_later(bool isKilled)
    {
        _slurm.Sbatch.Enqueue(accept =>
        {
            accept();
            _slurm.IsSilent = _ => true;
            return isKilled ? throw new OperationCanceledException() : MockSlurm.Failure(MockSlurm.TimedOut);
        });
        Assert.Equal(isKilled ? 130 : 4, _slurm.Shoal("--slurm", "--no-wait").Code);
        _slurm.IsSilent = _ => false;
        Assert.Contains("Slurm job 100 is still doing runs", _slurm.Shoal().Error);
        Assert.Contains("Cancelled 2 tasks", _slurm.Shoal("--cancel").Out);
        Assert.DoesNotContain(_slurm.Tasks, task => task.IsActive);
    }

    [Fact]
    public void A_command_that_comes_back_to_a_job_keeps_its_parts_though_the_last_task_fails()
    {
        _slurm.OnAccept = task =>
        {
            task.DoesItsRuns = task is not { Job: "100", Index: 3 };
            task.Ending = task.DoesItsRuns ? "COMPLETED" : "FAILED";
        };
        Assert.Equal(4, _slurm.Shoal("--slurm", "--parts", "4", "--no-wait").Code);
        Assert.Contains("for part 4 of 4 again, after FAILED", AssertFinishes(jobs: 2, "--parts", "4").Error);
    }

    [Fact]
    public void The_other_commands_are_repeated_when_they_time_out()
    {
        _slurm.OnAccept = task => task.Reason = "JobHeldAdmin";
        HashSet<string> asked = [];
        _slurm.IsSilent = asked.Add;
        Assert.Equal(4, _slurm.Shoal("--slurm", "--no-wait").Code);
        Assert.Contains("Cancelled 2 tasks", _slurm.Shoal("--cancel").Out);
        Assert.Equal(["scancel", "scontrol", "squeue"], asked.Order());
    }

    [Fact]
    public void A_damaged_record_of_the_jobs_does_not_orphan_them()
    {
        _slurm.Shoal("--slurm", "--no-wait");
        _scratch.Write(
            "out/slurm/jobs.json",
            _scratch.Read("out/slurm/jobs.json").Replace("\"100\"", "\"108\"", StringComparison.Ordinal)
        );
        Assert.Contains("record of it is damaged", _slurm.Shoal("--slurm").Error);
        Assert.Contains("Cancelled 2 tasks", _slurm.Shoal("--cancel").Out);
        AssertFinishes(jobs: 2);
    }

    [Theory, InlineData(false), InlineData(true)]
    public void Finished_parts_whose_files_are_slow_to_appear_are_not_submitted_again(bool forgetsAtOnce)
    {
        _slurm.FileDelay = 60;
        _slurm.ForgetsAtOnce = forgetsAtOnce;
        AssertFinishes(jobs: 1);
    }

    [Fact]
    public void Looking_in_does_not_submit_them_either()
    {
        _slurm.FileDelay = 60;
        _slurm.Shoal("--slurm", "--no-wait");
        _slurm.Wait(TimeSpan.FromSeconds(20), CancellationToken.None);
        Assert.Contains("2 ended with files that have not appeared yet", _slurm.Shoal("--slurm", "--no-wait").Error);
        AssertFinishes(jobs: 1);
    }

    [Fact]
    public void A_part_is_not_given_up_while_its_progress_may_be_hidden()
    {
        _slurm.FileDelay = 60;
        _slurm.OnAccept = task => task.Ending = "TIMEOUT";
        AssertFinishes(jobs: 3);
    }

    [Fact]
    public void A_part_whose_files_never_appear_is_given_up()
    {
        _slurm.OnAccept = task => task.DoesItsRuns = task.Index == 0;
        Outcome outcome = _slurm.Shoal("--slurm");
        Assert.Equal(4, outcome.Code);
        Assert.Contains("Part 2 finished no run in 3 tries", outcome.Error);
        Assert.Equal(3, _slurm.Jobs);
    }

    [Fact]
    public void A_damaged_run_of_a_part_is_reported_and_done_again()
    {
        _slurm.Shoal("--slurm", "--no-wait");
        _slurm.Wait(TimeSpan.FromSeconds(20), CancellationToken.None);
        string file = Directory.GetFiles(_scratch["out/checkpoint"])[0];
        File.WriteAllText(file, File.ReadAllText(file).Replace("[50,", "[51,", StringComparison.Ordinal));
        Assert.Contains("A stored run is damaged", _slurm.Shoal("--slurm", "--no-wait").Error);
        Assert.Equal(2, _slurm.Jobs);
    }

    /// <summary>The queue keeps no record of a single task that is cancelled while it waits.</summary>
    [Theory, InlineData(0.5), InlineData(2)]
    public void A_cancelled_part_stays_cancelled_until_the_command_is_given_again(double seconds)
    {
        _slurm.After(seconds, () =>
        {
            _slurm.Tasks[1].IsListed = _slurm.Tasks[1].State == "RUNNING";
            _slurm.Tasks[1].State = "CANCELLED";
        });
        Outcome outcome = _slurm.Shoal("--slurm");
        Assert.Equal(4, outcome.Code);
        Assert.Contains("Part 2 was cancelled in Slurm", outcome.Error);
        Assert.Equal(1, _slurm.Jobs);
        Assert.Contains("Resuming: 2 of 4 runs", AssertFinishes(jobs: 2).Error);
    }

    [Theory]
    [InlineData("REQUEUE_HOLD", "launch failed requeued held", "REQUEUE_HOLD: launch failed requeued held")]
    [InlineData("REQUEUE_HOLD", "None", "REQUEUE_HOLD")]
    [InlineData("PENDING", "JobHeldAdmin", "JobHeldAdmin")]
    public void A_held_task_shows_as_waiting_with_its_reason_and_its_cure(string state, string reason, string shown)
    {
        _slurm.OnAccept = task =>
        {
            task.State = state;
            task.Reason = reason;
        };
        _slurm.Shoal("--slurm", "--no-wait");
        Assert.Contains($"0 running, 2 waiting ({shown})", _slurm.Shoal("--slurm", "--no-wait").Error);
        _slurm.After(100, () => _slurm.Tasks.ForEach(_slurm.Release));
        Assert.Single(AssertFinishes(jobs: 1).Error.Split('\n'), line =>
            line.Contains("'scontrol release 100'", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_refusal_for_too_many_jobs_points_to_parts_and_that_works()
    {
        _slurm.MaxSubmitJobs = 1;
        Outcome refused = _slurm.Shoal("--slurm");
        Assert.Equal(2, refused.Code);
        Assert.Contains(
            "counts each of the array's 2 tasks, and your other jobs. Ask for fewer with --parts.",
            refused.Error
        );
        Assert.False(Directory.Exists(_scratch["out"]));
        AssertFinishes(jobs: 1, "--parts", "1");
    }

    [Fact]
    public void A_refusal_for_another_limit_does_not()
    {
        _slurm.Sbatch.Enqueue(_ =>
            MockSlurm.Failure(
                "QOSMaxWallDurationPerJobLimit Job violates accounting/QOS policy (job submit limit, ...)"
            )
        );
        Outcome refused = _slurm.Shoal("--slurm");
        Assert.Equal(2, refused.Code);
        Assert.DoesNotContain("--parts", refused.Error);
    }

    [Fact]
    public void A_lost_part_waits_for_room_under_the_limit()
    {
        _slurm.After(1.5, () =>
        {
            _slurm.MaxSubmitJobs = 1;
            _slurm.Tasks[1].State = "NODE_FAIL";
        });
        Assert.Contains("AssocMaxSubmitJobLimit", AssertFinishes(jobs: 2).Error);
    }

    /// <summary>The command ends with the results of a local run, after Slurm has taken so many arrays in all.</summary>
    private Outcome AssertFinishes(int jobs, params string[] options)
    {
        Outcome outcome = _slurm.Shoal(["--slurm", .. options]);
        Assert.True(outcome.Code == 0, outcome.Error);
        Assert.Equal(jobs, _slurm.Jobs);
        Assert.All(Directory.GetFiles(_scratch["out/slurm"]), file => Assert.EndsWith(".log", file));
        Scratch.Shoal("experiment", _scratch["experiment.toml"], "--no-report", "--out", _scratch["local"]);
        Assert.Equal(_scratch.Read("local/runs.csv"), _scratch.Read("out/runs.csv"));
        return outcome;
    }
}
