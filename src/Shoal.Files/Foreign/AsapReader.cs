using Shoal.AgeStructured;
using Shoal.AgeStructured.Setup;
using static Shoal.Arrays;
using static Shoal.Keys.Allowed;

namespace Shoal.Files.Foreign;

/// <summary>Reads an ASAP 3 input file. Each method reads the next fields, so their order is that of the format.</summary>
internal sealed class AsapReader
{
    private static readonly Allowed Size = new(size => size < 0 || SampleSize.Holds(size), Say("at most 1,000,000"));

    private readonly AsapNumbers _file;
    private readonly int _years;
    private readonly int _firstYear;
    private readonly int _ages;
    private readonly int _fleets;
    private readonly int _blocks;
    private readonly int _indices;
    private readonly List<Selectivity> _curves = [];
    private readonly List<Message> _caveats = [];
    private double[][][] _weights = [];

    private AsapReader(AsapNumbers file)
    {
        _file = file;
        _years = file.Whole(Say("the number of years"), 2, AgeLimits.Years);
        _firstYear = file.Whole(Say("the first year"), 0, 9000);
        _ages = file.Whole(Say("the number of ages"), 2, AgeLimits.Ages);
        _fleets = file.Whole(Say("the number of fleets"), 1, AgeLimits.Fleets);
        _blocks = file.Whole(Say("the number of selectivity blocks"), 1, AgeLimits.Curves);
        _indices = file.Whole(Say("the number of indices"), 0, AgeLimits.Indices);
    }

    /// <summary>The model, without the indices that the file does not use.</summary>
    public static AgeStructuredModel Read(string text, string path) => new AsapReader(new(text, path)).Read();

    /// <summary>ASAP takes a CV of zero or less as 100.</summary>
    private static double CvOf(double value) => value <= 0 ? 100 : Math.Clamp(value, 1e-8, 1e8);

    private static string[] Named(IEnumerable<string> given, int count, string kind)
    {
        string[] names =
        [
            .. given.Select(name => Excerpt(Folding.Name(name))).Concat(Enumerable.Repeat("", count)).Take(count),
        ];
        return names.Contains("") || names.Distinct().Count() < count
            ? [.. names.Select((name, i) => $"{(name.Length == 0 ? kind : name)} {Plain(i + 1)}")]
            : names;
    }

