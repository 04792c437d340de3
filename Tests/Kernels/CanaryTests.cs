using System.Runtime.InteropServices;
using FastFred.Kernels;
using FastFred.Kernels.ChebyshevSeries;
using FastFred.Kernels.LegendreSeries;
using FastFred.Kernels.Memory;
using FastFred.Kernels.Simd;
using FastFred.Operators;
using FastFred.Operators.LinearAlgebra;
using FastFred.Operators.LinearAlgebra.Scalars;
using FastFred.Precision;
using static FastFred.Tests.Samples;

namespace FastFred.Tests;

/// <summary>Loads and stores are unchecked, so each loop runs between signalling NaNs at every width.</summary>
[Trait("Category", "Kernels")]
public class CanaryTests
{
    public static TheoryData<int> WidthIndices => [0, 1, 2];

    [Fact]
    public void AStrayLoadOrStoreIsNoticed()
    {
        var scratch = new Scratch<double>(2, 16);
        Assert.True(double.IsNaN(scratch[0][-Buffer<double>.Padding - 1]));
        scratch[0][16 + Buffer<double>.Padding] += 1;
        Assert.Throws<InvalidOperationException>(scratch.Dispose);
    }

    [Theory]
    [MemberData(nameof(WidthIndices))]
    public void KernelsStayInTheirBuffers(int width)
    {
        for (int size = 1; size <= 67; size++)
        {
            Octuple[] expected = RunKernels<Octuple>(size, LaneWidth.Scalar);
            AssertClose(expected, RunKernels<float>(size, Widths[width]), 1e-4);
            AssertClose(expected, RunKernels<double>(size, Widths[width]), 1e-13);
            AssertClose(expected, RunKernels<DoubleDouble>(size, Widths[width]), 1e-28);
            if (Widths[width] == LaneWidth.Vector)
                AssertClose(expected, RunKernels<Octuple>(size, Widths[width]), 1e-73);
        }
    }

    [Theory]
    [MemberData(nameof(WidthIndices))]
    public void VectorLoopsStayInTheirSpans(int width)
    {
        for (int size = 1; size <= 35; size++)
        {
            Octuple[] expected = RunLoops<Octuple>(size, LaneWidth.Scalar);
            AssertClose(expected, RunLoops<float>(size, Widths[width]), 1e-5);
            AssertClose(expected, RunLoops<double>(size, Widths[width]), 1e-14);
            AssertClose(expected, RunLoops<DoubleDouble>(size, Widths[width]), 1e-30);
        }
    }

    // What the action makes of the second array, when both have canaries on each side.
    private static T[] Guarded<T>(T[] first, T[] second, Action<Span<T>, Span<T>> action)
    {
        int gap = Canaries.Count;
        var canaries = new T[gap];
        Canaries.Place<T>(canaries);
        T[] frame = [.. canaries, .. first, .. canaries, .. second, .. canaries];
        Range output = ^(gap + second.Length)..^gap;
        action(frame.AsSpan(gap, first.Length), frame.AsSpan(output));
        foreach (int start in new[] { 0, gap + first.Length, frame.Length - gap })
            Canaries.Check(frame.AsSpan(start, gap));
        return frame[output];
    }

    private static T[] Entries<T>(int count, int seed)
        where T : INumber<T> => Sequence(count, k => T.CreateChecked((float)Math.Sin(k * k + seed)));

    private static T[] RunKernels<T>(int size, LaneWidth width)
        where T : INumber<T>
    {
        var execution = new Execution(width, 1);
        T[] b = Entries<T>(size, 2);
        T half = T.CreateChecked(0.5);
        T[] Run(int length, Action<Span<T>, Span<T>> kernel) => Guarded(Entries<T>(size, 1), new T[length], kernel);
        return
        [
            .. new[] { half, T.One, T.CreateChecked(3) }.SelectMany(r => (T[])
            [
                .. Run(size, (a, c) => Fredholm.Multiply<T>(a, b, r, c, false, execution)),
                .. Run(size, (a, c) => new FredholmMatrix<T>(a, r, execution).Apply(b, c)),
            ]),
            .. Run(2 * size, (a, c) => Volterra.Convolve<T>(a, b, c, execution)),
            .. Run(size, (a, c) => RestrictionSweep<T>.Restrict(a, -half, T.One, c, execution)),
            .. Run(size, (a, c) => Legendre.Evaluate<T>(a, b, c, execution)),
            .. Run(size, (a, c) => BasisConversion<T>.ToChebyshev(a, c, execution)),
            .. Run(size, (a, c) => BasisConversion<T>.FromChebyshev(a, c, execution)),
        ];
    }

    private static T[] RunLoops<T>(int size, LaneWidth width)
        where T : struct, IFloatingPointIeee754<T> =>
        [.. RunLoops<RealNumber<T>, T>(size, width), .. RunLoops<ComplexNumber<T>, T>(2 * size, width)];

    private static T[] RunLoops<TScalar, T>(int parts, LaneWidth width)
        where TScalar : struct, IScalar<TScalar, T>
        where T : struct, IFloatingPointIeee754<T> =>
        Guarded(Entries<T>(parts, 1), Entries<T>(parts, 2), (source, target) =>
        {
            Span<TScalar> x = MemoryMarshal.Cast<T, TScalar>(source), y = MemoryMarshal.Cast<T, TScalar>(target);
            var loops = VectorLoops<TScalar, T>.For(width);
            TScalar factor = TScalar.FromParts(T.CreateChecked(0.75), T.CreateChecked(-0.5));
            loops.Rotate(T.CreateChecked(0.25), factor, x, y);
            loops.Scale(factor, y);
            loops.AddScaled(loops.Dot(x, y), x, y);
        });
}
