using FastFred.Precision.Exact;

namespace FastFred.Precision;

// The conversions of generic math.
// Like every file in this folder, it is compiled once for each number type: see the project file.
public readonly partial struct Octuple
{
    static int IExtended<Octuple>.Bits => Bits;

    Dyadic IExtended<Octuple>.Exact => Exact;

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Octuple CreateChecked<TOther>(TOther value)
        where TOther : INumberBase<TOther> =>
        Conversions<Octuple>.TryFrom(value, isChecked: true, out Octuple result)
        || TOther.TryConvertToChecked(value, out result) ? result : throw NoConversionFrom<TOther>();

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Octuple CreateSaturating<TOther>(TOther value)
        where TOther : INumberBase<TOther> =>
        Conversions<Octuple>.TryFrom(value, isChecked: false, out Octuple result)
        || TOther.TryConvertToSaturating(value, out result) ? result : throw NoConversionFrom<TOther>();

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Octuple CreateTruncating<TOther>(TOther value)
        where TOther : INumberBase<TOther> =>
        Conversions<Octuple>.TryFrom(value, isChecked: false, out Octuple result)
        || TOther.TryConvertToTruncating(value, out result) ? result : throw NoConversionFrom<TOther>();

    static bool INumberBase<Octuple>.TryConvertFromChecked<TOther>(TOther value, out Octuple result) =>
        Conversions<Octuple>.TryFrom(value, isChecked: true, out result);

    static bool INumberBase<Octuple>.TryConvertToChecked<TOther>(Octuple value, out TOther result) =>
        Conversions<Octuple>.TryTo(value, isChecked: true, out result);

    static bool INumberBase<Octuple>.TryConvertFromSaturating<TOther>(TOther value, out Octuple result) =>
        Conversions<Octuple>.TryFrom(value, isChecked: false, out result);

    static bool INumberBase<Octuple>.TryConvertToSaturating<TOther>(Octuple value, out TOther result) =>
        Conversions<Octuple>.TryTo(value, isChecked: false, out result);

    static bool INumberBase<Octuple>.TryConvertFromTruncating<TOther>(TOther value, out Octuple result) =>
        Conversions<Octuple>.TryFrom(value, isChecked: false, out result);

    static bool INumberBase<Octuple>.TryConvertToTruncating<TOther>(Octuple value, out TOther result) =>
        Conversions<Octuple>.TryTo(value, isChecked: false, out result);

    private static NotSupportedException NoConversionFrom<TOther>() =>
        new($"There is no conversion from {typeof(TOther).Name} to Octuple.");

    static Octuple IExtended<Octuple>.Nearest(Dyadic value) => Nearest(value);

    static Octuple IExtended<Octuple>.FromDouble(double value) => value;

    double IExtended<Octuple>.ToDouble() => (double)this;
}