    private AgeStructuredModel Read()
    {
        (Biology biology, int[] pointers) = ReadBiology();
        (Fleet[] fleets, ReportedF reported, bool hasConstants) = ReadFleets(pointers);
        Survey?[] indices = ReadIndices();
        int[] phases = _file.Wholes(Say("the phases"), 8, -1000, 1000, i => Say($"number {Plain(i + 1)}"));
        double[] recruitCvs = [.. _file.Many(Say("the recruitment CV"), _years, Any, Year).Select(CvOf)];
        double[] indexWeights = ByIndex(Say("the lambda of the indices"), NotNegative);
        double[] landingWeights = ByFleet(Say("the lambda of the catch"), NotNegative);
        double[] discardWeights = ByFleet(Say("the lambda of the discards"), NotNegative);
        double[][] landingCvs = YearsOfFleets(Say("the catch CV"), Any);
        double[][] discardCvs = YearsOfFleets(Say("the discard CV"), Any);
        double[][] landingSizes = YearsOfFleets(Say("the catch sample size"), Size);
        double[][] discardSizes = YearsOfFleets(Say("the discard sample size"), Size);
        Penalty[] firstF = Penalties(Say("the first year's F"), _fleets, phases[0], Fleet);
        Penalty[] walks = Penalties(Say("the F deviations"), _fleets, phases[1], Fleet);
        Penalty numbers = Penalties(Say("the first year's numbers"), 1, phases[3], _ => "")[0];
        Penalty deviations = new(_file.One(Say("the lambda of the recruitment deviations"), NotNegative), 1, phases[2]);
        Penalty[] firstQ = Penalties(Say("the first q"), _indices, phases[4], Index);
        Penalty[] qWalks = Penalties(Say("the q deviations"), _indices, phases[5], Index);
        Penalty steepness = Penalties("steepness", 1, phases[7], _ => "")[0];
        Penalty scaler = Penalties(Say("the stock-recruit scaler"), 1, phases[6], _ => "")[0];

        bool aboutEquilibrium = _file.Whole(Say("the flag for the first year's numbers"), 1, 2) == 1;
        double[] startNumbers = _file.Many(
            Say("the initial numbers at age"),
            _ages,
            a => a > 0 && numbers.IsEstimated ? Positive : NotNegative,
            Age
        );
        double[] startF = ByFleet(Say("the initial F"), Positive);
        double[] startQ = _file.Many(Say("the initial q"), _indices, i => indices[i] is null ? Any : Positive, Index);
        bool isR0 = Flag(Say("the flag for the stock-recruit scaler"));
        double startScaler = _file.One(Say("the initial stock-recruit scaler"), Positive);
        double startSteepness = _file.One(
            Say("the initial steepness"),
            new(h => h is > 0.2 and <= 10, Say("above 0.2"))
        );
        double maxF = _file.One(Say("the maximum F"), Positive);
        if (Flag(Say("the flag to ignore the guesses")))
        {
            _caveats.Add(
                Say(
                    "The ASAP file says to ignore its initial values, which makes ASAP put even fixed parameters at the middle of their bounds. Shoal uses the values as given, so its fit may differ."
                )
            );
        }

        (bool[] directed, ForecastStep[] forecast) = ReadProjection();
        _file.Many(Say("the MCMC options"), 5, Any, _ => "");
        _file.Many(Say("the AGEPRO options"), 3, Any, _ => "");
        _file.One(Say("the flag for the R file"), Any);
        _file.One(Say("the check value"), new(value => value == AsapNumbers.CheckValue, Plain(AsapNumbers.CheckValue)));
        string[] fleetNames = Named(_file.Names, _fleets, "Fleet");
        string[] indexNames = Named(_file.Names.Skip(_fleets), _indices, "Index");

        var model = new AgeStructuredModel(_firstYear, 1, biology)
        {
            FollowsAsap = true,
            Fleets = [.. fleets.Select(WholeFleet)],
            Indices = [.. indices.Select((index, i) => index is null ? null : WholeIndex(index, i)).OfType<Survey>()],
            Recruitment = new()
            {
                Scaler = new(startScaler, scaler),
                ScalerIsR0 = isR0,
                Steepness = new(startSteepness, steepness),
                Deviations = deviations,
                Cvs = recruitCvs,
            },
            FirstNumbers = new()
            {
                Values = startNumbers,
                Penalty = numbers,
                AboutEquilibrium = aboutEquilibrium,
            },
            ReportedF = reported,
            MaxF = maxF,
            HasConstants = hasConstants,
            Forecast = forecast,
            Caveats = [.. _caveats.Distinct()],
        };
        return model with { Curves = [.. _curves.Select(NamedForIndex)] };

        Fleet WholeFleet(Fleet fleet, int f) =>
            fleet with
            {
                Name = fleetNames[f],
                Landings = WithErrors(fleet.Landings, landingCvs[f], landingSizes[f], landingWeights[f]),
                Discards = WithErrors(fleet.Discards, discardCvs[f], discardSizes[f], discardWeights[f]),
                FirstF = new(startF[f], firstF[f]),
                Walk = walks[f],
                IsDirected = directed[f],
            };

        Survey WholeIndex(Survey index, int i) =>
            index with
            {
                Name = indexNames[i],
                Data = index.Data with { Weight = indexWeights[i] },
                Q = new(startQ[i], firstQ[i]),
                Walk = qWalks[i],
            };

        Selectivity NamedForIndex(Selectivity curve, int c)
        {
            string name = Array.Find(model.Indices, index => index.Curve == c)?.Name ?? curve.Name;
            return _curves.Exists(other => other.Name == name) ? curve : curve with { Name = name };
        }
    }

    private Observations WithErrors(Observations data, double[] cvs, double[] sizes, double weight) =>
        data with
        {
            Cvs = [.. cvs.Select(CvOf)],
            SampleSizes = [.. sizes.Zip(data.AtAge, SizeOf)],
            Weight = weight,
        };

