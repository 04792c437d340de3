using FastFred.Operators;

namespace FastFred.Tests;

/// <summary>Σ c e^(ax), on which every operator of an equation has a closed form.</summary>
internal sealed class ExponentialSum<T>(params (ComplexNumber<T> Weight, ComplexNumber<T> Rate)[] terms)
    where T : struct, IFloatingPointIeee754<T>
{
    private (ComplexNumber<T> Weight, ComplexNumber<T> Rate)[] Terms => terms;

    public ComplexNumber<T> this[T x] =>
        terms.Aggregate(default(ComplexNumber<T>), (sum, term) => sum + term.Weight * ComplexMath.Exp(term.Rate * x));

    public static ExponentialSum<T> operator +(ExponentialSum<T> f, ExponentialSum<T> g) => new([.. f.Terms
        .Concat(g.Terms).GroupBy(term => term.Rate)
        .Select(alike => (alike.Aggregate(default(ComplexNumber<T>), (sum, term) => sum + term.Weight), alike.Key))]);

    public static ExponentialSum<T> operator *(ExponentialSum<T> f, ExponentialSum<T> g) =>
        new([.. from u in f.Terms from v in g.Terms select (u.Weight * v.Weight, u.Rate + v.Rate)]);

    public static ExponentialSum<T> Constant(ComplexNumber<T> value) => new((value, T.Zero));

    public ExponentialSum<T> Derivative(int order) => order == 0
        ? this
        : new ExponentialSum<T>([.. terms.Select(term => (term.Weight * term.Rate, term.Rate))]).Derivative(order - 1);

    /// <summary>∫ k(x − t) f(t) dt from a point to x, for a kernel that shares no rate with f.</summary>
    public ExponentialSum<T> From(T start, ExponentialSum<T> kernel) => new([..
        from k in kernel.Terms
        from f in terms
        let weight = k.Weight * f.Weight / (f.Rate - k.Rate)
        from term in new[] { (weight, f.Rate), (-weight * ComplexMath.Exp((f.Rate - k.Rate) * start), k.Rate) }
        select term]);

    /// <summary>The approximation in a narrower precision, from correctly rounded values.</summary>
    public Fun<TWork> ToFun<TWork>(T start, T end)
        where TWork : struct, IFloatingPointIeee754<TWork> => Fun.Approximate(
        x => Round<TWork>(this[T.CreateChecked(x)]),
        TWork.CreateChecked(start),
        TWork.CreateChecked(end),
        new ApproximationOptions<TWork> { CheckPoints = 4 });

    public static ComplexNumber<TWork> Round<TWork>(ComplexNumber<T> z)
        where TWork : struct, IFloatingPointIeee754<TWork> =>
        new(TWork.CreateChecked(z.Real), TWork.CreateChecked(z.Imaginary));
}
