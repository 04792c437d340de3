using System.Runtime.InteropServices;
using FastFred.Operators.LinearAlgebra.Scalars;
using FastFred.Operators.Numbers;

namespace FastFred.Operators.LinearAlgebra;

/// <summary>
/// Solves dense systems to the precision of <typeparamref name="T"/> at about the cost of double: it factors in double
/// and corrects each solution from residuals in <typeparamref name="T"/>, at O(n²) a step. A matrix that is small, too
/// ill-conditioned for double or slow to converge is factored in <typeparamref name="T"/> instead. Either way the
/// backward error is a few roundings in norm. It is safe to share between threads.
/// </summary>
internal sealed class RefinedSolver<TScalar, T>
    where TScalar : struct, IScalar<TScalar, T>
    where T : struct, IFloatingPointIeee754<T>
{
    // A few residuals cost as much as the factors of a matrix of this order.
    private const int LeastRefinedSize = 24;

    // A step gains about 53 bits less those of the condition number, so at least 13.
    private const double WorstCondition = 1L << 40;

    private readonly DenseMatrix<TScalar> matrix;
    private readonly Rounded? rounded;
    private LuFactorization<TScalar, T>? exact;

    /// <summary>Takes over the square <paramref name="matrix"/>, and may overwrite it.</summary>
    public RefinedSolver(DenseMatrix<TScalar> matrix, CancellationToken cancellation = default)
    {
        this.matrix = matrix;
        if (Rounding<T>.Bits > Rounding<double>.Bits && Size >= LeastRefinedSize)
        {
            rounded = TScalar.IsComplex
                ? Round<ComplexNumber<double>>(matrix, cancellation)
                : Round<RealNumber<double>>(matrix, cancellation);
        }

        if (rounded is null)
            exact = new(matrix, cancellation);
    }

    public int Size => matrix.Rows;

    /// <summary>Whether every solution so far has come from factors in double and refinement.</summary>
    public bool IsRefining => exact is null;

    /// <summary>Estimates ‖A⁻¹‖₂ from below; infinite if A is exactly singular.</summary>
    public T InverseNorm() => rounded is null
        ? NormEstimate<TScalar, T>.Of(Size, Exact(default).Solve, Exact(default).SolveAdjoint)
        : T.CreateTruncating(rounded.InverseNorm);

    /// <summary>x = A⁻¹ x. The result is not finite if A is exactly singular.</summary>
    public void Solve(Span<TScalar> x, CancellationToken cancellation = default)
    {
        if (!TryRefine(x, adjoint: false, cancellation))
            Exact(cancellation).Solve(x);
    }

    /// <summary>x = A⁻ᴴ x.</summary>
    public void SolveAdjoint(Span<TScalar> x, CancellationToken cancellation = default)
    {
        if (!TryRefine(x, adjoint: true, cancellation))
            Exact(cancellation).SolveAdjoint(x);
    }

    private static Span<T> Parts(Span<TScalar> x) => MemoryMarshal.Cast<TScalar, T>(x);

    private static Rounded? Round<TDouble>(DenseMatrix<TScalar> matrix, CancellationToken cancellation)
        where TDouble : struct, IScalar<TDouble, double>
    {
        var copy = new DenseMatrix<TDouble>(matrix.Rows, matrix.Columns);
        for (int j = 0; j < matrix.Columns; j++)
        {
            Span<T> column = Parts(matrix.Column(j));
            Span<double> target = MemoryMarshal.Cast<TDouble, double>(copy.Column(j));
            for (int i = 0; i < column.Length; i++)
                target[i] = double.CreateTruncating(column[i]);
        }

        // Near either end of double's range, residuals and corrections would not fit it.
        double norm = NormEstimate<TDouble, double>.Of(copy);
        if (norm is not (> 1e-200 and < 1e200))
            return null;
        var factors = new LuFactorization<TDouble, double>(copy, cancellation);
        double inverseNorm = NormEstimate<TDouble, double>.Of(factors.Size, factors.Solve, factors.SolveAdjoint);
        return norm * inverseNorm <= WorstCondition ? new(norm, inverseNorm, Substitute) : null;

        void Substitute(double[] x, bool adjoint)
        {
            if (adjoint)
                factors.SolveAdjoint(MemoryMarshal.Cast<double, TDouble>(x.AsSpan()));
            else
                factors.Solve(MemoryMarshal.Cast<double, TDouble>(x.AsSpan()));
        }
    }

    private LuFactorization<TScalar, T> Exact(CancellationToken cancellation) =>
        exact ??= new(matrix.Copy(), cancellation);

    // Leaves b as it was if the residual stops shrinking before it is down to rounding.
    private bool TryRefine(Span<TScalar> b, bool adjoint, CancellationToken cancellation)
    {
        if (rounded is null)
            return false;
        TScalar[] x = new TScalar[Size], residual = [.. b];
        T size = Vectors<TScalar, T>.Norm(b), floor = T.Zero;
        for (bool shrinks = T.IsFinite(size); shrinks && size > floor;)
        {
            cancellation.ThrowIfCancellationRequested();
            Correct(x, residual, T.ILogB(size), adjoint);
            if (adjoint)
                MatrixProduct<TScalar, T>.ApplyAdjoint(matrix, x, residual);
            else
                MatrixProduct<TScalar, T>.Apply(matrix, x, residual);
            for (int i = 0; i < Size; i++)
                residual[i] = b[i] - residual[i];

            (T previous, size) = (size, Vectors<TScalar, T>.Norm(residual));
            floor = Rounding<T>.Epsilon * T.CreateTruncating(rounded.Norm) * Vectors<TScalar, T>.Norm(x);
            shrinks = T.ScaleB(size, 4) < previous;
        }

        // The n roundings in each entry of the residual may themselves add up to √n.
        if (!(size <= floor * T.Sqrt(T.CreateTruncating(Size))))
            return false;
        x.CopyTo(b);
        return true;
    }

    // x += A⁻¹ residual, by way of doubles scaled to about 1.
    private void Correct(Span<TScalar> x, Span<TScalar> residual, int exponent, bool adjoint)
    {
        Span<T> source = Parts(residual), target = Parts(x);
        var correction = new double[source.Length];
        for (int i = 0; i < source.Length; i++)
            correction[i] = double.CreateTruncating(T.ScaleB(source[i], -exponent));
        rounded!.Substitute(correction, adjoint);
        for (int i = 0; i < target.Length; i++)
            target[i] += T.ScaleB(T.CreateTruncating(correction[i]), exponent);
    }

    /// <summary>The matrix in double: estimates of ‖A‖₂ and ‖A⁻¹‖₂, and a solver for A or its adjoint.</summary>
    private sealed record Rounded(double Norm, double InverseNorm, Action<double[], bool> Substitute);
}
