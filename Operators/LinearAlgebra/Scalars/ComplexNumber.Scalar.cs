using FastFred.Operators.LinearAlgebra.Scalars;

namespace FastFred.Operators;

public readonly partial record struct ComplexNumber<T> : IScalar<ComplexNumber<T>, T>
{
    static bool IScalar<ComplexNumber<T>, T>.IsComplex => true;

    static ComplexNumber<T> IScalar<ComplexNumber<T>, T>.FromParts(T real, T imaginary) => new(real, imaginary);
}