    private (Biology, int[] Pointers) ReadBiology()
    {
        double[][] mortality = ByAge(Say("natural mortality"), Mortality);
        bool isFecundity = Flag(Say("the fecundity option"));
        double time = _file.One(Say("the fraction of the year before spawning"), Share);
        double[][] maturity = ByAge("maturity", NotNegative);
        _weights = Tabulate(_file.Whole(Say("the number of weight matrices"), 1, 1000), w =>
            ByAge(Say($"weight matrix {Plain(w + 1)}"), Any)
        );
        int[] pointers = Positions(Say("the weight matrix pointers"), (2 * _fleets) + 4, _weights.Length, i =>
            Say($"number {Plain(i + 1)}")
        );
        double[][]? spawning = isFecundity ? null : Weights(pointers[^2]);
        return (
            new(
                mortality,
                maturity,
                spawning,
                Weights(pointers[^1]),
                Weights(pointers[^4]),
                Weights(pointers[^3], matters: false),
                time
            ),
            pointers
        );
    }

    private (Fleet[], ReportedF, bool HasConstants) ReadFleets(int[] pointers)
    {
        int[][] blocks = Tabulate(_fleets, f =>
            Positions(Say($"the selectivity blocks of {Fleet(f)}"), _years, _blocks, Year)
        );
        int[] forms = _file.Wholes(Say("the selectivity type"), _blocks, 1, 3, b => Say($"block {Plain(b + 1)}"));
        _curves.AddRange(Tabulate(_blocks, b => ReadCurve($"Block {Plain(b + 1)}", forms[b])));
        AgeRange[] ranges = Ranges(Say("a fleet"), _fleets, Fleet, isUsed: true);
        var reported = new ReportedF(
            Ranges(Say("the reported F"), 1, _ => "", isUsed: true)[0],
            (FWeighting)(_file.Whole(Say("the weighting of the reported F"), 1, 3) - 1)
        );
        bool hasConstants = Flag(Say("the flag for the likelihood constants"));
        double[] deaths = ByFleet(Say("the release mortality"), Share);
        Observations[] landings = Tabulate(_fleets, f => ReadCatch(Say($"the catch of {Fleet(f)}"), pointers[2 * f]));
        Observations[] discards = Tabulate(_fleets, f =>
            ReadCatch(Say($"the discards of {Fleet(f)}"), pointers[(2 * f) + 1])
        );
        return (
            Tabulate(_fleets, f => new Fleet(
                "",
                blocks[f],
                ranges[f],
                landings[f],
                discards[f],
                ByAge(Say($"the proportion released by {Fleet(f)}"), Share)
            )
            {
                ReleaseMortality = deaths[f],
            }),
            reported,
            hasConstants
        );
    }

    private Observations ReadCatch(Message field, int weights)
    {
        double[][] rows = Rows(field, _years, Year, [.. Tabulate(_ages, Age), Say("total weight")], (_, k) =>
            k < _ages ? Any : NotNegative
        );
        return Observations.Blank(0, Weights(weights, matters: rows.Any(row => row[^1] > 0)), 0) with
        {
            Totals = [.. rows.Select(row => row[^1])],
            AtAge = [.. rows.Select(row => row[..^1])],
        };
    }

    /// <summary>Null for an index that is not used.</summary>
    private Survey?[] ReadIndices()
    {
        int[] units = IndexCodes(Say("the units of an index"), 2);
        int[] ageUnits = IndexCodes(Say("the units of an index's ages"), 2);
        int[] weights = IndexCodes(Say("the weight matrix of an index"), _weights.Length);
        double[] months = ByIndex(Say("the month of an index"), Any);
        int[] links = _file.Wholes(Say("the fleet that an index is linked to"), _indices, -1000, _fleets, Index);
        int[] forms = IndexCodes(Say("the selectivity type of an index"), 3);
        AgeRange[] ranges = Ranges(Say("an index"), _indices, Index, isUsed: false);
        double[] fitsAges = ByIndex(Say("the flag to fit an index's ages"), Whole(-1, 9));
        double[] used = ByIndex(Say("the flag to use an index"), Whole(-1, 9));
        Selectivity[] curves = Tabulate(_indices, i =>
            ReadCurve($"Index {Plain(i + 1)} selectivity", Math.Max(1, forms[i]))
        );
        Message[] columns = ["year", "value", "CV", .. Tabulate(_ages, Age), Say("sample size")];
        return Tabulate(_indices, i =>
        {
            double[][] rows = ByYear(Say($"the data of {Index(i)}"), columns, Any);
            if (used[i] != 1)
            {
                return null;
            }

            bool needsWeights = units[i] == 1 || (ageUnits[i] == 1 && fitsAges[i] == 1);
            if (
                units[i] < 1
                || months[i] is not (-1 or (>= 0 and <= 13))
                || (links[i] <= 0 && forms[i] < 1)
                || (needsWeights && weights[i] < 1)
                || ranges[i].First < 0
                || ranges[i].Count < 1
            )
            {
                throw _file.Fault(
                    Index(i),
                    Say(
                        "it is used, but its units, month, weight matrix, selectivity type or range of ages is not a valid one."
                    )
                );
            }

            // A linked index's own curve is kept only if ASAP would estimate it.
            bool hasCurve = links[i] <= 0 || (forms[i] > 0 && curves[i].Parameters.Any(guess => guess.IsEstimated));
            if (hasCurve)
            {
                _curves.Add(curves[i]);
            }

            return new Survey(
                "",
                Place(rows, Index(i), fitsAges[i] == 1, Weights(Math.Max(1, weights[i]) - 1, needsWeights)),
                ranges[i]
            )
            {
                Curve = hasCurve ? _curves.Count - 1 : null,
                Fleet = links[i] > 0 ? links[i] - 1 : null,
                Month = months[i] == -1 ? null : months[i],
                TotalInBiomass = units[i] == 1,
                AgesInBiomass = ageUnits[i] == 1,
            };
        });
    }

