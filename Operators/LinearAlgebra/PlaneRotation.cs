using FastFred.Operators.LinearAlgebra.Scalars;

namespace FastFred.Operators.LinearAlgebra;

/// <summary>The unitary map (x, y) → (c x + s y, c y − conj(s) x), with c real.</summary>
internal readonly record struct PlaneRotation<TScalar, T>(T Cosine, TScalar Sine)
    where TScalar : struct, IScalar<TScalar, T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>The rotation that takes (x, y) to (<paramref name="result"/>, 0).</summary>
    public static PlaneRotation<TScalar, T> Annihilating(TScalar x, TScalar y, out TScalar result)
    {
        T first = x.Magnitude, second = y.Magnitude;
        if (T.IsZero(second))
        {
            result = x;
            return new(T.One, default);
        }

        T length = T.Hypot(first, second);
        TScalar phase = T.IsZero(first) ? T.One : x / first;
        result = phase * length;
        return new(first / length, phase * (y.Conjugate() / length));
    }

    /// <summary>If this rotation multiplies two rows by G, its conjugate multiplies two columns by Gᴴ.</summary>
    public PlaneRotation<TScalar, T> Conjugate() => new(Cosine, Sine.Conjugate());

    public void Apply(ref TScalar x, ref TScalar y) =>
        (x, y) = (x * Cosine + Sine * y, y * Cosine - Sine.Conjugate() * x);

    public void Apply(Span<TScalar> x, Span<TScalar> y) => Vectors<TScalar, T>.Rotate(Cosine, Sine, x, y);
}
