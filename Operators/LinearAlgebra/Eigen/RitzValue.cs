using FastFred.Operators.Numbers;

namespace FastFred.Operators.LinearAlgebra.Eigen;

/// <summary>
/// The largest eigenvalue of the tridiagonal matrix that the Lanczos iteration builds, and its residual, updated in
/// O(k) operations as row k arrives.
/// </summary>
internal sealed class RitzValue<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly List<T> diagonal = [];
    private readonly List<T> couplings = [];

    public int Steps => diagonal.Count;

    public T LastCoupling => couplings[^1];

    public T Value { get; private set; }

    /// <summary>‖B y − θ y‖ for the unit Ritz vector y: B has an eigenvalue this near to <see cref="Value"/>.</summary>
    public T Residual { get; private set; }

    public void Clear()
    {
        diagonal.Clear();
        couplings.Clear();
    }

    /// <summary>Adds a row, given its diagonal entry and its coupling to the row that would follow.</summary>
    public void Extend(T entry, T coupling)
    {
        diagonal.Add(entry);
        Value = Steps == 1 ? entry : LargestRoot(T.Max(Value, entry));
        Residual = coupling / EigenvectorLength();
        couplings.Add(coupling);
    }

    // From above all its roots, Newton's method descends the characteristic polynomial to the largest.
    private T LargestRoot(T below)
    {
        T margin = Residual, step;
        while (!TryNewtonStep(below + margin, out step) && T.IsNormal(margin))
            margin = T.ScaleB(margin, 2);

        T root = below + margin - step;
        while (step > Rounding<T>.Epsilon * root && TryNewtonStep(root, out step))
            root -= step;
        return root;
    }

    // The polynomial is the product of the pivots of x − T, which are all positive just when x is above its roots.
    private bool TryNewtonStep(T x, out T step)
    {
        T pivot = x - diagonal[0], slope = T.One, logarithmicSlope = T.Zero;
        for (int k = 1; pivot > T.Zero; k++)
        {
            T reciprocal = T.One / pivot;
            logarithmicSlope += slope * reciprocal;
            if (k == diagonal.Count)
            {
                step = T.One / logarithmicSlope;
                return true;
            }

            T ratio = couplings[k - 1] * reciprocal;
            (pivot, slope) = (x - diagonal[k] - couplings[k - 1] * ratio, T.One + ratio * ratio * slope);
        }

        step = T.Zero;
        return false;
    }

    // The eigenvector whose last entry is 1 grows towards its first, so the recurrence is stable in that direction.
    private T EigenvectorLength()
    {
        T entry = T.One, pull = T.Zero, squares = T.One;
        for (int k = diagonal.Count - 1; k > 0; k--)
        {
            (entry, pull) = (((Value - diagonal[k]) * entry - pull) / couplings[k - 1], couplings[k - 1] * entry);
            squares += entry * entry;
        }

        return T.Sqrt(squares);
    }
}
