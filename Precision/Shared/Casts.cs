namespace FastFred.Precision;

// Casts to and from the built-in types, other than those that each type implements for itself.
// Like every file in this folder, it is compiled once for each number type: see the project file.
public readonly partial struct Octuple
{
    /// <summary>Converts exactly.</summary>
    public static implicit operator Octuple(byte value) => (double)value;

    /// <summary>Converts exactly.</summary>
    public static implicit operator Octuple(ushort value) => (double)value;

    /// <summary>Converts exactly.</summary>
    public static implicit operator Octuple(int value) => (double)value;

    /// <summary>Converts exactly.</summary>
    public static implicit operator Octuple(uint value) => (double)value;

    /// <summary>Converts exactly.</summary>
    public static implicit operator Octuple(Half value) => (double)value;

    /// <summary>Rounds to nearest.</summary>
    public static explicit operator Octuple(Int128 value) => CreateChecked(value);

    /// <summary>Rounds to nearest.</summary>
    public static explicit operator Octuple(UInt128 value) => CreateChecked(value);

    /// <summary>Rounds to nearest.</summary>
    public static explicit operator Octuple(BigInteger value) => CreateChecked(value);

    /// <summary>Rounds to nearest.</summary>
    public static explicit operator Octuple(decimal value) => CreateChecked(value);

    /// <summary>Rounds to nearest.</summary>
    public static explicit operator float(Octuple value) => float.CreateChecked(value);

    /// <summary>Rounds to nearest.</summary>
    public static explicit operator Half(Octuple value) => Half.CreateChecked(value);

    /// <summary>Rounds to nearest, and throws <see cref="OverflowException"/> out of range.</summary>
    public static explicit operator decimal(Octuple value) => decimal.CreateChecked(value);

    /// <summary>Drops the fraction, and throws <see cref="OverflowException"/> if not finite.</summary>
    public static explicit operator BigInteger(Octuple value) => BigInteger.CreateChecked(value);

    /// <summary>Drops the fraction, and saturates out of range.</summary>
    public static explicit operator int(Octuple value) => int.CreateSaturating(value);

    /// <summary>Drops the fraction, and throws <see cref="OverflowException"/> out of range.</summary>
    public static explicit operator checked int(Octuple value) => int.CreateChecked(value);

    /// <summary>Drops the fraction, and saturates out of range.</summary>
    public static explicit operator uint(Octuple value) => uint.CreateSaturating(value);

    /// <summary>Drops the fraction, and throws <see cref="OverflowException"/> out of range.</summary>
    public static explicit operator checked uint(Octuple value) => uint.CreateChecked(value);

    /// <summary>Drops the fraction, and saturates out of range.</summary>
    public static explicit operator long(Octuple value) => long.CreateSaturating(value);

    /// <summary>Drops the fraction, and throws <see cref="OverflowException"/> out of range.</summary>
    public static explicit operator checked long(Octuple value) => long.CreateChecked(value);

    /// <summary>Drops the fraction, and saturates out of range.</summary>
    public static explicit operator ulong(Octuple value) => ulong.CreateSaturating(value);

    /// <summary>Drops the fraction, and throws <see cref="OverflowException"/> out of range.</summary>
    public static explicit operator checked ulong(Octuple value) => ulong.CreateChecked(value);

    /// <summary>Drops the fraction, and saturates out of range.</summary>
    public static explicit operator Int128(Octuple value) => Int128.CreateSaturating(value);

    /// <summary>Drops the fraction, and throws <see cref="OverflowException"/> out of range.</summary>
    public static explicit operator checked Int128(Octuple value) => Int128.CreateChecked(value);

    /// <summary>Drops the fraction, and saturates out of range.</summary>
    public static explicit operator UInt128(Octuple value) => UInt128.CreateSaturating(value);

    /// <summary>Drops the fraction, and throws <see cref="OverflowException"/> out of range.</summary>
    public static explicit operator checked UInt128(Octuple value) => UInt128.CreateChecked(value);
}
