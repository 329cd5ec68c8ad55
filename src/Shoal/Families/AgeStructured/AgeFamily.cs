using Shoal.AgeStructured.Keys;
using Shoal.AgeStructured.Results;
using Shoal.AgeStructured.Setup;
using Shoal.Data;
using static Shoal.Quantities.QuantityNames;

namespace Shoal.AgeStructured;

/// <summary>Statistical catch-at-age models in the form of ASAP 3.</summary>
internal sealed class AgeFamily : Family
{
    public static readonly AgeFamily Instance = new();

    public override string Name => "age-structured";

    public override (Message Name, Message Purpose) About =>
        (
            Say("Age-structured"),
            Say("A catch-at-age model, as in ASAP. It needs catches, samples of ages and the biology of the fish.")
        );

    public override Shape Keys => AgeKeys.All.Shape;

    public override string[] TellingKeys => ["base", "biology"];

    public override string[] Criteria => Experiments.Criteria.OfMaxima;

    public override string[] Tracked => [Ssb, FReport, Recruits];

    public override string[] Scales => [Ssb0, Steepness];

    public override string[] ComparedByYear => [BOverBmsy, FOverFmsy, BOverK, Recruits, Ssb, FReport];

    public override string[] RunColumns =>
        [.. Outputs.Core, .. Outputs.Points, "objective", "parameters", "max_gradient"];

    public override TargetBasis[] Bases => Enum.GetValues<TargetBasis>();

    public override bool ReadsStockData => false;

    public override bool CanStartWarm => true;

    public override Message SameDataAdvice =>
        Say(
            "Sample sizes count as data, and compositions.francis gives each run its own. To hold them, fit the base once and vary the model.toml of its results."
        );

    public override ProfiledKey Profiled(string[] key) =>
        key[^1] == Steepness ? new([Steepness], Least: 0.25, Most: 1) : base.Profiled(key);

    public override IModel Read(Setting root, IDataSource data)
    {
        AgeStructuredModel model = AgeKeys.Read(root, data);
        AgeModelChecks.Check(model);
        Advice.ProjectionChecks.Check(model.Projection, (model.FirstYear, model.LastYear), [], hasAges: true);
        data.Notes.Add(Say($"{AgeSummary.Size(model)}."));
        return new AgeAssessment(model);
    }
}
