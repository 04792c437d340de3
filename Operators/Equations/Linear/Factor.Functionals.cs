using FastFred.Operators.Equations.Collocation;
using FastFred.Operators.Numbers;
using FastFred.Operators.Panels;
using static System.FormattableString;

namespace FastFred.Operators.Equations.Linear;

internal abstract partial record Factor<T>
{
    /// <summary>A map whose image is a number.</summary>
    public abstract record Functional : Factor<T>
    {
        public sealed override bool IsCausal => false;

        public sealed override bool GivesNumber => true;

        public sealed override Fun<T>[] Inputs => [];

        public sealed override bool IsTimeInvariant => false;

        public sealed override Factor<T> OnFirst(Interval<T> part) => this;

        public sealed override Outcome<Fun<T>> Apply(Fun<T> v, Interval<T> target, CancellationToken cancellation) =>
            Of(v) is { Value.IsFinite: true } number
                ? Fun.Number(number, target)
                : new NumericalException("A value or an integral in the equation is infinite.");

        public sealed override Sample<T>[] At(Fun<T> v, T[] points, ParallelOptions threads) =>
            [.. Enumerable.Repeat(Of(v), points.Length)];

        public sealed override Outcome<LinearTerm<T>[]> Derivative(Interval<T> interval) =>
            Array.Empty<LinearTerm<T>>();

        protected abstract Sample<T> Of(Fun<T> v);
    }

    /// <summary>∫ v(t) dt from a to b.</summary>
    public sealed record Integral : Functional
    {
        public override T[] Breaks => [];

        public override void RequireDefinedOn(Interval<T> interval) => interval.RequireBounded();

        public override (PanelFactor<T> Factor, ComplexNumber<T> Scale)? OnPanels(
            Interval<T> interval, ComplexNumber<T> scale) =>
            new Convolution(Fun.FromLegendre([T.One], -interval.Length, interval.Length), IsVolterra: false)
                .OnPanels(interval, scale);

        public override Stage<T> OnMesh(StageGraph<T> graph, Stage<T> v) => graph.Integrate(v);

        protected override Sample<T> Of(Fun<T> v) => v.Representation.Moment(0, T.Zero);
    }

    /// <summary>The value of v at a point of [a, b].</summary>
    public sealed record ValueAt(T Point) : Functional
    {
        public override T[] Breaks => [Point];

        public override void RequireDefinedOn(Interval<T> interval)
        {
            if (!(interval.Start - Point <= interval.Tolerance && Point - interval.End <= interval.Tolerance))
            {
                throw new ArgumentException(
                    Invariant($"A value is asked for at {Point}, which is outside the interval {interval} of y."));
            }
        }

        public override (PanelFactor<T> Factor, ComplexNumber<T> Scale)? OnPanels(
            Interval<T> interval, ComplexNumber<T> scale) =>
            (new ValueFactor<T>(Point), scale);

        public override Stage<T> OnMesh(StageGraph<T> graph, Stage<T> v) => graph.Read(Point, v);

        protected override Sample<T> Of(Fun<T> v) => v.Plain.Estimate([Point])[0];
    }
}
