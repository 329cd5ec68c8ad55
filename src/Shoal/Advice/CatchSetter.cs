using System.Runtime.CompilerServices;
using Shoal.Numerics.Statistics;
using Shoal.Numerics.Vectors;
using Shoal.Production.Results;

namespace Shoal.Advice;

/// <summary>Applies one policy to every draw, year after year.</summary>
internal sealed class CatchSetter(Policy policy, Trial trial)
{
    /// <summary>The ICES Btrigger and Blim, as B/Bmsy.</summary>
    private const double IcesTrigger = 0.5,
        IcesLimit = 0.3;

    /// <summary>Each draw's total that was set the year before.</summary>
    private double[]? _previous;

    /// <summary>The ICES percentile of the first year's catch at Fmsy over its median, which later years keep.</summary>
    private double _buffer = 1;

    /// <param name="step">The year of the policy, from 0.</param>
    /// <param name="biomass">Of each stock.</param>
    /// <param name="total">Their sum.</param>
    /// <param name="catches">Gains each stock's catch.</param>
    public void Set(int step, double[][] biomass, double[] total, double[][] catches)
    {
        double value = policy.Schedule.Count > 0 ? policy.Schedule[Math.Min(step, policy.Schedule.Count - 1)] : policy.Value;
        for (int s = 0; s < catches.Length; s++)
        {
            FutureStock stock = trial.Future.Stocks[s];
            switch (policy.Kind)
            {
                case PolicyKind.Catch or PolicyKind.CatchSchedule:
                    Array.Fill(catches[s], value * trial.Shares[s]);
                    break;
                case PolicyKind.RecentCatchMultiple:
                    Array.Fill(catches[s], value * trial.RecentCatch * trial.Shares[s]);
                    break;
                case PolicyKind.HarvestRate or PolicyKind.RateSchedule:
                    Columns.Affine(biomass[s], value, 0, catches[s]);
                    break;
                case PolicyKind.Escapement or PolicyKind.EscapementShare:
                    Escape(biomass[s], total, catches[s]);
                    break;
                default:
                    Columns.Multiply(biomass[s], stock[policy.Kind == PolicyKind.F01Multiple ? QuantityNames.F01 : QuantityNames.Fmsy], catches[s]);
                    Columns.Affine(catches[s], policy.Kind == PolicyKind.Ices ? 1 : value, 0, catches[s]);
                    break;
            }
        }

        if (policy.Kind == PolicyKind.Ices && step == 0)
        {
            AdviseAsIces(total, catches);
        }
        else if (policy.Kind is PolicyKind.Ices or PolicyKind.HockeyStick)
        {
            Ramp(total, catches);
        }
    }

    private static double IcesRamp(double status) => status < IcesLimit ? 0 : Math.Min(1, status / IcesTrigger);

    [MethodImpl(Lanes.Hot)]
    private void Escape(double[] biomass, double[] total, double[] catches)
    {
        double[]? capacity = policy.Kind == PolicyKind.EscapementShare ? trial.Whole[QuantityNames.K] : null;
        for (int i = 0; i < catches.Length; i++)
        {
            catches[i] = biomass[i] * Math.Clamp(1 - (policy.Value * (capacity?[i] ?? 1) / total[i]), 0, policy.MaxRate);
        }
    }

    /// <summary>The first year's advice is one number, made without knowing which draw is true.</summary>
    private void AdviseAsIces(double[] total, double[][] catches)
    {
        double[] status = new double[total.Length],
            quantiles = Ordering.Quantiles(Trial.Sum(catches), policy.Value / 100, 0.5),
            means = [.. catches.Select(column => Columns.Mean(column))];
        Columns.Divide(total, trial.Whole[QuantityNames.Bmsy], status);
        double advice = quantiles[0] * IcesRamp(Ordering.Quantiles(status, 0.5)[0]);
        _buffer = quantiles[0] / quantiles[1];
        for (int s = 0; s < catches.Length; s++)
        {
            Array.Fill(catches[s], advice * means[s] / means.Sum());
        }
    }

    /// <summary>Scales the catches at the target rate by the rule's ramp, within any limits on change.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Ramp(double[] total, double[][] catches)
    {
        double[] bmsy = trial.Whole[QuantityNames.Bmsy],
            previous = _previous ??= [.. Enumerable.Repeat(trial.CatchBefore, total.Length)];
        for (int i = 0; i < total.Length; i++)
        {
            double status = total[i] / bmsy[i],
                atTarget = 0;
            foreach (double[] column in catches)
            {
                atTarget += column[i];
            }

            double set =
                atTarget
                * (
                    policy.Kind == PolicyKind.Ices
                        ? _buffer * IcesRamp(status)
                        : Math.Clamp((status - policy.Limit) / (policy.Trigger - policy.Limit), 0, 1)
                );
            previous[i] = set =
                set > 0 && previous[i] > 0 ? Math.Clamp(set, previous[i] * (1 - policy.MaxDecrease), previous[i] * (1 + policy.MaxIncrease)) : set;
            foreach (double[] column in catches)
            {
                column[i] = set > 0 ? column[i] * set / atTarget : 0;
            }
        }
    }
}
