using System.IO.Compression;
using System.Xml;

namespace Shoal.Files.Tables;

/// <summary>
/// Streams one XML part of a workbook. Elements go by their local names, so Strict Open XML reads like the usual kind. The parser
/// would take a node of any size into memory, so this stream stops it when one passes the limit of a line.
/// </summary>
internal sealed class XmlPart : PassingStream
{
    /// <summary>A character takes up to three bytes of UTF-8.</summary>
    private const int NodeBytes = 3 * FileLimits.LineLength;
    private const int Deepest = 64;

    private readonly XmlReader _xml;
    private readonly Func<Message> _place;
    private long _bytesInNode;

    /// <param name="entry">The part.</param>
    /// <param name="place">Where the reading has got to, for a message.</param>
    public XmlPart(ZipArchiveEntry entry, Func<Message> place)
        : base(entry.Open())
    {
        _place = place;
        _xml = XmlReader.Create(
            this,
            new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit, CheckCharacters = false }
        );
    }

    /// <summary>An attribute of the current element, in any namespace.</summary>
    public string? this[string name]
    {
        get
        {
            string? value = _xml.GetAttribute(name);
            while (value is null && _xml.MoveToNextAttribute())
            {
                value = _xml.LocalName == name ? _xml.Value : null;
            }

            _xml.MoveToElement();
            return value;
        }
    }

    public bool IsSet(string attribute) => this[attribute] is "1" or "true";

    /// <summary>The names of the elements within the current one, at any depth; at the start, of all. Each is current in its turn.</summary>
    public IEnumerable<string> Elements()
    {
        int depth = _xml.ReadState == ReadState.Initial ? -1 : _xml.Depth;
        if (_xml.IsEmptyElement)
        {
            yield break;
        }

        while (Next() && _xml.Depth > depth)
        {
            if (_xml.NodeType == XmlNodeType.Element)
            {
                yield return _xml.LocalName;
            }
        }
    }

    /// <summary>The text within the current element.</summary>
    public string Text()
    {
        if (_xml.IsEmptyElement)
        {
            return "";
        }

        int depth = _xml.Depth;
        string text = "";

        // The count of bytes runs on, so that many small nodes cannot add up to a large text.
        while (_xml.Read())
        {
            text += _xml.NodeType is XmlNodeType.Comment or XmlNodeType.ProcessingInstruction ? "" : _xml.Value;
            if (_xml.Depth <= depth)
            {
                break;
            }
        }

        return text;
    }

    public InputException TooLong() =>
        new(Say($"{_place()}: a cell passes the limit of {Wording.Decimals(FileLimits.LineLength, 0)} characters."));

    public override int Read(byte[] buffer, int offset, int count)
    {
        int read = Inner.Read(buffer, offset, count);
        _bytesInNode += read;
        return _bytesInNode > NodeBytes ? throw TooLong() : read;
    }

    protected override void Dispose(bool disposing)
    {
        _xml.Dispose();
        Inner.Dispose();
        base.Dispose(disposing);
    }

    private bool Next()
    {
        _bytesInNode = 0;
        return _xml.Depth > Deepest ? throw Numerics.Complaint.Of($"its elements are nested too deeply") : _xml.Read();
    }
}
