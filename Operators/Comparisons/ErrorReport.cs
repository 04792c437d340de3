using FastFred.Operators.Comparisons;
using FastFred.Precision;

namespace FastFred.Operators;

/// <summary>How far a result lies from its reference.</summary>
public class ErrorReport
{
    internal ErrorReport(Octuple absoluteError, double relativeError, int index) =>
        (AbsoluteError, RelativeError, Index) = (absoluteError, relativeError, index);

    /// <summary>The largest modulus of a difference.</summary>
    public Octuple AbsoluteError { get; }

    /// <summary>
    /// The largest difference as a fraction of the reference's size. It is infinite if the reference is zero and the
    /// result is not.
    /// </summary>
    public double RelativeError { get; }

    /// <summary>−log₁₀ of the relative error: never negative, and infinite if there is no difference at all.</summary>
    public double CorrectDigits => RelativeError < 1 ? -Math.Log10(RelativeError) : 0;

    /// <summary>The position, from 0, of the value with the largest relative error.</summary>
    public int Index { get; }

    /// <summary>The same error relative to another size, such as that of the function the values came from.</summary>
    public ErrorReport RelativeTo(Octuple size) =>
        new(AbsoluteError, double.CreateSaturating(ErrorTally.Ratio(AbsoluteError, Octuple.Abs(size))), Index);
}
