using FastFred.Operators.Pieces;

namespace FastFred.Operators;

/// <summary>
/// The matrix that takes the Legendre coefficients of a function on <see cref="Source"/> to those of its convolution
/// with a kernel on <see cref="Target"/>. The methods of <see cref="ConvolutionMatrix"/> create one.
/// </summary>
/// <typeparam name="T">The working precision.</typeparam>
public sealed class ConvolutionMatrix<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly Func<int, int, T>[] parts;
    private readonly T factor;
    private readonly int exponent;

    /// <summary>Builds the canonical matrix of each part of the kernel. Entries are scaled as they are read.</summary>
    internal ConvolutionMatrix(
        Series<T> kernel,
        (int Rows, int Columns) size,
        (Interval<T> Source, Interval<T> Target) intervals,
        Func<T[], Func<int, int, T>> buildCanonical)
    {
        ((Rows, Columns), (Source, Target)) = (size, intervals);
        Limits.RequireBytes<T>((double)Rows * Columns * kernel.Parts.Length, $"A matrix of {Rows} by {Columns}");
        parts = Array.ConvertAll(kernel.Normalize(out exponent).Parts, buildCanonical.Invoke);
        int lengthExponent = T.ILogB(Source.Length);
        (factor, exponent) = (T.ScaleB(Source.Length, -lengthExponent), exponent + lengthExponent - 1);
    }

    /// <summary>The number of coefficients in the result.</summary>
    public int Rows { get; }

    /// <summary>The number of coefficients in the function acted on.</summary>
    public int Columns { get; }

    /// <summary>Whether every entry is real.</summary>
    public bool IsReal => parts.Length == 1;

    /// <summary>The interval of the function acted on.</summary>
    public Interval<T> Source { get; }

    /// <summary>The interval of the result.</summary>
    public Interval<T> Target { get; }

    /// <summary>What the function's coefficient of degree <paramref name="column"/> adds to a result's.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The entry is outside the matrix.</exception>
    /// <exception cref="NumericalException">The entry overflows.</exception>
    public ComplexNumber<T> this[int row, int column]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)row, (uint)Rows, nameof(row));
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)column, (uint)Columns, nameof(column));
            T Part(int index) => T.ScaleB(parts[index](row, column) * factor, exponent);
            ComplexNumber<T> entry = new(Part(0), IsReal ? T.Zero : Part(1));
            return entry.IsFinite ? entry : throw new NumericalException("The matrix overflows. Scale the input down.");
        }
    }
}
