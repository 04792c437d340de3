using FastFred.Precision.Exact;

namespace FastFred.Precision;

// The exponent and the significand as bytes.
// Like every file in this folder, it is compiled once for each number type: see the project file.
public readonly partial struct Octuple
{
    /// <summary>The magnitude as an integer of the nominal length, or longer where that would drop bits.</summary>
    private BigInteger IntegerSignificand
    {
        get
        {
            if (!IsOrdinary)
                return IsNaN(this) ? 1 : 0;
            Dyadic exact = Abs(this).Exact;
            long lastSetBit = exact.Exponent + (long)BigInteger.TrailingZeroCount(exact.Mantissa);
            return exact.Truncate(Math.Min(lastSetBit, exact.Magnitude + 1 - Bits));
        }
    }

    private int SignificandBits => Math.Max(Bits, (int)IntegerSignificand.GetBitLength());

    private int SignificandBytes => (SignificandBits + 7) / 8;

    private IBinaryInteger<int> BinaryExponent => ILogB(this);

    int IFloatingPoint<Octuple>.GetExponentByteCount() => sizeof(int);

    int IFloatingPoint<Octuple>.GetExponentShortestBitLength() => BinaryExponent.GetShortestBitLength();

    int IFloatingPoint<Octuple>.GetSignificandBitLength() => SignificandBits;

    int IFloatingPoint<Octuple>.GetSignificandByteCount() => SignificandBytes;

    bool IFloatingPoint<Octuple>.TryWriteExponentBigEndian(Span<byte> destination, out int bytesWritten) =>
        BinaryExponent.TryWriteBigEndian(destination, out bytesWritten);

    bool IFloatingPoint<Octuple>.TryWriteSignificandBigEndian(Span<byte> destination, out int bytesWritten) =>
        TryWriteSignificand(destination, isBigEndian: true, out bytesWritten);

    bool IFloatingPoint<Octuple>.TryWriteExponentLittleEndian(Span<byte> destination, out int bytesWritten) =>
        BinaryExponent.TryWriteLittleEndian(destination, out bytesWritten);

    bool IFloatingPoint<Octuple>.TryWriteSignificandLittleEndian(Span<byte> destination, out int bytesWritten) =>
        TryWriteSignificand(destination, isBigEndian: false, out bytesWritten);

    private bool TryWriteSignificand(Span<byte> destination, bool isBigEndian, out int bytesWritten)
    {
        bytesWritten = destination.Length < SignificandBytes ? 0 : SignificandBytes;
        destination = destination[..bytesWritten];
        destination.Clear();
        bool fits = IntegerSignificand.TryWriteBytes(destination, out _, isUnsigned: true);
        if (isBigEndian)
            destination.Reverse();
        return fits;
    }
}
