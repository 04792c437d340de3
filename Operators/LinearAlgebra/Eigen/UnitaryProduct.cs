using FastFred.Operators.LinearAlgebra.Scalars;

namespace FastFred.Operators.LinearAlgebra.Eigen;

/// <summary>
/// A unitary matrix Q = H₁ H₂ ⋯ G₁ᴴ G₂ᴴ ⋯ kept as its reflections and rotations. Applying it to a vector costs O(n²),
/// so a few eigenvectors never pay the O(n³) of forming it.
/// </summary>
internal sealed class UnitaryProduct<TScalar, T>
    where TScalar : struct, IScalar<TScalar, T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly List<(int Start, TScalar[] Vector, T Tau)> reflections = [];
    private readonly List<(int Start, PlaneRotation<TScalar, T>[] Rotations)> sweeps = [];

    /// <summary>
    /// Appends the reflection that takes <paramref name="x"/>, the entries of a vector from <paramref name="start"/>
    /// on, to a multiple of the first axis. Applies it to x and returns it.
    /// </summary>
    public (TScalar[] Vector, T Tau) Reflect(int start, Span<TScalar> x)
    {
        TScalar[] vector = [.. x];
        T tau = Householder<TScalar, T>.Create(vector, out x[0]);
        x[1..].Clear();
        reflections.Add((start, vector, tau));
        return (vector, tau);
    }

    /// <summary>Appends rotations of the planes (start, start + 1), (start + 1, start + 2), and so on.</summary>
    public void Rotate(int start, PlaneRotation<TScalar, T>[] rotations) => sweeps.Add((start, rotations));

    /// <summary>x = Q x.</summary>
    public void Apply(Span<TScalar> x)
    {
        for (int sweep = sweeps.Count - 1; sweep >= 0; sweep--)
        {
            (int start, PlaneRotation<TScalar, T>[] rotations) = sweeps[sweep];
            Span<TScalar> rotated = x.Slice(start, rotations.Length + 1);
            TScalar carried = rotated[^1];
            for (int k = rotations.Length - 1; k >= 0; k--)
            {
                // Exchanging the arguments and conjugating the sine inverts a rotation.
                TScalar next = rotated[k];
                rotations[k].Conjugate().Apply(ref carried, ref next);
                (rotated[k + 1], carried) = (carried, next);
            }

            rotated[0] = carried;
        }

        for (int k = reflections.Count - 1; k >= 0; k--)
            Householder<TScalar, T>.Apply(reflections[k].Vector, reflections[k].Tau, x[reflections[k].Start..]);
    }

    /// <summary>A = A Q.</summary>
    public void ApplyRight(DenseMatrix<TScalar> a, CancellationToken cancellation)
    {
        if (a.Rows == 0)
            return;
        var scratch = new TScalar[a.Rows];
        foreach ((int start, TScalar[] vector, T tau) in reflections)
        {
            cancellation.ThrowIfCancellationRequested();
            Householder<TScalar, T>.ApplyRight(vector, tau, a.Block(.., start..), scratch);
        }

        foreach ((int start, PlaneRotation<TScalar, T>[] rotations) in sweeps)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int k = 0; k < rotations.Length; k++)
                rotations[k].Conjugate().Apply(a.Column(start + k), a.Column(start + k + 1));
        }
    }
}
