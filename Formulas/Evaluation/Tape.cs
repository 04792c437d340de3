using System.Buffers;
using System.Runtime.CompilerServices;
using FastFred.Formulas.Syntax;
using FastFred.Operators;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;
using FastFred.Precision;

namespace FastFred.Formulas.Evaluation;

/// <summary>
/// Runs a real formula in double at many places, step by step over rows of <see cref="Compensated"/> lanes. It refuses
/// nothing: where a step has no value the result is NaN, and it is for <see cref="Evaluator{T}"/> to say why.
/// </summary>
internal sealed class Tape(Evaluator<double> formula)
{
    // A row of this many vectors repays the choice of operation, and a few rows fit the first-level cache.
    private const int Row = 16;

    // Up to this power, repeated products are quicker than a logarithm.
    private const int HighestProduct = 16;

    private readonly Compensated[] constants = ConstantsOf(formula.In<DoubleDouble>());

    /// <summary>The tape of a formula, if it can have one.</summary>
    public static Tape? Of<T>(Evaluator<T> formula)
        where T : struct, IFloatingPointIeee754<T> =>
        formula is Evaluator<double> real && Vector.IsHardwareAccelerated
        && !Enumerable.Range(0, real.Length).Any(step => real.NodeAt(step).IsComplex)
            ? new(real)
            : null;

    /// <summary>The values at places that may each be off by its doubt, if they have any.</summary>
    public Sample<double>[] Evaluate(Place<double>[] places, double[]? doubts, double?[]? branches)
    {
        var samples = new Sample<double>[places.Length];
        Compensated[] rows = ArrayPool<Compensated>.Shared.Rent((1 + formula.StackSize) * Row);
        for (int start = 0; start < places.Length; start += Row * Vector<double>.Count)
        {
            int count = Math.Min(Row * Vector<double>.Count, places.Length - start);
            Span<Compensated> x =
                Load(places.AsSpan(start, count), doubts is null ? [] : doubts.AsSpan(start, count), rows);
            Span<Compensated> stack = rows.AsSpan(Row);
            Run(x, stack, branches);
            Store(stack, samples.AsSpan(start, count));
        }

        ArrayPool<Compensated>.Shared.Return(rows);
        return samples;
    }

