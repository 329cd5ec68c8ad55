using Shoal.Advice;
using Shoal.Checks;
using Shoal.Cli.Workbench.Forms;
using Shoal.Fits;
using Shoal.Quantities;
using Shoal.Reports.Html;

namespace Shoal.Cli.Workbench.Pages;

/// <summary>The projection that follows the model, and the risk of any one catch.</summary>
internal sealed class AdviceStep(Page page, SettingsFile file) : JobPart(page, file)
{
    public Markup Draw()
    {
        Standing<Advised> advice = Live.Advice();
        Markup results = Stack([
            State(advice, true),
            Result("advice-opening", advice, true, advised => Blocks(Opening(advised)[..1]), isUrgent: true),
            Slot(advice.Last is null ? default : Checked()),
            Slot(advice.Last?.Projection is { GivesAdvice: true } projection ? Trying(advice, projection) : default),
            Result("advice-cautions", advice, true, advised => Blocks(Opening(advised)[1..])),
            .. Sections("advice", advice, true, advice.Last?.Sections ?? [], open: 2),
            Command(Companions.Command(Companions.Advice, View)),
        ]);
        return Split(results, Settings(advice.Fault));

        static Block[] Opening(Advised advised) =>
            AdvicePage.Opening(advised.Projection, advised.Projection.Fit!.Warnings);
    }

    /// <summary>Advice is only as good as the fit behind it.</summary>
    private Markup Checked()
    {
        (_, Standing<Found> standing, Saved? saved) = Look(Companions.Checks);
        CheckResults? checks = (standing.Last?.Findings as FitFindings)?.Checks;
        Message words = checks is null
            ? saved is null
                ? Say("The model has not been checked yet.")
                : Say("Weigh this advice against the model's checks.")
            : Sentences(
                checks.ForAdvice,
                standing.Phase == Phase.Done
                    ? null
                    : Say("The settings or the data have changed since the checks were run.")
            );
        return Html(
            $"""<p class="{(checks?.Failures is [_, ..] ? "fault" : "note")}" id="checked">{words} {GoTo(Step.Checks)}</p>"""
        );
    }

    private Markup Trying(Standing<Advised> advice, Projection projection)
    {
        double msy = projection.Fit!.Estimate(QuantityNames.Msy).Estimate;
        double[] scales = [msy, projection.CatchBefore, 0.75 * projection.Best?.CatchLimit ?? 0, 1e-6];
        double most = ToFigures(2 * scales.Where(double.IsFinite).Max(), 1);
        double amount = View.Catch
            ?? ToFigures(double.IsFinite(projection.CatchBefore) ? projection.CatchBefore : most / 2, 3);
        Reading sound = Live.LastSound!;
        string shown = double.IsNaN(amount) ? "" : FieldText.Show(amount);
        Message label = WithUnit(Say($"Constant catch from {projection.StartYear}"), projection.Unit);
        Message caution = Say(
            "This catch is taken in every year. It can be riskier than the same first catch under a policy that sets a new one each year."
        );
        return Html(
            $"""
            <section class="trying"><h2>{Say("Try a catch")}</h2><p class="help">{caution}</p>
            <div class="number"><label for="catch">{label}</label>
            <input id="catch" data-act="try" inputmode="decimal" autocomplete="off" value="{shown}">
            <input id="catch-slider" type="range" data-act="try" value="{shown}" aria-label="{label}"
            min="0" max="{FieldText.Show(most)}" step="{FieldText.Show(ToFigures(most / 200, 2))}"></div>
            {Result("advice-risk", advice, true, Tried, (amount, sound), isUrgent: true)}
            </section>
            """
        );

        Markup Tried(Advised _) =>
            double.IsNaN(amount)
                ? Fault(Say("Give a catch of zero or more, with no commas."))
                : Stack(Risks(projection, amount), Adding(amount, sound));
    }

    private Markup Risks(Projection projection, double amount)
    {
        Decision decision = projection.Try(Policy.Catch(amount));
        Odds odds = decision.Odds[projection.RiskYear];
        RiskLimit limit = projection.Settings.Risk;
        Risk[] risks =
        [
            limit.Of,
            Risk.NotGreen,
            Risk.Overfished,
            Risk.Overfishing,
            Risk.Collapse,
            Risk.BelowBLimit,
            Risk.AboveFLimit,
        ];
        bool canBeTaken = Projection.CanBeTaken(decision.Odds[projection.StartYear]);
        Message verdict =
            !canBeTaken
                ? Say(
                    $"The stock could probably not give {Amount(amount, projection.Unit)} even in {projection.StartYear}."
                )
            : odds.Meets(limit)
                ? Say($"{Amount(amount, projection.Unit)} is within the risk limit of {Percent(limit.Limit)}.")
            : Say($"{Amount(amount, projection.Unit)} is beyond the risk limit of {Percent(limit.Limit)}.");
        Message caption = Say($"Probabilities in {projection.RiskYear}. The limit is on the first.");
        return Html(
            $"""
            {Blocks([new Headline(verdict, canBeTaken && odds.Meets(limit) ? Tone.Pass : Tone.Fail)])}
            <table class="risks"><caption>{caption}</caption>
            {risks.Distinct().Where(risk => !double.IsNaN(odds[risk])).Select(Row)}</table>
            """
        );

        Markup Row(Risk risk) =>
            Html(
                $"""
                <tr{Markup.Attribute("class", risk == limit.Of ? "best" : null)}>
                <th scope="row">{risk.Phrase(projection.Points).Capitalised()}</th>
                <td><progress value="{Decimals(odds[risk], 3)}" aria-hidden="true"></progress></td>
                <td>{Probability(odds[risk])}</td></tr>
                """
            );
    }

    /// <summary>Policies that are only defaults would give way to this one, so they are written too.</summary>
    private Markup Adding(double amount, Reading model)
    {
        Setting written = model.Written!.Section("projection");
        Setting policies = Setting.Of(
            Field.Policies.Select(key => (key, model.File.Root!.At("projection", key) is null ? written[key] : null))
        );
        IEnumerable<double> catches = (written["catches"]?.Items ?? []).Select(one => one.Number()).Append(amount);
        policies.Entries["catches"] = Setting.Of(catches.Distinct().Order().Select(one => (Setting)one));
        return OfVersion(
            model.File,
            Button(
                Say("Add this catch to the decision table"),
                "merge",
                TomlText.Of(["projection"]),
                TomlText.Of(policies)
            )
        );
    }
}
