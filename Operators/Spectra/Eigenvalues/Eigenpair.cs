using System.Diagnostics.CodeAnalysis;

namespace FastFred.Operators;

/// <summary>An eigenvalue of a <see cref="ConvolutionOperator{T}"/>, with its eigenfunction and its accuracy.</summary>
/// <typeparam name="T">The working precision.</typeparam>
public sealed class Eigenpair<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly Lazy<Fun<T>>? function;

    internal Eigenpair(ComplexNumber<T> value, T error, T condition, Lazy<Fun<T>>? function) =>
        (Value, Error, Condition, this.function) = (value, error, condition, function);

    /// <summary>The eigenvalue, or 0 if it is not resolved.</summary>
    public ComplexNumber<T> Value { get; }

    /// <summary>An estimate of the distance from <see cref="Value"/> to the true eigenvalue.</summary>
    public T Error { get; }

    /// <summary>
    /// The factor by which the eigenvalue magnifies a small change in the operator: 1 if the operator is normal, and
    /// NaN if the eigenvalue is not resolved.
    /// </summary>
    public T Condition { get; }

    /// <summary>
    /// The eigenfunction, of unit L² norm and real where it can be; null if not resolved. It is computed when first
    /// read.
    /// </summary>
    public Fun<T>? Function => function?.Value;

    /// <summary>
    /// False if the eigenvalue is zero or lost in rounding, so that all that is known is that its modulus is at most
    /// <see cref="Error"/>.
    /// </summary>
    [MemberNotNullWhen(true, nameof(Function))]
    public bool IsResolved => function is not null;

    internal static Eigenpair<T> Lost(T bound) => new(default, bound, T.NaN, null);
}
