namespace FastFred.Operators;

/// <summary>A linear map of functions v on [a, b]. A number counts as a constant function.</summary>
internal abstract record Factor<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>f(x) v(x), for an f on [a, b] with no gaps.</summary>
    public sealed record Multiplication(Fun<T> Function) : Factor<T>;

    /// <summary>∫ k(x − t) v(t) dt from a to x. The kernel covers [0, b − a], and may reach beyond it.</summary>
    public sealed record Volterra(Fun<T> Kernel) : Factor<T>;

    /// <summary>∫ k(x − t) v(t) dt from a to b. The kernel covers [a − b, b − a], and may reach beyond it.</summary>
    public sealed record Fredholm(Fun<T> Kernel) : Factor<T>;

    /// <summary>∫ v(t) dt from a to b.</summary>
    public sealed record Integral : Factor<T>;

    /// <summary>The value of v at a point of [a, b].</summary>
    public sealed record ValueAt(T Point) : Factor<T>;
}
