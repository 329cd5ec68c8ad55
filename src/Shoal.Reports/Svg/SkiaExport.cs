using System.Xml.Linq;
using OxyPlot;
using OxyPlot.SkiaSharp;
using SkiaSharp;

namespace Shoal.Reports.Svg;

/// <summary>Draws a figure as PNG or PDF. Unlike a browser, this takes one font, which must have every character of the figure.</summary>
internal static class SkiaExport
{
    private const float PixelsPerInch = 96;
    private const float PngDotsPerInch = 300;
    private const float PointsPerInch = 72;

    private static readonly string[] Preferred =
    [
        "Arial",
        "Helvetica",
        "Liberation Sans",
        "Noto Sans",
        "DejaVu Sans",
        "Microsoft YaHei",
        "PingFang SC",
        "Noto Sans CJK SC",
        "Source Han Sans SC",
        "WenQuanYi Zen Hei",
    ];

    /// <summary>An installed font that has all the text of a figure's SVG.</summary>
    public static string FontFor(string svg)
    {
        string text = string.Concat(
            XElement.Parse(svg).Value.EnumerateRunes().Where(rune => !System.Text.Rune.IsWhiteSpace(rune)).Distinct()
        );
        string[] installed = [.. SKFontManager.Default.FontFamilies.Order(StringComparer.Ordinal)];
        return Preferred.Intersect(installed).Concat(installed).FirstOrDefault(HasText)
            ?? throw new InputException(
                "PNG and PDF figures need an installed font with every character in your names, and there is none. Install one, such as Noto Sans CJK, or use the SVG figures."
            );

        bool HasText(string family)
        {
            using SKTypeface typeface = SKTypeface.FromFamilyName(family);
            using var font = new SKFont(typeface);
            return font.ContainsGlyphs(text);
        }
    }

    public static void WritePng(Figure figure, string font, Stream stream)
    {
        const float Scale = PngDotsPerInch / PixelsPerInch;
        using var bitmap = new SKBitmap((int)(figure.Width * Scale), (int)(figure.Height * Scale));
        using (var canvas = new SKCanvas(bitmap))
        {
            Draw(figure, font, canvas, RenderTarget.PixelGraphic, Scale);
        }

        bitmap.Encode(stream, SKEncodedImageFormat.Png, 100);
    }

    public static void WritePdf(Figure figure, string font, Stream stream)
    {
        const float Scale = PointsPerInch / PixelsPerInch;
        using SKDocument document = SKDocument.CreatePdf(stream);
        Draw(
            figure,
            font,
            document.BeginPage(figure.Width * Scale, figure.Height * Scale),
            RenderTarget.VectorGraphic,
            Scale
        );
        document.Close();
    }

    private static void Draw(Figure figure, string font, SKCanvas canvas, RenderTarget target, float scale)
    {
        canvas.Clear(SKColors.White);
        using var context = new Context
        {
            SkCanvas = canvas,
            RenderTarget = target,
            DpiScale = scale,
            UseTextShaping = true,
        };
        figure.Draw(context, font);
    }

    /// <summary>Draws markers one by one. As one path, translucent ones would not darken where they pile up.</summary>
    private sealed class Context : SkiaRenderContext, IRenderContext
    {
        void IRenderContext.DrawEllipses(
            IList<OxyRect> extents,
            OxyColor fill,
            OxyColor stroke,
            double thickness,
            EdgeRenderingMode edgeRenderingMode
        )
        {
            foreach (OxyRect extent in extents)
            {
                DrawEllipse(extent, fill, stroke, thickness, edgeRenderingMode);
            }
        }
    }
}
