using FastFred.Operators.LinearAlgebra.Scalars;
using FastFred.Operators.Numbers;
using static System.FormattableString;

namespace FastFred.Operators.Regularisation;

/// <summary>
/// Minimises ‖A c − d‖² + λ² ‖D c‖², where D takes the differences of a spline's weights c. A is reduced to a triangle
/// once, and each λ rotates the rows of λD into a copy. Nothing is squared, so λ can go down to the rounding of A.
/// </summary>
internal sealed class Tikhonov<TScalar, T>
    where TScalar : struct, IScalar<TScalar, T>
    where T : struct, IFloatingPointIeee754<T>
{
    // A stated noise is overruled by a misfit this many times as large, beyond what chance explains.
    private const double MostExcess = 1.5;

    // A spline cannot follow what the data tell once they fix this share of its weights.
    private const double CrowdedShare = 0.6;

    // A solution whose convolution cancels by more than this factor is likelier an artefact than the truth.
    private const int MostCancellation = 30;

    private const int Draws = 24, StandardErrorsCovered = 4;

    private readonly Blur<T> blur;
    private readonly ComplexNumber<T>[] values;
    private readonly DeconvolutionOptions<T> options;
    private readonly BandedLeastSquares<TScalar, T> data;
    private readonly List<string> warnings = [];

    // The matrix and the data are divided by these, to have entries of at most about 1.
    private readonly T entryUnit, dataUnit;

    // The greatest sum of the moduli of a row.
    private readonly T mass;

    public Tikhonov(Blur<T> blur, ComplexNumber<T>[] values, DeconvolutionOptions<T> options)
    {
        (this.blur, this.values, this.options) = (blur, values, options);
        (entryUnit, dataUnit) = (blur.Largest, values.Max(value => value.Magnitude));
        if (!T.IsNormal(dataUnit))
            throw new ArgumentException("The data are all zero, or too small or large for this precision.");

        data = new(Count, blur.Width);
        (int firstSeen, int lastSeen, T level) = (Count, 0, T.Zero);
        for (int i = 0; i < values.Length; i++)
        {
            options.CancellationToken.ThrowIfCancellationRequested();
            (int first, ComplexNumber<T>[] entries) = blur.Row(i);
            TScalar[] row = Array.ConvertAll(entries, entry => Scalar(entry / entryUnit));
            data.Add(first, row, Scalar(values[i] / dataUnit));
            level = T.Max(level, entries.Aggregate(default(ComplexNumber<T>), (sum, entry) => sum + entry).Magnitude);
            mass = T.Max(mass, row.Aggregate(T.Zero, (sum, entry) => sum + entry.Magnitude));
            if (entries.Length > 0)
                (firstSeen, lastSeen) = (Math.Min(firstSeen, first), first + entries.Length - 1);
        }

        if (level <= Rounding<T>.HalfDigits * entryUnit)
        {
            throw new NumericalException("A constant added to the solution would not change the data, so they cannot "
                + "tell its level. Narrow the solution's interval to the data's range.");
        }
        WarnOfUnseenEnds(firstSeen, lastSeen);
    }

    private int Count => blur.Grid.Count;

    private T Samples => T.CreateChecked(values.Length);

    // The λ of the sums in the summary, times this, is the λ of the means that users see.
    private T ParameterUnit => entryUnit * blur.Grid.Step * T.Sqrt(T.CreateChecked(blur.Grid.Cells) / Samples);

    public DeconvolutionResult<T> Solve()
    {
        // A stated λ is the power 0.
        T origin = options.Parameter / ParameterUnit ?? T.One;
        (T least, T most) = (Blur<T>.Negligible, T.One / Rounding<T>.Epsilon);
        if (origin < least || origin > most)
        {
            throw new ArgumentException(Invariant($"The parameter must lie between {least * ParameterUnit:G2} and ")
                + Invariant($"{most * ParameterUnit:G2}: beyond them one term is lost in rounding."));
        }

        int greatest = 2 + (int)Math.Log2(blur.Width * Math.Sqrt((double)Count * values.Length));
        var choice = new ParameterChoice(
            k => Measure(T.ScaleB(origin, k)), values.Length, T.ILogB(least) + 4, greatest);
        (int power, T noise) = Choose(choice);
        BandedLeastSquares<TScalar, T> problem = Regularised(T.ScaleB(origin, power));
        TScalar[] scaled = options.Nonnegative
            ? Nonnegative<TScalar, T>.Solve(problem, T.ScaleB(noise * noise, -7), options.CancellationToken)
            : problem.Solve();
        ComplexNumber<T>[] weights =
            Array.ConvertAll(scaled, c => new ComplexNumber<T>(c.Real, c.Imaginary) * dataUnit / entryUnit);

        T misfit = T.Sqrt(data.Squares(scaled) / Samples);
        Lazy<(T, ComplexNumber<T>, ComplexNumber<T>)[]> fitted = Fitted(blur, values, weights);
        WarnOfDoubts(scaled, misfit / noise);
        WarnOfWideCells(scaled, choice.Freedom(power), fitted);
        T[] errors = StandardErrors(problem, noise * dataUnit / entryUnit);
        return new()
        {
            Function = blur.Grid.Combine(weights, [.. errors.Select(e => e * T.CreateChecked(StandardErrorsCovered))]),
            Parameter = T.ScaleB(origin, power) * ParameterUnit,
            Misfit = misfit * dataUnit,
            Noise = noise == options.Noise / dataUnit ? options.Noise!.Value : noise * dataUnit,
            Resolution = blur.Grid.Interval.Length / T.CreateChecked(choice.Freedom(power)),
            Uncertainty = errors.Order().ElementAt(errors.Length / 2),
            Warnings = warnings,
            Fitted = fitted,
        };
    }

    private static TScalar Scalar(ComplexNumber<T> z) => TScalar.FromParts(z.Real, z.Imaginary);

    private static double Log2(T x) => double.CreateChecked(T.Log2(x));

    private (int Power, T Noise) Choose(ParameterChoice choice)
    {
        int power = options.Parameter is null ? choice.Choose(variance: null) : 0;
        T estimate = T.Exp2(T.CreateChecked(choice.Variance(power) / 2));
        if (options.Noise / dataUnit is not T stated)
            return (power, estimate);
        T plausible = stated * T.CreateChecked(MostExcess + 3 / Math.Sqrt(choice.Spare(power)));
        if (options.Parameter is null && choice.ShowsNoise(power) && estimate > plausible)
        {
            warnings.Add(Invariant($"The data scatter about their fit by {estimate * dataUnit:G2}, well above the ")
                + Invariant($"stated noise of {options.Noise:G2}, which is therefore not used. Check it, the kernel ")
                + "and the solution's interval.");
            return (power, estimate);
        }
        return (options.Parameter is null ? choice.Choose(2 * Log2(stated)) : 0, stated);
    }

    private BandedLeastSquares<TScalar, T> Regularised(T lambda)
    {
        TScalar[] difference = [-lambda, lambda];
        return data.With(j => (j + 1 < Count ? difference : [], default), options.CancellationToken);
    }

    // Exact data still have the rounding of the matrix as their noise.
    private FitQuality Measure(T lambda)
    {
        BandedLeastSquares<TScalar, T> problem = Regularised(lambda);
        T rounding = Samples * Blur<T>.Negligible * Blur<T>.Negligible;
        return new(Log2(data.Squares(problem.Solve()) + rounding), Log2(problem.Minimum + rounding),
            problem.Log2Determinant - (Count - 1) * Log2(lambda));
    }

    // The weights' covariance is (RᴴR)⁻¹ times the noise's variance, so R⁻¹ of random signs is a typical error.
    private T[] StandardErrors(BandedLeastSquares<TScalar, T> problem, T noise)
    {
        var random = new Random(1);
        var errors = new T[blur.Grid.Cells + 1];
        for (int draw = 0; draw < Draws; draw++)
        {
            TScalar[] error = problem.Solve(random.GetItems<TScalar>([T.One, -T.One], Count));

            // At a knot a spline is this mean of three weights.
            for (int j = 0; j < errors.Length; j++)
                errors[j] = T.Hypot(errors[j], (error[j] + error[j + 1] * T.CreateChecked(4) + error[j + 2]).Magnitude);
        }
        return Array.ConvertAll(errors, error => error * noise / T.Sqrt(T.CreateChecked(36 * Draws)));
    }

    private static Lazy<(T, ComplexNumber<T>, ComplexNumber<T>)[]> Fitted(
        Blur<T> blur, ComplexNumber<T>[] values, ComplexNumber<T>[] weights) => new(() => [.. blur.X.Select((x, i) =>
        {
            (int first, ComplexNumber<T>[] entries) = blur.Row(i);
            ComplexNumber<T> sum = default;
            for (int k = 0; k < entries.Length; k++)
                sum += entries[k] * weights[first + k];
            return (x, values[i], sum);
        })]);

    private void WarnOfDoubts(TScalar[] weights, T misfitOverNoise)
    {
        if (options.Nonnegative && misfitOverNoise > T.One + T.One)
            warnings.Add("No nonnegative solution fits the data to their noise. Check their baseline and the kernel.");
        T size = weights.Aggregate(T.Zero, (sum, weight) => sum + weight.Magnitude) / T.CreateChecked(Count);
        if (size * mass > T.CreateChecked(MostCancellation))
        {
            warnings.Add(Invariant($"The solution is {size * mass:G2} times as large as the data suggest, so they may ")
                + "be no convolution with this kernel on this interval. Widen the interval, or state a larger noise.");
        }
    }

    // The cells limit the fit if the data fix most of the weights, or if no weights do much better and the misfit is
    // smooth, as noise is not.
    private void WarnOfWideCells(
        TScalar[] weights, double freedom, Lazy<(T X, ComplexNumber<T> Data, ComplexNumber<T> Fit)[]> fitted)
    {
        bool HasSmoothMisfit()
        {
            ComplexNumber<T>[] misfits = Array.ConvertAll(fitted.Value, row => (row.Data - row.Fit) / dataUnit);
            static T Norm(IEnumerable<ComplexNumber<T>> z) =>
                z.Aggregate(T.Zero, (sum, one) => T.Hypot(sum, one.Magnitude));
            return Norm(misfits) > Rounding<T>.HalfDigits * T.Sqrt(Samples)
                && Norm(misfits.Zip(misfits[1..], (left, right) => right - left)) < Norm(misfits);
        }

        if (blur.IsCoarse && (freedom > CrowdedShare * Count
            || (T.ScaleB(data.Minimum, 1) > data.Squares(weights) && HasSmoothMisfit())))
        {
            warnings.Add($"The resolution is limited by the {blur.Grid.Cells} cells that this kernel's width allows, "
                + "and not by the noise. For a finer one, deconvolve a shorter stretch of the data.");
        }
    }

    private void WarnOfUnseenEnds(int firstSeen, int lastSeen)
    {
        int from = Math.Max(0, firstSeen - SplineGrid<T>.Order + 1), to = Math.Min(blur.Grid.Cells, lastSeen + 1);
        if (from > 0 || to < blur.Grid.Cells)
        {
            warnings.Add(Invariant($"The data say nothing of the solution outside [{blur.Grid.Knot(from):G4}, ")
                + Invariant($"{blur.Grid.Knot(to):G4}]. It is continued there as a constant."));
        }
    }
}
