using Shoal.Advice;
using Shoal.Files.Settings;
using Shoal.Files.Stocks;
using Shoal.Numerics;
using Shoal.Production;
using Shoal.Production.Results;
using Shoal.Production.Setup;

namespace Shoal.Files.Models;

/// <summary>Finds the keys of a production model that have no effect.</summary>
internal sealed class ProductionIdleKeys
{
    private readonly IdleKeys _idle = new();
    private readonly Setting _root;
    private readonly ProductionProblem _problem;
    private readonly ProductionModel _given,
        _usual;

    private ProductionIdleKeys(Setting root, ProductionProblem problem) =>
        (_root, _problem, _given, _usual) = (
            root,
            problem,
            problem.Given,
            ModelDefaults.Fill(problem.Given with { Q = null, IndexVariance = null, FixedSd = null, SoftBounds = null })
        );

    private string[] Used => [.. _problem.Indices.Select(index => index.Name)];

    public static IdleKeys Of(Setting root, ProductionProblem problem, DataReader data)
    {
        var finder = new ProductionIdleKeys(root, problem);
        finder.Data();
        finder.Stocks();
        finder.ForAllIndices();
        finder.ForOneIndex(data);
        finder.Walls();
        finder.Commands();
        return finder._idle;
    }

    private void Data()
    {
        Setting data = _root.Section("data");
        bool hasErrors = _given.Data.Indices.Concat(_given.Data.Auxiliary).Any(series => series.HasStandardErrors);
        _idle.Note(!hasErrors, data["se_scale"], "no series has standard errors");
        _idle.Note(data["stock"] is null, data["absent_stock"], "data.stock chooses none");
    }

    private void Stocks()
    {
        Setting parameters = _root.Section("parameters");
        foreach ((string key, SharedParameters which) in ModelWords.Shareable)
        {
            _idle.Note(
                _problem.IsConnected && _given.Stocks.All(stock => StockViews.OwnKeys(stock).Any(own => own.Which == which)),
                parameters[key],
                "every stock has its own"
            );
        }

        StockProblem first = _problem.Stocks[0];
        foreach (Setting item in parameters["shared"]?.Items ?? [])
        {
            Parameter? shared = item.Choice(ModelWords.Shareable) switch
            {
                SharedParameters.K => first.K,
                SharedParameters.R => first.Rate,
                SharedParameters.Shape => first.Shape,
                SharedParameters.First => first.First,
                SharedParameters.ProcessVariance => first.ProcessVariance,
                _ => first.Persistence,
            };
            _idle.Note(shared is not { IsFree: true }, item, $"{item.Text()} is not estimated");
        }

        if (_given.LifeHistory is { } life)
        {
            Setting table = _root.Section("life_history");
            bool givesM = _problem.Stocks.Any(stock => stock.Growth.Derived?.Shape is not null);
            _idle.Note(_problem.Stocks.All(stock => stock.Growth.Derived is null), table, "every stock has priors of its own");
            _idle.Note(!givesM && life.BmsyOverKSd != LifeHistoryDefaults(life).BmsyOverKSd, table["Bmsy_K_sd"], "m is not from life history");
        }

        static LifeHistory LifeHistoryDefaults(LifeHistory life) =>
            new()
            {
                NaturalMortality = life.NaturalMortality,
                Steepness = life.Steepness,
                AgeAtMaturity = life.AgeAtMaturity,
                MaxAge = life.MaxAge,
                GrowthRate = life.GrowthRate,
            };
    }

    private void ForAllIndices()
    {
        (Setting parameters, Setting observation, ProductionModel filled) = (
            _root.Section("parameters"),
            _root.Section("observation"),
            _problem.Model
        );
        string reason = Used.Length == 0 ? "no index is used" : "every index has its own";
        _idle.Note(_given.Q != _usual.Q && HaveOwn(Used, filled, _given.SameQ, own => own.Q), parameters["q"], reason);
        _idle.Note(
            _given.IndexVariance != _usual.IndexVariance && HaveOwn(Used, filled, _given.SameVariance, own => own.Variance),
            parameters["index_variance"],
            reason
        );
        _idle.Note(_given.FixedSd != _usual.FixedSd && HaveOwn(Used, filled, [], own => own.FixedSd), observation["fixed_sd"], reason);
        _idle.Note(_given.Timing != 0 && HaveOwn(Used, filled, [], own => own.Timing), observation["timing"], reason);
        foreach (StockSettings stock in _given.Stocks)
        {
            Setting table = _root.Section("stocks").Section(stock.Name).Section("parameters");
            string[] seen = [.. Used.Intersect(StockViews.IndicesOf(stock, _given.Data))];
            string why = seen.Length == 0 ? "no index that is used sees this stock" : "each of this stock's indices has its own";
            _idle.Note(HaveOwn(seen, _given, [], own => own.Q), table["q"], why);
            _idle.Note(HaveOwn(seen, _given, [], own => own.Variance), table["index_variance"], why);
        }

        static bool HaveOwn(string[] names, ProductionModel model, IReadOnlyList<IReadOnlyList<string>> groups, Func<IndexSettings, object?> pick) =>
            names.All(name =>
                (groups.FirstOrDefault(group => group.Contains(name)) ?? [name]).Any(member =>
                    model.Indices.GetValueOrDefault(member) is { } own && pick(own) is not null
                )
            );
    }

