namespace Shoal.Files.Toml;

/// <summary>A change to one key, as KEY=VALUE.</summary>
/// <param name="Assignment">The value is TOML, or else plain text. An empty one removes the key. Items of a list are numbered from 1.</param>
/// <param name="Place">How the user gave it, for messages.</param>
internal sealed record Override(string Assignment, Message Place)
{
    public IReadOnlyList<string> Path => Overrides.PathOf(Assignment);

    public static Override OfSet(string assignment) => new(assignment, $"--set {assignment}");
}
