using System.Text.Json;
using System.Text.Json.Serialization;

namespace Shoal.Quantities;

/// <summary>What a fit's status and advice rest on. Checkpoints store it under its property names.</summary>
/// <param name="IsInformed">False if neither an index nor a depletion prior informs the status. There is then no verdict and no advice.</param>
/// <param name="Doubt">Why the targets are unreliable, as a clause with no holes that follows "since". Null if Shoal has no such doubt.</param>
internal sealed record StatusBasis(
    bool IsInformed,
    [property: JsonConverter(typeof(StatusBasis.AsPattern))] Message? Doubt
)
{
    public static readonly StatusBasis Sound = new(true, null);

    public Message? DoubtSentence(ReferencePoints points) =>
        Doubt is null ? null : Say($"{points.FLabel} and {points.BLabel} are unreliable, since {Doubt}.");

    /// <summary>The tone of a headline that rests on it.</summary>
    [JsonIgnore]
    public Tone Tone =>
        !IsInformed ? Tone.Unusable
        : Doubt is null ? Tone.Neutral
        : Tone.Warn;

    /// <summary>A mixture of fits is no sounder than its weakest member.</summary>
    public static StatusBasis OfMixture(IReadOnlyList<StatusBasis> members)
    {
        bool haveSameDoubt = members.All(member => Equals(member.Doubt, members[0].Doubt));
        return new(
            members.All(member => member.IsInformed),
            haveSameDoubt ? members[0].Doubt : Say("they are so in some of the ensemble's runs, whose warnings say why")
        );
    }

    /// <summary>A message with no holes is stored as its pattern.</summary>
    internal sealed class AsPattern : JsonConverter<Message>
    {
        public override Message Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            Say(reader.GetString()!);

        public override void Write(Utf8JsonWriter writer, Message value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.English);
    }
}
