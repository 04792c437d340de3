namespace FastFred.Precision;

// Sum and product are algorithms 6 and 10 of Joldes, Muller and Popescu, "Tight and rigorous error bounds for basic
// building blocks of double-word arithmetic" (2017). With u = 2⁻⁵³ they err by at most 3u² and 7u².
// The error terms of an infinity are NaN and those of a zero lose its sign, so each operation checks its result once.
public readonly partial struct DoubleDouble
{
    /// <summary>About 2⁻⁸⁶⁰. Below it the remainders of a division or a square root could underflow.</summary>
    private const double Tiny = 1e-259;

    /// <summary>A generous bound on the error of the third digit of a quotient, relative to the second.</summary>
    private const double DigitNoise = 1e-28;

    private bool IsOrdinary
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (BitConverter.DoubleToUInt64Bits(High) << 1) - 1 < (0x7FFUL << 53) - 1;
    }

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble operator +(DoubleDouble left, DoubleDouble right)
    {
        DoubleDouble sum = Sum(left, right);
        return sum.IsOrdinary ? sum : SumAtEdge(left, right);
    }

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble operator -(DoubleDouble left, DoubleDouble right) => left + -right;

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble operator *(DoubleDouble left, DoubleDouble right)
    {
        DoubleDouble product = Product(left, right);
        return product.IsOrdinary ? product : ProductAtEdge(left, right);
    }

    /// <inheritdoc/>
    public static DoubleDouble operator /(DoubleDouble left, DoubleDouble right)
    {
        DoubleDouble quotient = Quotient(left, right);
        if (quotient.IsOrdinary && Math.Abs(left.High) > Tiny)
            return quotient;
        if (!left.IsOrdinary || !right.IsOrdinary)
            return left.High / right.High;

        int above = ILogB(left), below = ILogB(right);
        return ScaleB(Quotient(ScaleB(left, -above), ScaleB(right, -below)), above - below);
    }

    /// <summary>Computes <c>left * right + addend</c> as those two operations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble MultiplyAddEstimate(DoubleDouble left, DoubleDouble right, DoubleDouble addend)
    {
        DoubleDouble result = Sum(Product(left, right), addend);
        return result.IsOrdinary ? result : MultiplyAddAtEdge(left, right, addend);
    }

    /// <summary>
    /// Computes <c>left * right + addend</c> to full precision however much the terms cancel. It is many times slower
    /// than <see cref="MultiplyAddEstimate"/>.
    /// </summary>
    public static DoubleDouble FusedMultiplyAdd(DoubleDouble left, DoubleDouble right, DoubleDouble addend)
    {
        bool fitsOctuple = Math.Max(left.Span, Math.Max(right.Span, addend.Span)) <= 256;
        return !fitsOctuple && left.IsOrdinary && right.IsOrdinary && IsFinite(addend)
            ? Nearest(left.Exact * right.Exact + addend.Exact)
            : (DoubleDouble)Octuple.FusedMultiplyAdd(left, right, addend);
    }

    /// <inheritdoc/>
    public static DoubleDouble Sqrt(DoubleDouble x)
    {
        double root = Math.Sqrt(x.High);
        if (!x.IsOrdinary || IsNegative(x))
            return root;
        if (x.High < Tiny)
            return ScaleB(Sqrt(ScaleB(x, 1000)), -500);

        // One Newton step from the root of the high part.
        return OrderedSum(root, (Math.FusedMultiplyAdd(-root, root, x.High) + x.Low) / (2 * root));
    }

    /// <summary>The exact sum of two doubles (Knuth).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static DoubleDouble ExactSum(double a, double b)
    {
        double sum = a + b, fromB = sum - a;
        return new((sum, (a - (sum - fromB)) + (b - fromB)));
    }

    /// <summary>The exact sum of two doubles, of which the first is the larger (Dekker).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static DoubleDouble OrderedSum(double a, double b)
    {
        double sum = a + b;
        return new((sum, b - (sum - a)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static DoubleDouble Sum(DoubleDouble a, DoubleDouble b)
    {
        DoubleDouble highs = ExactSum(a.High, b.High), lows = ExactSum(a.Low, b.Low);
        DoubleDouble partial = OrderedSum(highs.High, highs.Low + lows.High);
        return OrderedSum(partial.High, partial.Low + lows.Low);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static DoubleDouble Product(DoubleDouble a, DoubleDouble b)
    {
        // Fusing one of the cross terms would be a little more accurate, but then a·b could differ from b·a.
        double high = a.High * b.High;
        double cross = Math.FusedMultiplyAdd(a.Low, b.Low, a.High * b.Low + a.Low * b.High);
        return OrderedSum(high, Math.FusedMultiplyAdd(a.High, b.High, -high) + cross);
    }

    /// <summary>Long division with three doubles as digits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static DoubleDouble Quotient(DoubleDouble a, DoubleDouble b)
    {
        double first = a.High / b.High, cross = first * b.Low;

        // a - first·b, from four terms that are each exact.
        DoubleDouble partial = ExactSum(Math.FusedMultiplyAdd(-first, b.High, a.High), a.Low);
        DoubleDouble remainder = ExactSum(partial.High, -cross);
        double rest = partial.Low + remainder.Low - Math.FusedMultiplyAdd(first, b.Low, -cross);

        double second = remainder.High / b.High;
        double third = (Math.FusedMultiplyAdd(-second, b.High, remainder.High) + rest - second * b.Low) / b.High;
        DoubleDouble leading = OrderedSum(first, second);

        // Where the later digits cancel to their own rounding errors, the quotient is a double: 25, not 25 - 1e-49.
        double low = leading.Low + third;
        return OrderedSum(leading.High, Math.Abs(low) < Math.Abs(second) * DigitNoise ? 0 : low);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static DoubleDouble SumAtEdge(DoubleDouble a, DoubleDouble b) =>
        !a.IsOrdinary || !b.IsOrdinary || a == -b ? a.High + b.High : (DoubleDouble)((Octuple)a + b);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static DoubleDouble ProductAtEdge(DoubleDouble a, DoubleDouble b) =>
        !a.IsOrdinary || !b.IsOrdinary || a.High * b.High == 0 ? a.High * b.High : (DoubleDouble)((Octuple)a * b);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static DoubleDouble MultiplyAddAtEdge(DoubleDouble a, DoubleDouble b, DoubleDouble c) => a * b + c;
}
