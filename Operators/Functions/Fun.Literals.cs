using System.Runtime.CompilerServices;

namespace FastFred.Operators;

// C# will not chain two implicit conversions, so f * 2.0 needs operators of its own in the wider precisions.
public sealed partial class Fun<T>
{
    /// <summary>The product with a number written as a double, which is taken as exact.</summary>
    [OverloadResolutionPriority(-1)]
    public static Fun<T> operator *(Fun<T> f, double factor) => f * Exact(factor);

    /// <inheritdoc cref="op_Multiply(Fun{T}, double)"/>
    [OverloadResolutionPriority(-1)]
    public static Fun<T> operator *(double factor, Fun<T> f) => f * Exact(factor);

    /// <summary>The quotient by a number written as a double, which is taken as exact.</summary>
    [OverloadResolutionPriority(-1)]
    public static Fun<T> operator /(Fun<T> f, double divisor) => f / Exact(divisor);

    /// <summary>The sum with a number written as a double, which is taken as exact.</summary>
    [OverloadResolutionPriority(-1)]
    public static Fun<T> operator +(Fun<T> f, double constant) => f + Exact(constant);

    /// <inheritdoc cref="op_Addition(Fun{T}, double)"/>
    [OverloadResolutionPriority(-1)]
    public static Fun<T> operator +(double constant, Fun<T> f) => f + Exact(constant);

    /// <summary>The difference from a number written as a double, which is taken as exact.</summary>
    [OverloadResolutionPriority(-1)]
    public static Fun<T> operator -(Fun<T> f, double constant) => f - Exact(constant);

    /// <inheritdoc cref="op_Subtraction(Fun{T}, double)"/>
    [OverloadResolutionPriority(-1)]
    public static Fun<T> operator -(double constant, Fun<T> f) => Exact(constant) - f;

    private static ComplexNumber<T> Exact(double literal) => T.CreateChecked(literal);
}
