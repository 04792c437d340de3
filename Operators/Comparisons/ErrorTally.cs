using FastFred.Precision;

namespace FastFred.Operators.Comparisons;

/// <summary>Gathers the differences between values and their references into a report.</summary>
/// <param name="scale">What the errors are relative to.</param>
/// <param name="leastSize">The least size that a value counts as having, when each is its own scale.</param>
internal sealed class ErrorTally(ErrorScale scale, Octuple leastSize = default)
{
    private Octuple largestError, largestReference, worst;
    private int count, worstIndex;

    /// <summary>Counts one pair and returns the modulus of its difference.</summary>
    public Octuple Add<T>(ComplexNumber<T> value, ComplexNumber<Octuple> reference)
        where T : struct, IFloatingPointIeee754<T>
    {
        var wide =
            new ComplexNumber<Octuple>(Octuple.CreateChecked(value.Real), Octuple.CreateChecked(value.Imaginary));
        bool isFinite = wide.IsFinite && reference.IsFinite;
        Octuple error =
            isFinite ? (wide - reference).Magnitude : wide == reference ? Octuple.Zero : Octuple.PositiveInfinity;
        Octuple badness =
            scale == ErrorScale.Each && isFinite ? Ratio(error, Octuple.Max(reference.Magnitude, leastSize)) : error;
        if (badness > worst)
            (worst, worstIndex) = (badness, count);
        largestError = Octuple.Max(largestError, error);
        if (reference.IsFinite)
            largestReference = Octuple.Max(largestReference, reference.Magnitude);
        count++;
        return error;
    }

    public ErrorReport Report()
    {
        if (count == 0)
            throw new ArgumentException("There are no values to compare.");
        Octuple relative = scale == ErrorScale.Each ? worst : Ratio(worst, largestReference);
        return new ErrorReport(largestError, double.CreateSaturating(relative), worstIndex);
    }

    public static Octuple Ratio(Octuple error, Octuple size) => Octuple.IsZero(error) ? error : error / size;
}
