namespace FastFred.Precision;

// Comparison, signs, least and greatest. NaN and the two zeros behave as those of double do.
// Like every file in this folder, it is compiled once for each number type: see the project file.
public readonly partial struct Octuple
{
    /// <inheritdoc/>
    public static bool operator !=(Octuple left, Octuple right) => !(left == right);

    /// <inheritdoc/>
    public static bool operator >(Octuple left, Octuple right) => right < left;

    /// <inheritdoc/>
    public static bool operator >=(Octuple left, Octuple right) => right <= left;

    /// <inheritdoc/>
    public bool Equals(Octuple other) => this == other || (IsNaN(this) && IsNaN(other));

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is Octuple other && Equals(other);

    /// <inheritdoc/>
    public int CompareTo(Octuple other) => this < other ? -1 : this > other ? 1 : IsNaN(other).CompareTo(IsNaN(this));

    /// <inheritdoc/>
    public int CompareTo(object? obj) => obj switch
    {
        null => 1,
        Octuple other => CompareTo(other),
        _ => throw new ArgumentException($"Cannot compare Octuple with {obj.GetType().Name}.", nameof(obj)),
    };

    /// <inheritdoc/>
    public static int Sign(Octuple value) =>
        IsNaN(value) ? throw new ArithmeticException("NaN has no sign.")
        : IsZero(value) ? 0 : IsNegative(value) ? -1 : 1;

    /// <inheritdoc/>
    public static Octuple CopySign(Octuple value, Octuple sign) =>
        IsNegative(value) == IsNegative(sign) ? value : -value;

    /// <inheritdoc/>
    public static Octuple Max(Octuple x, Octuple y) => IsNaN(x) || Precedes(y, x) ? x : y;

    /// <inheritdoc/>
    public static Octuple Min(Octuple x, Octuple y) => IsNaN(x) || Precedes(x, y) ? x : y;

    /// <inheritdoc/>
    public static Octuple MaxMagnitude(Octuple x, Octuple y) => IsNaN(x) || IsSmaller(y, x) ? x : y;

    /// <inheritdoc/>
    public static Octuple MinMagnitude(Octuple x, Octuple y) => IsNaN(x) || IsSmaller(x, y) ? x : y;

    /// <inheritdoc/>
    public static Octuple MaxNumber(Octuple x, Octuple y) => IsNaN(x) || Precedes(x, y) ? y : x;

    /// <inheritdoc/>
    public static Octuple MinNumber(Octuple x, Octuple y) => IsNaN(x) || Precedes(y, x) ? y : x;

    /// <inheritdoc/>
    public static Octuple MaxMagnitudeNumber(Octuple x, Octuple y) => IsNaN(x) || IsSmaller(x, y) ? y : x;

    /// <inheritdoc/>
    public static Octuple MinMagnitudeNumber(Octuple x, Octuple y) => IsNaN(x) || IsSmaller(y, x) ? y : x;

    /// <inheritdoc/>
    public static Octuple Clamp(Octuple value, Octuple min, Octuple max) =>
        min > max
            ? throw new ArgumentException($"The least value, {min}, exceeds the greatest, {max}.", nameof(min))
            : Min(Max(value, min), max);

    /// <summary>Less than, with −0 before +0.</summary>
    private static bool Precedes(Octuple x, Octuple y) => x < y || (x == y && IsNegative(x));

    private static bool IsSmaller(Octuple x, Octuple y) => Abs(x) < Abs(y) || (Abs(x) == Abs(y) && IsNegative(x));
}
