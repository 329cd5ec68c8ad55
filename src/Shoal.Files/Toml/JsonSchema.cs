using System.Text.Encodings.Web;
using System.Text.Json.Nodes;
using Shoal.Documents;

namespace Shoal.Files.Toml;

/// <summary>The JSON Schema of a file, made from the same keys that Shoal checks. Editors use it to complete and check a file.</summary>
internal sealed class JsonSchema
{
    private readonly JsonObject _definitions = [];

    private JsonSchema() { }

    public static string FileName(Family family) =>
        $"{(family == FamilyList.Standard.All[0] ? "model" : family.Name)}.schema.json";

    public static string Of(Shape keys)
    {
        var maker = new JsonSchema();
        JsonObject schema = maker.Describe(keys);
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema["definitions"] = maker._definitions;
        return schema.ToJsonString(
                new()
                {
                    WriteIndented = true,
                    NewLine = "\n",
                    Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
                }
            ) + "\n";
    }

    private static string DefaultOf(Key key) =>
        key.Default switch
        {
            "" => "",
            Key.IsRequired => " It is required.",
            var other => $" Default: {other}.",
        };

    private JsonObject Describe(Shape shape)
    {
        JsonObject?[] forms =
        [
            .. shape.Types.Select(type => new JsonObject { ["type"] = type }),
            shape.Words is [] ? null : new() { ["enum"] = Json.Strings(shape.Words) },
            shape.Items is null ? null : DescribeList(shape.Items, shape.Length),
            shape.Keys is null && shape.Named is null ? null : DescribeTable(shape),
            shape.Priors is var (name, priors) ? Refer(name, priors) : null,
        ];
        return forms.OfType<JsonObject>().ToArray() switch
        {
            [] => [],
            [var only] => only,
            var several => new() { ["anyOf"] = new JsonArray(several) },
        };
    }

    private JsonObject DescribeList(Shape items, int? length)
    {
        var list = new JsonObject { ["type"] = "array", ["items"] = Describe(items) };
        return length is null ? list : list.With("minItems", length).With("maxItems", length);
    }

    private JsonObject DescribeTable(Shape shape)
    {
        JsonObject properties = [];
        foreach (Key key in shape.Keys ?? [])
        {
            JsonObject property = Describe(key.Shape);
            if (key.Help is not "")
            {
                property.Insert(0, "description", Key.Plain(key.Help + DefaultOf(key)));
            }

            properties[key.Name] = property;
        }

        return new()
        {
            ["type"] = "object",
            ["properties"] = properties,
            ["additionalProperties"] = shape.Named is null ? false : Describe(shape.Named),
        };
    }

    private JsonObject Refer(string name, Shape[] priors)
    {
        _definitions[name] ??= new JsonObject
        {
            ["required"] = new JsonArray("prior"),
            ["anyOf"] = Json.Array(priors, Describe),
        };
        return new() { ["$ref"] = $"#/definitions/{name}" };
    }
}
