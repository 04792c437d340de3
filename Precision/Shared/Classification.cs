namespace FastFred.Precision;

// Constants, and the kinds of number.
// Like every file in this folder, it is compiled once for each number type: see the project file.
public readonly partial struct Octuple
{
    /// <inheritdoc/>
    public static Octuple Zero => default;

    /// <inheritdoc/>
    public static Octuple NegativeZero => -0.0;

    /// <inheritdoc/>
    public static Octuple NegativeOne => -One;

    /// <inheritdoc/>
    public static Octuple Tau => ScaleB(Pi, 1);

    /// <inheritdoc/>
    public static Octuple MinValue => -MaxValue;

    /// <inheritdoc/>
    public static Octuple NaN => double.NaN;

    /// <inheritdoc/>
    public static Octuple PositiveInfinity => double.PositiveInfinity;

    /// <inheritdoc/>
    public static Octuple NegativeInfinity => double.NegativeInfinity;

    static Octuple IAdditiveIdentity<Octuple, Octuple>.AdditiveIdentity => Zero;

    static Octuple IMultiplicativeIdentity<Octuple, Octuple>.MultiplicativeIdentity => One;

    static int INumberBase<Octuple>.Radix => 2;

    /// <inheritdoc/>
    public static bool IsInfinity(Octuple value) => !IsFinite(value) && !IsNaN(value);

    /// <inheritdoc/>
    public static bool IsPositiveInfinity(Octuple value) => IsInfinity(value) && !IsNegative(value);

    /// <inheritdoc/>
    public static bool IsNegativeInfinity(Octuple value) => IsInfinity(value) && IsNegative(value);

    /// <inheritdoc/>
    public static bool IsPositive(Octuple value) => !IsNegative(value);

    /// <inheritdoc/>
    public static bool IsNormal(Octuple value) => value.IsOrdinary && !IsSubnormal(value);

    /// <inheritdoc/>
    public static bool IsRealNumber(Octuple value) => !IsNaN(value);

    /// <inheritdoc/>
    public static bool IsInteger(Octuple value) => IsFinite(value) && Truncate(value) == value;

    /// <inheritdoc/>
    public static bool IsEvenInteger(Octuple value) => IsInteger(value) && IsInteger(ScaleB(value, -1));

    /// <inheritdoc/>
    public static bool IsOddInteger(Octuple value) => IsInteger(value) && !IsInteger(ScaleB(value, -1));

    /// <summary>Whether the number is a positive power of two.</summary>
    public static bool IsPow2(Octuple value) => value.IsOrdinary && value == ScaleB(One, ILogB(value));

    static bool INumberBase<Octuple>.IsCanonical(Octuple value) => true;

    static bool INumberBase<Octuple>.IsComplexNumber(Octuple value) => false;

    static bool INumberBase<Octuple>.IsImaginaryNumber(Octuple value) => false;
}
