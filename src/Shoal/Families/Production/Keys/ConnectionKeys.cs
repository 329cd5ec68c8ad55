using Shoal.Data;
using Shoal.Production.Setup;
using Shoal.Spelling;
using static Shoal.Keys.Codecs;
using static Shoal.Keys.PriorCodecs;

namespace Shoal.Production.Keys;

/// <summary>The keys of [stocks], [exchange] and [[covariates]].</summary>
internal static class ConnectionKeys
{
    private static readonly KeyTable<Flow> OfFlow = new KeyTable<Flow>()
        .Key("from", Name, f => f.From, (f, v) => f with { From = v })
        .Required("The stock that it leaves.")
        .Key("to", Name, f => f.To, (f, v) => f with { To = v })
        .Required("The stock that it joins.")
        .Key("rate", Positive.Shape | TableKeys.Column, ReadRate, WriteRate)
        .Help("A number, a prior, or `{ file, column }` with a value for each year.", "Required")
        .Key("reference_rate", Real, f => f.ReferenceRate, (f, v) => f with { ReferenceRate = v })
        .Help("With rates by year, the one for reference points and projections.", "Their mean");

    private static readonly KeyTable<Covariate> OfCovariate = new KeyTable<Covariate>()
        .Declare("", TableKeys.Column.Keys!)
        .Written("file", (c, scope) => scope.Write(scope.Numbered("covariate"), c.Values)["file"])
        .Help(
            "Its values, which may run before and after the catches. Parts of a year are averaged, and an incomplete year is missing.",
            "Required"
        )
        .Key("on", Choice(ModelWords.Targets), c => c.On, (c, v) => c with { On = v })
        .Required("What it acts on.")
        .Key("lag", Integer, c => c.Lag, (c, v) => c with { Lag = v })
        .Help("It acts this many years later.", "0")
        .Key("stock", Name, c => c.On == CovariateTarget.Q ? null : c.Only, (c, v) => c with { Only = v })
        .Help("The one stock whose r or K it acts on.", "All, with one β")
        .Key("index", Name, c => c.On == CovariateTarget.Q ? c.Only : null, (c, v) => c with { Only = v })
        .Help("The one index whose q it acts on.", "All, with one β")
        .Key("effect", Signed, c => c.Effect, (c, v) => c with { Effect = v })
        .Help("β, as a number or as a normal or uniform prior.", "Normal: mean 0, sd 0.5")
        .Key("standardise", Flag, c => c.Standardise, (c, v) => c with { Standardise = v })
        .Help("Whether x first gets a mean of 0 and an sd of 1 over the years of catch.", "`true`");

    public static KeyTable<ProductionModel> WithConnections(this KeyTable<ProductionModel> keys)
    {
        foreach ((string name, SharedParameters which) in ModelWords.Shareable)
        {
            keys = keys.At($"parameters.{name}")
                .IdleIf(
                    p =>
                        p.IsConnected
                        && p.Given.Stocks.All(stock => StockViews.OwnKeys(stock).Any(own => own.Which == which)),
                    Say("every stock has its own")
                );
        }

        return keys.Key(
                "parameters.shared",
                Choice(ModelWords.Shareable).Many(),
                m =>
                    [
                        .. ModelWords
                            .Shareable.Select(pair => pair.Value)
                            .Distinct()
                            .Where(which => m.Shared.HasFlag(which)),
                    ],
                (m, v) => m with { Shared = v.Aggregate(SharedParameters.None, (all, which) => all | which) }
            )
            .Help("The parameters of which [connected stocks](connected-stocks.md) have one between them.", "None")
            .ItemIdle(IfNotEstimated)
            .Key(
                "stocks",
                OfStock().AsValue(scope => new() { Name = scope.Name }).ByName(),
                m => m.Stocks.ToDictionary(stock => stock.Name),
                (m, v) => m with { Stocks = [.. v.Values] }
            )
            .Help("Connected stocks, by name.")
            .Section("exchange", "Movement between the stocks.")
            .Key("exchange.flows", OfFlow.AsValue().Many(), m => m.Flows, (m, v) => m with { Flows = v })
            .Help("A list of flows. Each is the share of one stock's biomass that moves to another in a year.")
            .Key(
                "covariates",
                OfCovariate.Shape.OneOrList,
                (root, m, scope) =>
                    m with
                    {
                        Covariates =
                        [
                            .. root["covariates"]
                                ?.Items.Select(table => ReadCovariate(table, scope))
                                .OfType<Covariate>()
                                ?? [],
                        ],
                    },
                (m, scope) => OfCovariate.AsChange().Many().Write(m.Covariates, scope)
            )
            .Help("Yearly variables x that multiply r, K or q by exp(β·x).")
            .ItemIdle(IfIndexIsLeftOut);
    }

