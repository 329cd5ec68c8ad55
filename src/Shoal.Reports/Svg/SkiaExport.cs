using OxyPlot;
using OxyPlot.SkiaSharp;
using SkiaSharp;

namespace Shoal.Reports.Svg;

/// <summary>Draws a figure as PNG or PDF.</summary>
internal static class SkiaExport
{
    private const double PixelsPerInch = 96;
    private const double PointsPerInch = 72;

    public static void WritePng(Figure figure, Stream stream)
    {
        double scale = figure.Scale * figure.Settings.DotsPerInch / PixelsPerInch;
        using var bitmap = new SKBitmap(
            (int)Math.Round(figure.Width * scale),
            (int)Math.Round(figure.Height * scale),
            isOpaque: true
        );
        using (var canvas = new SKCanvas(bitmap))
        {
            Draw(figure, new Lettering(figure.Settings.Font), canvas, RenderTarget.PixelGraphic, scale);
        }

        // A figure is mostly flat colour, which packs nearly as well with one filter and little effort as with all, in a third of the time.
        using SKPixmap pixels = bitmap.PeekPixels();
        using SKData png = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.Up, zLibLevel: 3))!;
        PngResolution.Write(png.AsSpan(), figure.Settings.DotsPerInch, stream);
    }

    public static void WritePdf(Figure figure, Stream stream)
    {
        double scale = figure.Scale * PointsPerInch / PixelsPerInch;
        var lettering = new Lettering(figure.Settings.Font);

        // A first drawing, which goes nowhere, finds the glyphs that the file must hold.
        using (var nowhere = new SKNoDrawCanvas(figure.Width, figure.Height))
        {
            Draw(figure, lettering, nowhere, RenderTarget.VectorGraphic, scale);
        }

        lettering.KeepOnlyUsedGlyphs();
        using SKDocument document = SKDocument.CreatePdf(stream);
        Draw(
            figure,
            lettering,
            document.BeginPage((float)(figure.Width * scale), (float)(figure.Height * scale)),
            RenderTarget.VectorGraphic,
            scale
        );
        document.Close();
    }

    private static void Draw(Figure figure, Lettering lettering, SKCanvas canvas, RenderTarget target, double scale)
    {
        canvas.Clear(SKColors.White);
        using var context = new Context(lettering)
        {
            SkCanvas = canvas,
            RenderTarget = target,
            DpiScale = (float)scale,
        };
        figure.Draw(context, font: "");
    }

    private sealed class Context(Lettering lettering) : SkiaRenderContext, IRenderContext
    {
        /// <summary>Draws markers one by one. As one path, translucent ones would not darken where they pile up.</summary>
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

        OxySize IRenderContext.MeasureText(string text, string? fontFamily, double fontSize, double fontWeight) =>
            string.IsNullOrEmpty(text)
                ? OxySize.Empty
                : new(fontSize * lettering.Width(text, fontWeight > FontWeights.Normal), 1.2 * fontSize);

        /// <summary>The baseline is placed as in an SVG figure.</summary>
        void IRenderContext.DrawText(
            ScreenPoint p,
            string text,
            OxyColor fill,
            string? fontFamily,
            double fontSize,
            double fontWeight,
            double rotation,
            HorizontalAlignment horizontalAlignment,
            VerticalAlignment verticalAlignment,
            OxySize? maxSize
        )
        {
            if (string.IsNullOrEmpty(text))
            {
                return;
            }

            bool isBold = fontWeight > FontWeights.Normal;
            using var restore = new SKAutoCanvasRestore(SkCanvas);
            SkCanvas.Scale(DpiScale);
            SkCanvas.Translate((float)p.X, (float)p.Y);
            SkCanvas.RotateDegrees((float)rotation);
            SkCanvas.Translate(
                (float)(-0.5 * (1 + (int)horizontalAlignment) * fontSize * lettering.Width(text, isBold)),
                (float)(fontSize * (0.35 - (0.6 * (int)verticalAlignment)))
            );
            lettering.Draw(SkCanvas, text, (float)fontSize, isBold, fill.ToSKColor());
        }
    }
}
