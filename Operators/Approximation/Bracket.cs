using FastFred.Operators.Numbers;

namespace FastFred.Operators.Approximation;

/// <summary>
/// Closes in on a sign change by the Illinois form of false position, which converges with order 1.44 at a simple
/// root. Bisection takes over whenever three steps fail to halve the bracket, as at a jump or a multiple root.
/// </summary>
internal static class Bracket
{
    /// <summary>A zero between two points whose values differ in sign, or the first number past the change.</summary>
    public static T FindSignChange<T>(Func<T, T> function, (T X, T Value) left, (T X, T Value) right)
        where T : struct, IFloatingPointIeee754<T>
    {
        // Beside 0 the numbers never run out, so the search needs an end of its own.
        T earlierWidth = right.X - left.X, narrowest = T.ScaleB(earlierWidth, -2 * Rounding<T>.Bits);
        bool startsNegative = left.Value < T.Zero;
        for (int step = 1, lastSide = 0; right.X - left.X > narrowest; step++)
        {
            T width = right.X - left.X, x = left.X + width * (left.Value / (left.Value - right.Value));
            bool isSlow = step % 4 == 0 && T.ScaleB(width, 1) > earlierWidth;
            earlierWidth = step % 4 == 0 ? width : earlierWidth;
            if (isSlow || !(x > left.X && x < right.X))
                x = left.X + T.ScaleB(width, -1);
            if (!(x > left.X && x < right.X))
                break;

            T value = function(x);
            if (T.IsZero(value) || T.IsNaN(value))
                return FirstOfTwoZeros(function, x);
            int side = value < T.Zero == startsNegative ? -1 : 1, damping = side == lastSide ? -1 : 0;
            (left, right) = side < 0
                ? ((x, value), (right.X, T.ScaleB(right.Value, damping)))
                : ((left.X, T.ScaleB(left.Value, damping)), (x, value));
            lastSide = side;
        }

        return right.X;
    }

    // 10x − 3 is zero at 0.3 and at the next number too. A piece owns its left end, so ⌊10x⌋ must break at the first.
    private static T FirstOfTwoZeros<T>(Func<T, T> function, T zero)
        where T : struct, IFloatingPointIeee754<T>
    {
        T before = T.BitDecrement(zero);
        bool isSecond = !T.IsZero(zero) && T.IsZero(function(before)) && !T.IsZero(function(T.BitDecrement(before)));
        return isSecond ? before : zero;
    }
}
