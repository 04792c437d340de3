using FastFred.Operators;
using FastFred.Precision;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace FastFred.Cli.Plots;

/// <summary>A panel of the complex plane in which a unit is as long across as it is up.</summary>
internal sealed class ComplexPlane
{
    // The shorter side is widened to at least this fraction of the longer, so that a real spectrum has room.
    private const double LeastAspect = 0.4;

    private readonly double aspect;

    private ComplexPlane(Octuple[] real, Octuple[] imaginary, double margin, string? title)
    {
        Octuple width = real.Max() - real.Min(), height = imaginary.Max() - imaginary.Min();
        Octuple longer = Octuple.Max(width, height);
        if (longer == 0)
            longer = 2 * Octuple.Hypot(real[0], imaginary[0]) is var size && size > 0 ? size : 2;
        width = Octuple.Max(width, LeastAspect * longer) + 2 * margin * longer;
        height = Octuple.Max(height, LeastAspect * longer) + 2 * margin * longer;
        (Horizontal, Vertical) = (Around(real, width, longer), Around(imaginary, height, longer));
        aspect = (double)(height / width);

        Panel = Figure.Panel(title);
        Panel.Axes.Add(Horizontal.Axis(AxisPosition.Bottom, "Re z"));
        Panel.Axes.Add(Vertical.Axis(AxisPosition.Left, "Im z"));
        Panel.Axes[0].IntervalLength = Panel.Axes[1].IntervalLength = 60;
    }

    public PlotModel Panel { get; }

    public LinearScale Horizontal { get; }

    public LinearScale Vertical { get; }

    /// <summary>The plane around some points, with a margin that is this fraction of their extent.</summary>
    public static ComplexPlane Covering<T>(IEnumerable<ComplexNumber<T>> points, double margin, string? title)
        where T : struct, IFloatingPointIeee754<T>
    {
        ComplexNumber<T>[] finite = [.. points.Where(z => z.IsFinite).DefaultIfEmpty()];
        return new ComplexPlane(
            [.. finite.Select(z => Octuple.CreateChecked(z.Real))],
            [.. finite.Select(z => Octuple.CreateChecked(z.Imaginary))],
            margin,
            title);
    }

    public void AddPoints<T>(
        IEnumerable<ComplexNumber<T>> points, string label, MarkerType marker, OxyColor colour, double size)
        where T : struct, IFloatingPointIeee754<T> => Panel.AddMarkers(
            points.Select(z => new ScatterPoint(Horizontal.Map(z.Real), Vertical.Map(z.Imaginary))),
            label, marker, colour, size);

    public void Save(string path) => Figure.SaveWithAspect(path, Panel, aspect);

    private static LinearScale Around(Octuple[] values, Octuple length, Octuple longer)
    {
        Octuple middle = (values.Min() + values.Max()) / 2;
        return new LinearScale(middle - length / 2, middle + length / 2, longer);
    }
}
