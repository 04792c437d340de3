using FastFred.Operators;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace FastFred.Cli.Plots;

/// <summary>
/// Eigenvalues in the complex plane, with those that are lost in rounding marked apart. Real ones would crowd at 0
/// there, so their moduli are drawn against their index, on a logarithmic axis.
/// </summary>
internal static class EigenvaluePlot
{
    public static void Save<T>(
        string path, IReadOnlyList<ComplexNumber<T>> eigenvalues, IReadOnlyList<ComplexNumber<T>> lostInRounding)
        where T : struct, IFloatingPointIeee754<T>
    {
        if (eigenvalues.Count > 0 && eigenvalues.All(z => T.IsZero(z.Imaginary) && !T.IsZero(z.Real)))
        {
            AgainstIndex(path, [.. eigenvalues.Select(z => z.Real)], lostInRounding.Count);
            return;
        }

        // The spectrum of a compact operator gathers at 0, so the origin belongs in the picture.
        var plane = ComplexPlane.Covering([.. eigenvalues, .. lostInRounding, T.Zero], margin: 0.05, null);
        plane.AddPoints(eigenvalues, "eigenvalues", MarkerType.Circle, Figure.Colour(0), 3.2);
        plane.AddPoints(lostInRounding, "lost in rounding", MarkerType.Cross, Figure.Colour(1), 3.5);
        plane.Panel.AddLegend();
        plane.Save(path);
    }

    private static void AgainstIndex<T>(string path, T[] eigenvalues, int lost)
        where T : struct, IFloatingPointIeee754<T>
    {
        const double Room = 0.1;
        double[] decades = Array.ConvertAll(eigenvalues, value => Decades.Of(T.Abs(value)));
        int count = eigenvalues.Length + lost;
        LinearAxis index = Figure.Axis(AxisPosition.Bottom, "index");
        (index.Minimum, index.Maximum, index.MinimumMajorStep) = (-0.5, count - 0.5, 1);
        LinearAxis size = Decades.Label(
            Figure.Axis(AxisPosition.Left, "|eigenvalue|"),
            decades.Min() - (lost > 0 ? 1 : Room),
            decades.Max() + Room);

        PlotModel panel = Figure.Panel(null);
        panel.Axes.Add(index);
        panel.Axes.Add(size);
        panel.AddLegend();
        Add("positive", MarkerType.Circle, 0, k => k < eigenvalues.Length && eigenvalues[k] > T.Zero);
        Add("negative", MarkerType.Diamond, 2, k => k < eigenvalues.Length && eigenvalues[k] < T.Zero);
        Add("lost in rounding", MarkerType.Cross, 1, k => k >= eigenvalues.Length);
        Figure.Save(path, [panel]);

        void Add(string label, MarkerType marker, int colour, Func<int, bool> includes) => panel.AddMarkers(
            Enumerable.Range(0, count).Where(includes)
                .Select(k => new ScatterPoint(k, k < decades.Length ? decades[k] : size.Minimum + 3 * Room)),
            label, marker, Figure.Colour(colour), 3.5);
    }
}
