using static Shoal.Refusals;

namespace Shoal.Advice;

/// <summary>Refuses settings of a projection that no kind of model could use.</summary>
internal static class ProjectionChecks
{
    public const int MostInterimYears = 100;

    private const int MostYears = 1000;
    private const int MostPolicies = 1000;

    /// <summary>Of errors that are held at once: about 800 MB.</summary>
    private const long MostErrors = 50_000_000;

    /// <param name="settings">The settings.</param>
    /// <param name="years">The first and last of the data.</param>
    /// <param name="stocks">The names of connected stocks.</param>
    /// <param name="hasAges">Whether the model has recruits, and an F that is no harvest rate.</param>
    /// <param name="hasRates">Whether its F is no harvest rate although it has no ages.</param>
    public static void Check(
        ProjectionSettings settings,
        (int First, int Last) years,
        IReadOnlyList<string> stocks,
        bool hasAges = false,
        bool hasRates = false
    )
    {
        int lastYear = years.Last;
        CheckSources(settings, years, hasAges, hasRates);

        Require(
            settings.Years is >= 1 and <= MostYears,
            Key("years"),
            $"must be from 1 to {MostYears}, not {settings.Years}."
        );
        Require(
            settings.Interim >= settings.InterimCatches.Count && settings.Interim <= MostInterimYears,
            Key("interim_years"),
            $"must be from {settings.InterimCatches.Count}, the number of interim catches, to {MostInterimYears}."
        );
        Require(
            settings.InterimCatches.All(amount => amount is >= 0 and <= 1e30),
            Key("interim_catches"),
            $"each must be zero or more."
        );
        Require(
            settings.ImplementationSd is >= 0 and <= 2,
            Key("implementation_sd"),
            $"is a log-sd from 0 to 2, such as 0.1."
        );
        Require(
            settings.MaxHarvestRate is null or (> 0 and <= 1),
            Key("max_harvest_rate"),
            $"is a share above 0 and at most 1, such as 0.8."
        );
        Require(
            settings.ProcessSd is null or (> 0 and <= 2),
            Key("process_sd"),
            $"is a log-sd above 0 and at most 2, such as 0.1."
        );
        Require(
            settings.ProcessSd is null || settings.ProcessError != FutureError.Off,
            Key("process_sd"),
            $"has no effect with process_error = \"off\"."
        );
        Require(
            settings.Autocorrelation is null or (>= -0.99 and <= 0.99),
            Key("autocorrelation"),
            $"must be from -0.99 to 0.99."
        );
        Require(
            settings.Autocorrelation is null || settings.ProcessError is null or FutureError.Autocorrelated,
            Key("autocorrelation"),
            $"needs process_error = \"autocorrelated\"."
        );
        long most = Math.Min(1_000_000, MostErrors / settings.Length / Math.Max(1, stocks.Count));
        Require(
            settings.Draws >= 100 && settings.Draws <= most,
            Key("draws"),
            $"must be from 100 to {most} for so many years and stocks, not {settings.Draws}."
        );
        Require(
            settings.Policies.Count <= MostPolicies,
            ["projection"],
            $"there are {settings.Policies.Count} policies, and the limit is {MostPolicies}."
        );
        foreach (Policy policy in settings.Policies)
        {
            string[] key = Key(
                policy.IsRule ? "rules" : Array.Find(AdviceWords.Lists, list => list.Kind == policy.Kind).Key
            );
            Require(
                settings.Policies.Count(other => other.Name == policy.Name && other.Value.Equals(policy.Value)) == 1,
                key,
                $"'{policy}' is there twice.{(policy.IsRule ? Say(" Give each a name.") : "")}"
            );
            Require(
                policy.Schedule.Count <= settings.Years + 1,
                key,
                $"a schedule has {policy.Schedule.Count} values, but there are only {settings.Years} years of the policy."
            );
            Require(
                !string.IsNullOrWhiteSpace(policy.Name) && policy.Name != Projection.Solved,
                key,
                $"a name must not be blank, or '{Projection.Solved}'."
            );
        }

        foreach (string name in settings.Allocation.Keys)
        {
            RequireNamed("stock", name, stocks, [.. Key("allocation"), name]);
        }

        Require(
            settings.Allocation.Count == 0
                || (
                    settings.Allocation.Values.All(share => share >= 0)
                    && Math.Abs(settings.Allocation.Values.Sum() - 1) < 1e-6
                ),
            Key("allocation"),
            $"the shares must be zero or more and sum to 1."
        );
        CheckLimit(settings.Risk, "risk", "limit");
        CheckLimit(settings.LargestCatch, "largest_catch", "probability");

        void CheckLimit(RiskLimit? limit, string name, string probability)
        {
            // A catch changes biomass only from the year after.
            int start = lastYear + 1 + settings.Interim;
            int first = start + (limit?.Of is Risk.Overfishing or Risk.NotGreen or Risk.AboveFLimit ? 0 : 1);
            int final = start + settings.Years;
            string? missing =
                limit?.Of == Risk.BelowBLimit && settings.Points.BLimit is null ? "b_limit"
                : limit?.Of == Risk.AboveFLimit && settings.Points.FLimit is null ? "f_limit"
                : null;
            Require(missing is null, [.. Key(name), "of"], $"there is no such limit. Give reference_points.{missing}.");
            Require(
                limit is null or { Limit: >= 0 and < 1 },
                [.. Key(name), probability],
                $"is a probability between 0 and 1, and not a percentage."
            );
            Require(
                limit?.Year is not int year || (year >= first && year <= final),
                [.. Key(name), "year"],
                $"must be from {first} to {final}, the years in which the policy can change it."
            );
        }
    }

    public static string[] Key(string name) => ["projection", name];

    /// <summary>The settings that say where recruits and catches come from.</summary>
    private static void CheckSources(
        ProjectionSettings settings,
        (int First, int Last) years,
        bool hasAges,
        bool hasRates
    )
    {
        Policy? stated = settings.Policies.FirstOrDefault(policy => policy.StatesF);
        Require(
            hasAges || hasRates || stated is null,
            Key(stated?.IsRule == true ? "rules" : "fishing_mortalities"),
            $"a production model's F is a harvest rate. Give a harvest rate instead."
        );
        Require(
            hasAges || settings.RecruitmentYears is null,
            Key("recruitment_years"),
            $"only a model with ages has recruits."
        );
        Require(
            settings.RecruitmentYears is null
                || (
                    settings.ProcessSd is null
                    && settings.Autocorrelation is null
                    && settings.ProcessError != FutureError.Autocorrelated
                ),
            Key("recruitment_years"),
            $"these recruits are drawn independently and have their own spread, so remove process_sd and any autocorrelation."
        );
        ReferencePointKeys.RequireWithin(settings.RecruitmentYears, years, Key("recruitment_years"));
        ReferencePointKeys.RequireWithin(
            settings.CatchYear is int year ? new(year, year) : null,
            years,
            Key("catch_year")
        );
        Require(
            settings.CatchYear is null || settings.Policies.Any(policy => policy.Kind == PolicyKind.CatchMultiple),
            Key("catch_year"),
            $"this is the year of catch_multiples, and there are none."
        );
    }
}
