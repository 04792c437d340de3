namespace FastFred.Operators;

public sealed partial class Fun<T>
{
    /// <summary>The negation.</summary>
    public static Fun<T> operator -(Fun<T> f)
    {
        ArgumentNullException.ThrowIfNull(f);
        return f.Select(piece => -piece.Series);
    }

    /// <summary>The sum of two functions on the same domain, with the breakpoints of both.</summary>
    /// <exception cref="ArgumentException">The domains differ by more than rounding.</exception>
    public static Fun<T> operator +(Fun<T> f, Fun<T> g) => Combine(f, g, static (a, b) => (a + b)?.Trim() ?? a ?? b);

    /// <summary>The difference of two functions on the same domain, with the breakpoints of both.</summary>
    /// <exception cref="ArgumentException">The domains differ by more than rounding.</exception>
    public static Fun<T> operator -(Fun<T> f, Fun<T> g) => f + -g;

    /// <summary>The pointwise product of two functions on the same domain, with the breakpoints of both.</summary>
    /// <exception cref="ArgumentException">The domains differ by more than rounding.</exception>
    public static Fun<T> operator *(Fun<T> f, Fun<T> g) =>
        Combine(f, g, static (a, b) => a is null || b is null ? null : SeriesProduct.Multiply(a.Value, b.Value));

    /// <summary>The sum with a constant, which also fills any gaps.</summary>
    public static Fun<T> operator +(Fun<T> f, ComplexNumber<T> constant)
    {
        ArgumentNullException.ThrowIfNull(f);
        return f + new Fun<T>([new Piece<T>(f.Domain, Series<T>.From([Finite(constant)]))]);
    }

    /// <summary>The sum with a constant, which also fills any gaps.</summary>
    public static Fun<T> operator +(ComplexNumber<T> constant, Fun<T> f) => f + constant;

    /// <summary>The difference from a constant.</summary>
    public static Fun<T> operator -(Fun<T> f, ComplexNumber<T> constant) => f + -constant;

    /// <summary>The difference from a constant.</summary>
    public static Fun<T> operator -(ComplexNumber<T> constant, Fun<T> f) => -f + constant;

    /// <summary>The product with a constant.</summary>
    public static Fun<T> operator *(Fun<T> f, ComplexNumber<T> factor)
    {
        ArgumentNullException.ThrowIfNull(f);
        return f.Select(piece => piece.Series * Finite(factor));
    }

    /// <summary>The product with a constant.</summary>
    public static Fun<T> operator *(ComplexNumber<T> factor, Fun<T> f) => f * factor;

    /// <summary>The quotient by a constant.</summary>
    /// <exception cref="DivideByZeroException">The constant is zero.</exception>
    public static Fun<T> operator /(Fun<T> f, ComplexNumber<T> divisor)
    {
        ArgumentNullException.ThrowIfNull(f);
        if (T.IsZero(Finite(divisor).Magnitude))
            throw new DivideByZeroException("A function cannot be divided by zero.");
        return f.Select(piece =>
            Series<T>.From([.. Enumerable.Range(0, piece.Degree + 1).Select(k => piece.Series[k] / divisor)]));
    }

    private static ComplexNumber<T> Finite(ComplexNumber<T> constant) =>
        constant.IsFinite ? constant : throw new ArgumentException("The constant is NaN or infinite.");

    /// <summary>Combines two functions between each pair of neighbouring breakpoints. Null stands for a gap.</summary>
    private static Fun<T> Combine(Fun<T> f, Fun<T> g, Func<Series<T>?, Series<T>?, Series<T>?> combine)
    {
        ArgumentNullException.ThrowIfNull(f);
        ArgumentNullException.ThrowIfNull(g);
        if (!f.HasDomain(g.Domain, g.endTolerance))
        {
            throw new ArgumentException(
                $"The functions are on different intervals, {f.Domain} and {g.Domain}. Restrict them to a common one.");
        }

        T[] first = f.Breaks(), second = Partition<T>.Snap(g.Breaks(), first);
        if (first[0] < second[1] && second[^2] < first[^1])
            (second[0], second[^1]) = (first[0], first[^1]);
        Fun<T> moved = g.MoveBreaks(second);
        T[] cuts = [.. first.Union(second).Order()];
        Limits.RequirePieces(cuts.Length - 1);
        return Partition<T>.Assemble(
            cuts,
            i => combine(f.SeriesOn(Partition<T>.Cell(cuts, i)), moved.SeriesOn(Partition<T>.Cell(cuts, i))),
            T.Max(f.endTolerance, g.endTolerance));
    }

    /// <summary>The same series between other breakpoints, one for each of <see cref="Breaks"/>.</summary>
    private Fun<T> MoveBreaks(T[] moved)
    {
        T[] breaks = Breaks();
        T Move(T x) => moved[Array.BinarySearch(breaks, x)];
        return new(Array.ConvertAll(pieces, piece => new Piece<T>(
            new Interval<T>(Move(piece.Interval.Start), Move(piece.Interval.End)), piece.Series)));
    }

    /// <summary>The series on a cell with no breakpoint inside, or null if no piece covers it.</summary>
    private Series<T>? SeriesOn(Interval<T> cell)
    {
        Piece<T> piece = pieces[LastPieceFrom(cell.Start)];
        return piece.Interval.Start <= cell.Start && cell.End <= piece.Interval.End ? piece.SeriesOn(cell) : null;
    }
}
