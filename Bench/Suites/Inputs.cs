namespace FastFred.Bench;

/// <summary>The series that the native baseline convolves. They do not decay, so no work can be skipped.</summary>
internal static class Inputs
{
    public static readonly double[] Ratios = [1, 2, 10, 100];

    public static readonly ParallelOptions OneThread = new() { MaxDegreeOfParallelism = 1 };

    /// <summary>a_m = sin(m² + 1), times exp(−decay·m/M).</summary>
    public static T[] Kernel<T>(int degree, double decay = 0)
        where T : INumber<T> =>
        Series<T>(degree, m => Math.Sin(m * m + 1) * Math.Exp(-decay * m / degree));

    /// <summary>b_n = cos(n² + 1)</summary>
    public static T[] Function<T>(int degree)
        where T : INumber<T> =>
        Series<T>(degree, n => Math.Cos(n * n + 1));

    private static T[] Series<T>(int degree, Func<double, double> coefficient)
        where T : INumber<T> =>
        [.. Enumerable.Range(0, degree + 1).Select(m => T.CreateChecked(coefficient(m)))];
}
