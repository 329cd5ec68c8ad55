using Shoal.AgeStructured;
using Shoal.AgeStructured.Setup;

namespace Shoal.Files.Foreign;

/// <summary>Restates a model in the forms that ASAP can run.</summary>
internal static class AsapForm
{
    /// <summary>
    /// The share of a fleet's largest catch that stands for none. ASAP holds each change in ln F within ±15, so it cannot reach its own
    /// stand-in for zero, and bends the whole history toward it.
    /// </summary>
    private const double Trace = 1e-4;

    public static AgeStructuredModel Of(AgeStructuredModel given)
    {
        AgeStructuredModel model = AgeDefaults.Filled(given);
        return model with
        {
            Fleets = model.FollowsAsap ? model.Fleets : [.. model.Fleets.Select(Opened)],
            Indices =
                model.Indices.Length == 0
                    ? [Placeholder(model)]
                    : [.. model.Indices.Select(index => Linked(index, model.Fleets))],
        };
    }

    /// <summary>What someone who runs the file should know.</summary>
    public static IEnumerable<string> Notes(AgeStructuredModel given)
    {
        if (!given.FollowsAsap && given.FirstNumbers.Penalty.Applies)
        {
            yield return "Shoal's fit corrects ASAP's penalty on the first year's numbers, so ASAP's estimates will differ.";
        }

        if (!given.FollowsAsap && given.Fleets.Any(fleet => fleet.Landings.Totals.Contains(0)))
        {
            yield return "ASAP cannot close a fishery, so a catch of zero is written as a ten-thousandth of the fleet's largest.";
        }

        if (given.Indices.Length == 0)
        {
            yield return "ASAP needs an index, so one with no weight stands in.";
        }

        if (given.Fleets.Any(fleet => fleet.Ages.Ages.Count() < given.AgeCount))
        {
            yield return "ASAP 3.0 steps outside an array when a fleet does not cover every age, as here, and may stop.";
        }
    }

    /// <summary>A selectivity table has a row for each age, then two for a logistic curve, and then four for a double logistic one.</summary>
    public static int CurveRows(int ages) => ages + 6;

    /// <summary>The row of a selectivity table at which the parameters of one form begin.</summary>
    public static int FirstRow(SelectivityForm form, int ages) =>
        form == SelectivityForm.ByAge ? 0 : ages + (2 * ((int)form - 1));

    private static Fleet Opened(Fleet fleet)
    {
        Observations landings = fleet.Landings;
        double trace = Trace * fleet.Landings.Totals.Max();
        return fleet with
        {
            Landings = landings with
            {
                Totals = [.. landings.Totals.Select(total => total == 0 ? trace : total)],
                SampleSizes = [.. landings.SampleSizes.Zip(landings.Totals, (size, total) => total == 0 ? 0 : size)],
            },
        };
    }

    /// <summary>An index that shares a fleet's only curve is linked to that fleet.</summary>
    private static Survey Linked(Survey index, Fleet[] fleets) =>
        index.Fleet is null
        && Array.FindIndex(fleets, fleet => fleet.Curves.All(curve => curve == index.Curve)) is >= 0 and int f
            ? index with
            {
                Fleet = f,
                Curve = null,
            }
            : index;

    private static Survey Placeholder(AgeStructuredModel model) =>
        new("No index", Observations.Blank(1, model.Biology.CatchWeights, weight: 0), new(0, model.AgeCount - 1))
        {
            Fleet = 0,
            Q = Guess.Free(-1, 1),
        };
}
