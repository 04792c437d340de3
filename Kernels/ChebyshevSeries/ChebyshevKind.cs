namespace FastFred.Kernels;

/// <summary>A family of n Chebyshev points on [−1, 1].</summary>
public enum ChebyshevKind
{
    /// <summary>The roots of T_n, which leave out the ends.</summary>
    First,

    /// <summary>The extrema of T_{n−1}, which take in the ends. A single point is 0.</summary>
    Second,
}
