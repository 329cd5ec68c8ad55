using Shoal.Cpue.Formulas;
using static Shoal.Refusals;

namespace Shoal.Cpue.Setup;

/// <summary>A CPUE model that has been checked, with the records that it can use.</summary>
internal sealed class CpueProblem
{
    public static readonly string[] FormulaKey = ["cpue", "formula"];
    public static readonly string[] RecordsKey = ["data", "records"];

    private readonly List<Message> _notes = [];

    public CpueProblem(CpueModel model)
    {
        Model = model;
        Logbook records = model.Records;
        CheckSettings();
        var text = new FormulaText(model.Formula, FormulaKey);
        Formula = Formula.Read(text, records);
        Response = Response.Of(Formula, text, IsLognormal);
        Presence = IsDelta ? ReadPresence() : null;
        Require(
            Response.Shift == 0 || !HasZeros,
            FormulaKey,
            $"the {Family} family has zeros of its own, so add no constant to the CPUE."
        );
        LogbookColumn years = ColumnOf(records, records.YearColumn, RecordsKey);
        Year = years.Name;
        Positions = Positions.Of(model);
        string[] places = Positions is null ? [] : [Positions.X, Positions.Y];
        string[] needed =
        [
            .. Response.Columns,
            .. Variables.SelectMany(variable => variable.Source.Columns),
            .. IsSpatial || model.CellSize is not null ? places : [],
            .. model.Complete.Select(name => ColumnOf(records, name, ["data", "complete"]).Name),
        ];
        Given = new Frame(
            records.Count,
            needed.Concat(places).Prepend(Year).Distinct().Select(name => records.Find(name)!)
        );
        Frame all = Unwrapped(Given);

        var selection = new Selection(all);
        selection.Drop(Say("the year or date is missing or unreadable"), years.Values, double.IsNaN);
        Require(
            years.Labels is null
                && selection.Kept.All(row =>
                    years.Values[row] is >= 0 and < 10_000 && double.IsInteger(years.Values[row])
                ),
            RecordsKey,
            $"'{Year}' must hold whole years."
        );
        selection.Drop(
            Say("the year is not among those chosen"),
            years.Values,
            year => year < model.FirstYear || year > model.LastYear,
            isChosen: true
        );
        selection.DropMissing(needed.Distinct());
        foreach (string place in places.Intersect(needed))
        {
            selection.Drop(Say($"{place} is not a possible position"), Given[place].Values, value =>
                !Positions!.IsPossible(value, place)
            );
        }

        selection.DropUnusable(Response, Variables);
        DropZeros(selection, all);
        Rows = selection.Kept;
        Excluded = selection.Excluded;
        Require(
            Rows.Length > 1,
            RecordsKey,
            $"{Sentences(Excluded.Select(Describe).Prepend(Rows.Length == 0 ? Say("no record can be used.") : Say("only one record can be used.")))}"
        );
        Records = all.Take(Rows);
        Values = Arithmetic.Evaluate(Response.Value, Records);
        Offset = Response.Offset(Records);
        Require(
            Offset.All(value => Math.Abs(value) < 100),
            FormulaKey,
            $"an offset is on the log scale, as in offset(log(effort)), and this one is far too large."
        );
        Require(Values.Any(value => value > 0), RecordsKey, $"{Response.Value} is zero in every record.");
        YearOf = Array.ConvertAll(Records[Year].Values, year => (int)year);
        Years = [.. YearOf.Distinct().Order()];
        Require(
            Years[^1] - Years[0] < Limits.Years,
            RecordsKey,
            $"the years run from {Years[0]} to {Years[^1]}. Correct the one that is wrong."
        );
        Domain = new Domain(this);
    }

    public CpueModel Model { get; }

    public Formula Formula { get; }

    /// <summary>The formula of a delta model's presence part.</summary>
    public Formula? Presence { get; }

    public Response Response { get; }

    /// <summary>The name of the column of years.</summary>
    public string Year { get; }

    public Positions? Positions { get; }

    /// <summary>The columns that the model reads, with all their rows.</summary>
    public Frame Given { get; }

    /// <summary>The records that are used.</summary>
    public Frame Records { get; }

    /// <summary>The place of each of those in the logbook.</summary>
    public int[] Rows { get; }

    public IReadOnlyList<Exclusion> Excluded { get; }

    /// <summary>Each record's response, without any shift.</summary>
    public double[] Values { get; }

    public double[] Offset { get; }

    public int[] YearOf { get; }

    /// <summary>The years that have records.</summary>
    public int[] Years { get; }

    public Domain Domain { get; }

    /// <summary>Notes on what Shoal did beyond what the model states.</summary>
    public IEnumerable<Message> Notes => _notes;

    /// <summary>The user's caveats, and the doubts about how the records were read.</summary>
    public IReadOnlyList<Message> Caveats =>
        [
            .. Model.Caveats,
            .. Model
                .Records.Doubts(Given.Columns.Select(column => column.Name))
                .Concat(Given.Columns.Select(column => column.Doubt).OfType<Message>()),
        ];

