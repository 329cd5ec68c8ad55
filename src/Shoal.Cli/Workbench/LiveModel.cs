using Shoal.Advice;
using Shoal.Files;
using Shoal.Files.Models;
using Shoal.Fits;

namespace Shoal.Cli.Workbench;

/// <summary>A fit, with the model as it was last read.</summary>
/// <param name="Fit">The fit.</param>
/// <param name="Source">It may differ from the fit's own model in its projection.</param>
/// <param name="Decided">All that decides the fit.</param>
internal sealed record Fitted(IFit Fit, ModelSource Source, (InputFiles Data, string Settings) Decided);

/// <summary>A projection, with the sections of its report.</summary>
internal sealed record Advised(Projection Projection, Section[] Sections);

/// <summary>The work that follows a model's file by itself. Each part starts when a page first asks for it after a change.</summary>
internal sealed class LiveModel(Desk desk)
{
    private readonly Work<Reading> _reading = new(desk.Notify);
    private readonly Work<Fitted> _fitting = new(desk.Notify);
    private readonly Work<Section[]> _details = new(desk.Notify);
    private readonly Work<Advised> _advice = new(desk.Notify);
    private readonly Work<ModelChoice[]> _choices = new(desk.Notify);
    private readonly Work<Overlay> _kept = new(desk.Notify);
    private DataFiles? _data;

    /// <summary>The last model that could be read, whose defaults a form shows while this one has a fault.</summary>
    public Reading? LastSound { get; private set; }

    /// <summary>Call this first, since the rest go on from it.</summary>
    public Standing<Reading> Read(SettingsFile file)
    {
        // Tables are parsed, and a CPUE model that gives an index is fitted, once for as long as they stay the same.
        string named = string.Join(
            '\n',
            new[] { file.Root?["model"], file.Root?["base"], file.Root?["data"] }.Select(value =>
                value is null ? "" : TomlText.Of(value)
            )
        );
        bool isSpent =
            _data is { Stop.IsCancellationRequested: true } && !_reading.Follows((file.Version, _data.Inputs));
        if (_data is null || isSpent || _data.Named != named || _data.Files.HaveChanged)
        {
            _data?.Stop.Cancel();
            var stop = new CancellationTokenSource();
            var files = new ReadFiles(desk.Folder);
            _data = new(named, files, desk.Inputs(new() { Cancellation = stop.Token }, files), stop);
        }

        InputFiles inputs = _data.Inputs;
        if (!_reading.Follows((file.Version, inputs)))
        {
            StopFits();
            _reading.Start((file.Version, inputs), null, _ => new(file, inputs));
        }

        Standing<Reading> standing = _reading.Standing();
        LastSound = standing.Last?.Written is null ? LastSound : standing.Last;
        return standing;
    }

    public Standing<Fitted> Fit()
    {
        Task<Reading> reading = _reading.Result;
        Fitted? before = _fitting.Standing().Last;
        return _fitting.Follow(reading, options =>
        {
            ModelSource source = reading.GetAwaiter().GetResult().Model;
            Setting settings = source.Settings.CopyAs([]);
            settings.Entries.Remove("projection");
            (InputFiles, string) decided = (source.Inputs, TomlText.Of(settings));
            return new(
                before is not null && before.Decided == decided ? before.Fit : source.Fit(options),
                source,
                decided
            );
        });
    }

    /// <summary>The rest of a fit's report, some of which takes time.</summary>
    public Standing<Section[]> Details() => After(_details, (fitted, _) =>
        {
            Dictionary<string, int> shown = new FitFindings(fitted.Fit)
                .SharedSections()
                .ToDictionary(section => section.Id, section => section.Blocks.Length);
            return
            [
                .. from section in new FitFindings(fitted.Fit).Sections()
                let rest = section.Blocks[shown.GetValueOrDefault(section.Id)..]
                where rest.Any(block => block is not null)
                select section with
                {
                    Blocks = rest,
                },
            ];
        });

    public Standing<Advised> Advice() => After(_advice, (fitted, options) =>
        {
            ProjectionSettings settings = fitted.Source.CheckProjection();
            IProjectable fit = fitted.Source.Ability<IProjectable>(fitted.Fit, Say("be projected"));
            Refusals.Require(
                fit.Converged && fit.HasFuture,
                Say("The fit did not converge, so there is no projection.")
            );
            Projection projection = fitted.Source.Located(() => new Projection(fit, settings, options));
            return new Advised(projection, AdvicePage.Sections(projection, [.. fit.StockYears]));
        });

    /// <summary>The models that its data allow.</summary>
    public Standing<ModelChoice[]> Choices(SettingsFile file)
    {
        InputFiles inputs = _data!.Inputs;
        return _choices.Follow(inputs, _ =>
            file.FilesIn("data") is [_, ..] files && file.Root?["base"] is null
                ? ModelChoice.For(files, file.Root!["data"], file.Origin, inputs)
                : []
        );
    }

    /// <summary>A kept run, to draw beside the fit.</summary>
    /// <param name="scenario">The run.</param>
    /// <param name="fit">Its fit, if that is at hand. Otherwise the model file of its results repeats it.</param>
    public Standing<Overlay> Kept(Scenario scenario, IFit? fit = null)
    {
        bool isEarlier = scenario.HasEarlierData(desk.Folder);
        return _kept.Follow(KeyOf(scenario, isEarlier), options =>
        {
            IFit kept = fit
                ?? ModelSource.Load([scenario.Repeated(desk.Folder)], [], desk.Inputs(options)).Fit(options);
            var findings = new FitFindings(kept);
            IEnumerable<Section> sections = findings.SharedSections() is [_, ..] shared
                ? shared
                : kept.Sections().OfType<Section>();
            return new(
                isEarlier ? Say($"{scenario.Name} (earlier data)") : scenario.Name,
                kept.Converged ? [.. findings.Status(), .. sections.SelectMany(section => section.Blocks)] : []
            );
        });
    }

    /// <summary>The same if it is at hand already, and is of the present data.</summary>
    public Overlay? JustKept(Scenario scenario) =>
        _kept.Follows(KeyOf(scenario, isEarlier: false)) ? _kept.Standing().Current : null;

    public Task Cancel()
    {
        // A cancelled fit of an index would stay among the data as a fault.
        if (_reading.Standing().Phase == Phase.Running)
        {
            _data?.Stop.Cancel();
        }

        return Task.WhenAll(_reading.Cancel(), _kept.Cancel(), StopFits());
    }

    public void Resume()
    {
        _data = _data is { Stop.IsCancellationRequested: true } ? null : _data;
        _fitting.Resume();
        _details.Resume();
        _advice.Resume();
        _kept.Resume();
    }

    private (string, string, bool) KeyOf(Scenario scenario, bool isEarlier) =>
        (scenario.File, desk.Folder.Stamp(scenario.File), isEarlier);

    private Task StopFits() => Task.WhenAll(_fitting.Cancel(), _details.Cancel(), _advice.Cancel());

    private Standing<T> After<T>(Work<T> work, Func<Fitted, Numerics.RunOptions, T> then)
        where T : class
    {
        Fit();
        Task<Fitted> fitting = _fitting.Result;
        return work.Follow(fitting, options => then(fitting.GetAwaiter().GetResult(), options));
    }

    /// <param name="Named">The settings that name them.</param>
    /// <param name="Files">As they were when they were read.</param>
    /// <param name="Inputs">What has been made of them.</param>
    /// <param name="Stop">Cancels the making of that.</param>
    private sealed record DataFiles(string Named, ReadFiles Files, InputFiles Inputs, CancellationTokenSource Stop);
}
