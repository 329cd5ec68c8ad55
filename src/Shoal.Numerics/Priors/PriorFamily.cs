namespace Shoal.Numerics.Priors;

internal enum PriorFamily
{
    Fixed,
    LogNormal,
    Normal,
    Uniform,
    LogUniform,
    Gamma,
    InverseGamma,
    Beta,
}
