using System.Globalization;
using FastFred.Precision;
using OxyPlot.Axes;

namespace FastFred.Cli.Plots;

/// <summary>
/// An axis that shows (x − offset) / 10^exponent. That keeps tick labels short, and brings within double's reach a
/// range such as [1e-400, 2e-400] or [1, 1 + 1e-30].
/// </summary>
internal sealed class LinearScale
{
    // Up to this many digits before or after the point, a tick label reads better plain.
    private const int PlainDigits = 3;

    private readonly Octuple offset, unit;
    private readonly int exponent;

    /// <summary>A scale for a range, in a unit that also suits one of size <paramref name="partner"/>.</summary>
    public LinearScale(Octuple least, Octuple greatest, Octuple partner = default)
    {
        if (least == greatest)
            (least, greatest) = least == 0 ? (-1, 1) : (Octuple.Min(0, 2 * least), Octuple.Max(0, 2 * least));
        int spanExponent = Exponent(greatest - least);
        if (Exponent(Octuple.MaxMagnitude(least, greatest)) - spanExponent > PlainDigits + 1)
        {
            Octuple step = Octuple.Exp10(spanExponent + 1);
            offset = Octuple.Round((least + greatest) / 2 / step) * step;
        }
        exponent = Exponent(Octuple.MaxMagnitude(Octuple.MaxMagnitude(least - offset, greatest - offset), partner));
        exponent = Math.Abs(exponent) <= PlainDigits ? 0 : exponent;
        unit = Octuple.Exp10(exponent);
        (Least, Greatest) = (Map(least), Map(greatest));
    }

    public double Least { get; }

    public double Greatest { get; }

    public static LinearScale Covering<T>(IEnumerable<T> values)
        where T : struct, INumber<T>
    {
        T[] finite = [.. values.Where(T.IsFinite).DefaultIfEmpty(T.Zero)];
        return new LinearScale(Octuple.CreateChecked(finite.Min()), Octuple.CreateChecked(finite.Max()));
    }

    public double Map<T>(T value)
        where T : INumber<T> => (double)((Octuple.CreateChecked(value) - offset) / unit);

    /// <summary>The axis, with a margin at each end that is this fraction of its range.</summary>
    public LinearAxis Axis(AxisPosition position, string name, double margin = 0)
    {
        LinearAxis axis = Figure.Axis(position, Title(name));
        (axis.Minimum, axis.Maximum) = (Least - margin * (Greatest - Least), Greatest + margin * (Greatest - Least));
        return axis;
    }

    // A value just short of a power of ten counts as that power.
    private static int Exponent(Octuple value) => (int)Math.Floor(Decades.Of(value) + 0.01);

    private string Title(string name)
    {
        if (offset != 0)
        {
            // The offset is a short decimal number; the last digits of an Octuple would show its rounding.
            string digits = PlotText.WithMinus(Octuple.Abs(offset).ToString("G70", CultureInfo.InvariantCulture));
            name = $"{name} {(offset > 0 ? '\u2212' : '+')} {digits}";
            name = exponent == 0 ? name : $"({name})";
        }
        return exponent == 0 ? name : $"{name} / {PlotText.PowerOfTen(exponent)}";
    }
}
