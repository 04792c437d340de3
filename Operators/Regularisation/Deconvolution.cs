using FastFred.Operators.LinearAlgebra.Scalars;
using FastFred.Operators.Regularisation;

namespace FastFred.Operators;

/// <summary>
/// Undoes a convolution as far as noise allows. The equation ∫ k(x − t) u(t) dt = d(x) is ill-posed, so it is
/// regularised: the result is the cubic spline u that minimises mean |k ∗ u − d|² + λ² mean |u′|². It is an estimate,
/// smoother than the truth, and never exact.
/// </summary>
public static class Deconvolution
{
    // A function is sampled finely enough for its pieces, and twice to a cell, so that the misfit shows what u lacks.
    private const int LeastSamples = 801, MostSamples = 16_001;

    /// <summary>Deconvolves data whose errors are independent and of one size.</summary>
    /// <typeparam name="T">The working precision.</typeparam>
    /// <param name="data">
    /// The data d on a bounded interval. Of a function made from samples, those are used and not their interpolant.
    /// Any other is sampled evenly.
    /// </param>
    /// <param name="kernel">The kernel k, which is zero outside its pieces.</param>
    /// <param name="options">The interval of u, the noise, and whether u may be negative.</param>
    /// <exception cref="ArgumentException">The samples are too few, or the kernel does not reach them.</exception>
    /// <exception cref="NumericalException">The data cannot tell the level of u.</exception>
    public static DeconvolutionResult<T> Solve<T>(Fun<T> data, Fun<T> kernel, DeconvolutionOptions<T>? options = null)
        where T : struct, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(data);
        ArgumentNullException.ThrowIfNull(kernel);
        options ??= new();
        RequirePositive(options.Noise, "noise");
        RequirePositive(options.Parameter, "parameter");
        bool isReal = kernel.IsReal && data.IsReal;
        if (options.Nonnegative && !isReal)
            throw new ArgumentException("A nonnegative solution needs real data and a real kernel.");

        (T[] x, ComplexNumber<T>[] values) = data.Samples is { } samples
            ? (samples.X, [.. Enumerable.Range(0, samples.X.Length).Select(k => samples.Values[k])])
            : SampleEvenly(data);
        if (x.Length < SplineGrid<T>.Order)
            throw new ArgumentException($"A deconvolution needs at least {SplineGrid<T>.Order} samples.");

        Interval<T> interval = options.Interval?.RequireBounded() ?? new(x[0], x[^1]);
        int samplesPerCell = data.Samples is null ? 2 : 1;
        var blur = Blur<T>.Finest(kernel, x, interval, samplesPerCell, options.CancellationToken);
        return isReal
            ? new Tikhonov<RealNumber<T>, T>(blur, values, options).Solve()
            : new Tikhonov<ComplexNumber<T>, T>(blur, values, options).Solve();
    }

    private static (T[] X, ComplexNumber<T>[] Values) SampleEvenly<T>(Fun<T> data)
        where T : struct, IFloatingPointIeee754<T>
    {
        Interval<T> domain = data.Domain.RequireBounded();
        int count = (int)Math.Clamp(16 * data.Pieces.Sum(piece => piece.Degree + 1L) + 1, LeastSamples, MostSamples);
        T[] x = [.. Enumerable.Range(0, count).Select(new SplineGrid<T>(domain, count - 1).Knot)];
        ComplexNumber<T>[] values = Fun.FromPieces(data.Pieces).Evaluate(x);
        return Array.FindIndex(values, value => !value.IsFinite) is int pole and >= 0
            ? throw new ArgumentException(FormattableString.Invariant(
                $"The data are infinite at {x[pole]}, which no bounded solution gives. Leave that point out."))
            : (x, values);
    }

    private static void RequirePositive<T>(T? value, string name)
        where T : struct, IFloatingPointIeee754<T>
    {
        if (value is T given && !(given > T.Zero && T.IsFinite(given)))
            throw new ArgumentException($"The {name} must be positive and finite. Leave it out to have it estimated.");
    }
}
