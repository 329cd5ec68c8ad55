using Shoal.Continuous;
using Shoal.Data;
using Shoal.Families.Latent;
using Shoal.Numerics.Priors;
using static Shoal.Files.Foreign.SpictNames;

namespace Shoal.Files.Foreign;

/// <summary>SPiCT's list inp as a model, whether or not it has been through check.inp. A field that is not known is refused.</summary>
internal sealed class SpictInput
{
    private readonly RValue _list;
    private readonly string _path;
    private readonly HashSet<string> _read = [.. Harmless.Split(' ')];
    private readonly List<Message> _caveats = [];

    public SpictInput(RValue file, string path)
    {
        _path = path;
        (string Name, RValue Value)[] found = [.. file.Fields.Where(field => field.Value["obsC"] is not null)];
        _list =
            file["obsC"] is not null ? file
            : found is [var only] ? only.Value
            : Array.Find(found, field => field.Name == "inp").Value
                ?? throw new InputException(
                    found is []
                        ? Say($"{path} holds no input list for SPiCT, since nothing in it has a field obsC.")
                        : Say(
                            $"{path} holds several input lists: {List(found.Select(field => field.Name))}. Save one alone, or name it inp."
                        )
                );
        Model = ReadPriors(ReadStarts(ReadManagement(ReadSettings(new(ReadData())))));
        foreach ((string name, object off) in Absent)
        {
            RValue[] parts = Field(name) is { } value ? value.Items ?? [value] : [];
            Require(
                parts.All(part =>
                    part.Numbers?.All(number => off is double usual && Math.Abs(number - usual) < 1e-6)
                    ?? part.Texts?.All(off.Equals)
                    ?? true
                ),
                name,
                Say("Shoal does not have this setting.")
            );
        }

        Require(
            Field("manSafeguardB")?["limitB"]?.Numbers is null or [0],
            "manSafeguardB",
            Say("Shoal does not have this setting.")
        );
        Require(
            Model.Seasons == 1 || Number("seasontype") is null or 1,
            "seasontype",
            Say("Shoal has seasons only by a spline, which is type 1.")
        );
        _read.Add("seasontype");
        foreach ((string name, _) in _list.Fields)
        {
            Require(
                _read.Contains(name),
                name,
                Sentences(
                    Say("Shoal does not have this setting."),
                    Meant(name, [.. _read]) is { } meant ? Say($"Did you mean '{meant}'?") : null
                )
            );
        }
    }

    public ContinuousModel Model { get; }

    private static string IndexName(int place) => $"index{Plain(place + 1)}";

    private TimedData ReadData()
    {
        RValue[] indices = ListOf("obsI");
        (RValue[] times, RValue[] factors) = (ListOf("timeI"), ListOf("stdevfacI"));
        Require(times.Length == indices.Length || times is [], "timeI", Say("needs one vector for each index."));
        Require(
            factors.Length == indices.Length || factors is [],
            "stdevfacI",
            Say("needs one vector for each index.")
        );
        TimedSeries effort = Series(
            TimedData.EffortName,
            "E",
            Field("obsE"),
            Field("timeE"),
            Field("stdevfacE"),
            Numbers("dte") ?? []
        );
        (double[]? covariate, double[]? covariateTimes) = (Numbers("logmcovariate"), Numbers("logmcovariatetime"));
        Require(
            covariate?.Length == covariateTimes?.Length,
            "logmcovariatetime",
            Say("needs one value for each of logmcovariate.")
        );
        var data = new TimedData(
            Series(TimedData.CatchName, "C", Field("obsC"), Field("timeC"), Field("stdevfacC"), Numbers("dtc") ?? []),
            [
                .. indices.Select(
                    (index, i) =>
                        Series(
                            IndexName(i),
                            "I",
                            index,
                            times.ElementAtOrDefault(i),
                            factors.ElementAtOrDefault(i),
                            null
                        )
                ),
            ],
            effort.Values is [] ? null : effort
        )
        {
            Unit = Field("catchunit")?.Texts is [{ Length: > 0 } unit] ? unit : null,
            Caveats = _caveats,
            Covariate = covariate is null
                ? null
                : new(
                    TimedData.CovariateName,
                    [
                        .. covariateTimes!
                            .Zip(covariate, (time, value) => new TimedValue(time, 0, value))
                            .Where(one => double.IsFinite(one.Time + one.Value))
                            .OrderBy(one => one.Time),
                    ]
                ),
        };
        data.Check((series, cause) => new(Say($"{_path}: {series.Name}: {cause}")));
        return data;
    }

