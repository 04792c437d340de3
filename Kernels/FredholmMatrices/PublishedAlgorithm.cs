namespace FastFred.Kernels.FredholmMatrices;

/// <summary>
/// Algorithm 1 of Liu, Deng and Xu as it is printed, with the numbers of their section 2 and its two misprints mended.
/// Start here: <see cref="FredholmSweeps"/> makes the same matrix quickly, and the tests hold it to this one.
/// </summary>
/// <remarks>
/// It takes O(M²) memory, and W loses up to ten digits when r is far from 1, so it serves only as a reference.
/// </remarks>
internal static class PublishedAlgorithm<T>
    where T : INumber<T>
{
    /// <summary>R for the kernel with Legendre coefficients a on [−(r+1), r+1].</summary>
    public static T[,] Matrix(T[] a, T r)
    {
        int M = a.Length - 1;
        T s = r + T.One;
        T[] Ua = U(a), UVa = U(V(a));

        // R[m,n] = 0 for m + n > M (Theorem 2.2). The recurrences read one row and one column of those zeros.
        var R = new T[M + 2, M + 2];
        Each(M + 2, M + 2, (m, n) => R[m, n] = T.Zero);
        T Across(int m, int n) => (R[m, n + 1] - R[m, n - 1]) / (r * Odd(n));
        T Down(int m, int n) => r * Odd(n) * (R[m - 1, n] / Odd(m - 1) - R[m + 1, n] / Odd(m + 1));

        if (r >= T.One)
        {
            T[,] W = NineTerm(M + 1, r, x: r, c: T.One);
            T[] WUa = Times(W, Ua), VWUa = V(WUa), WUVa = Times(W, UVa);
            for (int m = 0; m <= M; m++)
                R[m, 0] = s * WUa[m]; // (2.6)
            for (int m = 0; m < M; m++)
                R[m, 1] = r * s * VWUa[m] - s * s * WUVa[m]; // (2.8)

            // S₁, where m ≥ rn, rightward.
            for (int n = 1; n < M; n++)
                for (int m = M - n - 1; N(m) >= r * N(n + 1); m--)
                    R[m, n + 1] = R[m, n - 1] + Down(m, n); // (2.2a)

            // S₂₃, the rest, upward.
            for (int m = M; m >= 1; m--)
                for (int n = M - m + 1; n >= 2 && N(m - 1) < r * N(n); n--)
                    R[m - 1, n] = Odd(m - 1) * (R[m + 1, n] / Odd(m + 1) + Across(m, n)); // (2.2d)
        }
        else
        {
            T[,] Ŵ = NineTerm(M + 1, r, x: -T.One, c: r);
            T[] ŴUa = Times(Ŵ, Ua), VŴUa = V(ŴUa), ŴUVa = Times(Ŵ, UVa);
            for (int n = 0; n <= M; n++)
                R[0, n] = s / r * ŴUa[n] / Odd(n); // (2.9)
            for (int n = 0; n < M; n++)
                R[1, n] = N(3) * s / (r * r) * (s * ŴUVa[n] + VŴUa[n]) / Odd(n); // (2.10)

            // Ŝ₃, where m ≤ rn, downward.
            for (int m = 1; m < M; m++)
                for (int n = M - m - 1; N(m + 1) <= r * N(n); n--)
                    R[m + 1, n] = Odd(m + 1) * (R[m - 1, n] / Odd(m - 1) - Across(m, n)); // (2.2b)

            // Ŝ₁₂, the rest, leftward.
            for (int n = M; n >= 1; n--)
                for (int m = M - n + 1; m >= 2 && N(m) > r * N(n - 1); m--)
                    R[m, n - 1] = R[m, n + 1] - Down(m, n); // (2.2c)
        }

        var matrix = new T[M + 1, M + 1];
        Each(M + 1, M + 1, (m, n) => matrix[m, n] = R[m, n]);
        return matrix;
    }

    /// <summary>
    /// W_L by the recurrence (2.3) of Lemma 2.4, with x = r and c = 1; or Ŵ_L of Lemma 2.7, with x = −1 and c = r.
    /// </summary>
    public static T[,] NineTerm(int L, T r, T x, T c)
    {
        T s = r + T.One;
        var w = new T[L + 1, L + 2];
        T At(int k, int j) => k >= 0 && k < j ? w[k, j] : T.Zero;
        T Next(int k, int j)
        {
            T A = Odd(j + 1) / (N(j + 2) * s), q = Odd(j) / (s * N(j + 1));
            T B = N(2 * k) * x / Odd(k - 1), C = N(2 * k + 2) * x / Odd(k + 1);
            T E = -x * x * q * N(k) * N(k - 1) / (Odd(k - 2) * Odd(k - 1));
            T F = c * c * q - s * N(j + 1) / Odd(j + 1) - s * N(j) * N(j) / (N(j + 1) * Odd(j - 1))
                - x * x * q * (N(2 * k) * N(k + 1) - T.One) / (Odd(k - 1) * Odd(k + 1));
            T G = -x * x * q * N(k + 1) * N(k + 2) / (Odd(k + 1) * Odd(k + 2));
            T H = B * N(j) / N(j + 1), J = C * N(j) / N(j + 1), K = -s * N(j) * N(j - 1) / (N(j + 1) * Odd(j - 1));
            return A * (B * At(k - 1, j + 1) + C * At(k + 1, j + 1) + E * At(k - 2, j) + F * At(k, j)
                + G * At(k + 2, j) + H * At(k - 1, j - 1) + J * At(k + 1, j - 1) + K * At(k, j - 2));
        }

        Each(L + 2, L + 1, (j, k) => w[k, j] = (k, j) switch
        {
            _ when k >= j || (k + j) % 2 == 0 => T.Zero,
            (0, 1) => N(2) * c / s,
            (1, 2) => N(6) * x * c / (s * s),
            (0, 3) => c * (N(2) * r * r - N(6) * r + N(2)) / (s * s * s),
            (2, 3) => N(10) * x * x * c / (s * s * s),
            _ => Next(k, j - 2),
        });
        return w;
    }

    /// <summary>The integral of a series, by (2.1b).</summary>
    private static T[] U(T[] a) => Longer(a, k => Entry(a, k - 1) / Odd(k - 1) - Entry(a, k + 1) / Odd(k + 1));

    /// <summary>A series times x, by (2.1c).</summary>
    private static T[] V(T[] a) =>
        Longer(a, k => N(k) * Entry(a, k - 1) / Odd(k - 1) + N(k + 1) * Entry(a, k + 1) / Odd(k + 1));

    private static T[] Times(T[,] matrix, T[] vector)
    {
        T[] product = [.. Enumerable.Repeat(T.Zero, matrix.GetLength(0))];
        Each(product.Length, vector.Length, (k, j) => product[k] += matrix[k, j] * vector[j]);
        return product;
    }

    private static void Each(int outer, int inner, Action<int, int> visit)
    {
        for (int i = 0; i < outer; i++)
            for (int j = 0; j < inner; j++)
                visit(i, j);
    }

    private static T[] Longer(T[] a, Func<int, T> entry) => [.. Enumerable.Range(0, a.Length + 1).Select(entry)];

    private static T Entry(T[] a, int k) => k >= 0 && k < a.Length ? a[k] : T.Zero;

    private static T Odd(int k) => N(2 * k + 1);

    private static T N(int k) => T.CreateChecked(k);
}
