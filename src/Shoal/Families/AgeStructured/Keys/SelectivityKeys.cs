using static Shoal.Keys.Allowed;

namespace Shoal.AgeStructured.Keys;

/// <summary>The keys of [selectivity.NAME].</summary>
internal static class SelectivityKeys
{
    public static readonly KeyTable<Selectivity> All = new KeyTable<Selectivity>()
        .Key("form", Shape.OneOf(AgeNames.Forms), ReadForm, (curve, _) => AgeNames.Forms.WordFor(curve.Form))
        .Help("The form of the curve.", "`logistic`")
        .Limb(0, "A parameter: the age at which the rising limb is a half.")
        .Limb(1, "A parameter: the years over which its log odds rise by 1.")
        .Limb(2, "A parameter: the age at which the falling limb is a half.")
        .Limb(3, "A parameter: the years over which its log odds fall by 1.")
        .Key("values", AgeCodecs.ParameterShape.OneOrList, ReadByAge, WriteByAge)
        .Help(
            "For `by-age`, a parameter from 0 to 1 for each age.",
            "Estimated, but for a 1 at the age after the commonest"
        )
        .WrittenIf(curve => curve.Form == SelectivityForm.ByAge);

    /// <summary>The place of the curve that a setting names.</summary>
    public static int Named(Setting setting, AgeValues frame) =>
        frame.Curves.FindIndex(curve => curve.Name == setting.Scalar()) is >= 0 and int place
            ? place
            : throw setting.Fault(
                Say(
                    $"there is no [selectivity.{TomlText.Key(setting.Scalar())}]. {Suggest(setting.Scalar(), frame.Curves.Select(curve => curve.Name))}"
                )
            );

    /// <summary>Changes the curve of this name by a table of settings, or adds it, and gives its place.</summary>
    public static int Set(string name, Setting table, AgeValues frame)
    {
        if (!frame.Curves.Exists(curve => curve.Name == name))
        {
            frame.Curves.Add(new(name, SelectivityForm.Logistic, Guess.Free(Phases.Selectivity).Repeated(2)));
        }

        int place = frame.Curves.FindIndex(curve => curve.Name == name);
        frame.Curves[place] = All.Read(table, frame.Curves[place], frame);
        return place;
    }

    private static Selectivity ReadForm(Setting table, Selectivity old, Scope scope)
    {
        SelectivityForm form = table["form"]?.Choice(AgeNames.Forms)
            ?? (
                table["values"] is not null ? SelectivityForm.ByAge
                : (table["a50_down"] ?? table["spread_down"]) is not null ? SelectivityForm.DoubleLogistic
                : old.Form
            );
        int count = Selectivity.CountOf(form, scope.Frame.Ages);
        string[] keys = ["form", .. form == SelectivityForm.ByAge ? ["values"] : Selectivity.Limbs[..count]];
        foreach ((string key, Setting entry) in table.Entries)
        {
            entry.RefuseIf(
                !keys.Contains(key),
                Say($"a curve of the form {AgeNames.Forms.WordFor(form)} has no {key}.")
            );
        }

        return form == old.Form ? old : new(old.Name, form, Guess.Free(Phases.Selectivity).Repeated(count));
    }

    private static KeyTable<Selectivity> Limb(this KeyTable<Selectivity> keys, int k, string help) =>
        keys.Key(
                Selectivity.Limbs[k],
                AgeCodecs.ParameterShape,
                (table, curve, scope) =>
                    Changed(curve, scope, other => other == k ? table[Selectivity.Limbs[k]] : null),
                (curve, scope) => CodecOf(curve, k, scope).Write(curve.Parameters[k], scope)
            )
            .Help(help, "Estimated")
            .WrittenIf(curve => curve.Form != SelectivityForm.ByAge && k < curve.Parameters.Length);

    private static Selectivity ReadByAge(Setting table, Selectivity curve, Scope scope)
    {
        Setting? list = table["values"];
        list?.RefuseIf(
            list.Items.Count != scope.Frame.Ages,
            Say($"needs {Plain(scope.Frame.Ages)} values, one for each age, and has {Plain(list.Items.Count)}.")
        );
        return Changed(curve, scope, age => list?.Items[age]);
    }

    private static Setting WriteByAge(Selectivity curve, Scope scope)
    {
        Setting list = Setting.Of(
            curve.Parameters.Select((guess, age) => CodecOf(curve, age, scope).Write(guess, scope)!)
        );
        foreach ((int age, Setting item) in list.Items.Index())
        {
            item.Remark = Say($"age {Plain(scope.Frame.FirstAge + age)}");
        }

        return list;
    }

    private static Selectivity Changed(Selectivity curve, Scope scope, Func<int, Setting?> given) =>
        curve with
        {
            Parameters =
            [
                .. curve.Parameters.Select(
                    (old, k) => given(k) is { } setting ? CodecOf(curve, k, scope).Read(setting, old, scope) : old
                ),
            ],
        };

    /// <summary>A file gives a midpoint as a real age, and the model counts the first age as 1.</summary>
    private static Codec<Guess> CodecOf(Selectivity curve, int k, Scope scope) =>
        curve.IsMidpoint(k)
            ? AgeCodecs.Parameter(Phases.Selectivity, Any, scope.Frame.FirstAge - 1)
            : AgeCodecs.Parameter(
                Phases.Selectivity,
                scope.Frame.FollowsAsap ? Any
                    : curve.Form == SelectivityForm.ByAge ? Share
                    : Positive
            );
}
