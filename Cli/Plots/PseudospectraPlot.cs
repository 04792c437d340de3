using FastFred.Operators;
using OxyPlot;

namespace FastFred.Cli.Plots;

/// <summary>
/// Resolvent norms by column and row over ascending coordinates. A norm may be infinite, or NaN if unknown.
/// </summary>
internal sealed record ResolventGrid<T>(
    IReadOnlyList<T> RealParts, IReadOnlyList<T> ImaginaryParts, Func<int, int, T> Norm);

/// <summary>The boundaries of ε-pseudospectra, where the resolvent norm is 1/ε, around the eigenvalues.</summary>
internal static class PseudospectraPlot
{
    public static void Save<T>(string path, Pseudospectra<T> result, string? title = null)
        where T : struct, IFloatingPointIeee754<T>
    {
        var grid = new ResolventGrid<T>(result.RealParts, result.ImaginaryParts, (column, row) => result[column, row]);
        Save(path, grid, result.Levels, result.Eigenvalues, title);
    }

    public static void Save<T>(
        string path, ResolventGrid<T> grid, IReadOnlyList<T> levels, IReadOnlyList<ComplexNumber<T>> eigenvalues,
            string? title = null)
        where T : struct, IFloatingPointIeee754<T>
    {
        var plane = ComplexPlane.Covering<T>(
            [new(grid.RealParts[0], grid.ImaginaryParts[0]), new(grid.RealParts[^1], grid.ImaginaryParts[^1])], 0,
                title);
        double[] x = [.. grid.RealParts.Select(plane.Horizontal.Map)];
        double[] y = [.. grid.ImaginaryParts.Select(plane.Vertical.Map)];
        double[] exponents = [.. levels.Select(Decades.Of).OrderDescending()];
        var heights = new double[x.Length, y.Length];
        for (int column = 0; column < x.Length; column++)
        {
            for (int row = 0; row < y.Length; row++)
                heights[column, row] = -Decades.Of(grid.Norm(column, row));
        }

        // The palette's last fifth is too pale on white.
        IList<OxyColor> colours = OxyPalettes.Viridis().Colors;
        foreach (var (k, exponent) in exponents.Index())
        {
            OxyColor colour = colours[(int)(0.8 * colours.Count * k / Math.Max(1, exponents.Length - 1))];
            var line = Polyline.Series(Contour.Trace(heights, x, y, exponent), colour, $"ε = {Level(exponent)}");
            (line.StrokeThickness, line.MinimumSegmentLength) = (1.2, 1.5);
            plane.Panel.Series.Add(line);
        }
        plane.AddPoints(eigenvalues, "eigenvalues", MarkerType.Circle, OxyColors.Black, 1.8);
        plane.Panel.AddLegend(beside: true);
        plane.Save(path);
    }

    // 10^-1.5 as such, but 0.002 as 2 × 10^-3.
    private static string Level(double exponent)
    {
        double whole = Math.Floor(exponent);
        return Math.Abs(4 * exponent - Math.Round(4 * exponent)) < 1e-3
            ? PlotText.PowerOfTen(exponent)
            : $"{PlotText.Number(Math.Round(Math.Pow(10, exponent - whole), 2))} × {PlotText.PowerOfTen(whole)}";
    }
}
