using System.Runtime.CompilerServices;
using Shoal.Numerics.Statistics;
using Shoal.Numerics.Vectors;

namespace Shoal.Advice;

/// <summary>Applies one policy to every draw, year after year.</summary>
internal sealed class CatchSetter(Policy policy, Trial trial)
{
    /// <summary>The ICES Btrigger, and Blim where the model has no limit, as shares of the target biomass.</summary>
    private const double IcesTrigger = 0.5,
        IcesLimit = 0.3;

    private readonly double[] _fishing = new double[trial.Future.Count];

    /// <summary>Each draw's total that was set the year before.</summary>
    private double[]? _previous;

    /// <summary>The ICES percentile of the first year's catch at Fmsy over its median, which later years keep.</summary>
    private double _buffer = 1;

    /// <param name="step">The year of the policy, from 0.</param>
    /// <param name="path">The stocks in that year.</param>
    /// <param name="total">Their total biomass.</param>
    /// <param name="catches">Gains each stock's catch.</param>
    public void Set(int step, IPath path, double[] total, double[][] catches)
    {
        double value = policy.ValueIn(step);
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
                case PolicyKind.CatchMultiple:
                    Array.Fill(catches[s], value * trial.StatedCatch * trial.Shares[s]);
                    break;
                case PolicyKind.HarvestRate or PolicyKind.RateSchedule:
                    path.Exploitable(s, catches[s]);
                    Columns.Affine(catches[s], value, 0, catches[s]);
                    break;
                case PolicyKind.Escapement or PolicyKind.EscapementShare:
                    Columns.Affine(
                        trial.Whole[QuantityNames.K],
                        policy.Kind == PolicyKind.EscapementShare ? value : 0,
                        policy.Kind == PolicyKind.Escapement ? value : 0,
                        _fishing
                    );
                    path.Surplus(s, _fishing, total, policy.MaxRate, catches[s]);
                    break;
                case PolicyKind.FishingMortality or PolicyKind.FishingSchedule:
                    Array.Fill(_fishing, value);
                    path.Yield(s, _fishing, catches[s]);
                    break;
                default:
                    Columns.Affine(
                        stock[
                            policy.Kind == PolicyKind.F01Multiple ? QuantityNames.F01
                            : policy.Kind == PolicyKind.FmsyMultiple ? QuantityNames.Fmsy
                            : QuantityNames.Ftarget
                        ],
                        policy.Kind == PolicyKind.Ices ? 1 : value,
                        0,
                        _fishing
                    );
                    if (policy.Kind == PolicyKind.HockeyStick || (policy.Kind == PolicyKind.Ices && step > 0))
                    {
                        Ramp(total);
                    }

                    path.Yield(s, _fishing, catches[s]);
                    break;
            }
        }

        if (policy.Kind == PolicyKind.Ices && step == 0)
        {
            AdviseAsIces(path, total, catches);
        }
        else if (policy.Kind is PolicyKind.Ices or PolicyKind.HockeyStick)
        {
            LimitChange(catches);
        }
    }

    /// <summary>F/Fmsy = min(1, B/Btrigger), or 0 below Blim.</summary>
    private double IcesRamp(double status) =>
        status < (trial.Points.BLimit ?? IcesLimit) ? 0 : Math.Min(1, status / IcesTrigger);

    /// <summary>The first year's advice is one number, made without knowing which draw is true.</summary>
    private void AdviseAsIces(IPath path, double[] total, double[][] catches)
    {
        double[] status = new double[total.Length];
        double[] quantiles = Ordering.Quantiles(Trial.Sum(catches), policy.Value / 100, 0.5);
        double[] means = [.. catches.Select(column => Columns.Mean(column))];
        Columns.Divide(total, trial.Whole[QuantityNames.Btarget], status);
        _buffer = quantiles[0] / quantiles[1];
        for (int s = 0; s < catches.Length; s++)
        {
            Columns.Affine(
                trial.Future.Stocks[s][QuantityNames.Ftarget],
                IcesRamp(Ordering.Median(status)),
                0,
                _fishing
            );
            path.Yield(s, _fishing, catches[s]);
        }

        double advice = Ordering.Quantiles(Trial.Sum(catches), policy.Value / 100)[0];
        for (int s = 0; s < catches.Length; s++)
        {
            Array.Fill(catches[s], advice * means[s] / means.Sum());
        }
    }

    /// <summary>Scales the target F by the rule's ramp.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Ramp(double[] total)
    {
        double[] target = trial.Whole[QuantityNames.Btarget];
        for (int i = 0; i < total.Length; i++)
        {
            // A hockey stick has F = target·min(1, max(0, (B/Bmsy - limit) / (trigger - limit))).
            double status = total[i] / target[i];
            _fishing[i] *=
                policy.Kind == PolicyKind.Ices
                    ? IcesRamp(status)
                    : Math.Clamp((status - policy.Limit) / (policy.Trigger - policy.Limit), 0, 1);
        }
    }

    /// <summary>Applies the ICES buffer, and any limits on change.</summary>
    [MethodImpl(Lanes.Hot)]
    private void LimitChange(double[][] catches)
    {
        _previous ??= trial.CatchBefore.Repeated(_fishing.Length);
        double[] previous = _previous;
        for (int i = 0; i < previous.Length; i++)
        {
            double byRule = 0;
            foreach (double[] column in catches)
            {
                byRule += column[i];
            }

            double set = _buffer * byRule;
            if (set > 0 && previous[i] > 0)
            {
                // C[t] lies from C[t-1]·(1 - max decrease) to C[t-1]·(1 + max increase), except to or from a closure.
                set = Math.Clamp(set, previous[i] * (1 - policy.MaxDecrease), previous[i] * (1 + policy.MaxIncrease));
            }

            previous[i] = set;
            foreach (double[] column in catches)
            {
                column[i] = set > 0 ? column[i] * set / byRule : 0;
            }
        }
    }
}
