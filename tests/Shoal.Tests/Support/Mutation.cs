using System.Text;

namespace Shoal.Tests.Support;

/// <summary>Seeded damage to a file.</summary>
internal static class Mutation
{
    private static readonly string[] Scraps =
    [
        .. "\" , ; - . 0 9999 e308 NA [ ] { = # \\ ' 年 inf Year 2001Q1 1/2/2001".Split(' '),
        .. "% * ± < > ( ) ^ : + / | ~ ` -1 1e-320 2147483648 99999999999 #REF! Total Month Date Age timeI 2001.5 11/12 ² DATA".Split(
            ' '
        ),
        "\n",
        "\t",
        " ",
        "\0",
    ];

    /// <summary>A few edits, each of which cuts, changes, repeats or adds some bytes.</summary>
    /// <param name="original">The file.</param>
    /// <param name="random">The source of chance.</param>
    /// <param name="keepsLength">Whether bytes are only overwritten, as suits a binary file that is full of offsets.</param>
    public static byte[] Damage(byte[] original, Random random, bool keepsLength = false)
    {
        List<byte> bytes = [.. original];
        for (int edit = random.Next(1, 4); edit > 0 && bytes.Count > 0; edit--)
        {
            int at = random.Next(bytes.Count);
            int length = Math.Min(bytes.Count - at, random.Next(10) == 0 ? bytes.Count : random.Next(1, 12));
            switch (keepsLength ? 1 : random.Next(5))
            {
                case 0:
                    bytes.RemoveRange(at, length);
                    break;
                case 1:
                    bytes[at] = (byte)(random.Next(4) == 0 ? 255 * random.Next(2) : random.Next(256));
                    break;
                case 2:
                    bytes.InsertRange(at, bytes.GetRange(at, length));
                    break;
                case 3:
                    bytes.InsertRange(at, Scrap());
                    break;
                default:
                    // A whole word or number gives way to another.
                    int start = bytes.FindLastIndex(at, IsBreak) + 1;
                    int end = bytes.FindIndex(start, IsBreak);
                    bytes.RemoveRange(start, (end < 0 ? bytes.Count : end) - start);
                    bytes.InsertRange(start, Scrap());
                    break;
            }
        }

        return [.. bytes];

        byte[] Scrap() => Encoding.UTF8.GetBytes(Scraps[random.Next(Scraps.Length)]);

        static bool IsBreak(byte character) => " ,;\t\r\n<>\"()"u8.Contains(character);
    }
}
