using FastFred.Operators.LinearAlgebra.Scalars;

namespace FastFred.Operators.LinearAlgebra;

/// <summary>Reflections H = I − τ v vᴴ with τ real, so that H is Hermitian and its own inverse.</summary>
internal static class Householder<TScalar, T>
    where TScalar : struct, IScalar<TScalar, T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>
    /// Overwrites x by the v, with v[0] = 1, for which H x = (<paramref name="head"/>, 0, …, 0), and returns τ.
    /// </summary>
    public static T Create(Span<TScalar> x, out TScalar head)
    {
        head = x[0];
        x[0] = T.One;
        T first = head.Magnitude, rest = Vectors<TScalar, T>.Norm(x[1..]);
        if (T.IsZero(rest))
            return T.Zero;

        // Reflecting away from x[0] avoids cancellation in v[0].
        T length = T.Hypot(first, rest);
        TScalar phase = T.IsZero(first) ? T.One : head / first;
        Vectors<TScalar, T>.Divide(x[1..], phase * (first + length));
        head = -phase * length;
        return T.One + first / length;
    }

    /// <summary>x = H x, over the length of v.</summary>
    public static void Apply(ReadOnlySpan<TScalar> v, T tau, Span<TScalar> x) =>
        Vectors<TScalar, T>.AddScaled(Vectors<TScalar, T>.Dot(v, x) * -tau, v, x);

    /// <summary>A = H A.</summary>
    public static void ApplyLeft(ReadOnlySpan<TScalar> v, T tau, DenseMatrix<TScalar> a)
    {
        for (int column = 0; column < a.Columns; column++)
            Apply(v, tau, a.Column(column));
    }

    /// <summary>A = A H, with scratch space for one column.</summary>
    public static void ApplyRight(ReadOnlySpan<TScalar> v, T tau, DenseMatrix<TScalar> a, Span<TScalar> scratch)
    {
        Span<TScalar> product = scratch[..a.Rows];
        MatrixProduct<TScalar, T>.Apply(a, v, product);
        for (int column = 0; column < a.Columns; column++)
            Vectors<TScalar, T>.AddScaled(v[column].Conjugate() * -tau, product, a.Column(column));
    }
}
