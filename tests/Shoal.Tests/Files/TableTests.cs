namespace Shoal.Tests.Files;

public sealed class TableTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("2003,110", "2003,11O", "catch.csv, line 4, column 'Fleet': '11O' is not a number")]
    [InlineData("2003,110", "2003,-5", "catch.csv, line 4, column 'Fleet': a catch cannot be negative")]
    [InlineData("2003,110\n", "", "the catch of 2003 is missing")]
    [InlineData("2003,110", "2002,110", "catch.csv, line 4: 2002 is also on line 3")]
    [InlineData("2003,110", "2003,110,4", "catch.csv, line 4: there are 3 values")]
    [InlineData("2003,8\n", "2003,0\n", "cpue.csv, line 4, column 'Survey': must be above zero")]
    [InlineData("2008,6.1", "2009,6.1", "cpue.csv, line 9, column 'Survey': 2009 has no catch")]
    public void An_unreadable_table_exits_2_with_its_place(string good, string bad, string message)
    {
        Outcome outcome = _scratch.Fit(_scratch.Model("", Scratch.Catch.Replace(good, bad), Scratch.Index.Replace(good, bad)));
        Assert.Equal(2, outcome.Code);
        Assert.Contains(message, outcome.Error);
    }
}
