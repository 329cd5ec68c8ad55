namespace Shoal.Tests.Crossing;

internal static class Failures
{
    /// <summary>Tries every case, and names each that fails. The cases share a folder and their fits, so they are not tests of their own.</summary>
    public static void Gather<T>(IEnumerable<T> cases, Func<T, string> name, Action<T> test)
    {
        string[] failures =
        [
            .. from one in cases
            let error = Record.Exception(() => test(one))
            where error is not null
            select $"{name(one)}\n    {(error is Xunit.Sdk.XunitException or InputException ? error.Message.ReplaceLineEndings(" ") : error)}",
        ];
        Assert.True(failures.Length == 0, $"With seed {CoveringArray.Seed}:\n{string.Join('\n', failures)}");
    }
}
