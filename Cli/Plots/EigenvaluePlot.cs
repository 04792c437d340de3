using FastFred.Operators;
using OxyPlot;

namespace FastFred.Cli;

/// <summary>Eigenvalues in the complex plane, with those that are lost in rounding marked apart.</summary>
internal static class EigenvaluePlot
{
    public static void Save<T>(
        string path, IReadOnlyList<ComplexNumber<T>> eigenvalues, IReadOnlyList<ComplexNumber<T>> lostInRounding,
            string? title = null)
        where T : struct, IFloatingPointIeee754<T>
    {
        // The spectrum of a compact operator gathers at 0, so the origin belongs in the picture.
        var plane = ComplexPlane.Covering([.. eigenvalues, .. lostInRounding, T.Zero], margin: 0.05, title);
        plane.AddPoints(eigenvalues, "eigenvalues", MarkerType.Circle, Figure.Colour(0), 3.2);
        plane.AddPoints(lostInRounding, "lost in rounding", MarkerType.Cross, Figure.Colour(1), 3.5);
        plane.Panel.AddLegend();
        plane.Save(path);
    }
}