    /// <summary>As in SPiCT, a value that is missing or negative is dropped. So is an index of zero.</summary>
    private TimedSeries Series(
        string name,
        string letter,
        RValue? observed,
        RValue? timed,
        RValue? factored,
        double[]? lengths
    )
    {
        double[] values = NumbersOf(observed, "obs" + letter) ?? [];
        double[] times = NumbersOf(timed, "time" + letter)
            ?? Arrays.Tabulate(values.Length, i => i / (Number("nseasons") ?? 1));
        double[] factors = NumbersOf(factored, "stdevfac" + letter) ?? 1.0.Repeated(values.Length);
        double[] gaps = [.. times.Zip(times.Skip(1), (time, next) => next - time)];
        lengths =
            lengths is null ? new double[values.Length]
            : lengths.Length > 1 ? lengths
            : lengths.FirstOrDefault(gaps.DefaultIfEmpty(1).Min()).Repeated(values.Length);
        foreach (
            (string field, double[] beside) in new[]
            {
                ("time" + letter, times),
                ("stdevfac" + letter, factors),
                ("dt" + letter.ToLowerInvariant(), lengths),
            }
        )
        {
            Require(
                beside.Length == values.Length,
                field,
                Say($"has {Count(beside.Length, "value")}, but obs{letter} has {values.Length}.")
            );
        }

        Require(letter == "I" || gaps.All(gap => gap > 0), "time" + letter, Say("the times must rise."));
        TimedValue[] kept =
        [
            .. values
                .Select((value, i) => new TimedValue(times[i], lengths[i], value, factors[i]))
                .Where(one => one.Value > 0 || (one.Value == 0 && letter != "I"))
                .OrderBy(one => one.Time),
        ];
        _caveats.AddIf(
            kept.Length < values.Count(value => !double.IsNaN(value)),
            Say($"As in SPiCT, the values of {name} that are not above zero are left out.")
        );

        // SPiCT never looks at a stated length that would reach past the next start.
        return new(
            name,
            [
                .. kept.Select(
                    (one, i) =>
                        i + 1 < kept.Length && letter == "C"
                            ? one with
                            {
                                Length = Math.Min(one.Length, kept[i + 1].Time - one.Time),
                            }
                            : one
                ),
            ]
        );
    }

