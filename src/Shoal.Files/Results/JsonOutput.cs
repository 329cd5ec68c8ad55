using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Shoal.Files.Results;

/// <summary>Writes Shoal's JSON: indented, with any script left readable, and with null for a number that is not finite.</summary>
internal static class JsonOutput
{
    private static readonly JsonWriterOptions Options = new()
    {
        Indented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static OutputFile File(string path, Func<JsonObject> content) => new(path, stream =>
        {
            using (var json = new Utf8JsonWriter(stream, Options))
            {
                Write(json, content());
            }

            stream.WriteByte((byte)'\n');
        });

    private static void Write(Utf8JsonWriter json, JsonNode? node)
    {
        switch (node)
        {
            case JsonObject fields:
                json.WriteStartObject();
                foreach ((string name, JsonNode? value) in fields)
                {
                    json.WritePropertyName(name);
                    Write(json, value);
                }

                json.WriteEndObject();
                break;
            case JsonArray items:
                json.WriteStartArray();
                items.ToList().ForEach(item => Write(json, item));
                json.WriteEndArray();
                break;
            case JsonValue value when !value.TryGetValue(out double number) || double.IsFinite(number):
                value.WriteTo(json);
                break;
            default:
                json.WriteNullValue();
                break;
        }
    }
}
