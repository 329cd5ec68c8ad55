using Shoal.Data;
using Shoal.Numerics;
using Shoal.Production.Setup;
using static Shoal.Keys.Codecs;
using static Shoal.Keys.PriorCodecs;

namespace Shoal.Production.Keys;

/// <summary>The keys of [observation] and [indices.NAME].</summary>
internal static class ObservationKeys
{
    private static readonly KeyTable<IndexSettings> OfOne = new KeyTable<IndexSettings>()
        .Key("q", Positive, i => i.Q, (i, v) => i with { Q = v })
        .Help("Its catchability.", "The model's")
        .Idle(IfLeftOut(m => m.SameQ))
        .Key("index_variance", Positive, i => i.Variance, (i, v) => i with { Variance = v })
        .Help("The estimated part of its log variance.", "The model's")
        .Idle(IfLeftOut(m => m.SameVariance))
        .Key("fixed_sd", Real, i => i.FixedSd, (i, v) => i with { FixedSd = v })
        .Help("A log-sd that is added to its standard errors.", "The model's")
        .Idle(IfLeftOut())
        .Key("timing", Real, i => i.Timing, (i, v) => i with { Timing = v })
        .Help("When in the year it is observed, from 0 to 1.", "The model's")
        .Idle(IfLeftOut())
        .Key("weight", Real, i => i.Weight, (i, v) => i with { Weight = v })
        .Help("Multiplies its log-likelihood. 0 leaves it out.", "1")
        .Key("q_trend", Signed, i => i.QTrend, (i, v) => i with { QTrend = v })
        .Help(
            "The [yearly change](connected-stocks.md#changing-catchability-and-autocorrelation) in its ln q: a number, or a normal or uniform prior.",
            "None"
        )
        .Idle(IfLeftOut())
        .Key("q_walk_variance", Positive, i => i.QWalkVariance, (i, v) => i with { QWalkVariance = v })
        .Help("The variance of each yearly step of a random walk in its ln q.", "None")
        .Idle(IfLeftOut());

    /// <summary>An index that data.indices leaves out drops out of its group, so that one key is enough to leave it out.</summary>
    private static readonly Codec<IReadOnlyList<IReadOnlyList<string>>> Groups = new(
        Shape.ListOf(Shape.ListOf(Shape.Name)),
        (groups, _, scope) =>
            [
                .. from one in groups.Items
                let names = one.AsList
                    ?? throw groups.Fault(Say("expected a list of groups, such as [[\"Early\", \"Late\"]]."))
                let used = names.Select(name => scope.Data.Stock().IndexName(name.Scalar())).OfType<string>().ToArray()
                where used.Length > 0
                select used,
            ],
        Name.Many().Many().Write
    );

    public static KeyTable<ProductionModel> WithObservations(this KeyTable<ProductionModel> keys) =>
        keys.At("parameters.q")
            .Idle(IfAllHaveOwn(m => m.Q, own => own.Q, m => m.SameQ))
            .At("parameters.index_variance")
            .Idle(IfAllHaveOwn(m => m.IndexVariance, own => own.Variance, m => m.SameVariance))
            .Section("observation", "How the indices see the stock.")
            .Key("observation.fixed_sd", Real, m => m.FixedSd, (m, v) => m with { FixedSd = v })
            .Help("A log-sd that is added to every index.", "0.1, or 0.001 for an index with standard errors")
            .Usual(Say("Fixed observation sd"))
            .Idle(IfAllHaveOwn(m => m.FixedSd, own => own.FixedSd))
            .Key("observation.timing", Real, m => m.Timing, (m, v) => m with { Timing = v })
            .Help(
                "When in the year the indices are observed, from 0 to 1.",
                "That of each index's [dates](data.md#times), or 0"
            )
            .Usual(Say("Timing of the index"))
            .Idle(IfAllHaveOwn(m => m.Timing, own => own.Timing, usual: 0.0))
            .Key("observation.same_q", Groups, m => m.SameQ, (m, v) => m with { SameQ = v })
            .Help("Groups of indices that share a catchability, such as `[[\"Early\", \"Late\"]]`.")
            .ItemIdle(IfNothingShared(index => index.Scale, own => own.Q))
            .Key("observation.same_variance", Groups, m => m.SameVariance, (m, v) => m with { SameVariance = v })
            .Help("Groups of indices that share an estimated variance.")
            .ItemIdle(IfNothingShared(index => index.Variance, own => own.Variance))
            .Key("indices", Shape.ByName(OfOne.Shape), ReadIndices, WriteIndices)
            .Help("Settings for single indices, by name.")
            .ItemIdle(
                (model, table, _) =>
                    model.IndexName(table.Key[^1]) is null ? Say("data.indices leaves that index out") : null
            );

