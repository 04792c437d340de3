namespace FastFred.Precision;

// What System.Convert calls. As for double, a conversion to an integer rounds, with ties to even.
// Like every file in this folder, it is compiled once for each number type: see the project file.
public readonly partial struct Octuple : IConvertible
{
    TypeCode IConvertible.GetTypeCode() => TypeCode.Object;

    bool IConvertible.ToBoolean(IFormatProvider? provider) => !IsZero(this);

    byte IConvertible.ToByte(IFormatProvider? provider) => byte.CreateChecked(Round(this));

    sbyte IConvertible.ToSByte(IFormatProvider? provider) => sbyte.CreateChecked(Round(this));

    short IConvertible.ToInt16(IFormatProvider? provider) => short.CreateChecked(Round(this));

    ushort IConvertible.ToUInt16(IFormatProvider? provider) => ushort.CreateChecked(Round(this));

    int IConvertible.ToInt32(IFormatProvider? provider) => int.CreateChecked(Round(this));

    uint IConvertible.ToUInt32(IFormatProvider? provider) => uint.CreateChecked(Round(this));

    long IConvertible.ToInt64(IFormatProvider? provider) => long.CreateChecked(Round(this));

    ulong IConvertible.ToUInt64(IFormatProvider? provider) => ulong.CreateChecked(Round(this));

    float IConvertible.ToSingle(IFormatProvider? provider) => (float)this;

    double IConvertible.ToDouble(IFormatProvider? provider) => (double)this;

    decimal IConvertible.ToDecimal(IFormatProvider? provider) => (decimal)this;

    char IConvertible.ToChar(IFormatProvider? provider) => throw NoCastTo(typeof(char));

    DateTime IConvertible.ToDateTime(IFormatProvider? provider) => throw NoCastTo(typeof(DateTime));

    // Convert.ChangeType hands each built-in type to its method above, and every other type back to this one.
    object IConvertible.ToType(Type conversionType, IFormatProvider? provider)
    {
        if (conversionType.IsInstanceOfType(this))
            return this;
        return Type.GetTypeCode(conversionType) > TypeCode.DBNull && !conversionType.IsEnum
            ? Convert.ChangeType(this, conversionType, provider)
            : throw NoCastTo(conversionType);
    }

    private static InvalidCastException NoCastTo(Type type) => new($"There is no conversion from Octuple to {type}.");
}
