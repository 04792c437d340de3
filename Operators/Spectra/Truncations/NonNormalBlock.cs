using FastFred.Operators.LinearAlgebra;
using FastFred.Operators.LinearAlgebra.Eigen;
using FastFred.Operators.Numbers;

namespace FastFred.Operators.Spectra.Truncations;

/// <summary>A block with no structure but complex symmetry, understood through its Schur form.</summary>
internal sealed class NonNormalBlock<T>(DenseMatrix<ComplexNumber<T>> matrix, T resolution)
    : SpectralBlock<T>(resolution)
    where T : struct, IFloatingPointIeee754<T>
{
    // First-order perturbation theory is trusted while the error is this many times less than the gap to the next
    // eigenvalue, or the condition number is less than this.
    private static readonly T Margin = T.CreateChecked(16);

    private DeflatedSchurForm<T>? schur;
    private TriangularResolvent<T>? resolvent;

    public override IReadOnlyList<ComplexNumber<T>> Eigenvalues(CancellationToken cancellation) =>
        Schur(cancellation).Values;

    public override BlockEigenpair<T> Eigenpair(int index, ParallelOptions parallel)
    {
        DeflatedSchurForm<T> form = Schur(parallel.CancellationToken);
        ComplexNumber<T> value = form.Values[index];
        ComplexNumber<T>[] x = form.Vector(index), residual = new ComplexNumber<T>[x.Length];
        MatrixProduct<ComplexNumber<T>, T>.Apply(matrix, x, residual);
        Vectors<ComplexNumber<T>, T>.AddScaled(-value, x, residual);

        ComplexNumber<T>[] left = [.. x.Select(entry => entry.Conjugate())];
        ComplexNumber<T> overlap = Vectors<ComplexNumber<T>, T>.Dot(left, x);
        T condition = T.Max(T.One, T.One / overlap.Magnitude);
        T perturbation = Resolution + Vectors<ComplexNumber<T>, T>.Norm(residual), error = condition * perturbation;
        T gap = form.Values.Select((other, j) => (j == index ? value : value - other).Magnitude).Min();

        // The two-sided Rayleigh quotient sheds the errors of the deflation and of the iteration.
        if (Margin * error < gap)
            value += Vectors<ComplexNumber<T>, T>.Dot(left, residual) / overlap;
        else if (condition > Margin)
            error = Radius(value, T.Max(perturbation, T.Min(error, gap) / Margin), perturbation, parallel);
        return new(value, x, condition, error);
    }

    public override T NegligibleRadius(ParallelOptions parallel) => Radius(default, Resolution, Resolution, parallel);

    public override T[] ResolventNorms(
        ComplexNumber<T>[] points, T tolerance, ParallelOptions parallel, Action? finished)
    {
        CancellationToken cancellation = parallel.CancellationToken;
        resolvent ??= new(Schur(cancellation).Trapezoid(cancellation), T.One / Resolution);
        return resolvent.Norms(points, tolerance, parallel, finished);
    }

    public override IEnumerable<ComplexNumber<T>> DeterminantFactors(
        T a, ComplexNumber<T> mu, CancellationToken cancellation)
    {
        var shifted = DenseMatrix<ComplexNumber<T>>.Of(
            matrix.Rows, matrix.Columns, (row, column) => (row == column ? a : T.Zero) - mu * matrix[row, column]);
        var qr = new PivotedQr<ComplexNumber<T>, T>(shifted, T.Zero, cancellation);
        return qr.SignedPivots.Concat(new ComplexNumber<T>[matrix.Rows - qr.Rank]);
    }

    public override T Norm(CancellationToken cancellation)
    {
        var lanczos = new Lanczos<T>(matrix.Rows, Rounding<T>.Epsilon);
        ComplexNumber<T>[] image = new ComplexNumber<T>[matrix.Rows], product = new ComplexNumber<T>[matrix.Rows];
        do
        {
            cancellation.ThrowIfCancellationRequested();
            MatrixProduct<ComplexNumber<T>, T>.Apply(matrix, lanczos.Current, image);
            MatrixProduct<ComplexNumber<T>, T>.ApplyAdjoint(matrix, image, product);
        }
        while (lanczos.Advance(product));
        return T.Sqrt(lanczos.Largest);
    }

    public override IEnumerable<T> NumericalRange(ComplexNumber<T> direction, CancellationToken cancellation) =>
        new SymmetricEigensystem<T>(RealPart(matrix, direction), cancellation).Values;

    private DeflatedSchurForm<T> Schur(CancellationToken cancellation) =>
        schur ??= new(matrix.Copy(), Resolution, cancellation);

    private T Radius(ComplexNumber<T> center, T least, T perturbation, ParallelOptions parallel) =>
        PseudospectralRadius<T>.Around(this, center, least, perturbation, parallel);
}
