using Shoal.Cpue.Keys;
using Shoal.Cpue.Results;
using Shoal.Cpue.Sections;
using Shoal.Cpue.Setup;
using Shoal.Data;
using Shoal.Experiments;
using Shoal.Numerics;

namespace Shoal.Cpue;

/// <summary>Models that make an index of abundance from records of fishing.</summary>
internal sealed class StandardisationFamily : Family
{
    public static readonly StandardisationFamily Instance = new();

    public override string Name => "cpue";

    public override (Message Name, Message Purpose) About =>
        (
            Say("CPUE standardisation"),
            Say("It makes an index of abundance from a logbook, which has a row for each haul or trip.")
        );

    public override Shape Keys => CpueKeys.All.Shape;

    public override Message Title => Say("CPUE standardisation");

    public override string[] TellingKeys => ["cpue"];

    public override IStarter Starter => new CpueStarter();

    public override string[] Criteria => Experiments.Criteria.OfMaxima;

    public override string[] ComparedByYear => [CpueFit.IndexQuantity, CpueFit.ScaledQuantity, CpueFit.NominalQuantity];

    public override string[] RunColumns =>
        [
            CpueStatistics.Records,
            CpueStatistics.Parameters,
            CpueStatistics.Moran,
            CpueStatistics.MeanCv,
            CpueFit.LastIndex,
            "log_likelihood",
            "sigma",
            "range",
            "nugget",
            "shape",
            "dispersion",
            "power",
        ];

    public override bool ReadsStockData => false;

    public override IRunComparison OwnComparison { get; } = new CpueComparison();

    public override Message SameDataAdvice =>
        Say(
            "To give every model the same records, list all their columns in data.complete. Under REML each set of fixed effects counts as a data set."
        );

    public override IModel Read(Setting root, IDataSource data) => new Standardisation(CpueKeys.Read(root, data));
}

/// <summary>A CPUE model, as the shared machinery sees it.</summary>
internal sealed class Standardisation(CpueProblem problem) : IModel
{
    public CpueProblem Problem => problem;

    public Family Family => StandardisationFamily.Instance;

    public CommonSettings Common => problem.Model.Common;

    public IEnumerable<SettingLine> Settings => CpueSummary.Settings(problem);

    public Setting Write(CommonSettings common, Scope scope) => CpueKeys.Write(problem, common, scope);

    public IFit Fit(RunOptions options) => CpueFitter.Fit(problem, options);
}
