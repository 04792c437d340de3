using FastFred.Operators.Numbers;

namespace FastFred.Operators.Pieces;

/// <summary>How large a Legendre series is, and how much of it is noise.</summary>
internal static class SeriesSizes
{
    extension<T>(Series<T> series)
        where T : struct, IFloatingPointIeee754<T>
    {
        public bool IsZero => Rows<T>.IsZero(series.Real) && Rows<T>.IsZero(series.Imaginary);

        /// <summary>About the largest value: that at an end, or the crest of a wave.</summary>
        public T Height
        {
            get
            {
                (ComplexNumber<T> even, ComplexNumber<T> odd) = (T.Zero, T.Zero);
                for (int n = series.Length - 1; n >= 0; n--)
                    (even, odd) = n % 2 == 0 ? (even + series[n], odd) : (even, odd + series[n]);
                T crest = T.Min(series.SumOfSizes(T.One), series.Rms * T.Sqrt(T.One + T.One));
                return T.Max(crest, T.Max((even + odd).Magnitude, (even - odd).Magnitude));
            }
        }

        /// <summary>What rounding the coefficients and adding them up can do to a value.</summary>
        public T RoundingOfValues => series.SumOfSizes(T.ScaleB(Rounding<T>.Epsilon, 1));

        /// <summary>Drops the tail of rounding errors that is left of a series with this root mean square.</summary>
        /// <remarks>
        /// They oscillate, so each is judged alone. By parts, the integral of Pₙ against degree m falls like m/n; the
        /// heuristic 128 stands for the m of an ordinary solution.
        /// </remarks>
        public Series<T> WithoutNoise(T size)
        {
            T level = T.ScaleB(Rounding<T>.Epsilon * size, -2);
            T Noise(int n) => level * OrthonormalBasis<T>.Weight(n) * T.CreateChecked(Math.Max(1, n / 128));
            int length = series.Length;
            while (length > 1 && series.SizeAt(length - 1) <= Noise(length - 1))
                length--;
            return series.Slice(0, length);
        }
    }

    extension<T>(Piece<T> piece)
        where T : struct, IFloatingPointIeee754<T>
    {
        /// <summary>The error that neither a few dozen roundings nor the scatter of its samples explain.</summary>
        public T ErrorBeyondNoise => T.Max(
            T.Zero, piece.Error - T.Max(T.ScaleB(piece.Series.RoundingOfValues, 5), T.ScaleB(piece.SamplingError, 3)));
    }
}
