using FastFred.Operators.Convolution;
using FastFred.Operators.Equations.Collocation;
using FastFred.Operators.Functions;
using FastFred.Operators.Numbers;
using FastFred.Operators.Panels;
using FastFred.Operators.Pieces;
using static System.FormattableString;

namespace FastFred.Operators.Equations.Linear;

internal abstract partial record Factor<T>
{
    /// <summary>∫ k(x − t) v(t) dt from a to x, which is Volterra's, or from a to b, which is Fredholm's.</summary>
    /// <param name="Kernel">k, which covers the range of x − t and may reach beyond it.</param>
    /// <param name="IsVolterra">Whether the integral ends at x.</param>
    public sealed record Convolution(Fun<T> Kernel, bool IsVolterra) : Factor<T>
    {
        public override bool IsCausal => IsVolterra;

        public override bool GivesNumber => false;

        public override Fun<T>[] Inputs => [Kernel];

        public override T[] Breaks => [];

        public override bool IsTimeInvariant => IsVolterra;

        public override Factor<T> OnFirst(Interval<T> part) =>
            this with { Kernel = KernelIntegral<T>.Part(Kernel.Sharpen(), Lags(part)) };

        public override void RequireDefinedOn(Interval<T> interval) =>
            KernelBranches<T>.RequireCover(Kernel, Lags(interval), interval);

        public override Outcome<Fun<T>> Apply(Fun<T> v, Interval<T> target, CancellationToken cancellation) =>
            KernelIntegral<T>.Of(Kernel, IsVolterra, v, target, cancellation);

        public override Sample<T>[] At(Fun<T> v, T[] points, ParallelOptions threads) =>
            KernelIntegral<T>.At(Kernel, IsVolterra, v, points, threads);

        // (k ∗ v)′ = k′ ∗ v + (k(0+) − k(0−)) v, where a Volterra kernel is 0 on the left.
        public override Outcome<LinearTerm<T>[]> Derivative(Interval<T> interval)
        {
            Fun<T> k = KernelIntegral<T>.Part(Kernel, Lags(interval));
            Sample<T> right = OneSidedLimit<T>.FromRight(k, T.Zero);
            Sample<T> jump = IsVolterra ? right : right - OneSidedLimit<T>.FromLeft(k, T.Zero);
            if ((jump.IsUsable ? OneSidedLimit<T>.FirstJump(k, allowed: T.Zero) : T.Zero) is { } x)
            {
                return new ArgumentException(
                    Invariant($"A convolution is differentiated, but its kernel jumps or is infinite at {x}. Put the ")
                    + "derivative on the function under the integral, and add the terms from the ends.");
            }

            LinearTerm<T>[] local = jump.IsOn(T.Zero) ? [] : [new(jump, [], 0)];
            Fun<T> slope = k.Derivative();
            bool isConstant = slope.IsPolynomial && slope.Pieces.All(piece => piece.Series.IsZero);
            return isConstant ? local : [.. local, new(T.One, [this with { Kernel = slope }], 0)];
        }

        public override (PanelFactor<T> Factor, ComplexNumber<T> Scale)? OnPanels(
            Interval<T> interval, ComplexNumber<T> scale)
        {
            if (!KernelBranches<T>.Suits(Kernel, Lags(interval), interval))
                return null;

            KernelBranches<T> kernel = IsVolterra
                ? KernelBranches<T>.Volterra(Kernel, interval, scale)
                : KernelBranches<T>.Fredholm(Kernel, interval, interval, scale);
            return kernel.IsNarrow(interval) ? null : (new KernelFactor<T>(kernel), T.One);
        }

        public override Stage<T> OnMesh(StageGraph<T> graph, Stage<T> v) =>
            graph.Convolve(Kernel, Lags(graph.Interval), v);

        private Interval<T> Lags(Interval<T> interval) => new(IsVolterra ? T.Zero : -interval.Length, interval.Length);
    }
}