    /// <summary>Each row of an index that has a value goes to the year that it names.</summary>
    private Observations Place(double[][] rows, Message index, bool fitsAges, double[][] weights)
    {
        Observations data = Observations.Blank(double.NaN, weights, 1);
        int last = -1;
        foreach (double[] row in rows.Where(row => row[1] > 0))
        {
            if (
                !Whole(_firstYear + last + 1, _firstYear + _years - 1).Holds(row[0])
                || row[1] < 1 / Huge
                || (fitsAges && !Size.Holds(row[^1]))
            )
            {
                throw _file.Fault(
                    Say($"the data of {index}, which end here"),
                    Say(
                        $"the row for {Plain(row[0])} is outside the model's years, is out of order, or has an impossible value or sample size."
                    )
                );
            }

            last = (int)row[0] - _firstYear;
            data.Totals[last] = row[1];
            data.Cvs[last] = CvOf(row[2]);
            (data.AtAge[last], data.SampleSizes[last]) = fitsAges
                ? (row[3..^1], SizeOf(row[^1], row[3..^1]))
                : (data.AtAge[last], 0);
        }

        return data;
    }

    private (bool[] Directed, ForecastStep[] Steps) ReadProjection()
    {
        bool projects = Flag(Say("the projection flag"));
        bool[] directed = [.. ByFleet(Say("the flag for a directed fleet"), Whole(-1, 9)).Select(flag => flag == 1)];
        if (!directed.Contains(true))
        {
            _caveats.Add(
                Say(
                    "No fleet is marked as directed, so ASAP has no reference points. Shoal's take every fleet as directed."
                )
            );
            Array.Fill(directed, true);
        }

        int last = _firstYear + _years - 1;
        int count = Math.Max(
            0,
            _file.Whole(Say("the final year of the projection"), projects ? last : 0, last + AgeLimits.Forecast) - last
        );
        Message[] columns = ["year", "recruits", "rule", "target", Say("bycatch multiplier")];
        Allowed[] allowed = projects ? [Any, Any, Whole(1, 5), Any, NotNegative] : Any.Repeated(columns.Length);
        double[][] rows = Rows(Say("the projection"), count, t => Year(_years + t), columns, (_, k) => allowed[k]);
        return (directed, projects ? Array.ConvertAll(rows, Step) : []);

        static ForecastStep Step(double[] row) =>
            new((ForecastRule)row[2], row[2] is 3 or 4 ? 0 : row[3], row[1] < 0 ? null : row[1], row[4]);
    }

    /// <summary>Files fill weights that nothing uses with any number.</summary>
    private double[][] Weights(int matrix, bool matters = true) =>
        Array.FindIndex(_weights[matrix], year => year.Min() < 0) is not (>= 0 and int year) ? _weights[matrix]
        : matters
            ? throw _file.Fault(
                Say($"weight matrix {Plain(matrix + 1)}, which is used from here"),
                Say($"it has a negative weight in {Year(year)}.")
            )
        : Array.ConvertAll(_weights[matrix], row => Array.ConvertAll(row, weight => Math.Max(0, weight)));

