using FastFred.Operators.LinearAlgebra;
using FastFred.Operators.LinearAlgebra.Eigen;
using FastFred.Operators.Meshes;
using FastFred.Operators.Numbers;
using FastFred.Operators.Spectra.Eigenvalues;
using FastFred.Operators.Spectra.Truncations;

namespace FastFred.Operators.Spectra.Galerkin;

/// <summary>
/// Truncations for the leading eigenpairs on an <see cref="EvenMesh{T}"/>, whose whole matrix is too large to factor.
/// The basis is the even and odd parts of Arnoldi's vectors, so it holds the left eigenvectors with the right ones.
/// </summary>
internal sealed class KrylovSections<T>(
    Fun<T> function, Interval<T> interval, KernelOnRange<T> kernel, EvenMesh<T> mesh, ParallelOptions parallel)
    where T : struct, IFloatingPointIeee754<T>
{
    private const int SpareSteps = 12;

    private readonly Arnoldi<T> arnoldi = new(mesh.Apply, NormEstimate<ComplexNumber<T>, T>.Probe(mesh.Size));

    // Real vectors, even and odd in turn, and the matrix's columns down to the diagonal.
    private readonly List<ComplexNumber<T>[]> basis = [], columns = [];

    /// <summary>More steps until the leading vectors are those of the mesh, and then a finer mesh if need be.</summary>
    public IEnumerable<Truncation<T>> Growing(int modes, int steps = 0)
    {
        IEnumerable<Truncation<T>>? OnFiner(int parts) => mesh.Finer(parts) is { } finer && steps <= finer.MostSteps
            ? new KrylovSections<T>(function, interval, kernel, finer, parallel).Growing(modes, steps)
            : null;
        IEnumerable<Truncation<T>>? rest = null;
        for (steps = Math.Max(steps, 2 * modes + SpareSteps); steps <= mesh.MostSteps; steps += steps / 2)
        {
            Truncation<T> truncation = Truncate(steps, T.Zero);
            yield return truncation;

            (T Modulus, T OfMesh, T OfSteps)[] leading = [.. Candidate<T>.Of(truncation, parallel).Take(modes)
                .Where(candidate => !truncation.IsNearRounding(candidate.Value.Magnitude))
                .Select(candidate => Leakages(truncation, candidate))];
            T worst = leading.Select(pair => pair.OfMesh).DefaultIfEmpty().Max();
            if (worst <= T.ScaleB(truncation.AllowedLeakage, -1)
                || Array.Exists(leading, pair => pair.OfSteps > worst || truncation.MayHideMoreThan(pair.Modulus)))
                continue;

            // What kinks leave falls as the fifth power of the width.
            rest = OnFiner(2 << Math.Min(3, T.ILogB(worst / truncation.AllowedLeakage + T.One) / 5))
                ?? Settled(truncation, worst, steps);
            break;
        }

        // A small mesh may have too few unknowns for the steps.
        rest ??= steps <= EvenMesh<T>.StepLimit ? OnFiner(2 * steps / mesh.MostSteps) : null;
        foreach (Truncation<T> next in rest ?? [])
            yield return next;
    }

    // Where no finer mesh fits, what this one leaves out counts as an error of the kernel.
    private IEnumerable<Truncation<T>> Settled(Truncation<T> truncation, T leakage, int steps) =>
        leakage < Rounding<T>.HalfDigits ? [Truncate(steps, truncation.Unscale(T.ScaleB(leakage, 3)))] : [];

    private (T Modulus, T OfMesh, T OfSteps) Leakages(Truncation<T> truncation, Candidate<T> candidate)
    {
        ComplexNumber<T>[] u = truncation.Coefficients(
            candidate.Block, truncation.Blocks[candidate.Block].Eigenpair(candidate.Index, parallel).Vector);
        (T modulus, (T ofMesh, T residual)) = (candidate.Value.Magnitude, Shortfalls(u));
        return (modulus, modulus * ofMesh, modulus * OfResidual(residual));
    }

    // The error is the square of the residual over a gap that is not known. The power 3/2 leaves a margin.
    private static T OfResidual(T residual) => residual * T.Sqrt(residual);

    /// <summary>What the mesh leaves out of a unit vector, and its residual beside its image.</summary>
    private (T OfMesh, T Residual) Shortfalls(ComplexNumber<T>[] u)
    {
        ComplexNumber<T>[] v = Arnoldi<T>.Combine(basis, u), image = mesh.Apply(v);
        T norm = Vectors<ComplexNumber<T>, T>.Norm(image);
        Vectors<ComplexNumber<T>, T>.AddScaled(-Vectors<ComplexNumber<T>, T>.Dot(v, image), v, image);
        return (mesh.Shortfall(v), T.MinNumber(Vectors<ComplexNumber<T>, T>.Norm(image) / norm, T.One));
    }

    private Truncation<T> Truncate(int steps, T meshError)
    {
        arnoldi.ExtendTo(steps);
        int parts = kernel.IsReal ? 2 : 4;
        for (int j = basis.Count; j < parts * steps; j++)
        {
            ComplexNumber<T>[] q = arnoldi.Basis[j / parts];
            Add(Array.ConvertAll(q, z => (ComplexNumber<T>)(j % parts < 2 ? z.Real : z.Imaginary)), j % 2);
        }

        var matrix = DenseMatrix<ComplexNumber<T>>.Of(basis.Count, basis.Count, (m, n) =>
            m <= n ? columns[n][m] : (m + n) % 2 == 0 ? columns[m][n] : -columns[m][n]);
        return new(new Section<T>(matrix, kernel.IsReal, T.CreateChecked(4), kernel.Error + meshError, ToFunction)
        {
            Remainder = arnoldi.Coupling,
            Shortfall = u => Shortfalls(u) is var (ofMesh, residual) ? ofMesh + OfResidual(residual) : T.Zero,
        });
    }

    private void Add(ComplexNumber<T>[] x, int parity)
    {
        // The second round restores the symmetry that cancellation in the first has spoiled.
        ComplexNumber<T>[][] alike = [.. basis.Where((_, j) => j % 2 == parity)];
        for (int round = 0; round < 2; round++)
        {
            Vectors<ComplexNumber<T>, T>.AddScaled(parity == 0 ? T.One : -T.One, mesh.Reflect(x), x);
            Arnoldi<T>.Orthonormalize(x, alike);
        }

        basis.Add(x);
        ComplexNumber<T>[] image = mesh.Apply(x);
        columns.Add([.. basis.Select(row => Vectors<ComplexNumber<T>, T>.Dot(row, image))]);
    }

    // Cells that end at the kernel's breaks leave nothing for an equation to add.
    private Fun<T> ToFunction(ComplexNumber<T>[] u, Sample<T> value, T error)
    {
        Fun<T> rough = mesh.ToFun(Arnoldi<T>.Combine(basis, u), interval, error + Shortfalls(u).Residual);
        bool isResolved = rough.Noise <= T.ScaleB(value.Error / value.Value.Magnitude, 8);
        return MeshEigenfunction<T>.Of(function, rough, Math.Min(mesh.Size, 2048), value, parallel, isResolved);
    }
}
