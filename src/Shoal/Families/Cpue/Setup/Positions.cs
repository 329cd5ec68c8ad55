using Shoal.Cpue.Formulas;
using Shoal.Numerics.Spatial;
using static Shoal.Refusals;

namespace Shoal.Cpue.Setup;

/// <summary>The columns that say where each record is.</summary>
/// <param name="X">East, or the longitude.</param>
/// <param name="Y">North, or the latitude.</param>
/// <param name="AreDegrees">Whether they are longitude and latitude.</param>
/// <param name="GreatCircle">Whether distance is in km over the globe.</param>
internal sealed record Positions(string X, string Y, bool AreDegrees, bool GreatCircle)
{
    private const double EarthRadius = 6371;
    private static readonly string[] Key = ["cpue", "coordinates"];
    private static readonly string[] East = ["lon", "long", "lng", "longitude", "longitud", "经度"];
    private static readonly string[] North = ["lat", "latitude", "latitud", "纬度"];

    public Message Unit =>
        GreatCircle ? "km"
        : AreDegrees ? Say("degrees")
        : Say($"the unit of {X}");

    /// <summary>Null if the model names none and needs none, and no columns look like them.</summary>
    public static Positions? Of(CpueModel model)
    {
        Logbook records = model.Records;
        if (model.Coordinates is not var (first, second))
        {
            string? east = Guess(East);
            string? north = Guess(North);
            bool isNeeded = model.Correlation != SpatialCorrelation.None || model.CellSize is not null;
            Require(
                !isNeeded || (east is not null && north is not null),
                Key,
                $"name the two columns of positions, as [\"lon\", \"lat\"]."
            );
            return east is null || north is null ? null : new(east, north, true, model.GreatCircle);
        }

        string x = Numbers(first);
        string y = Numbers(second);
        Require(x != y, Key, $"the two columns must differ.");
        (x, y) = IsOf(North, x) || IsOf(East, y) ? (y, x) : (x, y);
        return new(x, y, model.GreatCircle || (IsOf(East, x) && IsOf(North, y)), model.GreatCircle);

        string? Guess(string[] words) =>
            records.Names.Where(name => IsOf(words, name)).ToArray() is [var only]
            && records.Find(only) is { Labels: null }
                ? only
                : null;

        string Numbers(string name)
        {
            LogbookColumn column = CpueProblem.ColumnOf(records, name, Key);
            return column.Labels is null
                ? column.Name
                : throw column.Stray?.Invoke()
                    ?? new InputException(Key, $"'{name}' holds text. Positions must be decimal numbers.");
        }
    }

    /// <summary>The same meridian, within half a turn of another.</summary>
    public static double Near(double longitude, double centre) =>
        Math.Abs(longitude) > 360 ? longitude : longitude - (360 * Math.Round((longitude - centre) / 360));

    /// <summary>The middle of a fleet that lies on both sides of where its longitudes jump, such as the date line; null for any other.</summary>
    public static double? CentreOfSplit(double[] longitudes)
    {
        double[] degrees =
        [
            .. longitudes.Where(value => Math.Abs(value) <= 360).Select(value => Math.Round(value)).Distinct().Order(),
        ];
        if (degrees.Length < 2 || degrees[^1] - degrees[0] <= 180)
        {
            return null;
        }

        double[] turn = [.. degrees.Select(value => (value + 360) % 360).Order()];
        (double from, double to) = turn.Zip([.. turn[1..], turn[0] + 360]).MaxBy(gap => gap.Second - gap.First);
        return to - from > 1.5 * (360 - (degrees[^1] - degrees[0]))
            ? Near(((0.5 * (from + to)) + 180) % 360, 90)
            : null;
    }

    public bool IsPossible(double value, string column) => !AreDegrees || Math.Abs(value) <= (column == X ? 360 : 90);

    /// <summary>Over the globe, the distance between these points is the chord, under which a correlation stays valid.</summary>
    public Point[] Places(Frame frame) =>
        [
            .. frame[X]
                .Values.Zip(frame[Y].Values, (x, y) => !IsPossible(y, Y) || (AreDegrees && Math.Abs(x) > 540)
                        ? new Point(double.NaN, double.NaN)
                    : GreatCircle ? OnGlobe(x, y)
                    : new(x, y)),
        ];

    private static Point OnGlobe(double longitude, double latitude)
    {
        (double east, double ahead) = double.SinCosPi(longitude / 180);
        (double up, double across) = double.SinCosPi(latitude / 180);
        return new(EarthRadius * across * ahead, EarthRadius * across * east, EarthRadius * up);
    }

    private static bool IsOf(string[] words, string name) =>
        name.Contains(words[^1], StringComparison.Ordinal)
        || string.Concat(name.Select(letter => char.IsLetter(letter) ? char.ToLowerInvariant(letter) : ' '))
            .Split(' ')
            .Any(words.Contains);
}
