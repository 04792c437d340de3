using FastFred.Kernels;

namespace FastFred.Operators;

public sealed partial class Fun<T>
{
    /// <summary>The derivative of each piece. Jumps between pieces contribute nothing.</summary>
    public Fun<T> Derivative() => Select(piece =>
    {
        T half = piece.Interval.HalfLength;
        return piece.Series.Differentiate().Select((x, _) => x / half);
    });

    /// <summary>The integral from the start of the domain to x, as a function of x.</summary>
    public Fun<T> Antiderivative()
    {
        List<Piece<T>> result = [];
        ComplexNumber<T> total = T.Zero;
        foreach (Piece<T> piece in pieces)
        {
            var start = Series<T>.From([total]);
            if (result.Count > 0 && result[^1].Interval.End < piece.Interval.Start)
                result.Add(new(new Interval<T>(result[^1].Interval.End, piece.Interval.Start), start));

            Series<T> rise = piece.Series.Map(piece.Degree + 2, static (a, b) => Legendre.Integrate<T>(a, b));
            rise += Series<T>.From([-rise.Evaluate(-T.One)]);
            result.Add(new(piece.Interval, rise * piece.Interval.HalfLength + start));
            total += piece.Series[0] * piece.Interval.Length;
        }

        return new([.. result], endTolerance);
    }

    /// <summary>The integral over the domain.</summary>
    /// <exception cref="NumericalException">The integral overflows.</exception>
    public ComplexNumber<T> Integral()
    {
        ComplexNumber<T> total = T.Zero;
        foreach (Piece<T> piece in pieces)
            total += piece.Series[0] * piece.Interval.Length;
        return total.IsFinite ? total : throw new NumericalException("The integral overflows. Scale the input down.");
    }

    /// <summary>The L² norm: the square root of the integral of |f|².</summary>
    /// <exception cref="NumericalException">The norm overflows.</exception>
    public T Norm()
    {
        T norm = T.Zero;
        foreach (Piece<T> piece in pieces)
        {
            Series<T> a = piece.Series.Normalize(out int exponent);
            T sum = T.Zero;
            for (int k = a.Length - 1; k >= 0; k--)
                sum += (a[k] * a[k].Conjugate()).Real / T.CreateChecked(2 * k + 1);
            norm = T.Hypot(norm, T.ScaleB(T.Sqrt(sum) * T.Sqrt(piece.Interval.Length), exponent));
        }

        return T.IsFinite(norm) ? norm : throw new NumericalException("The norm overflows. Scale the input down.");
    }

    /// <summary>The same function on a part of its domain.</summary>
    /// <exception cref="ArgumentException">The part reaches outside the domain by more than rounding.</exception>
    public Fun<T> Restrict(Interval<T> interval)
    {
        if (!Contains(interval.Start) || !Contains(interval.End))
            throw new ArgumentException($"The interval {interval} is not within the function's interval {Domain}.");

        T[] ends = [interval.Start, interval.End];
        T[] own = Partition<T>.Snap(Breaks(), ends);
        (own[0], own[^1]) = (T.Min(own[0], interval.Start), T.Max(own[^1], interval.End));
        Fun<T> moved = MoveBreaks(own);
        T[] cuts = [interval.Start, .. own.Where(x => interval.Start < x && x < interval.End), interval.End];
        return Partition<T>.Assemble(cuts, i => moved.SeriesOn(Partition<T>.Cell(cuts, i))?.Trim(), endTolerance);
    }

    /// <summary>The complex conjugate.</summary>
    public Fun<T> Conjugate() => IsReal ? this : Select(piece => piece.Series.Conjugate());

    /// <summary>The function x ↦ f(−x).</summary>
    public Fun<T> Reflect() => new(
        [.. pieces.Reverse().Select(piece => new Piece<T>(
            new Interval<T>(T.Zero - piece.Interval.End, T.Zero - piece.Interval.Start), piece.Series.Reflect()))],
        endTolerance);
}
