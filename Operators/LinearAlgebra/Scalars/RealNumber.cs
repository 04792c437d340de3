using System.Runtime.InteropServices;

namespace FastFred.Operators.LinearAlgebra.Scalars;

/// <summary>A real entry, laid out exactly as <typeparamref name="T"/>.</summary>
internal readonly record struct RealNumber<T>(T Real) : IScalar<RealNumber<T>, T>
    where T : struct, IFloatingPointIeee754<T>
{
    public static bool IsComplex => false;

    public T Imaginary => T.Zero;

    public T Magnitude => T.Abs(Real);

    public static implicit operator RealNumber<T>(T real) => new(real);

    public static RealNumber<T> operator -(RealNumber<T> z) => new(-z.Real);

    public static RealNumber<T> operator +(RealNumber<T> z, RealNumber<T> w) => new(z.Real + w.Real);

    public static RealNumber<T> operator -(RealNumber<T> z, RealNumber<T> w) => new(z.Real - w.Real);

    public static RealNumber<T> operator *(RealNumber<T> z, RealNumber<T> w) => new(z.Real * w.Real);

    public static RealNumber<T> operator *(RealNumber<T> z, T x) => new(z.Real * x);

    public static RealNumber<T> operator /(RealNumber<T> z, RealNumber<T> w) => new(z.Real / w.Real);

    public static RealNumber<T> operator /(RealNumber<T> z, T x) => new(z.Real / x);

    public static RealNumber<T> FromParts(T real, T imaginary) => new(real);

    public static ReadOnlySpan<RealNumber<T>> Wrap(ReadOnlySpan<T> reals) =>
        MemoryMarshal.Cast<T, RealNumber<T>>(reals);

    public RealNumber<T> Conjugate() => this;
}
