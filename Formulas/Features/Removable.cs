using FastFred.Formulas.Evaluation;
using FastFred.Operators;
using FastFred.Operators.Numbers;

namespace FastFred.Formulas.Features;

/// <summary>Tells a 0/0 such as that of sin(x)/x, which needs no breakpoint, from a pole or a jump.</summary>
internal static class Removable
{
    // A smooth function varies 2^10 times less over a span that is 2^10 times shorter, and a jump just as much. The
    // verdict falls half way between them.
    private const int Octaves = 10;

    /// <summary>Whether a step of the formula is smooth across a point where a divisor within it vanishes.</summary>
    public static bool At<T>(Evaluator<T> formula, int step, T point, Interval<T> interval)
        where T : struct, IFloatingPointIeee754<T>
    {
        T room = T.Min(point - interval.Start, interval.End - point);
        T scale = T.Max(T.Abs(point), T.Min(room, T.One));
        T far = T.Min(T.ScaleB(Rounding<T>.Epsilon * scale, 2 * Octaves), T.ScaleB(room, -2));
        (T nearLeast, _) = Variation(T.ScaleB(far, -Octaves));
        (_, T farMost) = Variation(far);
        return nearLeast <= T.ScaleB(farMost, -Octaves / 2);

        // Bounds on the variation over four points, which shows an even pole as well as an odd one.
        (T Least, T Most) Variation(T h)
        {
            Sample<T>[] samples =
                Array.ConvertAll([-h - h, -h, h, h + h], offset => formula.Evaluate(step, point + offset, null));
            (T least, T most) = (T.Zero, T.Zero);
            for (int k = 1; k < samples.Length; k++)
            {
                Sample<T> change = samples[k] - samples[k - 1];
                least += T.Max(change.Value.Magnitude - change.Error, T.Zero);
                most += change.Value.Magnitude + change.Error;
            }

            return (least, most);
        }
    }
}
