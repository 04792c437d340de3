using BenchmarkDotNet.Attributes;
using FastFred.Precision;

namespace FastFred.Bench;

/// <summary>
/// The cost of one operation of each number type. The operands are those of the native baseline's "ops": a thousand
/// numbers with full significands and unpredictable signs.
/// </summary>
[MemoryDiagnoser]
[GenericTypeArguments(typeof(DoubleDouble))]
[GenericTypeArguments(typeof(Octuple))]
public class NumberOperations<T>
    where T : IFloatingPointIeee754<T>
{
    internal const int Count = 1000;

    private readonly T[] _x = Operands(Math.Sin, 3), _y = Operands(Math.Cos, 7), _z = Operands(Math.Cos, 11);
    private readonly T[] _results = new T[Count];

    [Benchmark(OperationsPerInvoke = Count)]
    public void Add()
    {
        for (int i = 0; i < Count; i++)
            _results[i] = _x[i] + _y[i];
    }

    [Benchmark(OperationsPerInvoke = Count)]
    public void Multiply()
    {
        for (int i = 0; i < Count; i++)
            _results[i] = _x[i] * _y[i];
    }

    [Benchmark(OperationsPerInvoke = Count)]
    public void Divide()
    {
        for (int i = 0; i < Count; i++)
            _results[i] = _x[i] / _y[i];
    }

    [Benchmark(OperationsPerInvoke = Count)]
    public void MultiplyAddEstimate()
    {
        for (int i = 0; i < Count; i++)
            _results[i] = T.MultiplyAddEstimate(_x[i], _y[i], _z[i]);
    }

    [Benchmark(OperationsPerInvoke = Count)]
    public void FusedMultiplyAdd() => Apply(x => T.FusedMultiplyAdd(x, T.Pi, T.E));

    [Benchmark(OperationsPerInvoke = Count)]
    public void Sqrt() => Apply(x => T.Sqrt(T.Abs(x)));

    [Benchmark(OperationsPerInvoke = Count)]
    public void Exp() => Apply(T.Exp);

    [Benchmark(OperationsPerInvoke = Count)]
    public void Log() => Apply(x => T.Log(T.Abs(x)));

    [Benchmark(OperationsPerInvoke = Count)]
    public void Pow() => Apply(x => T.Pow(T.Pi, x));

    [Benchmark(OperationsPerInvoke = Count)]
    public void Sin() => Apply(x => T.Sin(T.ScaleB(x, 5)));

    [Benchmark(OperationsPerInvoke = Count)]
    public void Atan() => Apply(T.Atan);

    [Benchmark(OperationsPerInvoke = Count)]
    public void Erf() => Apply(x => SpecialFunctions.Erf(T.ScaleB(x, 3)));

    [Benchmark(OperationsPerInvoke = Count)]
    public void FormatAndParse() => Apply(x => T.Parse(x.ToString(null, null), null));

    private static T[] Operands(Func<double, double> wave, int divisor) =>
        [.. Enumerable.Range(0, Count).Select(i => T.CreateChecked(wave(i * i + 1)) / T.CreateChecked(divisor))];

    private void Apply(Func<T, T> function)
    {
        for (int i = 0; i < Count; i++)
            _results[i] = function(_x[i]);
    }
}
