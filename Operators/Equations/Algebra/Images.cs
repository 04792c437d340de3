namespace FastFred.Operators;

/// <summary>The images of functions under the factors of an equation, with their errors.</summary>
internal static class Images<T>
    where T : struct, IFloatingPointIeee754<T>
{
    public static Fun<T> Constant(Sample<T> value, Interval<T> interval) =>
        Fun.Constant(value.Value, interval).WithErrors(_ => value.Error);

    public static Fun<T> Of(Factor<T> factor, Fun<T> v, CancellationToken cancellation) => factor switch
    {
        Factor<T>.Volterra(var k) => KernelIntegral<T>.Of(k, isCausal: true, v, v.Domain, cancellation).OrThrow(),
        Factor<T>.Fredholm(var k) => KernelIntegral<T>.Of(k, isCausal: false, v, v.Domain, cancellation).OrThrow(),
        Factor<T>.ValueAt(var x) => Constant(v.Plain.Estimate([x])[0], v.Domain),
        Factor<T>.Multiplication(var f) => f * v,
        _ => Constant(v.EstimateIntegral(), v.Domain),
    };
}
