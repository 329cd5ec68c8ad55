using Shoal.Cpue.Setup;
using Shoal.Numerics.Regression;

namespace Shoal.Cpue.Results;

/// <summary>Levels of a term at which no record has a catch, or for presence, at which every record has.</summary>
internal sealed record SeparatedLevels(string Term, string[] Never, string[] Always);

/// <summary>Where the greatest likelihood of a model with zeros lies at infinity, because it can predict some records perfectly.</summary>
internal sealed class Separation
{
    /// <summary>The sd of the prior that keeps the coefficients of standardised columns finite, where one is needed (Gelman et al., 2008).</summary>
    public const double PriorSd = 2.5;

    /// <summary>Such a coefficient whose standard error is above this is running off to infinity.</summary>
    private const double Unbounded = 300;

    public Separation(PartDesign design, RegressionFit fit)
    {
        IsCertain = new bool[design.Values.Length];
        foreach (TermColumns block in design.Matrix.Blocks.Where(block => block.IsOfFactors))
        {
            (int[] cells, string[] names) = Setup.Levels.CellsOf(block.Term, design.Records);
            HashSet<int> caught = [.. cells.Where((_, i) => design.Values[i] > 0)];
            HashSet<int> missed = [.. cells.Where((_, i) => design.Values[i] == 0 || design.Kind != PartKind.Presence)];
            if (caught.Count + missed.Count < 2 * names.Length)
            {
                Levels.Add(
                    new(
                        block.Term.Label,
                        [.. names.Where((_, cell) => !caught.Contains(cell))],
                        [.. names.Where((_, cell) => !missed.Contains(cell))]
                    )
                );
                IsCertain =
                [
                    .. IsCertain.Zip(cells, (known, cell) => known || !caught.Contains(cell) || !missed.Contains(cell)),
                ];
            }
        }

        TermColumns[] unbounded =
        [
            .. design
                .Aliasing.Kept.Where(
                    (_, j) =>
                        !(fit.Covariance[j, j] < Unbounded * Unbounded)
                        || Math.Abs(fit.Coefficients[design.Mixed.RandomCount + j]) > Unbounded
                )
                .Select(design.Matrix.BlockOf)
                .Where(block => block.Parts.Length > 0)
                .Distinct(),
        ];
        bool byFactors = Levels.Count == 0 && unbounded.All(block => block.IsOfFactors);
        Others = [.. unbounded.Where(block => byFactors || !block.IsOfFactors).Select(block => block.Term.Label)];
        NeedsPrior =
            Others.Length > 0
            || Levels.Count > 1
            || (
                Levels.Count == 1
                && design.Aliasing.Dropped.Any(dropped => design.Matrix.BlockOf(dropped.Column).IsInteraction)
            );
    }

    public List<SeparatedLevels> Levels { get; } = [];

    /// <summary>Terms that separate the records by their numbers, or together.</summary>
    public string[] Others { get; }

    /// <summary>Whether each record is at one of those levels.</summary>
    public bool[] IsCertain { get; }

    /// <summary>The levels of one term can be taken as certain. Beyond that, a prediction could be infinity less infinity.</summary>
    public bool NeedsPrior { get; }
}
