using System.Text.Json.Nodes;
using Shoal.Files.Models;

namespace Shoal.Files.Settings;

/// <summary>The JSON Schema of a model file, made from the same keys that Shoal checks. Editors use it to complete and check a file.</summary>
internal static class JsonSchema
{
    public const string FileName = "model.schema.json",
        CpueFileName = "cpue.schema.json",
        AgeFileName = "age-structured.schema.json";

    public static string Of(KeySpec root)
    {
        JsonObject schema = Describe(root);
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema["definitions"] = new JsonObject
        {
            ["prior"] = AnyOf([Type("number"), .. PriorReader.Families.Select(family => Prior(family.Word, family.Value))]),
        };
        return schema.ToJsonString(
                new()
                {
                    WriteIndented = true,
                    NewLine = "\n",
                    Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
                }
            ) + "\n";
    }

    private static JsonObject Describe(KeySpec key)
    {
        JsonObject schema = key.Kind switch
        {
            KeyKind.Table => Table(key),
            KeyKind.TableList => OneOrList(() => Table(key)),
            KeyKind.NamedTables => new() { ["type"] = "object", ["additionalProperties"] = Table(key) },
            KeyKind.NamedText => new() { ["type"] = "object", ["additionalProperties"] = Type("string") },
            KeyKind.Files => OneOrList(() => AnyOf([Type("string"), Table(key)])),
            KeyKind.Text => Text(key.Words),
            KeyKind.Name => AnyOf([Type("string"), Type("integer")]),
            KeyKind.Integer => Type("integer"),
            KeyKind.Number => Type("number"),
            KeyKind.Flag => Type("boolean"),
            KeyKind.Pair => Pair(),
            KeyKind.Names => OneOrList(() => Text(key.Words)),
            KeyKind.Groups => ListOf(ListOf(Type("string"))),
            KeyKind.Prior => new() { ["allOf"] = new JsonArray(new JsonObject { ["$ref"] = "#/definitions/prior" }) },
            KeyKind.NumberOrTable => AnyOf([Type("number"), Table(key)]),
            KeyKind.NumberOrWord => AnyOf([Type("number"), Text(key.Words)]),
            KeyKind.Numbers => OneOrList(() => Type("number")),
            KeyKind.NamedNumbers => new() { ["type"] = "object", ["additionalProperties"] = Type("number") },
            KeyKind.NamedYearly => new()
            {
                ["type"] = "object",
                ["additionalProperties"] = AnyOf([Type("number"), ListOf(Type("number")), Table(key)]),
            },
            KeyKind.SignedPrior => AnyOf([Type("number"), .. PriorReader.SignedFamilies.Select(family => Prior(family.Word, family.Value))]),
            KeyKind.PriorOrTable => AnyOf([new JsonObject { ["$ref"] = "#/definitions/prior" }, Table(key)]),
            KeyKind.Varying => AnyOf([Type("number"), Type("string"), Table(key), ListOf(AnyOf([Type("number"), Type("object")]))]),
            KeyKind.FlagOrTable => AnyOf([Type("boolean"), Table(key)]),
            _ => [],
        };
        schema.Insert(0, "description", key.Description);
        return schema;
    }

    private static JsonObject Prior(string family, string[] keys) =>
        Closed(
            [
                new("prior", Text([family])),
                .. keys.Concat(family == PriorReader.LifeHistory ? [] : ["lower", "upper"])
                    .Select(name =>
                        KeyValuePair.Create(
                            name,
                            (JsonNode?)(
                                name == "range" ? Pair()
                                : name == "level" ? Text([.. PriorReader.Resilience.Select(level => level.Word)])
                                : Type("number")
                            )
                        )
                    ),
            ],
            required: "prior"
        );

    private static JsonObject Table(KeySpec key) => Closed(key.Children.Select(child => KeyValuePair.Create(child.Name, (JsonNode?)Describe(child))));

    private static JsonObject Closed(IEnumerable<KeyValuePair<string, JsonNode?>> properties, string? required = null)
    {
        var schema = new JsonObject
        {
            ["type"] = "object",
            ["properties"] = new JsonObject(properties),
            ["additionalProperties"] = false,
        };
        if (required is not null)
        {
            schema["required"] = new JsonArray(required);
        }

        return schema;
    }

    private static JsonObject Type(string name) => new() { ["type"] = name };

    private static JsonObject Text(string[] words) =>
        words.Length == 0 ? Type("string") : new() { ["enum"] = new JsonArray([.. words.Select(word => (JsonNode)word)]) };

    private static JsonObject ListOf(JsonObject item) => new() { ["type"] = "array", ["items"] = item };

    private static JsonObject Pair() =>
        new()
        {
            ["type"] = "array",
            ["items"] = Type("number"),
            ["minItems"] = 2,
            ["maxItems"] = 2,
        };

    private static JsonObject OneOrList(Func<JsonObject> item) => AnyOf([item(), ListOf(item())]);

    private static JsonObject AnyOf(JsonNode[] choices) => new() { ["anyOf"] = new JsonArray(choices) };
}