    private ContinuousModel ReadSettings(ContinuousModel model)
    {
        double steps = 1 / (Number("dteuler") ?? 1 / 16.0);
        Require(
            steps is >= 1 and <= 512 && Math.Abs(steps - Math.Round(steps)) < 1e-6,
            "dteuler",
            Say("must be 1 over a whole number up to 512, such as 1/16.")
        );
        int seasons = Whole("nseasons", 1, 4) ?? (model.Observed.Catch.Values.Min(one => one.Length) <= 0.25 ? 4 : 1);
        Require(seasons != 3, "nseasons", Say("must be 1, 2 or 4."));
        int spinUp = Whole("nspinup", 0, 10_000) ?? 0;
        double start = model.Observed.Changed(series => series.Where(one => one.Value > 0)).Start;
        Require(
            Number("start.in.first.data.point") is not 0 || double.IsInteger(start),
            "start.in.first.data.point",
            Say("Shoal does not have this setting.")
        );
        double[] regimes = Numbers("MSYregime") ?? [1];
        int[] changes =
        [
            .. Enumerable.Range(1, Math.Max(0, regimes.Length - 1)).Where(i => regimes[i] != regimes[i - 1]),
        ];
        int[] numbers = [.. changes.Prepend(0).Select(i => 1 + regimes.Distinct().Count(other => other < regimes[i]))];
        int count = model.Observed.Indices.Length;
        double[] sdSets = Sets("mapsdi")
            ?? (
                (Number("onealpha") ?? Number("onesdi")) == 1
                    ? 1.0.Repeated(count)
                    : Arrays.Tabulate(count, i => i + 1.0)
            );
        double[] robust = Numbers("robflagi") ?? [];
        string? kind = Field("msytype")?.Texts?.FirstOrDefault();
        Require(kind is null or "s" or "d", "msytype", Say("must be \"s\" or \"d\"."));
        _read.UnionWith(["onealpha", "onesdi"]);
        return model with
        {
            FollowsSpict = true,
            StepsPerYear = (int)Math.Round(steps),
            SpinUpSteps = spinUp,
            Seasons = seasons,
            SplineOrder = Whole("splineorder", 1, seasons == 4 ? 3 : 100),
            Regimes = [.. changes.Select(i => start + ((i - spinUp) / Math.Round(steps)))],
            RegimeNumbers = numbers.SequenceEqual(Enumerable.Range(1, numbers.Length)) ? [] : numbers,
            CovariateSmoothing = Number("logmcovspar") ?? 0.5,
            Drifts = Number("timevaryinggrowth") == 1,
            HasStochasticMsy = kind != "d",
            Parameters = new() { Stabilises = Number("stabilise") is null or 1 },
            SameQ = Groups(Sets("mapq") ?? []),
            SameVariance = Groups(sdSets),
            Robust =
            [
                .. new[]
                {
                    (TimedData.CatchName, Number("robflagc")),
                    (TimedData.EffortName, Number("robflage") * (model.Observed.Effort is null ? 0 : 1)),
                }
                    .Concat(sdSets.Select((set, i) => (IndexName(i), (double?)robust.ElementAtOrDefault((int)set - 1))))
                    .Where(one => one.Item2 == 1)
                    .Select(one => one.Item1),
            ],
        };

        double[]? Sets(string name)
        {
            double[]? sets = Numbers(name);
            Require(
                sets is null
                    || (
                        sets.Length == count
                        && sets.Distinct()
                            .Order()
                            .SequenceEqual(Enumerable.Range(1, sets.Distinct().Count()).Select(set => (double)set))
                    ),
                name,
                Say("needs a number for each index, from 1 and with none left out.")
            );
            return sets;
        }

        static string[][] Groups(double[] sets) =>
            [
                .. sets.Index()
                    .GroupBy(one => one.Item, one => IndexName(one.Index))
                    .Where(same => same.Count() > 1)
                    .Select(same => same.ToArray()),
            ];
    }

    /// <summary>Like SPiCT, it takes the default in place of an interval that starts before the last observation.</summary>
    private ContinuousModel ReadManagement(ContinuousModel model)
    {
        (double? from, double? length, double? start) = (Number("timepredc"), Number("dtpredc"), Number("manstart"));
        double[]? given = Numbers("maninterval") ?? (from + length is double end ? [from!.Value, end] : null);
        Require(
            Field("maninterval") is not null || (start == from && from is null == length is null),
            start is null ? "timepredc" : "manstart",
            Say("give maninterval in place of manstart, timepredc and dtpredc.")
        );
        bool isSound =
            given is [double first, double last]
            && Math.Min(first, last) >= model.Observed.End
            && Math.Abs(last - first) >= 1.0 / model.StepsPerYear;
        _caveats.AddIf(
            given is not null && !isSound,
            Say("As in SPiCT, maninterval is not used, since it is too short or starts before the last observation.")
        );
        double multiple = Number("ffac") ?? 1;
        Require(
            multiple is >= 0 and <= 10
                && (Numbers("ffacvec") ?? []).All(one => Math.Abs(one - 1) < 1e-6 || Math.Abs(one - multiple) < 1e-6),
            "ffac",
            Say("must be one number from 0 to 10, which ffacvec must agree with.")
        );
        (double? judged, double? older) = (Number("maneval"), Number("timepredi"));
        return model with
        {
            Management = new()
            {
                Interval = isSound ? (given!.Min(), given!.Max()) : null,
                Evaluation = judged ?? older,
                Scenarios = multiple == 1 ? [] : [new("ffac") { FMultiple = multiple }],
            },
        };
    }

