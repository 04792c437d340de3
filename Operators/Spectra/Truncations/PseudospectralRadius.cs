namespace FastFred.Operators.Spectra.Truncations;

/// <summary>
/// How far a perturbation of size δ can move an eigenvalue when its condition number does not say: when it is
/// defective, or one of a cloud made by rounding. No eigenvalue can cross a circle on which δ ‖(z − B)⁻¹‖ &lt; 1.
/// </summary>
internal static class PseudospectralRadius<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private const int PointsOnCircle = 8;

    // The radius is only wanted to a factor of two.
    private static readonly T Tolerance = T.ScaleB(T.One, -3);

    // Half a step keeps the points off the axes, where other eigenvalues tend to lie.
    private static readonly ComplexNumber<T>[] Directions = [.. Enumerable.Range(0, PointsOnCircle)
        .Select(k => T.SinCosPi(T.CreateChecked(2 * k + 1) / T.CreateChecked(PointsOnCircle)))
        .Select(angle => new ComplexNumber<T>(angle.CosPi, angle.SinPi))];

    /// <summary>The radius of such a circle: <paramref name="least"/> times a power of two.</summary>
    public static T Around(
        SpectralBlock<T> block, ComplexNumber<T> center, T least, T perturbation, ParallelOptions parallel)
    {
        bool Encloses(int doublings)
        {
            T radius = T.ScaleB(least, doublings);
            ComplexNumber<T>[] circle = [.. Directions.Select(direction => center + direction * radius)];
            return block.ResolventNorms(circle, Tolerance, parallel, null).Max() * perturbation < T.One;
        }

        // The block's norm is a small multiple of 1, so the first search ends; the second bisects its last stride.
        int inside = 0, outside = 1;
        while (!Encloses(outside))
            (inside, outside) = (outside, Math.Max(outside + 1, Math.Min(2 * outside, -T.ILogB(least))));
        while (outside - inside > 1)
        {
            int middle = (inside + outside) / 2;
            (inside, outside) = Encloses(middle) ? (inside, middle) : (middle, outside);
        }

        return T.ScaleB(least, outside);
    }
}
