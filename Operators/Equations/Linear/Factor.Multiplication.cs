using FastFred.Operators.Equations.Collocation;
using FastFred.Operators.Functions;
using FastFred.Operators.Numbers;
using FastFred.Operators.Panels;

namespace FastFred.Operators.Equations.Linear;

internal abstract partial record Factor<T>
{
    /// <summary>f(x) v(x), for an f on [a, b] with no gaps.</summary>
    public sealed record Multiplication(Fun<T> Function) : Factor<T>
    {
        public override bool IsCausal => true;

        public override bool GivesNumber => false;

        public override Fun<T>[] Inputs => [Function];

        public override T[] Breaks => Function.Breaks();

        public override bool IsTimeInvariant => false;

        public override Factor<T> OnFirst(Interval<T> part) => new Multiplication(Function.Sharpen().Restrict(part));

        public override void RequireDefinedOn(Interval<T> interval)
        {
            if (!Function.Contains(interval.Start) || !Function.Contains(interval.End))
            {
                throw new ArgumentException(
                    $"A function in the equation is given on {Function.Domain}, but y is on {interval}. "
                    + "Give it on all of that.");
            }
        }

        public override Outcome<Fun<T>> Apply(Fun<T> v, Interval<T> target, CancellationToken cancellation) =>
            Pointwise<T>.Product(Function, v);

        public override Sample<T>[] At(Fun<T> v, T[] points, ParallelOptions threads) =>
            [.. Function.Estimate(points).Zip(v.Estimate(points), (f, value) => f * value)];

        public override Outcome<LinearTerm<T>[]> Derivative(Interval<T> interval) =>
            Function.Representation.Derivative().Select<LinearTerm<T>[]>(slope =>
                [new(T.One, [new Multiplication(slope)], 0), new(T.One, [this], 1)]);

        public override (PanelFactor<T> Factor, ComplexNumber<T> Scale)? OnPanels(
            Interval<T> interval, ComplexNumber<T> scale) =>
            Function.IsPolynomial ? (new ProductFactor<T>(Function), scale) : null;

        public override Stage<T> OnMesh(StageGraph<T> graph, Stage<T> v) => graph.Times(Function, v);
    }
}
