using System.Globalization;
using System.Text.Json;
using Shoal.AgeStructured;
using Shoal.AgeStructured.Kernel;
using Shoal.Continuous;
using Shoal.Cpue;
using Shoal.Cpue.Results;
using Shoal.Files.Models;
using Shoal.Numerics.Laplace;
using Shoal.Production;
using Shoal.Production.Kernel;

namespace Shoal.Tests.Crossing;

/// <summary>What a model came to, as text that differs if its results do.</summary>
/// <param name="Value">The result, or the refusal.</param>
/// <param name="Notes">What was printed about it.</param>
internal sealed record Probe(string Value, string Notes)
{
    public bool IsRefused { get; private init; }

    /// <param name="bench">The folder.</param>
    /// <param name="model">The model file.</param>
    /// <param name="how">Empty for the density at a point. Or a command, a file of its results, and for JSON the path of a field.</param>
    /// <param name="changes">As for --set.</param>
    public static Probe Of(Bench bench, string model, string how, params string[] changes)
    {
        if (how == "")
        {
            try
            {
                ModelSource source = bench.Load(model, changes);
                return new(
                    Density(source),
                    string.Join('\n', source.Notes.Concat(source.Idle).Concat(source.Model.Doubts))
                );
            }
            catch (InputException error)
            {
                return new(error.Message, "") { IsRefused = true };
            }
        }

        string[] words = how.Split(' ');
        Outcome outcome = bench.Run(words[0], model, [.. changes.SelectMany(change => new[] { "--set", change })]);
        Assert.True(outcome.Code is 0 or 2 or 3, outcome.Error);
        string path = bench.Scratch[$"{bench.Out}/{words[1]}"];
        return outcome.Code == 2
            ? new(outcome.Error, "") { IsRefused = true }
            : new(
                Directory.Exists(path)
                        ? string.Join(' ', Directory.GetFileSystemEntries(path).Select(Path.GetFileName).Order())
                    : words.Length > 2 ? JsonElement.Parse(File.ReadAllText(path)).At(words[2..]).ToString()
                    : File.ReadAllText(path),
                outcome.Error
            );
    }

    private static string Density(ModelSource source)
    {
        switch (source.Model)
        {
            case ProductionAssessment production:
                var kernel = new ProductionKernel(production.Problem);
                double[] position = new double[kernel.Layout.Dimension];
                double[] gradient = new double[position.Length];
                new StartingPoints(production.Problem).Draw(kernel, new RandomStream(1), position);

                // A wall on a fixed parameter may add a constant, so the density counts only as it changes between two points.
                double first = kernel.Evaluate(position, gradient);
                return Text([
                    first - kernel.Evaluate([.. position.Select(x => x + 0.01)], new double[position.Length]),
                    .. gradient,
                ]);
            case ContinuousModel { Problem.Latent: var latent }:
                double[] at = latent.Model.Start();
                double[] rise = new double[at.Length];
                Array.ForEach(latent.Parameters, one => at[one.Place] += 0.01 * Math.Sin(one.Place + 1));
                return Text([
                    new LaplaceObjective(latent.Model).Evaluate(at, rise),
                    .. latent.Parameters.Select(one => rise[one.Place]),
                ]);
            case AgeAssessment ages:
                double[] start = ages.Problem.Start;
                double[] slope = new double[start.Length];
                int[] free = ages.Problem.Box.Free;
                Array.ForEach(free, i => start[i] += 0.01 * Math.Sin(i + 1));
                return Text([new AgeKernel(ages.Problem).Evaluate(start, slope), .. free.Select(i => slope[i])]);
            default:
                var fit = (CpueFit)source.Fit(new() { Threads = 1 });
                return Text([fit.LogLikelihood, .. fit.Over(CpueFit.IndexQuantity).Select(year => year.Estimate)]);
        }

        static string Text(double[] values) =>
            string.Join(' ', values.Select(value => value.ToString("G10", CultureInfo.InvariantCulture)));
    }
}
