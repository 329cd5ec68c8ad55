namespace Shoal.Files.Results;

/// <summary>Writes a small file so that it appears whole or not at all.</summary>
internal static class WholeFile
{
    /// <summary>The ending of what a killed process may leave behind.</summary>
    public const string Temporary = ".tmp";

    /// <summary>The temporary name is random, since processes on other machines can have this one's number.</summary>
    public static void Write(string path, byte[] bytes)
    {
        string temporary = $"{path}.{Guid.NewGuid():N}{Temporary}";
        File.WriteAllBytes(temporary, bytes);
        File.Move(temporary, path, overwrite: true);
    }
}
