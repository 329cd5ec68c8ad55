using Shoal.Numerics;
using Shoal.Numerics.Priors;
using static Shoal.Keys.Codecs;
using static Shoal.Quantities.QuantityNames;

namespace Shoal.Families.Latent;

/// <summary>The keys that fix a family's parameters, give them priors and start their search.</summary>
/// <param name="kinds">The family's.</param>
/// <param name="tableOf">Those that a model has.</param>
internal sealed class ParameterKeys(ParameterKind[] kinds, Func<IModel, ParameterTable> tableOf)
{
    private const string None = "none";

    public static readonly Shape Positive = PriorCodecs.Positive.Shape | Shape.OneOf(None);

    public KeyTable<ParameterSettings> Priors =>
        kinds.Aggregate(
            new KeyTable<ParameterSettings>().Section(
                "parameters",
                "A number fixes a parameter, a lognormal prior informs it, and `none` takes its default prior away."
            ),
            (keys, kind) =>
                keys.Key(
                        $"parameters.{kind.Name}",
                        kind.IsSigned ? PriorCodecs.Signed.Shape | Shape.OneOf(None) : Positive,
                        (table, all, _) => Read(all, kind.Name, table[kind.Name]),
                        (all, _) => Written(all, kind.Name)
                    )
                    .Help(kind.Help, kind.Median > 0 ? $"Lognormal: median {Plain(kind.Median)}, sdlog 2" : "None")
                    .Usual(kind.Label)
                    .Idle(
                        (model, _, _) =>
                            tableOf(model).Priors.Keys.Any(name => Kind(name) == kind.Name)
                                ? null
                                : Say("the model has no such parameter")
                    )
        );

    public KeyTable<ParameterSettings> Estimation =>
        new KeyTable<ParameterSettings>()
            .Section("estimation", "How the least of the objective is searched for.")
            .Key("estimation.start", Shape.ByName(Shape.Number), ReadStarts, (all, _) =>
                OrNull(Spelt(all).Select(entry => (entry.Key, (Setting?)entry.Value.Start)))
            )
            .Help("Starting values by name, such as `{ K = 5000, \"q[Survey]\" = 0.01 }`.", "From the data")
            .Key("estimation.fixed", Shape.Text.OneOrList, ReadFixed, (all, scope) =>
                Text.Many().Write([.. Spelt(all).Where(entry => entry.Value.IsFixed).Select(entry => entry.Key)], scope)
            )
            .Help("Parameters to hold at those values. Unlike a number under `[parameters]`, this goes with any prior.")
            .Key("estimation.stabilise", Flag, all => all.Stabilises, (all, v) => all with { Stabilises = v })
            .Help(
                "Whether the first states, and parameters that have a usual value, get a prior with a log-sd of 10 where they have no other.",
                "`true`"
            );

    public static Setting? WrittenByIndex(ParameterSettings all, string[] indices, string[] ofEach) =>
        OrNull(
            indices.Select(index => (index, OrNull(ofEach.Select(kind => (kind, Written(all, $"{kind}[{index}]"))))))
        );

    /// <summary>Reads [indices.NAME] for the kinds of parameter that each index has.</summary>
    public ParameterSettings ReadByIndex(Setting root, ParameterSettings all, string[] indices, string[] ofEach)
    {
        foreach (
            (string name, Setting table) in root.Section("indices")
                .Entries.Where(entry => root.Section("data")["indices"] is null || indices.Contains(entry.Key))
        )
        {
            table.RefuseIf(!indices.Contains(name), Say($"there is no such index. {Suggest(name, indices)}"));
            all = ofEach.Aggregate(all, (changed, kind) => Read(changed, $"{kind}[{name}]", table[kind]));
        }

        return all;
    }

    private static Setting? OrNull(IEnumerable<(string Name, Setting? Value)> entries) =>
        Setting.Of(entries) is { Entries.Count: > 0 } table ? table : null;

    private static double ReadValue(ParameterKind kind, Setting given) =>
        (kind.IsSigned ? Allowed.Any : Allowed.Positive).Read(given);

    private static Belief ReadPrior(ParameterKind kind, Setting given)
    {
        Message refusal = Say(
            $"this kind of model takes only a {kind.Families[0].ToString().ToLowerInvariant()} prior here, with no bounds."
        );
        if (kind.IsSigned)
        {
            SignedPrior signed = PriorCodecs.Signed.Read(given, null, new());
            given.RefuseIf(double.IsFinite(signed.Lower) || double.IsFinite(signed.Upper), refusal);
            return new(PriorFamily.Normal, signed.Mean, signed.Sd);
        }

        Prior prior = PriorCodecs.Read(given);
        given.RefuseIf(prior.IsBounded || !kind.Families.Contains(prior.Family), refusal);
        return new(prior.Family, prior.A, prior.B);
    }

    private static bool IsPlainNumber(string name, ParameterSetting given) =>
        given is { IsFixed: true, Prior: null, HasNoPrior: false, Start: not null }
        && (given.IsStated || Kind(name) == name);

    /// <summary>The settings that a plain number does not cover.</summary>
    private static IEnumerable<KeyValuePair<string, ParameterSetting>> Spelt(ParameterSettings all) =>
        all
            .ByName.Where(entry => !IsPlainNumber(entry.Key, entry.Value))
            .OrderBy(entry => entry.Key, StringComparer.Ordinal);

    private static Setting? Written(ParameterSettings all, string name) =>
        IsPlainNumber(name, all[name]) ? all[name].Start
        : all[name].HasNoPrior ? None
        : all[name].Prior?.Written();

    private static ParameterSettings ReadFixed(Setting table, ParameterSettings all, Scope scope) =>
        (table["fixed"]?.Items ?? []).Aggregate(all, (changed, name) =>
            changed.With(name.Text(), old =>
                old.Start is null
                    ? throw name.Fault(Say($"'{name.Text()}' has no value in estimation.start."))
                    : old with
                    {
                        IsFixed = true,
                    }
            )
        );

    private ParameterKind? Find(string name) => Array.Find(kinds, kind => kind.Name == Kind(name));

    private ParameterSettings Read(ParameterSettings all, string name, Setting? given)
    {
        ParameterKind kind = Find(name)!;
        if (given is null || given.IsNumber)
        {
            given?.RefuseIf(
                kind.FixedBy is not null,
                Say($"this takes only a prior. Fix {kind.FixedBy ?? ""} instead.")
            );
            return given is null
                ? all
                : all.With(name, old => old with { Start = ReadValue(kind, given), IsFixed = true, IsStated = true });
        }

        Belief? belief = given.IsText && given.Word(None) is None ? null : ReadPrior(kind, given);
        return all.With(name, old =>
            old with
            {
                Prior = belief,
                HasNoPrior = belief is null,
                IsFixed = old.IsFixed && belief is null,
            }
        );
    }

    private ParameterSettings ReadStarts(Setting table, ParameterSettings all, Scope scope)
    {
        foreach ((string name, Setting given) in table.Section("start").Entries)
        {
            given.RefuseIf(
                Find(name) is not { FixedBy: null },
                Say(
                    $"there is no parameter '{name}'. {Suggest(name, kinds.Where(kind => kind.FixedBy is null).Select(kind => kind.Name))}"
                )
            );
            given.RefuseIf(all[name].IsStated, Say("this parameter is fixed, so it takes no start."));
            all = all.With(name, old => old with { Start = ReadValue(Find(name)!, given) });
        }

        return all;
    }
}
