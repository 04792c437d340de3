using FastFred.Operators.LinearAlgebra;
using FastFred.Operators.LinearAlgebra.Eigen;
using FastFred.Operators.LinearAlgebra.Scalars;

namespace FastFred.Operators.Spectra.Truncations;

/// <summary>
/// B = phase × S with S real and symmetric, as for a Hermitian kernel, a real odd one, or a multiple of either. Its
/// eigenvalues lie on a line, are perfectly conditioned, and alone decide its norm, resolvent and determinant.
/// </summary>
internal sealed class NormalBlock<T>(DenseMatrix<RealNumber<T>> symmetric, ComplexNumber<T> phase, T resolution)
    : SpectralBlock<T>(resolution)
    where T : struct, IFloatingPointIeee754<T>
{
    private SymmetricEigensystem<T>? eigensystem;

    public override IReadOnlyList<ComplexNumber<T>> Eigenvalues(CancellationToken cancellation) =>
        [.. Eigensystem(cancellation).Values.Select(value => phase * value)];

    public override BlockEigenpair<T> Eigenpair(int index, ParallelOptions parallel)
    {
        SymmetricEigensystem<T> system = Eigensystem(parallel.CancellationToken);
        RealNumber<T>[] x = system.Vector(index), residual = new RealNumber<T>[x.Length];
        MatrixProduct<RealNumber<T>, T>.Apply(symmetric, x, residual);
        Vectors<RealNumber<T>, T>.AddScaled(-system.Values[index], x, residual);

        // The Rayleigh quotient sheds the rounding errors of the iteration.
        T value = system.Values[index] + Vectors<RealNumber<T>, T>.Dot(x, residual).Real;
        T error = Resolution + Vectors<RealNumber<T>, T>.Norm(residual);
        return new(phase * value, [.. x.Select(entry => (ComplexNumber<T>)entry.Real)], T.One, error);
    }

    public override T NegligibleRadius(ParallelOptions parallel) => Resolution;

    public override T[] ResolventNorms(
        ComplexNumber<T>[] points, T tolerance, ParallelOptions parallel, Action? finished)
    {
        T[] values = [.. Eigensystem(parallel.CancellationToken).Values.Order()];
        var norms = new T[points.Length];
        Parallel.For(0, points.Length, parallel, index =>
        {
            ComplexNumber<T> z = points[index] * phase.Conjugate();
            int found = Array.BinarySearch(values, z.Real);
            int above = Math.Min(found < 0 ? ~found : found, values.Length - 1);
            T along = T.MinMagnitude(z.Real - values[above], z.Real - values[Math.Max(above - 1, 0)]);
            norms[index] = T.One / T.Hypot(along, z.Imaginary);
            finished?.Invoke();
        });
        return norms;
    }

    public override IEnumerable<ComplexNumber<T>> DeterminantFactors(
        T a, ComplexNumber<T> mu, CancellationToken cancellation) =>
        Eigenvalues(cancellation).Select(value => a - mu * value);

    public override T Norm(CancellationToken cancellation) => Eigensystem(cancellation).Values.Max(T.Abs);

    public override IEnumerable<T> NumericalRange(ComplexNumber<T> direction, CancellationToken cancellation) =>
        Eigenvalues(cancellation).Select(value => (value * direction.Conjugate()).Real);

    private SymmetricEigensystem<T> Eigensystem(CancellationToken cancellation) =>
        eigensystem ??= new(symmetric.Copy(), cancellation);
}