    private void ForOneIndex(DataReader data)
    {
        foreach ((string written, Setting table) in _root.Section("indices").Entries)
        {
            string? name = ProductionReader.IndexName(written, data);
            _idle.Note(name is null, table, "data.indices leaves that index out");

            // An index with no weight still lends its priors to its groups.
            foreach ((string key, Setting entry) in table.Entries.Where(entry => name is not null && !Used.Contains(name) && entry.Key != "weight"))
            {
                bool isLent = (
                    key == "q" ? _given.SameQ
                    : key == "index_variance" ? _given.SameVariance
                    : []
                ).Any(group => group.Contains(name));
                _idle.Note(!isLent, entry, "that index is left out");
            }
        }

        Setting observation = _root.Section("observation");
        Groups(observation["same_q"], index => index.Scale, own => own.Q);
        Groups(observation["same_variance"], index => index.Variance, own => own.Variance);
        foreach (Setting covariate in _root["covariates"]?.Items ?? [])
        {
            bool isOnQ = covariate.Required("on").Choice(ModelWords.Targets) == CovariateTarget.Q;
            _idle.Note(isOnQ && (covariate["index"] is { } index ? !IsUsed(index) : Used.Length == 0), covariate, "its index is left out");
        }

        void Groups(Setting? groups, Func<ObservedSeries, Parameter> shared, Func<IndexSettings, Prior?> lent)
        {
            foreach (Setting group in groups?.Items ?? [])
            {
                string[] names = [.. group.Items.Select(name => ProductionReader.IndexName(name.Scalar(), data)).OfType<string>()];
                ObservedSeries[] members = [.. _problem.Indices.Where(index => names.Contains(index.Name))];
                bool lends =
                    names.Length > 1 && names.Any(name => _problem.Model.Indices.GetValueOrDefault(name) is { } own && lent(own) is not null);
                _idle.Note(
                    !lends && (members.Length < 2 || !shared(members[0]).IsFree),
                    group,
                    members.Length < 2 ? "fewer than two of its indices are used" : "what they would share is not estimated"
                );
            }
        }

        bool IsUsed(Setting name) => Used.Contains(ProductionReader.IndexName(name.Scalar(), data));
    }

    private void Walls()
    {
        (Setting table, SoftBounds walls, SoftBounds usual) = (
            _root.Section("dynamics").Section("soft_bounds"),
            _problem.Model.SoftBounds!,
            _usual.SoftBounds!
        );
        _idle.Note(walls.K != usual.K && !_problem.Stocks.Any(stock => stock.K.IsFree), table["K"], "K is not estimated");
        _idle.Note(
            walls.ProcessSd != usual.ProcessSd && !_problem.Stocks.Any(stock => stock.ProcessVariance.IsFree),
            table["sigma_proc"],
            "the process variance is not estimated"
        );
        _idle.Note(walls.Tau != usual.Tau && !_problem.Indices.Any(index => index.Variance.IsFree), table["tau"], "no index's variance is estimated");
    }

    private void Commands()
    {
        SamplerSettings sampler = _given.Sampler;
        _idle.Note(
            sampler is { Draws: not null }
                && sampler.MaxIterations != new SamplerSettings().MaxIterations
                && (sampler.Method == SamplerMethod.Nuts || (sampler.Method == SamplerMethod.Auto && !MayTakeSmc())),
            _root.Section("sampler")["max_iterations"],
            "sampler.draws sets the length of the chains"
        );
        _idle.Note(
            _given.Checks.PeelDepletion && _given.Depletion.Count == 0,
            _root.Section("checks")["peel_depletion"],
            "there is no depletion prior"
        );
        _idle.Note(
            _given.Simulation.NewProcessError
                && !_problem.HasProcessError
                && !_problem.HasCatchError
                && _problem.Indices.All(index => index.WalkVariance is null),
            _root.Section("simulation")["process_error"],
            "nothing in the stock's history is random"
        );
        ProjectionSettings projection = _given.Projection;
        _idle.Note(
            projection is { Interim: 0, LargestCatch: null }
                && !projection.PoliciesOrDefaults.Any(policy =>
                    policy.Kind is PolicyKind.Catch or PolicyKind.CatchSchedule or PolicyKind.RecentCatchMultiple
                ),
            _root.Section("projection")["allocation"],
            "no policy sets a total catch. Only a closed loop would use it"
        );

        bool MayTakeSmc() => IslandPlanner.Suits(_problem) && IslandPlanner.MayOscillate(_problem);
    }
}
