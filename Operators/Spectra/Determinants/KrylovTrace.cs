using FastFred.Operators.LinearAlgebra;
using FastFred.Operators.LinearAlgebra.Eigen;
using FastFred.Operators.Meshes;
using FastFred.Operators.Numbers;
using FastFred.Operators.Spectra.Galerkin;

namespace FastFred.Operators.Spectra.Determinants;

/// <summary>
/// The trace τ(μ) of <see cref="TraceIntegral{T}"/> on even meshes, where one Arnoldi basis solves an equation for
/// every μ.
/// </summary>
/// <remarks>
/// A mesh holds k itself poorly, but Fk well. So the first two terms of τ = tr F + μ tr F² + … are taken exactly, and
/// the mesh gives only the rest. Its error is the change from a mesh with half as many cells.
/// </remarks>
internal sealed class KrylovTrace<T>(
    KernelOnRange<T> kernel, T length, EvenMesh<T> first, Sample<T> trace, Sample<T> traceOfSquare)
    where T : struct, IFloatingPointIeee754<T>
{
    private Level coarse = new(first, length), fine = new(first.Finer(2)!, length);

    /// <summary>The trace, or null if Arnoldi's method does not converge.</summary>
    public Sample<T>? At(ComplexNumber<T> mu)
    {
        while (true)
        {
            if (fine.Rest(mu) is not var (rest, size, gain))
                return null;

            // A change in the kernel changes γ by this much more, where μ is near a pole.
            T noise = size * (Rounding<T>.Epsilon + kernel.Error / kernel.Size) * gain;
            T change = coarse.Rest(mu) is { } rough ? (rest - rough.Value).Magnitude : T.PositiveInfinity;
            Sample<T> exact = trace + traceOfSquare * Sample<T>.Exact(mu);
            if (change <= T.ScaleB(noise + exact.Error, 3) || fine.Mesh.Finer(2) is not { } finer)
                return T.IsFinite(change) ? exact + new Sample<T>(rest, noise + T.ScaleB(change, -1)) : null;
            (coarse, fine) = (fine, new(finer, length));
        }
    }

    private sealed class Level
    {
        private readonly T length;
        private readonly ComplexNumber<T>[] right, left;
        private readonly Arnoldi<T> forward, backward;

        // Reflection turns the transposed equation for k(−t) into the plain one for k(t − L).
        public Level(EvenMesh<T> mesh, T length)
        {
            (Mesh, this.length, right) = (mesh, length, mesh.HalfOfKernel(isRight: true));
            ComplexNumber<T>[] shifted = mesh.HalfOfKernel(isRight: false);
            (forward, backward, left) = (new(mesh.Apply, right), new(mesh.Apply, shifted), mesh.Reflect(shifted));
        }

        public EvenMesh<T> Mesh { get; }

        /// <summary>The terms of τ from μ² on, the size of what they are summed from, and the growth of γ.</summary>
        public (ComplexNumber<T> Value, T Size, T Gain)? Rest(ComplexNumber<T> mu)
        {
            if (forward.Solve(mu, Mesh.MostSteps) is not { } gamma
                || backward.Solve(mu, Mesh.MostSteps) is not { } other)
                return null;
            other = Mesh.Reflect(other);
            ComplexNumber<T> rest = Mesh.Integral(gamma, left, length, T.Zero)
                + Mesh.Integral(gamma, other, T.Zero, T.One) - Mesh.Integral(right, left, length, T.One);
            (T a, T b) = (Vectors<ComplexNumber<T>, T>.Norm(gamma), Vectors<ComplexNumber<T>, T>.Norm(other));
            (T c, T d) = (Vectors<ComplexNumber<T>, T>.Norm(right), Vectors<ComplexNumber<T>, T>.Norm(left));
            T gain = T.One + T.MaxNumber(T.MaxNumber(a / c, b / d), T.One);
            return (mu * rest, mu.Magnitude * T.Max(a, c) * length * Mesh.Width * T.Max(b, d), gain);
        }
    }
}
