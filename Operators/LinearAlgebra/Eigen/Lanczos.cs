using System.Runtime.InteropServices;

namespace FastFred.Operators.LinearAlgebra.Eigen;

/// <summary>
/// The largest eigenvalue of a positive semidefinite matrix B, by the Lanczos iteration with full
/// reorthogonalization. The caller multiplies <see cref="Current"/> by B and hands the product to
/// <see cref="Advance"/>, so that several iterations can share one pass over a matrix.
/// </summary>
/// <remarks>
/// It stops on the residual of the Ritz pair. The usual test, that the estimate has stopped changing, is met too
/// early when the leading eigenvalues are close; the residual stays about as large as their gap until they part.
/// </remarks>
internal sealed class Lanczos<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly List<ComplexNumber<T>[]> basis;
    private readonly RitzValue<T> ritz = new();
    private readonly T tolerance;

    /// <param name="size">The order of B.</param>
    /// <param name="tolerance">The residual at which to stop, relative to the eigenvalue.</param>
    public Lanczos(int size, T tolerance)
    {
        // Random entries favour no eigenvector, and a fixed seed makes every run alike.
        var random = new Random(size);
        var start = new ComplexNumber<T>[size];
        foreach (ref T part in MemoryMarshal.Cast<ComplexNumber<T>, T>(start.AsSpan()))
            part = T.CreateTruncating(random.NextDouble() - 0.5);
        Vectors<ComplexNumber<T>, T>.Divide(start, Vectors<ComplexNumber<T>, T>.Norm(start));
        (basis, this.tolerance) = ([start], tolerance);
    }

    /// <summary>The unit vector to be multiplied next.</summary>
    public ReadOnlySpan<ComplexNumber<T>> Current => basis[ritz.Steps];

    /// <summary>The estimate so far, which approaches the eigenvalue from below.</summary>
    public T Largest => ritz.Value;

    /// <summary>Begins again for another matrix, keeping the storage.</summary>
    public void Restart() => ritz.Clear();

    /// <summary>Takes B times <see cref="Current"/>, which it overwrites, and returns whether to go on.</summary>
    public bool Advance(Span<ComplexNumber<T>> product)
    {
        int step = ritz.Steps;
        if (step > 0)
            Vectors<ComplexNumber<T>, T>.AddScaled(-ritz.LastCoupling, basis[step - 1], product);
        T diagonal = Project(basis[step], product).Real;
        for (int j = 0; j <= step; j++)
            Project(basis[j], product);

        T coupling = Vectors<ComplexNumber<T>, T>.Norm(product);
        ritz.Extend(diagonal, coupling);
        if (ritz.Residual <= tolerance * ritz.Value || ritz.Steps == product.Length)
            return false;

        if (basis.Count == ritz.Steps)
            basis.Add(new ComplexNumber<T>[product.Length]);
        Vectors<ComplexNumber<T>, T>.Divide(product, coupling);
        product.CopyTo(basis[ritz.Steps]);
        return true;
    }

    private static ComplexNumber<T> Project(ReadOnlySpan<ComplexNumber<T>> unit, Span<ComplexNumber<T>> x)
    {
        ComplexNumber<T> component = Vectors<ComplexNumber<T>, T>.Dot(unit, x);
        Vectors<ComplexNumber<T>, T>.AddScaled(-component, unit, x);
        return component;
    }
}
