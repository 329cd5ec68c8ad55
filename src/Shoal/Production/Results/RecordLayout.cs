using Shoal.Production.Setup;

namespace Shoal.Production.Results;

/// <summary>A parameter as it is reported. A variance is reported as its square root.</summary>
internal sealed record ReportedParameter(string Name, Parameter Parameter, bool IsVariance = false);

/// <summary>Where each number stands in the record of a draw: the quantities, then B/K, deviations and true catch by year.</summary>
internal sealed class RecordLayout
{
    private readonly ReportedParameter[] _leading;

    public RecordLayout(ProductionProblem problem)
    {
        var direct = new List<ReportedParameter>();
        if (problem.Growth.Form != ShapeForm.M)
        {
            direct.Add(new(problem.Growth.Form == ShapeForm.Z ? QuantityNames.Z : QuantityNames.BmsyOverK, problem.Shape));
        }

        if (problem.Model.FirstBiomass is not null)
        {
            direct.Add(new(QuantityNames.FirstBiomass, problem.First));
        }

        direct.Add(new(QuantityNames.ProcessSd, problem.ProcessVariance, IsVariance: true));
        direct.AddRange(problem.Indices.Select(index => new ReportedParameter(QuantityNames.Q(index.Name), index.Scale)));
        direct.AddRange(
            problem
                .Indices.Where(index => !index.Variance.IsZero)
                .Select(index => new ReportedParameter(QuantityNames.Tau(index.Name), index.Variance, true))
        );
        direct.AddRange(problem.Auxiliary.Select(series => new ReportedParameter(QuantityNames.Scale(series.Name), series.Scale)));
        direct.AddRange(
            problem
                .Auxiliary.Take(1)
                .Where(series => !series.Variance.IsZero)
                .Select(series => new ReportedParameter(QuantityNames.Eta, series.Variance, true))
        );
        direct.AddRange(problem.Reporting.Select(entry => new ReportedParameter(QuantityNames.Reporting(entry.Period), entry.Factor)));
        Direct = [.. direct];
        _leading =
        [
            new(QuantityNames.K, problem.K),
            new(QuantityNames.R, problem.Rate),
            new(QuantityNames.M, problem.Shape),
            new(QuantityNames.Psi, problem.First),
        ];

        // SampledProduction.Record writes them in this order.
        Names =
        [
            .. _leading.Concat(direct).Select(parameter => parameter.Name),
            QuantityNames.Msy,
            QuantityNames.Bmsy,
            QuantityNames.Fmsy,
            QuantityNames.F01,
            QuantityNames.LastBOverBmsy,
            QuantityNames.LastFOverFmsy,
            QuantityNames.LastBOverK,
        ];
        BmsyOverK = Names.Length;
        Depletion = BmsyOverK + 1;
        Deviations = Depletion + Math.Max(problem.YearCount, problem.StateCount);
        Catches = Deviations + (problem.HasProcessError ? problem.YearCount : 0);
        Length = Catches + (problem.EstimatesCatch ? problem.YearCount : 0);
    }

    public string[] Names { get; }

    /// <summary>The quantities after the first four that are simply a parameter in the user's units.</summary>
    public ReportedParameter[] Direct { get; }

    public int BmsyOverK { get; }

    public int Depletion { get; }

    public int Deviations { get; }

    public int Catches { get; }

    public int Length { get; }

    /// <summary>The quantity that stands for a parameter. For a rate from life history that is r, which is not the rate itself.</summary>
    public ReportedParameter Reported(Parameter parameter) => Direct.Concat(_leading).First(reported => reported.Parameter == parameter);
}
