using FastFred.Operators.LinearAlgebra.Scalars;

namespace FastFred.Operators.LinearAlgebra;

/// <summary>Estimates 2-norms from below, usually within a factor of two, by a few steps of the power method.</summary>
internal static class NormEstimate<TScalar, T>
    where TScalar : struct, IScalar<TScalar, T>
    where T : struct, IFloatingPointIeee754<T>
{
    // A start with a share of 1/√n in the leading direction is within n^(1/12) of the norm after six products.
    private const int Products = 6;

    // Seeding a generator costs as much as a small estimate.
    private static readonly TScalar[] ShortProbe = NewProbe(256);

    /// <summary>The norm of a square map that acts in place; infinite if the map overflows.</summary>
    public static T Of(
        int size, Action<Span<TScalar>> apply, Action<Span<TScalar>> applyAdjoint, int products = Products)
    {
        TScalar[] x = Probe(size);
        T norm = Vectors<TScalar, T>.Norm(x);
        for (int step = 0; step < products && !T.IsZero(norm); step++)
        {
            Vectors<TScalar, T>.Divide(x, norm);
            (step % 2 == 0 ? applyAdjoint : apply)(x);
            norm = Vectors<TScalar, T>.Norm(x);
            if (!T.IsFinite(norm))
                return T.PositiveInfinity;
        }

        return norm;
    }

    /// <summary>The norm of a square matrix.</summary>
    public static T Of(DenseMatrix<TScalar> a)
    {
        var product = new TScalar[a.Rows];
        return Of(
            a.Columns,
            x => Step(MatrixProduct<TScalar, T>.Apply, x),
            x => Step(MatrixProduct<TScalar, T>.ApplyAdjoint, x));

        void Step(Action<DenseMatrix<TScalar>, ReadOnlySpan<TScalar>, Span<TScalar>> multiply, Span<TScalar> x)
        {
            multiply(a, x, product);
            product.CopyTo(x);
        }
    }

    /// <summary>A vector with no pattern that a problem could share, the same on every call.</summary>
    public static TScalar[] Probe(int size) => size <= ShortProbe.Length ? ShortProbe[..size] : NewProbe(size);

    private static TScalar[] NewProbe(int size)
    {
        var random = new Random(1);
        var x = new TScalar[size];
        for (int i = 0; i < size; i++)
            x[i] = T.CreateTruncating((random.NextDouble() + 1) / (random.Next(2) == 0 ? 2 : -2));
        return x;
    }
}
