namespace Shoal.Tests.Support;

internal static class Expect
{
    /// <summary>Unlike <c>Assert.Empty</c>, this names every fault in full.</summary>
    public static void None(IEnumerable<string> faults)
    {
        string[] all = [.. faults.Distinct()];
        Assert.True(all is [], string.Join('\n', all));
    }
}
