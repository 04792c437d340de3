using OxyPlot.Axes;

namespace FastFred.Cli.Plots;

/// <summary>Magnitudes as their logarithms to base 10, which fit in a double whatever the precision's range.</summary>
internal static class Decades
{
    private static readonly int[] Steps = [1, 2, 5];

    public static double Of<T>(T magnitude)
        where T : struct, IFloatingPointIeee754<T>
    {
        if (T.IsZero(magnitude) || !T.IsFinite(magnitude))
            return Math.Log10(double.CreateSaturating(magnitude));
        int exponent = T.ILogB(magnitude);
        return Math.Log10(double.CreateSaturating(T.ScaleB(T.Abs(magnitude), -exponent))) + exponent * Math.Log10(2);
    }

    /// <summary>Makes an axis of logarithms cover whole decades, and label them as powers of ten.</summary>
    public static TAxis Label<TAxis>(TAxis axis, double least, double greatest)
        where TAxis : Axis
    {
        const int MostLabels = 8;
        (axis.Minimum, axis.Maximum) = (Math.Floor(least), Math.Max(Math.Ceiling(greatest), Math.Floor(least) + 1));
        axis.MajorStep = axis.MinorStep = Enumerable.Range(0, 12)
            .SelectMany(power => Steps.Select(step => step * Math.Pow(10, power)))
            .First(step => step * MostLabels >= axis.Maximum - axis.Minimum);
        axis.LabelFormatter = PlotText.PowerOfTen;
        return axis;
    }
}
