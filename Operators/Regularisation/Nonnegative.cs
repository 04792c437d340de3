using FastFred.Operators.LinearAlgebra;
using FastFred.Operators.LinearAlgebra.Scalars;
using FastFred.Operators.Numbers;

namespace FastFred.Operators.Regularisation;

/// <summary>
/// Least squares with unknowns c ≥ 0, by a primal-dual interior-point method. With s the gradient, each step aims at
/// c s = μ, which is the same problem with the rows √(s/c) c⁺ = (μ/c + s) / √(s/c). The number of steps, some twenty,
/// hardly depends on the size or the conditioning.
/// </summary>
internal static class Nonnegative<TScalar, T>
    where TScalar : struct, IScalar<TScalar, T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <param name="problem">A real problem of full rank.</param>
    /// <param name="tolerance">By how much the sum of squares may exceed its least value.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static TScalar[] Solve(BandedLeastSquares<TScalar, T> problem, T tolerance, CancellationToken cancellation)
    {
        TScalar[] free = problem.Solve();
        if (Array.TrueForAll(free, weight => weight.Real >= T.Zero))
            return free;

        // The start is a constant above the free solution, and its multipliers account for all that it loses.
        T level = free.Max(weight => weight.Magnitude), count = T.CreateChecked(free.Length);
        T[] c = Array.ConvertAll(free, _ => level);
        T excess = problem.Squares(Array.ConvertAll(c, entry => (TScalar)entry)) - problem.Minimum + tolerance;
        T[] s = Array.ConvertAll(free, _ => excess / count / level);
        T hundredth = T.One / T.CreateChecked(100), aim = T.ScaleB(T.One, -2), infeasibility = excess;
        for (int steps = 0; steps < 4 * Rounding<T>.Bits; steps++)
        {
            T gap = Vectors<RealNumber<T>, T>.Dot(RealNumber<T>.Wrap(c), RealNumber<T>.Wrap(s)).Real;
            if (gap + infeasibility <= tolerance)
                return Array.ConvertAll(c, entry => (TScalar)entry);

            T mu = aim * gap / count, length = T.One;
            TScalar[] next = problem.With(j =>
            {
                T weight = T.Sqrt(s[j] / c[j]);
                return ([weight], (mu / c[j] + s[j]) / weight);
            }, cancellation).Solve();

            (T C, T S) Change(int j) => (next[j].Real - c[j], (mu - s[j] * next[j].Real) / c[j]);
            for (int j = 0; j < c.Length; j++)
            {
                T fall = T.Max(-Change(j).C / c[j], -Change(j).S / s[j]);
                length = fall > T.Zero ? T.Min(length, (T.One - hundredth) / fall) : length;
            }
            for (int j = 0; j < c.Length; j++)
                (c[j], s[j]) = (c[j] + length * Change(j).C, s[j] + length * Change(j).S);
            infeasibility *= T.One - length;
            aim = T.Clamp(T.One - length, hundredth * T.CreateChecked(5), T.ScaleB(T.One, -1));
        }
        throw new NumericalException("The search for a nonnegative solution did not converge. State a larger noise.");
    }
}
