namespace Shoal.Files.Foreign;

/// <summary>The names in SPiCT's input list.</summary>
internal static class SpictNames
{
    /// <summary>So many of the <see cref="Names"/> come first and have starting values. The rest have only priors.</summary>
    public const int Started = 17;

    /// <summary>Fields that check.inp works out from others, or that change only what SPiCT prints, draws or simulates.</summary>
    public const string Harmless =
        "nobsC obsidC nindex nindexseq nobsI obsidI nobsE obsidE nseries RE scriptname nsdi nq neffortseq mapsde nsde mapqf nqf reportall reportRel do.sd.report bias.correct.control "
        + "getReportCovariance getJointPrecision sim.comm.cpue optimiser optimiser.control optim.method osar.method osar.trace osar.parallel omega aspic meyermillar timeprede dtprede time isspinup timens "
        + "dt ns timerange indlastobs indfirstobs indest indpred indCpred splinemat splinematfine seasonindex seasons seasonindex2 timeCpred nobsCp dtcp ic nc timeEpred nobsEp dtep ie ne ii obsIin "
        + "stdevfacIin iiin iqin isdiin dtpredcinds dtpredcnsteps dtprediind dtpredeinds dtpredensteps obssrt timeobssrt obsidsrt isc isi ise osar.conditional osar.subset logmcovflag logmcovariatein noms ir "
        + "isdf nsdf reportmode lastCatchObs timerangeObs sim.random.effects sim.fit residFlag parlist matrixpriors priorsuseflags map nphases minfac maxfac ranges true";

    /// <summary>Settings that Shoal does not have, with the value at which each is switched off.</summary>
    public static readonly (string Name, object Off)[] Absent =
    [
        ("simple", 0.0),
        ("efforttype", 1.0),
        ("effortmodel", "RW"),
        ("eulertype", "hard"),
        ("btype", "lamperti"),
        ("bias.correct", 0.0),
        ("fcon", 0.0),
        ("fconvec", 0.0),
        ("iuse", 1.0),
        ("manFractiles", 0.5),
        ("manBreakpointB", 0.0),
        ("manEvalBreakpointB", 0.0),
        ("manLimitB", 0.0),
        ("manEvalLimitB", 0.0),
        ("manfacs", ""),
    ];

    /// <summary>SPiCT's name for each parameter, Shoal's, and SPiCT's start where that does not depend on the data.</summary>
    public static readonly (string Theirs, string Ours, double Start)[] Names =
    [
        ("logK", "K", double.NaN),
        ("logr", "r", double.NaN),
        ("logm", "MSY", double.NaN),
        ("logn", "m", 2),
        ("logq", "q", double.NaN),
        ("logqf", "q_effort", double.NaN),
        ("logsdb", "sigma_proc", 0.2),
        ("logsdf", "sigma_F", 0.2),
        ("logsdc", "sigma_catch", 0.2),
        ("logsdi", "sigma_index", 0.2),
        ("logsde", "sigma_effort", 0.2),
        ("logphi", "season", 1),
        ("mu", "covariate_effect", 0),
        ("logsdm", "sigma_drift", 1e-8),
        ("logpsi", "drift_reversion", 0.01),
        ("logitpp", "outlier_odds", 1 / 19.0),
        ("logp1robfac", "outlier_excess", 14),
        ("logalpha", "alpha", double.NaN),
        ("logbeta", "beta", double.NaN),
        ("logbkfrac", "psi", double.NaN),
        ("BmsyB0", "Bmsy_K", double.NaN),
        ("logngamma", "ln_m", double.NaN),
    ];

    public static readonly Dictionary<string, string> States = new()
    {
        ["logB"] = "B",
        ["logF"] = "F",
        ["logBBmsy"] = "B_Bmsy",
        ["logFFmsy"] = "F_Fmsy",
    };

    /// <summary>Starting values that belong to models which Shoal does not have, or that SPiCT itself does not use.</summary>
    public static readonly string[] IdleStarts =
        "gamma logalpha logbeta logbkfrac logF logB logu logmre SARvec logsdu loglambda logdelta logeta logitSARphi logSdSAR".Split(
            ' '
        );
}
