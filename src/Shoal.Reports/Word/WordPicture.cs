using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Wordprocessing;
using Shoal.Reports.Svg;
using A = DocumentFormat.OpenXml.Drawing;
using Pictures = DocumentFormat.OpenXml.Drawing.Pictures;
using Placing = DocumentFormat.OpenXml.Drawing.Wordprocessing;

namespace Shoal.Reports.Word;

/// <summary>A figure as a picture in a line of text.</summary>
internal static class WordPicture
{
    /// <summary>Word measures pictures in English metric units.</summary>
    private const int UnitsPerPixel = 9525;

    /// <param name="part">The document, which gains the image.</param>
    /// <param name="figure">The figure.</param>
    /// <param name="number">Its number in the paper.</param>
    public static Run Of(MainDocumentPart part, Figure figure, int number)
    {
        string id = $"figure{Wording.Plain(number)}";
        using (Stream image = part.AddImagePart(ImagePartType.Png, id).GetStream(FileMode.Create, FileAccess.Write))
        {
            SkiaExport.WritePng(figure, image);
        }

        long width = (long)(figure.Width * figure.Scale * UnitsPerPixel);
        long height = (long)(figure.Height * figure.Scale * UnitsPerPixel);
        var picture = new Pictures.Picture(
            new Pictures.NonVisualPictureProperties(
                new Pictures.NonVisualDrawingProperties { Id = 0, Name = figure.Name },
                new Pictures.NonVisualPictureDrawingProperties()
            ),
            new Pictures.BlipFill(new A.Blip { Embed = id }, new A.Stretch(new A.FillRectangle())),
            new Pictures.ShapeProperties(
                new A.Transform2D(new A.Offset { X = 0, Y = 0 }, new A.Extents { Cx = width, Cy = height }),
                new A.PresetGeometry(new A.AdjustValueList()) { Preset = A.ShapeTypeValues.Rectangle }
            )
        );
        return new(
            new Drawing(
                new Placing.Inline(
                    new Placing.Extent { Cx = width, Cy = height },
                    new Placing.DocProperties
                    {
                        Id = (uint)number,
                        Name = figure.Name,
                        Description = XmlText.Legal(figure.Title),
                    },
                    new A.Graphic(new A.GraphicData(picture) { Uri = picture.NamespaceUri })
                )
            )
        );
    }
}
