using FastFred.Precision.Exact;

namespace FastFred.Precision;

// Remainders, rounding, and operations that follow from the basic ones.
// Like every file in this folder, it is compiled once for each number type: see the project file.
public readonly partial struct Octuple
{
    /// <inheritdoc/>
    public static Octuple operator +(Octuple value) => value;

    /// <inheritdoc/>
    public static Octuple operator ++(Octuple value) => value + One;

    /// <inheritdoc/>
    public static Octuple operator --(Octuple value) => value - One;

    /// <inheritdoc/>
    public static Octuple operator %(Octuple left, Octuple right) => Remainders.Of(left, right, toNearest: false);

    /// <inheritdoc/>
    public static Octuple Ieee754Remainder(Octuple left, Octuple right) => Remainders.Of(left, right, toNearest: true);

    /// <summary>The step of <see cref="BitIncrement"/>, taken downward.</summary>
    public static Octuple BitDecrement(Octuple x) => -BitIncrement(-x);

    /// <inheritdoc/>
    public static Octuple Floor(Octuple x) => Round(x, MidpointRounding.ToNegativeInfinity);

    /// <inheritdoc/>
    public static Octuple Ceiling(Octuple x) => Round(x, MidpointRounding.ToPositiveInfinity);

    /// <inheritdoc/>
    public static Octuple Round(Octuple x) => Round(x, MidpointRounding.ToEven);

    /// <inheritdoc/>
    public static Octuple Round(Octuple x, MidpointRounding mode) => RoundingModes.ToInteger(x, mode);

    /// <summary>Rounds the number as it prints to a number of decimal places, with ties to even.</summary>
    public static Octuple Round(Octuple x, int digits) => Round(x, digits, MidpointRounding.ToEven);

    /// <summary>Rounds the number as it prints to a number of decimal places.</summary>
    public static Octuple Round(Octuple x, int digits, MidpointRounding mode) =>
        RoundingModes.ToPlaces(x, digits, mode);

    /// <inheritdoc/>
    public static Octuple Lerp(Octuple value1, Octuple value2, Octuple amount) =>
        MultiplyAddEstimate(value1, One - amount, value2 * amount);

    /// <inheritdoc/>
    public static Octuple ReciprocalEstimate(Octuple x) => One / x;

    /// <inheritdoc/>
    public static Octuple ReciprocalSqrtEstimate(Octuple x) => One / Sqrt(x);
}