    /// <summary>The parameters of the model that one of SPiCT's names stands for, in SPiCT's order.</summary>
    private string[] Members(ContinuousModel model, string ours)
    {
        int regimes = model.RegimeNumbers.DefaultIfEmpty(model.Regimes.Count + 1).Max();
        int count = model.Observed.Indices.Length;
        double[] sets = Numbers(ours == "q" ? "mapq" : "mapsdi")
            ?? Arrays.Tabulate(count, i => ours != "q" && model.SameVariance.Count > 0 ? 1.0 : i + 1);
        return ours switch
        {
            "q" or "sigma_index" =>
            [
                .. sets.Distinct().Order().Select(set => $"{ours}[{IndexName(Array.IndexOf(sets, set))}]"),
            ],
            "season" => Arrays.Tabulate(model.Seasons!.Value - 1, s => $"{ours}[{Plain(s + 2)}]"),
            "MSY" or "r" when regimes > 1 => Arrays.Tabulate(regimes, g => $"{ours}[{Plain(g + 1)}]"),
            "q_effort" when model.Observed.Effort is null => [],
            "covariate_effect" when model.Observed.Covariate is null => [],
            "sigma_drift" or "drift_reversion" when !model.Drifts => [],
            "outlier_odds" or "outlier_excess" when model.Robust.Count == 0 => [],
            _ => [ours],
        };
    }

    /// <summary>A phase of -1 fixes a parameter at its start. Other phases only order SPiCT's search. One on logr is taken as one on logm.</summary>
    private ContinuousModel ReadStarts(ContinuousModel model)
    {
        (RValue starts, RValue phases) = (Field("ini") ?? RValue.Null, Field("phases") ?? RValue.Null);
        foreach (
            (string table, string name) in starts
                .Fields.Select(field => ("ini", field.Name))
                .Concat(phases.Fields.Select(field => ("phases", field.Name)))
        )
        {
            Require(
                IdleStarts.Contains(name) || Names[..Started].Any(one => one.Theirs == name),
                $"{table}${name}",
                Say("Shoal does not have this setting.")
            );
            Require(
                table == "ini"
                    || name is not ("logB" or "logF" or "logalpha" or "logbeta" or "logbkfrac")
                    || phases[name]!.Numbers is not [-1],
                $"phases${name}",
                Say("Shoal does not have this setting.")
            );
        }

        foreach (
            (string theirs, string ours, double usual) in Names[..Started]
                .Where(one => one.Theirs != "logr" || starts["logm"] is null)
        )
        {
            double[]? given = NumbersOf(starts[theirs], $"ini${theirs}");
            bool isFixed =
                theirs != "logr"
                && (theirs == "logm" ? phases["logr"] ?? phases[theirs] : phases[theirs])?.Numbers is [-1];
            string[] members = Members(model, ours);
            foreach ((int i, string member) in members.Index().Where(_ => given is not null || isFixed))
            {
                Require(
                    given is null || given.Length == 1 || given.Length == members.Length,
                    $"ini${theirs}",
                    Say($"needs 1 value or {members.Length}.")
                );
                double start =
                    given?[Math.Min(i, given.Length - 1)] is not double log ? usual
                    : theirs == "mu" ? log
                    : Math.Exp(theirs == "logitpp" ? -log : log);
                Require(
                    (theirs == "mu" ? Allowed.Any : Allowed.Positive).Holds(start),
                    $"ini${theirs}",
                    given is null ? Say("is needed, since phases fixes it.") : Say("is out of range.")
                );

                // With drift SPiCT starts from values that nobody can fit from, and check.inp writes them into the list.
                bool isUseless =
                    !isFixed && model.Drifts && (theirs == "logm" ? start == 1 : theirs == "logsdm" && start < 1e-6);
                model =
                    isUseless || (!isFixed && start == usual)
                        ? model
                        : model.With(member, old => old with { Start = start, IsFixed = isFixed });
            }
        }

        return model;
    }

