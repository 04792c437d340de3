using OxyPlot;

namespace FastFred.Cli.Plots;

/// <summary>
/// The room that a label needs, from OxyPlot's table of Helvetica. That table has Latin letters only, so the others
/// are measured by one of about their width.
/// </summary>
internal sealed class TextMeasurer() : PdfRenderContext(1, 1, OxyColors.White)
{
    // The table is read in points, and the picture is in pixels.
    private const double PixelsPerPoint = 96.0 / 72;

    // Text is placed by its baseline, so the height that centres it is that of a digit.
    private const double DigitHeight = 0.72;

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
    {
        string latin = string.Concat(text.Select(c => c switch
        {
            PlotText.Raise or '\u200B' => "",
            < '\u0080' => c.ToString(),
            < '\u2E80' => "H",
            _ => "W",
        }));
        double points = base.MeasureText(latin, "Helvetica", fontSize, fontWeight).Width;
        return new OxySize(PixelsPerPoint * points, DigitHeight * fontSize);
    }
}
