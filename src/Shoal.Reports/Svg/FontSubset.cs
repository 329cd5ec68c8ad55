using System.Runtime.InteropServices;
using HarfBuzzSharp;
using SkiaSharp;
using SkiaSharp.HarfBuzz;

namespace Shoal.Reports.Svg;

/// <summary>
/// Cuts a font down to some glyphs. Skia would put a whole TrueType font in a PDF, which for Chinese is many megabytes.
/// HarfBuzz does the work, through functions that its library exports and its .NET wrapper leaves out.
/// </summary>
internal static class FontSubset
{
    private const string Library = "libHarfBuzzSharp";

    /// <summary>HB_SUBSET_FLAGS_NO_HINTING, and HB_SUBSET_FLAGS_RETAIN_GIDS so that text which was shaped with the whole font still holds.</summary>
    private const uint Flags = 1 | 2;

    /// <summary>The whole font, if it cannot be cut.</summary>
    public static SKTypeface Of(SKTypeface whole, IEnumerable<uint> glyphs)
    {
        using Blob file = whole.OpenStream(out int index).ToHarfBuzzBlob();
        using var face = new Face(file, index);
        nint input = hb_subset_input_create_or_fail();
        hb_subset_input_set_flags(input, Flags);
        foreach (uint glyph in glyphs)
        {
            hb_set_add(hb_subset_input_glyph_set(input), glyph);
        }

        nint subset = hb_subset_or_fail(face.Handle, input);
        hb_subset_input_destroy(input);
        if (subset == 0)
        {
            return whole;
        }

        nint blob = hb_face_reference_blob(subset);
        using SKData bytes = SKData.CreateCopy(hb_blob_get_data(blob, out uint length), (int)length);
        hb_blob_destroy(blob);
        hb_face_destroy(subset);
        return SKTypeface.FromData(bytes) ?? whole;
    }

    [DllImport(Library)]
    private static extern nint hb_subset_input_create_or_fail();

    [DllImport(Library)]
    private static extern void hb_subset_input_set_flags(nint input, uint flags);

    [DllImport(Library)]
    private static extern nint hb_subset_input_glyph_set(nint input);

    [DllImport(Library)]
    private static extern void hb_set_add(nint set, uint glyph);

    [DllImport(Library)]
    private static extern nint hb_subset_or_fail(nint face, nint input);

    [DllImport(Library)]
    private static extern void hb_subset_input_destroy(nint input);

    [DllImport(Library)]
    private static extern nint hb_face_reference_blob(nint face);

    [DllImport(Library)]
    private static extern nint hb_blob_get_data(nint blob, out uint length);

    [DllImport(Library)]
    private static extern void hb_blob_destroy(nint blob);

    [DllImport(Library)]
    private static extern void hb_face_destroy(nint face);
}