    private static KeyTable<StockSettings> OfStock() =>
        new KeyTable<StockSettings>()
            .Key(
                "catch",
                Names((tables, name) => Spelt(tables.Stock.Catches, name)),
                s => s.Fleets,
                (s, v) => s with { Fleets = v }
            )
            .Help("The columns of catch that fish it.", "The one of its name, or all if it has a share")
            .Key(
                "share",
                ProductionKeys.NumberOrColumn(scope => scope.Numbered("share")),
                s => s.Share,
                (s, v) => s with { Share = v }
            )
            .Help(
                "Its share of those: a number, or `{ file, column }`. A column's shares sum to 1.",
                "What other stocks leave"
            )
            .Key(
                "indices",
                Names((tables, name) => tables.IndexName(name)),
                s => s.Indices,
                (s, v) => s with { Indices = v }
            )
            .Help("The indices that see it. One that several stocks list sees their sum.", "The one of its name")
            .Key(
                "auxiliary",
                Names((tables, name) => Spelt(tables.Stock.Auxiliary, name)),
                s => s.Auxiliary,
                (s, v) => s with { Auxiliary = v }
            )
            .Help("The auxiliary series that see it.", "None")
            .WrittenIf(s => s.Auxiliary.Count > 0)
            .Section("parameters", "Its own priors, under any keys of `[parameters]`.")
            .Include("parameters", ProductionKeys.Parameters, s => s, (_, v) => v)
            .At("parameters.q")
            .Idle(IfIndicesHaveOwn(own => own.Q))
            .At("parameters.index_variance")
            .Idle(IfIndicesHaveOwn(own => own.Variance));

    /// <summary>Names of series, as the data spell them. One for which <paramref name="find"/> gives null is left out.</summary>
    private static Codec<IReadOnlyList<string>> Names(Func<IStockTables, string, string?> find) =>
        Name.Many(writesEmpty: true) with
        {
            Read = (names, _, scope) =>
                [.. names.Items.Select(name => find(scope.Data.Stock(), name.Scalar())).OfType<string>()],
        };

    /// <summary>An unknown name stays, for the model to refuse.</summary>
    private static string Spelt(IReadOnlyList<Series> known, string name) =>
        known.Find(series => series.Name, name)?.Name ?? name;

    private static Flow ReadRate(Setting table, Flow flow, Scope scope)
    {
        Setting rate = table.Required("rate");
        bool isByYear = rate.AsTable?.ContainsKey("file") == true;
        rate.RefuseIf(isByYear && rate["prior"] is not null, Say("give a prior or a file, not both."));
        return isByYear
            ? flow with
            {
                RateByYear = scope.Data.Stock().ReadColumn(rate),
            }
            : flow with
            {
                Rate = Read(rate),
            };
    }

    private static Setting? WriteRate(Flow flow, Scope scope) =>
        flow.Rate is { } prior
            ? Positive.Write(prior, scope)
            : scope.Write(scope.Numbered("exchange"), flow.RateByYear!);

    /// <summary>Null for one on an index that data.indices leaves out.</summary>
    private static Covariate? ReadCovariate(Setting table, Scope scope)
    {
        Covariate covariate = OfCovariate.Read(table, new() { Values = null!, On = default }, scope);
        bool isOnQ = covariate.On == CovariateTarget.Q;
        table[isOnQ ? "stock" : "index"]
            ?.Refuse(
                Say(
                    $"a covariate on {ModelWords.Targets.WordFor(covariate.On)} is confined with '{(isOnQ ? "index" : "stock")}'."
                )
            );
        string? only = isOnQ && covariate.Only is { } index ? scope.Data.Stock().IndexName(index) : covariate.Only;
        return only is null && covariate.Only is not null
            ? null
            : covariate with
            {
                Values = scope.Data.Stock().ReadVariable(table),
                Only = only,
            };
    }

    private static Message? IfNotEstimated(IModel model, Setting item, Setting table)
    {
        StockProblem first = model.Problem.Stocks[0];
        Parameter? shared = item.Choice(ModelWords.Shareable) switch
        {
            SharedParameters.K => first.K,
            SharedParameters.R => first.Rate,
            SharedParameters.Shape => first.Shape,
            SharedParameters.First => first.First,
            SharedParameters.ProcessVariance => first.ProcessVariance,
            _ => first.Persistence,
        };
        return shared is { IsFree: true } ? null : Say($"{item.Text()} is not estimated");
    }

    private static Message? IfIndexIsLeftOut(IModel model, Setting covariate, Setting root)
    {
        bool isUsed = covariate["index"] is { } index
            ? model.Problem.Used.Contains(model.IndexName(index.Scalar()))
            : model.Problem.Used is not [];
        return isUsed || covariate.Required("on").Choice(ModelWords.Targets) != CovariateTarget.Q
            ? null
            : Say("its index is left out");
    }

    private static WhyIdle IfIndicesHaveOwn(Func<IndexSettings, object?> own) =>
        (model, _, parameters) =>
        {
            ProductionModel given = model.Problem.Given;
            string[] seen =
            [
                .. model.Problem.Used.Intersect(
                    StockViews.IndicesOf(given.Stocks.First(stock => stock.Name == parameters.Key[1]), given.Data)
                ),
            ];
            return seen is [] ? Say("no index that is used sees this stock")
                : ObservationKeys.HaveOwn(seen, given, [], own) ? Say("each of this stock's indices has its own")
                : null;
        };
}
