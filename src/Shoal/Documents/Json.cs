using System.Text.Json.Nodes;

namespace Shoal.Documents;

/// <summary>Builds the parts of a summary.json.</summary>
internal static class Json
{
    public const int Format = 1;

    /// <summary>What every summary starts with.</summary>
    public static JsonObject Heading(string kind, string? title, bool converged, IEnumerable<Message> warnings) =>
        new()
        {
            ["format"] = Format,
            ["model"] = kind,
            ["title"] = title,
            ["converged"] = converged,
            ["warnings"] = Strings(warnings),
        };

    public static JsonObject Numbers(params IEnumerable<(string Name, double Value)> fields) =>
        Object(fields, field => field.Name, field => field.Value);

    public static JsonObject Object<T>(IEnumerable<T> items, Func<T, string> name, Func<T, JsonNode?> value)
    {
        JsonObject json = [];
        foreach (T item in items)
        {
            json[name(item)] = value(item);
        }

        return json;
    }

    public static JsonArray Array<T>(IEnumerable<T> items, Func<T, JsonNode?> value) => [.. items.Select(value)];

    public static JsonArray Strings(IEnumerable<string> texts) => Array(texts, text => text);

    public static JsonArray Strings(IEnumerable<Message> messages) => Strings(messages.In(Language.English));

    /// <summary>Moves the fields of other objects into this one.</summary>
    public static JsonObject With(this JsonObject json, params IEnumerable<JsonObject?> others)
    {
        foreach (JsonObject other in others.OfType<JsonObject>())
        {
            KeyValuePair<string, JsonNode?>[] fields = [.. other];
            other.Clear();
            System.Array.ForEach(fields, field => json[field.Key] = field.Value);
        }

        return json;
    }

    public static JsonObject With(this JsonObject json, string name, JsonNode? value)
    {
        json[name] = value;
        return json;
    }
}
