namespace Shoal.Advice;

/// <summary>A policy as a setting, such as { type = "hockey-stick", target = 0.8 }.</summary>
internal static class RuleCodec
{
    private static readonly Key[] Schedule =
    [
        new("catches", Shape.Number.OneOrList, "A schedule's total catch in each year. The last continues."),
        new("harvest_rates", Shape.Number.OneOrList, "A schedule's harvest rate in each year. The last continues."),
        new(
            "fishing_mortalities",
            Shape.Number.OneOrList,
            "A schedule's fully selected F in each year, in a model with ages."
        ),
        new("ftarget_multiples", Shape.Number.OneOrList, "A schedule's multiple of the target F in each year."),
    ];

    private static readonly (string Key, PolicyKind Kind, Func<IEnumerable<double>, Policy> Make)[] Schedules =
    [
        ("catches", PolicyKind.CatchSchedule, Policy.CatchSchedule),
        ("harvest_rates", PolicyKind.RateSchedule, Policy.RateSchedule),
        ("fishing_mortalities", PolicyKind.FishingSchedule, Policy.FishingSchedule),
        ("ftarget_multiples", PolicyKind.TargetSchedule, Policy.TargetSchedule),
    ];

    private static readonly (string Word, Key[] Value)[] Types =
    [
        ("schedule", Schedule),
        (
            "hockey-stick",
            [
                new("target", Shape.Number, "A hockey stick's full harvest rate, as a multiple of the target F.", "1"),
                new(
                    "trigger",
                    Shape.Number,
                    "The share of the target biomass below which that rate falls in a line.",
                    "1"
                ),
                new("limit", Shape.Number, "The share at which it reaches zero.", "0.4"),
                new(
                    "max_increase",
                    Shape.Number,
                    "The most by which its catch may rise in a year, as a share, except from a closure.",
                    "No limit"
                ),
                new("max_decrease", Shape.Number, "The most by which it may fall, except to a closure.", "No limit"),
            ]
        ),
        (
            "escapement",
            [
                new(
                    "biomass",
                    Shape.Number,
                    "An escapement rule takes whatever exceeds this biomass at the start of the year. With ages, it leaves this spawning biomass for the next year."
                ),
                new("B_K", Shape.Number, "That biomass as a share of K."),
                new("max_rate", Shape.Number, "The largest harvest rate of an escapement rule.", "1"),
            ]
        ),
        ("ices", [new("percentile", Shape.Number, "The percentile of catch that the ICES rule advises.", "35")]),
    ];

    public static readonly Codec<Policy> Rule = new(
        Shape.TableOf([
            new("type", Shape.OneOf(Types), "The kind of rule.", "Required") { Label = Say("Kind of rule") },
            new("name", Shape.Name, "Its name in the results.", "Its type"),
            .. Types.SelectMany(type => type.Value),
        ]),
        table => table.Guarded(() => Read(table)),
        Write
    );

    /// <summary>A policy that is just one number.</summary>
    public static Codec<Policy> Plain(Func<double, Policy> make) =>
        new(Shape.Number, number => number.Guarded(() => make(number.Number())), policy => policy.Value);

    private static Policy Read(Setting table)
    {
        string type = table.Required("type").Text().ToLowerInvariant();
        table.RefuseOthers(
            ["type", "name", .. table.Required("type").Choice(Types).Select(key => key.Name)],
            Say($"a rule of type {type} has no such key")
        );
        Policy usual = Policy.HockeyStick();
        Policy rule = type switch
        {
            "schedule" => Scheduled(table.OneOf([.. Schedules.Select(schedule => schedule.Key)])),
            "hockey-stick" => Policy.HockeyStick(
                Or("target", usual.Value),
                Or("trigger", usual.Trigger),
                Or("limit", usual.Limit),
                Or("max_increase", usual.MaxIncrease),
                Or("max_decrease", usual.MaxDecrease)
            ),
            "escapement" when table.OneOf("biomass", "B_K") == "biomass" => Policy.Escapement(
                Or("biomass", 0),
                Or("max_rate", 1)
            ),
            "escapement" => Policy.EscapementOfK(Or("B_K", 0), Or("max_rate", 1)),
            _ => Policy.Ices(Or("percentile", Policy.Ices().Value)),
        };
        return rule with { Name = table["name"]?.Scalar() ?? rule.Name };

        Policy Scheduled(string key) => Array.Find(Schedules, schedule => schedule.Key == key).Make(Numbers(key));

        double Or(string key, double otherwise) => table[key]?.Number() ?? otherwise;

        IEnumerable<double> Numbers(string key) => table.Required(key).Items.Select(item => item.Number());
    }

    private static Setting Write(Policy policy)
    {
        Setting schedule = Setting.Of(policy.Schedule.Select(value => (Setting)value));
        (string Type, (string, Setting?)[] Keys) rule = policy.Kind switch
        {
            _ when policy.Schedule.Count > 0 => (
                "schedule",
                [(Array.Find(Schedules, one => one.Kind == policy.Kind).Key, schedule)]
            ),
            PolicyKind.HockeyStick => (
                "hockey-stick",
                [
                    ("target", policy.Value),
                    ("trigger", policy.Trigger),
                    ("limit", policy.Limit),
                    ("max_increase", policy.MaxIncrease),
                    ("max_decrease", policy.MaxDecrease),
                ]
            ),
            PolicyKind.Ices => ("ices", [("percentile", policy.Value)]),
            _ => (
                "escapement",
                [(policy.Kind == PolicyKind.Escapement ? "biomass" : "B_K", policy.Value), ("max_rate", policy.MaxRate)]
            ),
        };
        return Setting.Of([("type", rule.Type), ("name", policy.Name == rule.Type ? null : policy.Name), .. rule.Keys]);
    }
}
