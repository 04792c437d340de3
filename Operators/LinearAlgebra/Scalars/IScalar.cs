namespace FastFred.Operators.LinearAlgebra.Scalars;

/// <summary>
/// An entry of a vector or matrix: <see cref="RealNumber{T}"/> or <see cref="ComplexNumber{T}"/>. Its default is zero.
/// </summary>
internal interface IScalar<TSelf, T>
    where TSelf : struct, IScalar<TSelf, T>
    where T : struct, IFloatingPointIeee754<T>
{
    static abstract bool IsComplex { get; }

    T Real { get; }

    T Imaginary { get; }

    T Magnitude { get; }

    static abstract implicit operator TSelf(T real);

    static abstract TSelf operator -(TSelf z);

    static abstract TSelf operator +(TSelf z, TSelf w);

    static abstract TSelf operator -(TSelf z, TSelf w);

    static abstract TSelf operator *(TSelf z, TSelf w);

    static abstract TSelf operator *(TSelf z, T x);

    static abstract TSelf operator /(TSelf z, TSelf w);

    static abstract TSelf operator /(TSelf z, T x);

    /// <summary>The number with these parts. A real type ignores the imaginary one.</summary>
    static abstract TSelf FromParts(T real, T imaginary);

    TSelf Conjugate();
}