    public string Family => CpueWords.Families.WordFor(Model.Family);

    public bool IsLognormal => Model.Family is CpueFamily.Lognormal or CpueFamily.DeltaLognormal;

    public bool IsDelta => Model.Family is CpueFamily.DeltaLognormal or CpueFamily.DeltaGamma;

    public bool HasZeros => IsDelta || Model.Family == CpueFamily.Tweedie;

    public bool IsSpatial => Model.Correlation != SpatialCorrelation.None;

    public IEnumerable<Variable> Variables => Formula.Variables.Concat(Presence?.Variables ?? []);

    /// <summary>The fixed effects of every part.</summary>
    public IEnumerable<Term> Terms => Formula.Terms.Concat(Presence?.Terms ?? []);

    public IEnumerable<Variable> FixedVariables => Terms.SelectMany(term => term.Variables);

    public IEnumerable<string> FixedColumns => Terms.SelectMany(term => term.Columns).Distinct();

    public static LogbookColumn ColumnOf(Logbook table, string name, string[] key) =>
        table.Find(name) ?? throw new InputException(key, $"{table.NoSuchColumn(name)}");

    /// <summary>A record's catch for one unit of effort.</summary>
    public double Cpue(int record) => Values[record] * Math.Exp(-Offset[record]);

    public Message Describe(Exclusion exclusion) =>
        Say($"In {Count(exclusion.Rows.Length, "record")} {exclusion.Cause} ({Model.Records.Places(exclusion.Rows)}).");

    private void CheckSettings()
    {
        CpueModel model = Model;
        Require(
            IsLognormal || !IsSpatial,
            ["cpue", "correlation"],
            $"only a lognormal or delta-lognormal model can have correlated errors, and this one is {Family}."
        );
        Require(
            IsLognormal || !model.Reml,
            ["cpue", "method"],
            $"REML is for a lognormal or delta-lognormal model, and this one is {Family}."
        );
        Require(model.Range is null or (> 0 and < 1e100), ["cpue", "range"], $"must be above zero.");
        Require(
            model.Nugget is null or (>= 0 and < 1),
            ["cpue", "nugget"],
            $"is a share of the variance, from 0 up to but not including 1."
        );
        Require(model.Neighbours is >= 8 and <= 2000, ["cpue", "neighbours"], $"must be from 8 to 2,000.");
        Require(!(model.FirstYear > model.LastYear), ["data", "last_year"], $"is before data.first_year.");
        Require(model.CellSize is null or (> 0 and < 1e100), ["index", "cell"], $"must be above zero.");
        Require(model.CellSize is null || model.Grid is null, ["index", "cell"], $"give either this or data.grid.");
        Require(
            model.Area is null || model.Grid is not null,
            ["index", "area"],
            $"is the weight of each cell of data.grid, which is missing."
        );
        Require(
            model.IndexName.Length <= 200 && !string.IsNullOrWhiteSpace(model.IndexName),
            ["index", "name"],
            $"must have from 1 to 200 characters."
        );
        model.Common.Check();
        _notes.AddIf(
            model.PresenceFormula is not null && !IsDelta,
            Say($"The {Family} family has no presence part, so cpue.presence_formula is not used.")
        );
    }

    private Formula ReadPresence()
    {
        if (Model.PresenceFormula is null)
        {
            return Formula with { Offsets = [] };
        }

        var text = new FormulaText(Model.PresenceFormula, "cpue", "presence_formula");
        Formula formula = Formula.Read(text, Model.Records);
        text.Require(
            formula.Response is null,
            0,
            Say("this formula has only a right side, as in ~ factor(year) + depth.")
        );
        return formula.Offsets is [var offset, ..]
            ? throw text.Fault(
                offset.At,
                Say("the presence part takes no offset. Make log(effort) a term, and hold it with index.at.")
            )
            : formula;
    }

    private Frame Unwrapped(Frame given)
    {
        if (
            Positions is not { AreDegrees: true, X: var longitude }
            || Positions.CentreOfSplit(given[longitude].Values) is not double centre
        )
        {
            return given;
        }

        _notes.Add(
            Say(
                $"The records lie on both sides of the jump in {longitude}, so it is taken to run from {Plain(centre - 180)} to {Plain(centre + 180)}."
            )
        );
        return given.With(
            given[longitude].With(Array.ConvertAll(given[longitude].Values, value => Positions.Near(value, centre)))
        );
    }

    private void DropZeros(Selection selection, Frame all)
    {
        if (HasZeros || Response.Shift > 0)
        {
            return;
        }

        Message cause = Say($"{Response.Value} is zero");
        selection.Drop(cause, Arithmetic.Evaluate(Response.Value, all), value => value == 0);
        if (!Model.DropZeros && selection.Excluded is [.., var last] && last.Cause.Equals(cause))
        {
            throw new InputException(
                ["cpue", "family"],
                $"a {Family} model has no zeros. {Describe(last)} Use family = \"delta-{Family}\" or \"tweedie\". Or leave them out with zeros = \"drop\", if they say nothing of abundance."
            );
        }
    }
}
