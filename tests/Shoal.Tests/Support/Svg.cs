using System.Xml.Linq;

namespace Shoal.Tests.Support;

internal static class Svg
{
    /// <summary>A report's files have different names and no broken number, and its figures are SVG with something in them.</summary>
    public static void AssertSound(IEnumerable<OutputFile> files)
    {
        Assert.Distinct(files.Select(file => file.Path));
        foreach (OutputFile file in files)
        {
            using var stream = new MemoryStream();
            file.WriteTo(stream);
            string text = System.Text.Encoding.UTF8.GetString(stream.ToArray());
            Assert.DoesNotMatch("NaN|Infinity|∞", text);
            Assert.True(file.Path == "report.html" || XElement.Parse(text).Descendants().Count() > 10, file.Path);
        }
    }
}
