using FastFred.Kernels;
using FastFred.Kernels.Simd;

namespace FastFred.Tests;

/// <summary>Inputs and measures that the kernel tests share.</summary>
internal static class Samples
{
    public static readonly LaneWidth[] Widths = Enum.GetValues<LaneWidth>();

    /// <summary>a_m = sin(m² + 1), times exp(−decay·m/M).</summary>
    public static double[] Kernel(int degree, double decay = 0) =>
        Sequence(degree + 1, m => Math.Sin((double)m * m + 1) * Math.Exp(-decay * m / Math.Max(1, degree)));

    /// <summary>b_n = cos(n² + 1)</summary>
    public static double[] Function(int degree) => Sequence(degree + 1, n => Math.Cos((double)n * n + 1));

    public static double[] Uniform(this Random random, int count) => Sequence(count, _ => 2 * random.NextDouble() - 1);

    public static Rational[] Fractions(int count, int seed)
    {
        var random = new Random(seed);
        return Sequence(count, _ => new Rational(random.Next(1, 10) * (2 * random.Next(2) - 1), random.Next(1, 4)));
    }

    public static T[] Sequence<T>(int count, Func<int, T> entry) => [.. Enumerable.Range(0, count).Select(entry)];

    public static T[] As<T>(this double[] values)
        where T : INumber<T> => Array.ConvertAll(values, T.CreateChecked);

    public static T[] Column<T>(this T[,] matrix, int n) => Sequence(matrix.GetLength(0), m => matrix[m, n]);

    public static T[] Row<T>(this T[,] matrix, int m) => Sequence(matrix.GetLength(1), n => matrix[m, n]);

    public static T Dot<T>(T[] x, T[] y)
        where T : INumber<T> => x.Zip(y).Aggregate(T.Zero, (sum, pair) => sum + pair.First * pair.Second);

    public static T[] Times<T>(this T[,] matrix, T[] vector)
        where T : INumber<T> => Sequence(matrix.GetLength(0), m => Dot(matrix.Row(m), vector));

    /// <summary>The array that a kernel fills.</summary>
    public static T[] Filled<T>(int length, Action<T[]> fill)
    {
        var destination = new T[length];
        fill(destination);
        return destination;
    }

    /// <summary>By the sweeps, at any degree.</summary>
    public static T[] Convolve<T>(
        T[] a, T[] b, T ratio, LaneWidth width = LaneWidth.Vector512, int threads = 1, bool transposed = false)
        where T : INumber<T> =>
        Filled<T>(a.Length, c => Fredholm.Multiply<T>(
            a, b, ratio, c, transposed, new(width, threads) { Method = Method.Quadratic }));

    /// <summary>Asserts max |actual − expected| ≤ tolerance · max |expected|.</summary>
    public static void AssertClose<TExpected, T>(
        TExpected[] expected, T[] actual, double tolerance, string context = "")
        where TExpected : INumber<TExpected>
        where T : INumber<T>
    {
        Assert.Equal(expected.Length, actual.Length);
        Assert.All(actual, x => Assert.True(T.IsFinite(x)));
        TExpected error = expected.Zip(actual, (e, x) => TExpected.Abs(e - TExpected.CreateChecked(x))).Max();
        double relative = TExpected.IsZero(error) ? 0 : double.CreateChecked(error / expected.Max(TExpected.Abs));
        Assert.True(relative <= tolerance, $"error {relative:E1} exceeds {tolerance:E1} {context}");
    }
}
