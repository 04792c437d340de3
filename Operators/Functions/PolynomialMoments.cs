using FastFred.Operators.Numbers;

namespace FastFred.Operators.Functions;

/// <summary>∫ (x − centre)^power f(x) dx over polynomial pieces, for a power from 0 to 2.</summary>
internal static class PolynomialMoments<T>
    where T : struct, IFloatingPointIeee754<T>
{
    public static Sample<T> Of(IEnumerable<Piece<T>> pieces, int power, T centre) =>
        SumByHalves([.. pieces.Select(piece => MomentOf(piece, power, centre))]);

    private static Sample<T> MomentOf(Piece<T> piece, int power, T centre)
    {
        // With x − centre = m + ht, the first three Legendre coefficients give the moments.
        T h = piece.Interval.HalfLength, m = piece.Interval.Start - centre + h, three = T.CreateChecked(3);
        T[] weights = power switch
        {
            0 => [T.One],
            1 => [m, h / three],
            _ => [m * m + h * h / three, (m + m) * h / three, (h + h) * h / T.CreateChecked(15)],
        };
        ComplexNumber<T> mean = T.Zero;
        for (int k = 0; k < Math.Min(weights.Length, piece.Degree + 1); k++)
            mean += piece.Series[k] * weights[k];
        T error = power == 0 ? piece.Error : piece.ValueError * (power == 1 ? T.Abs(m) + h : weights[0]);
        return new Sample<T>(mean, error) * piece.Interval.Length;
    }

    // A running sum over a table's pieces would round at the size of the total once for each.
    private static Sample<T> SumByHalves(ReadOnlySpan<Sample<T>> terms)
    {
        if (terms.Length > 8)
            return SumByHalves(terms[..(terms.Length / 2)]) + SumByHalves(terms[(terms.Length / 2)..]);
        Sample<T> total = default;
        foreach (Sample<T> term in terms)
            total += term;
        return total;
    }
}
