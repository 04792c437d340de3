using System.Diagnostics.CodeAnalysis;

namespace FastFred.Operators;

/// <summary>
/// Undoes a convolution as far as noise allows. The equation ∫ k(x − t) u(t) dt = d(x) is ill-posed, so it is
/// regularised: the result is the cubic spline u that minimises mean |k ∗ u − d|² + λ² mean |u′|². It is an estimate,
/// smoother than the truth, and never exact.
/// </summary>
[SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in their required arguments.")]
public static class Deconvolution
{
    // A function is sampled finely enough for its pieces, and twice to a cell, so that the misfit shows what u lacks.
    private const int LeastSamples = 801, MostSamples = 16_001;

    /// <summary>Deconvolves measurements whose errors are independent and of one size.</summary>
    /// <typeparam name="T">The working precision.</typeparam>
    /// <param name="x">The points, in any order and with any spacing.</param>
    /// <param name="values">The measurements.</param>
    /// <param name="kernel">The kernel k, which is zero outside its pieces.</param>
    /// <param name="options">The interval of u, the noise, and whether u may be negative.</param>
    /// <exception cref="ArgumentException">The samples are too few, not finite, or out of reach.</exception>
    /// <exception cref="NumericalException">The data cannot tell the level of u.</exception>
    public static DeconvolutionResult<T> Solve<T>(
        ReadOnlySpan<T> x, ReadOnlySpan<T> values, Fun<T> kernel, DeconvolutionOptions<T>? options = null)
        where T : struct, IFloatingPointIeee754<T> =>
        Solve<T>(x, Array.ConvertAll(values.ToArray(), value => (ComplexNumber<T>)value), kernel, options);

    /// <inheritdoc cref="Solve{T}(ReadOnlySpan{T}, ReadOnlySpan{T}, Fun{T}, DeconvolutionOptions{T})"/>
    public static DeconvolutionResult<T> Solve<T>(
        ReadOnlySpan<T> x, ReadOnlySpan<ComplexNumber<T>> values, Fun<T> kernel,
        DeconvolutionOptions<T>? options = null)
        where T : struct, IFloatingPointIeee754<T> =>
        Solve(x.ToArray(), values.ToArray(), kernel, options, samplesPerCell: 1);

    /// <summary>Deconvolves the measurements of a file.</summary>
    /// <inheritdoc cref="Solve{T}(ReadOnlySpan{T}, ReadOnlySpan{T}, Fun{T}, DeconvolutionOptions{T})"/>
    public static DeconvolutionResult<T> Solve<T>(
        SampleTable<T> samples, Fun<T> kernel, DeconvolutionOptions<T>? options = null)
        where T : struct, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(samples);
        ComplexNumber<T>[] values = [.. Enumerable.Range(0, samples.Count)
            .Select(k => new ComplexNumber<T>(samples.Real[k], samples.IsReal ? T.Zero : samples.Imaginary[k]))];
        return Solve(samples.X.ToArray(), values, kernel, options, samplesPerCell: 1);
    }

    /// <summary>Deconvolves a function on a bounded interval, from its values at evenly spaced points.</summary>
    /// <typeparam name="T">The working precision.</typeparam>
    /// <param name="data">The function d.</param>
    /// <param name="kernel">The kernel k, which is zero outside its pieces.</param>
    /// <param name="options">The interval of u, the noise, and whether u may be negative.</param>
    /// <exception cref="ArgumentException">The interval is unbounded, or the kernel misses it.</exception>
    /// <exception cref="NumericalException">The data cannot tell the level of u.</exception>
    public static DeconvolutionResult<T> Solve<T>(Fun<T> data, Fun<T> kernel, DeconvolutionOptions<T>? options = null)
        where T : struct, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(data);
        int count = (int)Math.Clamp(16 * data.Pieces.Sum(piece => piece.Degree + 1L) + 1, LeastSamples, MostSamples);
        var grid = new SplineGrid<T>(data.Domain.RequireBounded(), count - 1);
        T[] x = [.. Enumerable.Range(0, count).Select(grid.Knot)];
        ComplexNumber<T>[] values = Fun.FromPieces(data.Pieces).Evaluate(x);
        if (Array.FindIndex(values, value => !value.IsFinite) is int pole and >= 0)
        {
            throw new ArgumentException(FormattableString.Invariant(
                $"The data are infinite at {x[pole]}, which no bounded solution gives. Leave that point out."));
        }
        return Solve(x, values, kernel, options, samplesPerCell: 2);
    }

    private static DeconvolutionResult<T> Solve<T>(
        T[] x, ComplexNumber<T>[] values, Fun<T> kernel, DeconvolutionOptions<T>? options, int samplesPerCell)
        where T : struct, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(kernel);
        options ??= new();
        if (x.Length != values.Length)
            throw new ArgumentException($"There are {x.Length} points but {values.Length} values.");
        if (x.Length < SplineGrid<T>.Order)
            throw new ArgumentException($"A deconvolution needs at least {SplineGrid<T>.Order} samples.");
        for (int i = 0; i < x.Length; i++)
        {
            if (!T.IsFinite(x[i]) || !values[i].IsFinite)
                throw new ArgumentException($"Sample {i}, counted from 0, is NaN or infinite: give finite numbers.");
        }

        RequirePositive(options.Noise, "noise");
        RequirePositive(options.Parameter, "parameter");
        bool isReal = kernel.IsReal && Array.TrueForAll(values, value => T.IsZero(value.Imaginary));
        if (options.Nonnegative && !isReal)
            throw new ArgumentException("A nonnegative solution needs real data and a real kernel.");

        Array.Sort(x, values);
        Interval<T> interval = options.Interval?.RequireBounded() ?? new(x[0], x[^1]);
        var blur = Blur<T>.Finest(kernel, x, interval, samplesPerCell, options.CancellationToken);
        return isReal
            ? new Tikhonov<RealNumber<T>, T>(blur, values, options).Solve()
            : new Tikhonov<ComplexNumber<T>, T>(blur, values, options).Solve();
    }

    private static void RequirePositive<T>(T? value, string name)
        where T : struct, IFloatingPointIeee754<T>
    {
        if (value is T given && !(given > T.Zero && T.IsFinite(given)))
            throw new ArgumentException($"The {name} must be positive and finite. Leave it out to have it estimated.");
    }
}
