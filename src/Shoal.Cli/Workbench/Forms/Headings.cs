namespace Shoal.Cli.Workbench.Forms;

/// <summary>What a form calls the tables of a file. A name means the same in every family, and one that is not here stands for itself.</summary>
internal static class Headings
{
    public static Message? Of(string table) =>
        table switch
        {
            "data" => Say("Data files"),
            "parameters" => Say("Priors and fixed values"),
            "dynamics" => Say("Dynamics"),
            "observation" => Say("Observations"),
            "indices" => Say("Single indices"),
            "index" => Say("The index"),
            "fleets" => Say("Fleets"),
            "stocks" => Say("Connected stocks"),
            "exchange" => Say("Exchange"),
            "auxiliary" => Say("Auxiliary series"),
            "covariates" => Say("Covariates"),
            "life_history" => Say("Life history"),
            "biology" => Say("Biology"),
            "recruitment" => Say("Recruitment"),
            "selectivity" => Say("Selectivity"),
            "first_year" => Say("First year"),
            "compositions" => Say("Age compositions"),
            "cpue" => Say("Standardisation"),
            "estimation" => Say("Estimation"),
            "sampler" => Say("Sampler"),
            "checks" => Say("Checks"),
            "simulation" => Say("Simulated data"),
            "reference_points" => Say("Reference points"),
            "projection" => Say("Projection and policies"),
            "management" => Say("Management"),
            "loop" => Say("Closed loop"),
            "ensemble" => Say("Ensemble"),
            "report" => Say("Report"),
            _ => null,
        };

    /// <summary>What a button calls a word that answers a question about the data.</summary>
    public static Message? Answer(string word) =>
        word switch
        {
            "missing" => Say("Treat them as missing"),
            "keep" => Say("Keep them as they are"),
            "scale" => Say("Scale them up to a whole year"),
            "zero" => Say("Take them as zero"),
            "interpolate" => Say("Interpolate them"),
            "first" => Say("Take the first"),
            "last" => Say("Take the last"),
            "sum" => Say("Add them up"),
            "mean" => Say("Take the mean"),
            "max" => Say("Take the largest"),
            "dmy" => Say("The day comes first"),
            "mdy" => Say("The month comes first"),
            _ => null,
        };
}