    private ContinuousModel ReadPriors(ContinuousModel model)
    {
        foreach ((string name, RValue value) in (Field("priors") ?? RValue.Null).Fields)
        {
            string field = $"priors${name}";
            string? ours = States.GetValueOrDefault(name)
                ?? Names
                    .Where(one => one.Theirs == name && name is not ("logphi" or "logitpp" or "logp1robfac"))
                    .Select(one => one.Ours)
                    .FirstOrDefault();
            Require(ours is not null, field, Say("SPiCT has no such prior."));
            string[] members = States.ContainsKey(name) ? [ours!] : Members(model, ours!);
            Require(
                value.Items is null || members is [] || value.Length == members.Length,
                field,
                Say($"needs 1 value or {members.Length}.")
            );
            foreach ((int i, string member) in members.Index())
            {
                double[] numbers = NumbersOf(value.Items?[i] ?? value, field)!;
                bool isTimed = States.ContainsKey(name);
                numbers = numbers.Length == (isTimed ? 3 : 2) ? [.. numbers[..2], 1, .. numbers[2..]] : numbers;
                Require(
                    isTimed ? numbers.Length is 4 or 5 : numbers.Length == 3,
                    field,
                    isTimed
                        ? Say("must be c(mean, sd, 1, time).")
                        : Say("must be c(mean, sd), with perhaps a third number, 1 to use it or 0.")
                );
                bool isOn = numbers[2] == 1;
                Belief prior =
                    name is "mu" or "BmsyB0" ? new(PriorFamily.Normal, numbers[0], numbers[1])
                    : name == "logngamma" ? new(PriorFamily.Gamma, numbers[0], numbers[1])
                    : Belief.LogNormal(Math.Exp(numbers[0]), numbers[1]);
                Require(
                    !isOn
                        || (
                            Allowed.Cv.Holds(prior.B) && (name == "mu" ? Allowed.Any : Allowed.Positive).Holds(prior.A)
                        ),
                    field,
                    Say(
                        "is out of range. Its mean must be on the scale of its name, which is mostly a logarithm, and its sd above zero."
                    )
                );
                bool isIgnored = isOn && model.Regimes.Count > 0 && name is "logr" or "logm" or "mu";
                _caveats.AddIf(
                    isIgnored && i == 0,
                    Say($"As in SPiCT, the prior {name} is not used in a model with regimes.")
                );
                bool hasDefault = name is "logn" or "logalpha" or "logbeta" or "logsdm" or "logpsi";
                model =
                    isIgnored || !(isOn || hasDefault) ? model
                    : isTimed ? model with { StatePriors = [.. model.StatePriors, new(member, numbers[3], prior)] }
                    : model.With(member, old => old with { Prior = isOn ? prior : null, HasNoPrior = !isOn });
            }
        }

        return model;
    }

    private RValue? Field(string name)
    {
        _read.Add(name);
        return _list[name];
    }

    /// <summary>One vector stands for a list of one.</summary>
    private RValue[] ListOf(string name) => Field(name) is not { Length: > 0 } value ? [] : value.Items ?? [value];

    private double[]? NumbersOf(RValue? value, string name)
    {
        Require(value is null or { Length: 0 } or { Numbers: not null }, name, Say("must hold numbers."));
        return value is { Length: > 0 } ? value.Numbers : null;
    }

    private double[]? Numbers(string name) => NumbersOf(Field(name), name);

    private double? Number(string name)
    {
        Require(
            Numbers(name) is null or [> double.NegativeInfinity and < double.PositiveInfinity],
            name,
            Say("must be one number.")
        );
        return Numbers(name)?[0];
    }

    private int? Whole(string name, int least, int most)
    {
        Allowed allowed = Allowed.Whole(least, most);
        Require(Number(name) is not double given || allowed.Holds(given), name, Say($"must be {allowed.Words}."));
        return (int?)Number(name);
    }

    private void Require(bool condition, string field, Message cause) =>
        Refusals.Require(condition, Say($"{_path}: inp${field}: {cause}"));
}
