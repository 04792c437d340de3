using System.Runtime.CompilerServices;
using FastFred.Operators.LinearAlgebra;
using FastFred.Operators.Numbers;
using FastFred.Operators.Panels;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Spectra.Truncations;

/// <summary>The operator y ↦ ∫ k(x − t) y(t) dt on L² of one interval, as a matrix in the orthonormal basis.</summary>
internal sealed class LegendreMatrix<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly KernelBlock<T> block;

    private LegendreMatrix(KernelBranches<T> branches, Interval<T> interval, Sample<T> atZero)
    {
        Interval = interval;
        T norm = branches.Size * interval.Length;
        KernelError = Rounding<T>.Epsilon * norm + branches.ErrorBeyondNoise * interval.Length;
        Trace = atZero * interval.Length;
        if (!T.IsFinite(norm))
            throw new NumericalException("The operator's norm overflows. Scale the kernel down.");
        if (!T.IsZero(branches.Size) && !T.IsNormal(norm))
            throw new NumericalException("The operator's norm underflows. Scale the kernel up, or use octuple.");
        block = branches.Block(interval, interval);
    }

    public Interval<T> Interval { get; }

    /// <summary>
    /// Whether the kernel has no kink or jump, so that the matrix ends after <see cref="Bandwidth"/>.
    /// </summary>
    public bool IsSmooth => block is FredholmBlock<T>;

    /// <summary>Whether the kernel has a kink or jump at 0 and vanishes on one side of it.</summary>
    public bool IsOneSided => block is VolterraBlock<T> { IsOneSided: true };

    public bool IsReal => block.IsReal;

    /// <summary>Entries vanish where row and column differ by more than this.</summary>
    public int Bandwidth => block.Bandwidth;

    /// <summary>How much the kernel's own errors change the operator, in the 2-norm.</summary>
    public T KernelError { get; }

    /// <summary>The trace of a smooth kernel's operator, which is the interval's length times k(0).</summary>
    public Sample<T> Trace { get; }

    /// <summary>
    /// The paper's matrix, or null unless the kernel is a polynomial of moderate degree each side of 0.
    /// </summary>
    /// <exception cref="ArgumentException">The kernel does not cover x − t.</exception>
    public static LegendreMatrix<T>? IfSuited(Fun<T> kernel, Interval<T> interval)
    {
        var needed = new Interval<T>(-interval.Length, interval.Length);
        KernelBranches<T>.RequireCover(kernel, needed, interval);
        if (!KernelBranches<T>.Suits(kernel, needed, interval))
            return null;
        var branches = KernelBranches<T>.Fredholm(kernel, interval, interval, T.One);
        var discretization = new LegendreMatrix<T>(branches, interval, kernel.Segments.At(new(T.Zero)));
        double order = discretization.Bandwidth;
        return order * order * Unsafe.SizeOf<ComplexNumber<T>>() > Limits.MaxMatrixBytes ? null : discretization;
    }

    /// <summary>The leading rows and columns.</summary>
    public DenseMatrix<ComplexNumber<T>> Section(int rows, int columns, CancellationToken cancellation)
    {
        var section = new DenseMatrix<ComplexNumber<T>>(rows, columns);
        for (int n = 0; n < columns; n++)
        {
            cancellation.ThrowIfCancellationRequested();
            int end = Math.Min(rows, Bandwidth + 1 + (IsSmooth ? -n : n));
            int start = Math.Max(0, n - Bandwidth);
            if (start < end)
                block.WriteColumn(n, start, 1, section.Column(n)[start..end]);
        }

        return section;
    }

    /// <summary>
    /// The function with these coefficients, whose L² norm is their 2-norm, given its error in that norm.
    /// </summary>
    public Fun<T> ToFunction(ComplexNumber<T>[] coefficients, T error)
    {
        int length = 1 + Array.FindLastIndex(coefficients, entry => entry.Magnitude > Rounding<T>.Epsilon);
        T scale = T.One / T.Sqrt(Interval.Length);
        Series<T> series =
            (OrthonormalBasis<T>.ToLegendre<ComplexNumber<T>>(coefficients.AsSpan(0, length)) * scale).Trim();
        return new([new Piece<T>(Interval, series, default, error * scale * OrthonormalBasis<T>.Weight(length))]);
    }
}
