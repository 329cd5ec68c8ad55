using System.Globalization;
using System.Text;

namespace Shoal.Files.Results;

/// <summary>Writes CSV in UTF-8, the same in every locale. Numbers read back exactly, and NaN is an empty cell.</summary>
internal sealed class CsvOutput : IDisposable
{
    private const int LongestNumber = 32;
    private readonly Stream _stream;
    private readonly byte[] _buffer = new byte[1 << 16];
    private int _used;
    private bool _midRow;

    /// <param name="stream">Where to write.</param>
    /// <param name="header">The column names.</param>
    /// <param name="otherText">Any other text that the cells will hold.</param>
    public CsvOutput(Stream stream, IReadOnlyList<string> header, IEnumerable<string>? otherText = null)
    {
        _stream = stream;

        // Excel reads UTF-8 only if it has a byte-order mark. Plain ASCII goes without, which suits every other tool.
        if (!header.Concat(otherText ?? []).All(text => Ascii.IsValid(text)))
        {
            stream.Write(Encoding.UTF8.Preamble);
        }

        foreach (string name in header)
        {
            Text(name);
        }

        EndRow();
    }

    public static OutputFile File(Documents.Table table) => new(table.Name + ".csv", stream =>
        {
            using var csv = new CsvOutput(stream, table.Columns.In(Language.English), table.Text);
            foreach (Documents.Cell[] row in table.Rows)
            {
                csv.Row(row);
            }
        });

    public void Row(Documents.Cell[] row)
    {
        foreach (Documents.Cell cell in row)
        {
            if (cell.Text is { } text)
            {
                Text(text.English);
            }
            else
            {
                Number(cell.Number);
            }
        }

        EndRow();
    }

    public void Text(string? text)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(CsvText.Cell(text ?? ""));
        StartCell();
        foreach (byte value in bytes)
        {
            Put(value);
        }
    }

    public void Number(double value)
    {
        StartCell();
        if (double.IsFinite(value))
        {
            value.TryFormat(_buffer.AsSpan(_used), out int written, default, CultureInfo.InvariantCulture);
            _used += written;
        }
    }

    public void EndRow()
    {
        Put((byte)'\n');
        _midRow = false;
    }

    public void Dispose() => Flush();

    private void StartCell()
    {
        if (_midRow)
        {
            Put((byte)',');
        }

        _midRow = true;
    }

    /// <summary>Always leaves room for a number.</summary>
    private void Put(byte value)
    {
        _buffer[_used++] = value;
        if (_used > _buffer.Length - LongestNumber)
        {
            Flush();
        }
    }

    private void Flush()
    {
        _stream.Write(_buffer, 0, _used);
        _used = 0;
    }
}