    /// <summary>The names of indices that the settings outside [data] use.</summary>
    public static string[] IndexNames(Setting root) =>
        [
            .. root.Section("indices").Entries.Keys,
            .. from groups in new[]
            {
                root.Section("observation")["same_q"],
                root.Section("observation")["same_variance"],
            }
            from one in groups?.Items ?? []
            from name in one.Items
            select name.Scalar(),
        ];

    /// <summary>Whether each of some indices has a setting of its own, or is in a group with one that has.</summary>
    public static bool HaveOwn(
        string[] names,
        ProductionModel model,
        IReadOnlyList<IReadOnlyList<string>> groups,
        Func<IndexSettings, object?> pick
    ) =>
        names.All(name =>
            (groups.FirstOrDefault(group => group.Contains(name)) ?? [name]).Any(member =>
                model.Indices.GetValueOrDefault(member) is { } own && pick(own) is not null
            )
        );

    /// <summary>What a file says of an index, such as its dates or ASPIC's series type, holds unless the model file says otherwise.</summary>
    private static ProductionModel ReadIndices(Setting root, ProductionModel model, Scope scope)
    {
        IStockTables tables = scope.Data.Stock();
        Dictionary<string, IndexSettings> all = [];
        foreach ((string written, Setting table) in root.Section("indices").Entries)
        {
            string? name = tables.IndexName(written);
            table.RefuseIf(
                name is not null && !all.TryAdd(name, OfOne.Read(table, new(), scope)),
                Say($"is a second table for the index '{name}'.")
            );
        }

        double? shared = root.Section("observation")["timing"]?.Number();
        foreach (IndexOrigin index in tables.Origins.Where(index => index.Timing is not null))
        {
            IndexSettings own = all.GetValueOrDefault(index.Name) ?? new();
            all[index.Name] = own with
            {
                Timing = own.Timing ?? (shared is null ? index.Timing : null),
                Q = own.Q ?? (index.IsAbsolute == true ? Prior.Fixed(1) : null),
            };
            if (own.Timing is null && Math.Abs(shared - index.Timing ?? 0) > 1.0 / 12)
            {
                tables.Warn(
                    Say(
                        $"Its file puts '{index.Name}' at {Plain(index.Timing!.Value)} of the year, but observation.timing fits it at {Plain(shared!.Value)}."
                    )
                );
            }
        }

        return model with
        {
            Indices = all,
        };
    }

    private static Setting? WriteIndices(ProductionModel model, Scope scope) =>
        OfOne
            .AsChange()
            .WriteNamed(
                from index in model.Data.Indices
                where model.Indices.ContainsKey(index.Name)
                select (index.Name, model.Indices[index.Name]),
                scope
            );

    /// <summary>An index with no weight still lends its priors to its groups.</summary>
    private static WhyIdle IfLeftOut(Func<ProductionModel, IReadOnlyList<IReadOnlyList<string>>>? groups = null) =>
        (model, _, table) =>
        {
            string name = model.IndexName(table.Key[^1])!;
            bool isLent = groups?.Invoke(model.Problem.Given).Any(group => group.Contains(name)) == true;
            return isLent || model.Problem.Used.Contains(name) ? null : Say("that index is left out");
        };

    private static WhyIdle IfAllHaveOwn(
        Func<ProductionModel, object?> shared,
        Func<IndexSettings, object?> own,
        Func<ProductionModel, IReadOnlyList<IReadOnlyList<string>>>? groups = null,
        object? usual = null
    ) =>
        (model, _, _) =>
        {
            ProductionProblem problem = model.Problem;
            bool isIdle =
                HaveOwn(problem.Used, problem.Model, groups?.Invoke(problem.Given) ?? [], own)
                && !Equals(shared(problem.Given), usual ?? shared(problem.Usual));
            return !isIdle ? null
                : problem.Used is [] ? Say("no index is used")
                : Say("every index has its own");
        };

    private static WhyIdle IfNothingShared(
        Func<Setup.ObservedSeries, Parameter> shared,
        Func<IndexSettings, Prior?> lent
    ) =>
        (model, group, _) =>
        {
            string[] names = [.. group.Items.Select(name => model.IndexName(name.Scalar())).OfType<string>()];
            Setup.ObservedSeries[] members = [.. model.Problem.Indices.Where(index => names.Contains(index.Name))];
            bool lends = names.Length > 1 && names.Any(name => HaveOwn([name], model.Problem.Model, [], lent));
            return lends ? null
                : members.Length < 2 ? Say("fewer than two of its indices are used")
                : shared(members[0]).IsFree ? null
                : Say("what they would share is not estimated");
        };
}
