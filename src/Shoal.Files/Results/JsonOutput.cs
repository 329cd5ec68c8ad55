using System.Text.Encodings.Web;
using System.Text.Json;

namespace Shoal.Files.Results;

/// <summary>The conventions of Shoal's JSON: indented, any script left readable, and null for a number that is not finite.</summary>
internal static class JsonOutput
{
    public static void WriteObject(Stream stream, Action<Utf8JsonWriter> fields)
    {
        using (
            var json = new Utf8JsonWriter(
                stream,
                new JsonWriterOptions
                {
                    Indented = true,
                    NewLine = "\n",
                    Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
                }
            )
        )
        {
            json.WriteStartObject();
            fields(json);
            json.WriteEndObject();
        }

        stream.WriteByte((byte)'\n');
    }

    public static void Numbers(this Utf8JsonWriter json, params ReadOnlySpan<(string Name, double Value)> fields)
    {
        foreach ((string name, double value) in fields)
        {
            if (double.IsFinite(value))
            {
                json.WriteNumber(name, value);
            }
            else
            {
                json.WriteNull(name);
            }
        }
    }

    public static void ObjectOfNumbers(this Utf8JsonWriter json, string name, params ReadOnlySpan<(string Name, double Value)> fields)
    {
        json.WriteStartObject(name);
        json.Numbers(fields);
        json.WriteEndObject();
    }

    /// <summary>A run's level of each factor, as a number or a name.</summary>
    public static void Levels(this Utf8JsonWriter json, IEnumerable<(Shoal.Experiments.Factor Factor, Cell Level)> levels)
    {
        json.WriteStartObject("levels");
        foreach ((var factor, Cell level) in levels)
        {
            if (level.Text is null)
            {
                json.WriteNumber(factor.Name, level.Number);
            }
            else
            {
                json.WriteString(factor.Name, level.Text);
            }
        }

        json.WriteEndObject();
    }

    public static void Strings(this Utf8JsonWriter json, string name, IEnumerable<string> values)
    {
        json.WriteStartArray(name);
        foreach (string value in values)
        {
            json.WriteStringValue(value);
        }

        json.WriteEndArray();
    }

    public static void Objects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> fields)
    {
        json.WriteStartArray(name);
        foreach (T item in items)
        {
            json.WriteStartObject();
            fields(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