    /// <summary>A negative sample size is a code for none. ASAP would reward a misfit to that year's ages, if it has any.</summary>
    private double SizeOf(double size, double[] ages)
    {
        _caveats.AddIf(
            size < 0 && ages.Sum() != 0,
            Say(
                "Ages with a negative sample size are left out. ASAP would fit them with a negative weight, so its estimates differ."
            )
        );

        return Math.Max(0, size);
    }

    private Selectivity ReadCurve(string name, int type)
    {
        var form = (SelectivityForm)(type - 1);
        Message[] columns = [Say("initial value"), "phase", "lambda", "CV"];
        int first = AsapForm.FirstRow(form, _ages);
        int count = Selectivity.CountOf(form, _ages);
        Allowed[] allowed = [Any, Whole(-1000, 1000), NotNegative, Any];
        double[][] rows = Rows(
            Say($"the selectivity table '{name}'"),
            AsapForm.CurveRows(_ages),
            r => Say($"row {Plain(r + 1)}"),
            columns,
            (r, k) => r >= first && r < first + count ? allowed[k] : Any
        );
        return new(
            name,
            form,
            [.. rows.Skip(first).Take(count).Select(row => new Guess(row[0], new(row[2], CvOf(row[3]), (int)row[1])))]
        );
    }

    private AgeRange[] Ranges(Message of, int count, Func<int, Message> item, bool isUsed)
    {
        int[] firsts =
        [
            .. _file
                .Many(Say($"the first age of {of}"), count, i => Whole(isUsed ? 1 : -1000, _ages), item)
                .Select(age => (int)age),
        ];
        double[] lasts = _file.Many(
            Say($"the last age of {of}"),
            count,
            i => Whole(isUsed ? firsts[i] : -1000, _ages),
            item
        );
        return Tabulate(count, i => new AgeRange(firsts[i] - 1, (int)lasts[i] - 1));
    }

    private Penalty[] Penalties(Message of, int count, int phase, Func<int, Message> item) =>
        [
            .. _file
                .Many(Say($"the lambda of {of}"), count, NotNegative, item)
                .Zip(_file.Many(Say($"the CV of {of}"), count, Any, item), (weight, cv) =>
                    new Penalty(weight, CvOf(cv), phase)
                ),
        ];

    /// <summary>A table, by its number of rows, the name of each row and column, and the values that each cell may have.</summary>
    private double[][] Rows(
        Message field,
        int count,
        Func<int, Message> row,
        Message[] columns,
        Func<int, int, Allowed> allowed
    )
    {
        int width = columns.Length;
        return
        [
            .. _file
                .Many(
                    field,
                    count * width,
                    i => allowed(i / width, i % width),
                    i => Say($"{row(i / width)}, {columns[i % width]}")
                )
                .Chunk(width),
        ];
    }

    private double[][] ByYear(Message field, Message[] columns, Allowed allowed) =>
        Rows(field, _years, Year, columns, (_, _) => allowed);

    private double[][] ByAge(Message field, Allowed allowed) => ByYear(field, Tabulate(_ages, Age), allowed);

    private double[][] YearsOfFleets(Message field, Allowed allowed) =>
        ByYear(field, Tabulate(_fleets, Fleet), allowed) is var rows
            ? Tabulate(_fleets, f => Array.ConvertAll(rows, row => row[f]))
            : [];

    private double[] ByFleet(Message field, Allowed allowed) => _file.Many(field, _fleets, allowed, Fleet);

    private double[] ByIndex(Message field, Allowed allowed) => _file.Many(field, _indices, allowed, Index);

    /// <summary>An index that is not used may leave its codes at zero or less.</summary>
    private int[] IndexCodes(Message field, int most) => _file.Wholes(field, _indices, -1, most, Index);

    /// <summary>Places in a list, which the file counts from 1.</summary>
    private int[] Positions(Message field, int count, int most, Func<int, Message> item) =>
        [.. _file.Wholes(field, count, 1, most, item).Select(place => place - 1)];

    private bool Flag(Message field) => _file.Whole(field, -1, 9) == 1;

    private Message Year(int year) => Plain(_firstYear + year);

    private static Message Age(int age) => Say($"age {Plain(age + 1)}");

    private static Message Fleet(int fleet) => Say($"fleet {Plain(fleet + 1)}");

    private static Message Index(int index) => Say($"index {Plain(index + 1)}");
}
