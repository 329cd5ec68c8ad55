namespace Shoal.Documents;

/// <summary>A published work that a paper may cite.</summary>
/// <param name="Citation">As it stands in a sentence.</param>
/// <param name="Reference">As it stands in the list of references.</param>
internal sealed record Source(string Citation, string Reference)
{
    public static readonly Source Nuts = new(
        "Hoffman & Gelman 2014",
        "Hoffman, M. D., Gelman, A. 2014. The No-U-Turn sampler: adaptively setting path lengths in Hamiltonian Monte Carlo. Journal of Machine Learning Research 15: 1593–1623."
    );

    public static readonly Source Smc = new(
        "Del Moral et al. 2006",
        "Del Moral, P., Doucet, A., Jasra, A. 2006. Sequential Monte Carlo samplers. Journal of the Royal Statistical Society B 68: 411–436."
    );

    public static readonly Source Rhat = new(
        "Vehtari et al. 2021",
        "Vehtari, A., Gelman, A., Simpson, D., Carpenter, B., Bürkner, P.-C. 2021. Rank-normalization, folding, and localization: an improved R-hat for assessing convergence of MCMC. Bayesian Analysis 16: 667–718."
    );

    public static readonly Source Diagnostics = new(
        "Carvalho et al. 2021",
        "Carvalho, F., Winker, H., Courtney, D., et al. 2021. A cookbook for using model diagnostics in integrated stock assessments. Fisheries Research 240: 105959."
    );

    public static readonly Source Mohn = new(
        "Mohn 1999",
        "Mohn, R. 1999. The retrospective problem in sequential population analysis: an investigation using cod fishery and simulated data. ICES Journal of Marine Science 56: 473–488."
    );

    public static readonly Source RhoLimits = new(
        "Hurtado-Ferro et al. 2015",
        "Hurtado-Ferro, F., Szuwalski, C. S., Valero, J. L., et al. 2015. Looking in the rear-view mirror: bias and retrospective patterns in integrated, age-structured stock assessment models. ICES Journal of Marine Science 72: 99–110."
    );

    public static readonly Source Hindcasts = new(
        "Kell et al. 2016",
        "Kell, L. T., Kimoto, A., Kitakado, T. 2016. Evaluation of the prediction skill of stock assessment using hindcasting. Fisheries Research 183: 119–127."
    );

    public static implicit operator Message(Source source) => source.Citation;
}