    private static Compensated[] ConstantsOf(Evaluator<DoubleDouble> wide) =>
        [.. Enumerable.Range(0, wide.Length).Select(step => Compensated.Of(wide.ConstantAt(step)))];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Span<Compensated> Load(
        ReadOnlySpan<Place<double>> places, ReadOnlySpan<double> doubts, Span<Compensated> row)
    {
        int width = Vector<double>.Count, vectors = (places.Length + width - 1) / width;
        Span<double> anchors = stackalloc double[Row * width], offsets = stackalloc double[Row * width];
        Span<double> errors = stackalloc double[Row * width];
        doubts.CopyTo(errors);
        for (int j = 0; j < vectors * width; j++)
            (anchors[j], offsets[j], _) = places[Math.Min(j, places.Length - 1)];
        for (int i = 0, j = 0; i < vectors; i++, j += width)
            row[i] = Compensated.Sum(new(anchors[j..]), new(offsets[j..]), new(errors[j..]));
        return row[..vectors];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Store(ReadOnlySpan<Compensated> row, Span<Sample<double>> samples)
    {
        for (int i = 0, j = 0; j < samples.Length; i++)
        {
            Compensated plain = row[i].Plain;
            Vector<double> errors = plain.Error + Vector.Abs(plain.High) * Rounding<double>.Unit;
            for (int lane = 0; lane < Vector<double>.Count && j < samples.Length; lane++)
                samples[j++] = new(plain.High[lane], errors[lane]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Compensated WholePower(Compensated a, int n) =>
        n == 1 ? a
        : n < 0 ? Compensated.One / WholePower(a, -n)
        : n % 2 == 0 ? WholePower(a * a, n / 2)
        : a * WholePower(a, n - 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Compensated Sech(Compensated a)
    {
        Compensated decay = Compensated.Exp(-Compensated.Abs(a));
        return decay with { Twos = decay.Twos + Vector<double>.One } / (Compensated.One + decay * decay);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run(ReadOnlySpan<Compensated> x, Span<Compensated> stack, double?[]? branches)
    {
        for (int step = 0, count = 0; step < formula.Length; step++)
        {
            Node node = formula.NodeAt(step);
            int first = node.Variable is null ? count : count - node.Arity;
            Span<Compensated> result = stack.Slice(first * Row, x.Length);
            if (node.Variable is null)
                result.Fill(constants[step]);
            else if (node.Operation == Operation.X)
                x.CopyTo(result);
            else if (!Arithmetic(node, result, stack[((count - 1) * Row)..]))
                Functions(step, result, stack[((count - 1) * Row)..], branches?[step]);
            count = first + 1;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool Arithmetic(Node node, Span<Compensated> a, ReadOnlySpan<Compensated> b)
    {
        Operation operation = node.Operation;
        if (operation > Operation.Divide)
            return false;
        for (int i = 0; i < a.Length; i++)
        {
            if (operation == Operation.Negate)
                a[i] = -a[i];
            else if (operation == Operation.Multiply)
                a[i] *= b[i];
            else if (operation == Operation.Divide)
                a[i] /= b[i];
            else
                a[i] += operation == Operation.Add ? b[i] : -b[i];
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Functions(int step, Span<Compensated> a, ReadOnlySpan<Compensated> b, double? branch)
    {
        Node node = formula.NodeAt(step);
        int power = node is { Operation: Operation.Power, Second.Variable: null } ? WholeExponent(step - 1) : 0;
        for (int i = 0; i < a.Length; i++)
        {
            a[i] = power == 2 ? a[i] * a[i]
                : power != 0 ? WholePower(a[i], power)
                : node.Operation == Operation.Power ? Compensated.Exp(b[i] * Compensated.Log(a[i]))
                : node.Operation == Operation.Abs ? Compensated.Abs(a[i])
                : node.Function switch
                {
                    Function.Exp => Compensated.Exp(a[i]),
                    Function.Log => Compensated.Log(a[i]),
                    Function.Sqrt => Compensated.Sqrt(a[i]),
                    Function.Sech => Sech(a[i]),
                    Function.Cosh => Compensated.One / Sech(a[i]),
                    _ => LaneByLane(step, a[i], b[i], branch),
                };
        }
    }

    /// <summary>A small whole exponent, or else 0.</summary>
    private int WholeExponent(int step) =>
        constants[step].Lane(0) is { Value.Real: var n and >= -HighestProduct and <= HighestProduct, Error: 0 }
        && double.IsInteger(n) ? (int)n : 0;

    // The other functions take their argument rounded to double, and count that in their error.
    private Compensated LaneByLane(int step, Compensated a, Compensated b, double? branch)
    {
        Span<double> values = stackalloc double[Vector<double>.Count], errors = stackalloc double[values.Length];
        (a, b) = (a.Plain, b.Plain);
        FunctionRule<double>? rule = formula.RuleAt(step);
        for (int lane = 0; lane < values.Length; lane++)
        {
            Sample<double> z = b.Lane(lane);
            Sample<double> w = !z.IsUsable || !a.Lane(lane).IsUsable ? double.NaN
                : rule is null ? Switches<double>.Apply(formula.NodeAt(step), a.Lane(lane), z, branch)
                : rule.Least <= z.Value.Real && z.Value.Real <= rule.Most ? rule.Apply(z)
                : double.NaN;
            (values[lane], errors[lane]) = (w.IsUsable ? w.Value.Real : double.NaN, w.Error);
        }

        return new(new(values), default, new(errors));
    }
}
