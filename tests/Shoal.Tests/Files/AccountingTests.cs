using Shoal.Data;
using Shoal.Files.Models;

namespace Shoal.Tests.Files;

/// <summary>Seeded properties over generated layouts. A failure names its seed.</summary>
public sealed class AccountingTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Every_number_is_used_or_named_and_what_could_be_data_is_a_warning() =>
        ForSeeds(600, hasDoubts: false, (layout, path) =>
        {
            ModelSource source = Reading.Load([path]);
            Series[] read = [.. source.Problem.Data.Catches, .. source.Problem.Data.Indices];
            Assert.Equal(layout.Data.Keys.Order(), read.Select(series => series.Name).Order());
            Assert.All(read, series =>
                Assert.Equal(
                    layout.Data[series.Name].Values,
                    layout.Data[series.Name].Keys.Select(year => series[year])
                )
            );
            Assert.All(layout.Named, place =>
                Assert.Matches(place, string.Join('\n', source.Notes) + source.Warnings())
            );
            Assert.All(layout.Warned, place => Assert.Matches(place, source.Warnings()));
        });

    [Fact]
    public void Whatever_init_writes_fit_accepts_and_no_year_is_lost_in_silence()
    {
        int written = 0;
        int guessed = 0;
        ForSeeds(300, hasDoubts: true, (layout, path) =>
        {
            File.Delete(_scratch["model.toml"]);
            Outcome init = Scratch.Shoal("init", path, "--out", _scratch.Root);
            Assert.True(init.Code == 0 || (init.Code == 2 && !File.Exists(_scratch["model.toml"])), init.Error);
            if (init.Code == 2)
            {
                return;
            }

            written++;
            guessed += init.Out.Contains("Guessed", StringComparison.Ordinal) ? 1 : 0;
            ModelSource source = Reading.Load([_scratch["model.toml"]]);
            Assert.Empty(source.Idle);
            int[] lost = [.. layout.Data.Values.First().Keys.Except(source.Problem.Data.Years)];
            Assert.True(
                lost.Length == 0
                    || new[] { lost[0], lost[^1] }.All(year =>
                        string.Concat(source.Notes).Contains($"{year}", StringComparison.Ordinal)
                    )
            );
            if (written % 10 == 0)
            {
                Outcome fit = _scratch.Fit(
                    _scratch["model.toml"],
                    "--set",
                    "sampler.draws=10",
                    "--set",
                    "sampler.chains=1"
                );
                Assert.True(fit.Code is 0 or 3, fit.Error);
            }
        });
        Assert.True(written > 240 && guessed > 120, $"{written} written, {guessed} with guesses.");
    }

    private void ForSeeds(int count, bool hasDoubts, Action<GeneratedLayout, string> check)
    {
        List<string> failures = [];
        for (int seed = 0; seed < count; seed++)
        {
            var layout = new GeneratedLayout(new Random(seed), hasDoubts);
            if (Record.Exception(() => check(layout, layout.Write(_scratch))) is { } error)
            {
                failures.Add($"Seed {seed}: {error.Message}\n{layout}");
            }
        }

        Assert.True(failures.Count == 0, $"{failures.Count} failures.\n{string.Join('\n', failures.Take(6))}");
    }
}
