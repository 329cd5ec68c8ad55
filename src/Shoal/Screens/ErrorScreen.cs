using Shoal.Numerics;

namespace Shoal.Screens;

/// <summary>Finds errors that were meant as percent, or were divided by 100 once too often. Every error here is the sd of a logarithm.</summary>
internal static class ErrorScreen
{
    /// <summary>Real surveys have CVs of up to 2.4 in single years.</summary>
    public static readonly double Widest = Prior.SdLogOfCv(3);

    /// <summary>No real catch or index has a CV this high in every year, though discards may.</summary>
    private static readonly double WidestThroughout = Prior.SdLogOfCv(1.2);

    /// <summary>The limit on a catch's or an index's errors, which is lower if all its years pass it.</summary>
    public static double LimitOf(IEnumerable<int> years, Func<int, double> error) =>
        years.All(year => error(year) >= WidestThroughout) ? WidestThroughout : Widest;

    /// <summary>Warns of the years whose error is above or below its limit. An error of zero was not given, and passes.</summary>
    public static void CheckErrors(
        this DataScreen screen,
        Message subject,
        IEnumerable<int> years,
        Func<int, double> error,
        double least,
        double most
    )
    {
        if (years.Where(year => error(year) >= most).ToArray() is [_, ..] wide)
        {
            screen.Add(
                Sentences(
                    Say(
                        $"In {Spans(wide)} {subject} has {Stated(Median(wide))}, which is so wide that it says almost nothing."
                    ),
                    AsShare
                )
            );
        }

        if (years.Where(year => error(year) > 0 && error(year) < least).ToArray() is [_, ..] narrow)
        {
            screen.Add(
                Say(
                    $"In {Spans(narrow)} {subject} has a CV of {Number(Median(narrow))}, which would make it all but exact. "
                        + $"If {Number(100 * Median(narrow))} was meant, it has been divided by 100 once too often."
                )
            );
        }

        double Median(int[] some) => some.Select(error).Order().ElementAt(some.Length / 2);
    }

    /// <summary>Warns of a prior, a penalty or a constant error that is too wide to have been meant.</summary>
    public static void CheckWidth(this DataScreen screen, Message subject, double error)
    {
        if (error >= Widest)
        {
            screen.Add(
                Sentences(
                    Say($"There is {Stated(error)} on {subject}, which is so wide that it says almost nothing."),
                    AsShare
                )
            );
        }
    }

    public static double CvOf(double error) => Math.Sqrt(Special.ExpM1(error * error));

    private static Message AsShare => Say("If a percentage was meant, write it as a share: 0.12 for 12%.");

    /// <summary>The user may have typed either form.</summary>
    private static Message Stated(double error) =>
        CvOf(error) < 1000
            ? Say($"a CV of {Number(CvOf(error))} (a log-sd of {Number(error)})")
            : Say($"an sd of {Number(error)} on the log scale");
}
