namespace FastFred.Operators.Regularisation;

/// <summary>What a fit with λ = 2ᵏ gives, as logarithms to base 2, for which double has the range.</summary>
/// <param name="Residual">Of the sum of the squared misfits.</param>
/// <param name="Objective">Of that sum plus the penalty.</param>
/// <param name="Volume">Of √det(AᴴA + λ²DᵀD) over λ to the rank of D.</param>
internal readonly record struct FitQuality(double Residual, double Objective, double Volume);

/// <summary>
/// Chooses λ = 2ᵏ by the expected error in predicting new data: Mallows's estimate if the noise is known, and
/// generalised cross-validation if not. Left alone, either fits the noise in about one problem out of ten, which in
/// an ill-posed problem is ruinous. So a degree of freedom is charged extra, a smoother fit wins a near tie, and λ
/// stays above about that of greatest likelihood, which errs on the rough side but seldom by much.
/// </summary>
/// <param name="fit">The fit for a given k.</param>
/// <param name="samples">The number of samples.</param>
/// <param name="least">The least k that rounding allows.</param>
/// <param name="greatest">A k at which the solution is all but constant.</param>
internal sealed class ParameterChoice(Func<int, FitQuality> fit, int samples, int least, int greatest)
{
    // Scores are sums of squares in units of the noise's variance, in which chance gives a degree of freedom 1.
    private const double ExtraCharge = 0.8, NearTie = 4, ClearLoss = 20;

    // The search for the greatest likelihood takes strides, and gives up when so many in a row bring nothing.
    private const int Stride = 4, Patience = 8;

    // A fit through nearly every sample leaves too little misfit to tell the noise by.
    private const double LeastSpareShare = 0.15;

    private readonly Dictionary<int, FitQuality> fits = [];

    /// <summary>The k for a noise whose variance is 2^<paramref name="variance"/>, or else is unknown.</summary>
    public int Choose(double? variance)
    {
        double Squares(double logarithm, double freedom) =>
            variance is double known ? Math.Pow(2, logarithm - known) : freedom * Math.Log(2) * logarithm;
        double Unlikelihood(int k) => Squares(At(k).Objective, samples - 1) + 2 * Math.Log(2) * At(k).Volume;
        double Risk(int k) => Squares(At(k).Residual, samples) + ExtraCharge * Freedom(k)
            + (variance is null ? -2 * samples * Math.Log(Spare(k) / samples) : 2 * Freedom(k));

        int likeliest = greatest;
        for (int k = greatest - Stride; k >= least && k >= likeliest - Stride * Patience; k -= Stride)
            likeliest = Unlikelihood(k) < Unlikelihood(likeliest) - NearTie / 2 ? k : likeliest;
        for (int step = Stride / 2; step > 0; step /= 2)
            likeliest = new[] { likeliest, likeliest - step, likeliest + step }.MinBy(Unlikelihood);

        int chosen = Math.Max(least, likeliest - 1);
        while (variance is null && Spare(chosen) < LeastSpareShare * samples && chosen < greatest)
            chosen++;
        double best = Risk(chosen);
        for (int k = chosen + 1; k <= greatest && Risk(k) <= best + ClearLoss; k++)
            (chosen, best) = (Risk(k) <= best + NearTie ? k : chosen, Math.Min(best, Risk(k)));
        return chosen;
    }

    /// <summary>
    /// The trace of the map from the data to their fit. It is 1 more than the rate at which the volume falls with k.
    /// </summary>
    public double Freedom(int k) => Math.Max(1, 1 + (At(k - 1).Volume - At(k + 1).Volume) / 2);

    /// <summary>The logarithm of the variance that the misfit suggests.</summary>
    public double Variance(int k) => At(k).Residual - Math.Log2(Spare(k));

    /// <summary>Whether cross-validation came to this k by meeting the noise, and not for want of samples.</summary>
    public bool ShowsNoise(int k) => Spare(k - 1) >= LeastSpareShare * samples;

    /// <summary>The degrees of freedom that are left to the misfit.</summary>
    public double Spare(int k) => Math.Max(samples - Freedom(k), 1e-6);

    private FitQuality At(int k) => fits.TryGetValue(k, out FitQuality known) ? known : fits[k] = fit(k);
}
