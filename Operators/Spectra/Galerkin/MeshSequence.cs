using FastFred.Operators.LinearAlgebra;
using FastFred.Operators.Meshes;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;
using FastFred.Operators.Spectra.Eigenvalues;
using FastFred.Operators.Spectra.Truncations;

namespace FastFred.Operators.Spectra.Galerkin;

/// <summary>
/// Truncations on ever finer meshes, for a kernel that is singular, narrow, or broken away from 0. Each mesh is refined
/// where the leading vectors of the one before were unresolved.
/// </summary>
internal sealed class MeshSequence<T>(Fun<T> function, Interval<T> interval) : TruncationSequence<T>
    where T : struct, IFloatingPointIeee754<T>
{
    // Powers of AᴴA that turn a plain function into one with the singularities of the singular vectors.
    private const int Powers = 6;

    // A first mesh has to be halved, and the matrix of this one would then be beyond the limit on its size.
    private const int MostFirstSize = 4096;

    private readonly Lazy<KernelOnRange<T>> kernel = new(() => new(function, new(-interval.Length, interval.Length)));

    public override bool IsOneSided => Kernel.Segments.Length == 0
        || Kernel.Segments[0].Start - default(Place<T>) >= T.Zero
        || Kernel.Segments[^1].End - default(Place<T>) <= T.Zero;

    public override bool IsReal => Kernel.IsReal;

    private KernelOnRange<T> Kernel => kernel.Value;

    public override IEnumerable<Truncation<T>> Growing(int modes, int most, ParallelOptions parallel) =>
        modes > 0 && EvenMesh<T>.IfSuited(Kernel, interval.Length, parallel) is { } mesh
            ? new KrylovSections<T>(function, interval, Kernel, mesh, parallel).Growing(modes)
                .Concat(OnGradedMeshes(modes, most, parallel))
            : OnGradedMeshes(modes, most, parallel);

    private IEnumerable<Truncation<T>> OnGradedMeshes(int modes, int most, ParallelOptions parallel)
    {
        var matrices = new GalerkinMatrix<T>(Kernel, parallel);
        var mesh = new GalerkinMesh<T>(Kernel, interval.Length, modes);
        if (mesh.Size >= MostFirstSize)
        {
            throw new NumericalException(
                $"So many eigenvalues of this kernel need a matrix of order over {2 * mesh.Size}. Ask for fewer.");
        }

        while (true)
        {
            Limits.RequireBytes<ComplexNumber<T>>(
                (double)mesh.Size * mesh.Size, $"The operator's matrix of order {mesh.Size}");
            Section<T> section = SectionOn(mesh, matrices, parallel);
            var truncation = new Truncation<T>(section);
            yield return truncation;

            GalerkinMesh<T> finer = modes > 0
                ? ForEigenpairs(mesh, truncation, modes, parallel)
                : mesh.Refined([(Singular(section.Matrix), Rounding<T>.Epsilon)],
                    T.ScaleB(mesh.Widest, -1) * T.Sqrt(T.One + T.One));

            // A symmetric matrix is some twenty times cheaper to factor.
            int room = (truncation.Blocks.All(block => block is NormalBlock<T>) ? 8 : 4) * most;
            room = Math.Max(room, 48 * GalerkinMesh<T>.Terms);
            if (finer.Size == mesh.Size || finer.Size > room)
                yield break;

            // A kernel that answers as strongly to waves which no affordable mesh holds will never be settled.
            T finest = interval.Length * T.CreateChecked(GalerkinMesh<T>.Terms) / T.CreateChecked(room);
            if (modes > 0 && 4 * finer.Size > room && T.ScaleB(matrices.Remainder(finest), 2)
                > truncation.Unscale(Candidate<T>.Of(truncation, parallel).First().Value.Magnitude))
            {
                yield break;
            }

            mesh = finer;
        }
    }

    private static GalerkinMesh<T> ForEigenpairs(
        GalerkinMesh<T> mesh, Truncation<T> truncation, int modes, ParallelOptions parallel)
    {
        // Two more than are wanted, whose order may yet change.
        Candidate<T>[] leading = [.. Candidate<T>.Of(truncation, parallel).Take(modes + 2)
            .Where(candidate => !truncation.IsNearRounding(candidate.Value.Magnitude))];
        T least = leading.Length < modes ? T.Zero : leading[modes - 1].Value.Magnitude;
        return mesh.Refined(
            [.. leading.Select(candidate => (
                truncation.Coefficients(
                    candidate.Block, truncation.Blocks[candidate.Block].Eigenpair(candidate.Index, parallel).Vector),
                truncation.AllowedLeakage / candidate.Value.Magnitude))],
            truncation.MayHideMoreThan(least) ? T.ScaleB(mesh.Widest, -1) : T.PositiveInfinity);
    }

    private static ComplexNumber<T>[] Singular(DenseMatrix<ComplexNumber<T>> a)
    {
        ComplexNumber<T>[] v = NormEstimate<ComplexNumber<T>, T>.Probe(a.Rows), image = new ComplexNumber<T>[a.Rows];
        for (int power = 0; power < Powers; power++)
        {
            MatrixProduct<ComplexNumber<T>, T>.Apply(a, v, image);
            MatrixProduct<ComplexNumber<T>, T>.ApplyAdjoint(a, image, v);
            Vectors<ComplexNumber<T>, T>.Divide(v, T.Max(Vectors<ComplexNumber<T>, T>.Norm(v), Rounding<T>.Floor));
        }

        return v;
    }

    private Section<T> SectionOn(GalerkinMesh<T> mesh, GalerkinMatrix<T> matrices, ParallelOptions parallel) => new(
        matrices.On(mesh),
        IsReal,
        T.CreateChecked(4),
        Kernel.Error,
        (u, value, error) => MeshEigenfunction<T>.Of(function, interval, mesh, u, value, error, parallel))
    {
        Remainder = matrices.Remainder(mesh.Widest),
        Shortfall = u =>
            Enumerable.Range(0, mesh.Cells.Length).Aggregate(T.Zero, (sum, c) => sum + GalerkinMesh<T>.Shortfall(c, u)),
    };
}
