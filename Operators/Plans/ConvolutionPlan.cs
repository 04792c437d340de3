using FastFred.Kernels.Numbers;
using FastFred.Operators.Numbers;
using FastFred.Operators.Plans;
using static System.FormattableString;

#pragma warning disable RS0026 // The overloads differ in a required argument, so no call can change its meaning.

namespace FastFred.Operators;

/// <summary>
/// The convolution ∫ k(x − t) v(t) dt of one real kernel k with many functions v, from the values of v at
/// <see cref="Nodes"/> to those of the result at <see cref="Points"/>. Each function is zero outside its interval.
/// A plan is immutable, so any number of threads may apply it at once, each to its own destination.
/// </summary>
/// <typeparam name="T">The working precision.</typeparam>
public sealed class ConvolutionPlan<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly PanelNodes<T> panels;
    private readonly T[] points;
    private readonly PlanMatrix<T> matrix;

    /// <summary>Plans for results at chosen points, as a fit needs.</summary>
    /// <param name="kernel">The fixed function. It may be kinked, singular, unbounded or sampled.</param>
    /// <param name="breaks">The ends of the panels, ascending. Each v must be smooth on each panel.</param>
    /// <param name="nodesPerPanel">From 8 to 1024. They resolve a degree of about five sixths as many.</param>
    /// <param name="points">Where the convolution is wanted, in any order.</param>
    /// <param name="options">The threads, progress and cancellation for making the plan.</param>
    /// <exception cref="ArgumentException">
    /// The kernel is complex, a number is not finite or is out of order or range, or the plan is too large.
    /// </exception>
    public ConvolutionPlan(
        Fun<T> kernel,
        ReadOnlySpan<T> breaks,
        int nodesPerPanel,
        ReadOnlySpan<T> points,
        ConvolutionOptions? options = null)
        : this(kernel, new PanelNodes<T>(breaks.ToArray(), nodesPerPanel), points.ToArray(), options)
    {
    }

    /// <summary>Plans for results at the nodes themselves, as a time-stepper needs.</summary>
    /// <param name="kernel">The fixed function. One that starts at 0 gives Volterra's integral.</param>
    /// <param name="breaks">The ends of the panels, ascending. Each v must be smooth on each panel.</param>
    /// <param name="nodesPerPanel">From 8 to 1024. They resolve a degree of about five sixths as many.</param>
    /// <param name="options">The threads, progress and cancellation for making the plan.</param>
    /// <exception cref="ArgumentException">
    /// The kernel is complex, a number is not finite or is out of order or range, or the plan is too large.
    /// </exception>
    public ConvolutionPlan(Fun<T> kernel, ReadOnlySpan<T> breaks, int nodesPerPanel, ConvolutionOptions? options = null)
        : this(kernel, new PanelNodes<T>(breaks.ToArray(), nodesPerPanel), null, options)
    {
    }

    private ConvolutionPlan(Fun<T> kernel, PanelNodes<T> panels, T[]? points, ConvolutionOptions? options)
    {
        ArgumentNullException.ThrowIfNull(kernel);
        if (!kernel.IsReal)
            throw new ArgumentException("A plan takes a real kernel. Make one for each part of a complex one.");
        (this.panels, this.points) = (panels, points ?? panels.Nodes);
        if (this.points.Length == 0 || NumberTraits<T>.FirstNonFinite(this.points) >= 0)
            throw new ArgumentException("A plan needs at least one point, and each must be finite.");
        matrix = new(kernel, panels, this.points, options ?? ConvolutionOptions.Default);
    }

    /// <summary>Where to sample each function, ascending. All lie strictly inside their panels.</summary>
    public ReadOnlySpan<T> Nodes => panels.Nodes;

    /// <summary>Where the results are.</summary>
    public ReadOnlySpan<T> Points => points;

    /// <summary>
    /// The share of ∫ |k| |v| by which what the nodes miss of v may change a result before <see cref="Apply"/> throws.
    /// By default it is half the digits: 1.5e-8 in double. Infinity leaves the judgement to the caller.
    /// </summary>
    /// <exception cref="ArgumentException">It is negative or NaN.</exception>
    public T Tolerance
    {
        get;
        init => field = value >= T.Zero ? value : throw new ArgumentException("The tolerance must be 0 or more.");
    } = Rounding<T>.HalfDigits;

    /// <summary>Convolves one function, on the caller's thread and with no allocation.</summary>
    /// <param name="values">Its value at each node.</param>
    /// <param name="destination">Receives the result at each point. It must not overlap the values.</param>
    /// <returns>
    /// An estimate, meant to be on the safe side, of the largest absolute error. Like any from samples, it cannot see a
    /// bump that lies wholly between two nodes.
    /// </returns>
    /// <exception cref="ArgumentException">A length is wrong, the spans overlap or a value is not finite.</exception>
    /// <exception cref="NumericalException">
    /// The nodes do not resolve the function to the <see cref="Tolerance"/>, or the result overflows.
    /// </exception>
    public T Apply(ReadOnlySpan<T> values, Span<T> destination)
    {
        Require(values);
        if (destination.Length != points.Length)
            throw new ArgumentException($"The destination holds {destination.Length} of {points.Length} points.");
        if (values.Overlaps(destination))
            throw new ArgumentException("The destination overlaps the values: give it memory of its own.");

        (Reach size, Reach missed, Reach error, T largest) = (default, default, default, T.Zero);
        for (int panel = 0; panel < panels.Count; panel++)
        {
            (T height, T tail) = panels.Measure(values, panel);
            (T mass, T noise) = matrix.On(panel);
            size.Add(height, mass);
            missed.Add(panels.BeyondRounding(tail, height), mass);
            error.Add(tail + noise * height, mass);
            largest = T.Max(largest, height);
        }

        if (missed.Total(matrix.Mass) > Tolerance * size.Total(matrix.Mass))
            throw panels.Unresolved(values, missed.WorstPanel, missed.Total(matrix.Mass) / size.Total(matrix.Mass));
        matrix.Apply(values, destination);
        T estimate = error.Total(matrix.Mass) + matrix.FactorError * largest + Rounding<T>.Underflow;
        return T.IsFinite(estimate) && NumberTraits<T>.FirstNonFinite(destination) < 0
            ? estimate
            : throw new NumericalException("The result overflows. Scale the input down.");
    }

    /// <summary>The function with these values at the nodes. Its error is what they fail to resolve.</summary>
    /// <exception cref="ArgumentException">The length is wrong, or a value is not finite.</exception>
    public Fun<T> ToFun(ReadOnlySpan<T> values)
    {
        Require(values);
        var pieces = new Piece<T>[panels.Count];
        for (int panel = 0; panel < pieces.Length; panel++)
            pieces[panel] = panels.PieceOn(values, panel);
        return new(pieces);
    }

    private void Require(ReadOnlySpan<T> values)
    {
        if (values.Length != panels.Nodes.Length)
            throw new ArgumentException($"There are {values.Length} values for {panels.Nodes.Length} nodes.");
        if (NumberTraits<T>.FirstNonFinite(values) is >= 0 and var j)
            throw new ArgumentException(Invariant($"The value at node {j}, x = {panels.Nodes[j]}, is not finite."));
    }

    /// <summary>The most that a function with a bound on each panel can add to a result.</summary>
    private struct Reach
    {
        private T sum, highest, worst;
        private int count;

        public int WorstPanel { get; private set; }

        public void Add(T height, T mass)
        {
            T part = height * mass;
            (worst, WorstPanel) = part > worst ? (part, count) : (worst, WorstPanel);
            (sum, highest, count) = (sum + part, height > highest ? height : highest, count + 1);
        }

        // A narrow kernel cannot put its mass on every panel at once.
        public readonly T Total(T mass) => T.Min(sum, highest * mass);
    }
}
