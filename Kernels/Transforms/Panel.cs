using FastFred.Kernels.Simd;

namespace FastFred.Kernels.Transforms;

/// <summary>
/// Fourier transforms down <see cref="Width"/> columns at once, in place, by decimation in time with radices 4, 2, 3
/// and 5. A row of the panel holds the columns' real parts and then their imaginary parts.
/// </summary>
internal sealed class Panel<T>
    where T : INumber<T>
{
    public const int Width = Lanes.MaxCount;

    private const int Row = 2 * Width;

    private readonly List<int> radices = [];
    private readonly int[] inputRows;
    private readonly (T Re, T Im)[] roots;

    /// <summary>Plans for a length n, given e^(−2πik/n) for each k.</summary>
    public Panel(int length, Func<int, (T Re, T Im)> root)
    {
        (inputRows, roots) = (new int[length], new (T, T)[length]);
        for (int k = 0; k < length; k++)
            roots[k] = root(k);

        // The last pass joins the transforms of every radix-th input, so the inputs go in with their digits reversed.
        int done = 1;
        foreach (int radix in (ReadOnlySpan<int>)[5, 4, 3, 2])
        {
            for (; length / done % radix == 0; done *= radix)
            {
                radices.Add(radix);
                for (int j = done * radix - 1; j >= 0; j--)
                    inputRows[j] = j % radix * done + inputRows[j / radix];
            }
        }
    }

    private interface IButterfly
    {
        static abstract int Radix { get; }

        static abstract void Apply<TLanes>(Legs<TLanes> x)
            where TLanes : struct, ILanes<TLanes, T>;
    }

    public int Length => roots.Length;

    /// <summary>The numbers in a panel.</summary>
    public int Size => Length * Row;

    /// <summary>The row that holds entry k of the transforms.</summary>
    [MethodImpl(AggressiveInlining)]
    public static ref T Output(ref T panel, int k) => ref Unsafe.Add(ref panel, k * Row);

    /// <summary>The row that takes entry j of the columns.</summary>
    [MethodImpl(AggressiveInlining)]
    public ref T Input(ref T panel, int j) => ref Output(ref panel, inputRows[j]);

    /// <summary>Transforms the first <paramref name="count"/> columns, and any others in their lanes.</summary>
    public void Transform<TLanes>(ref T panel, int count)
        where TLanes : struct, ILanes<TLanes, T>
    {
        int done = 1;
        foreach (int radix in radices)
        {
            if (radix == 2)
                Join<TLanes, Two>(ref panel, count, done);
            else if (radix == 3)
                Join<TLanes, Three>(ref panel, count, done);
            else if (radix == 4)
                Join<TLanes, Four>(ref panel, count, done);
            else
                Join<TLanes, Five>(ref panel, count, done);
            done *= radix;
        }
    }

    // Makes transforms that are Radix times as long as those already done.
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Join<TLanes, TButterfly>(ref T panel, nint count, int done)
        where TLanes : struct, ILanes<TLanes, T>
        where TButterfly : struct, IButterfly
    {
        int joined = done * TButterfly.Radix, groups = Length / joined;
        ref (T, T) root = ref roots[0];
        for (int group = 0; group < groups; group++)
        {
            for (int k = 0; k < done; k++)
            {
                ref T row = ref Output(ref panel, group * joined + k);
                for (nint c = 0; c < count; c += TLanes.Count)
                {
                    TButterfly.Apply(
                        new Legs<TLanes>(ref Unsafe.Add(ref row, c), done * Row, ref root, k * groups, done * groups));
                }
            }
        }
    }

    /// <summary>The entries that one butterfly joins. They are turned as they are read.</summary>
    [method: MethodImpl(AggressiveInlining)]
    private readonly ref struct Legs<TLanes>(ref T re, nint stride, ref (T Re, T Im) roots, nint turn, nint share)
        where TLanes : struct, ILanes<TLanes, T>
    {
        private readonly ref T re = ref re;
        private readonly ref (T Re, T Im) roots = ref roots;

        public ComplexLanes<TLanes, T> this[int leg]
        {
            [MethodImpl(AggressiveInlining)]
            get
            {
                var x = ComplexLanes<TLanes, T>.Load(ref re, ref Unsafe.Add(ref re, Width), leg * stride);
                ref (T, T) root = ref Unsafe.Add(ref roots, leg * turn);
                if (leg > 0 && turn > 0)
                    x = Unsafe.SizeOf<T>() <= sizeof(double) ? Turned(x, ref root) : TurnedOutOfLine(x, ref root);
                return x;
            }

            [MethodImpl(AggressiveInlining)]
            set => value.Store(ref re, ref Unsafe.Add(ref re, Width), leg * stride);
        }

        /// <summary>cos(2πp/radix)</summary>
        [MethodImpl(AggressiveInlining)]
        public TLanes Cos(int p) => TLanes.Broadcast(Unsafe.Add(ref roots, p * share).Re);

        /// <summary>−sin(2πp/radix)</summary>
        [MethodImpl(AggressiveInlining)]
        public TLanes MinusSin(int p) => TLanes.Broadcast(Unsafe.Add(ref roots, p * share).Im);

        [MethodImpl(AggressiveInlining)]
        private static ComplexLanes<TLanes, T> Turned(ComplexLanes<TLanes, T> x, ref (T, T) root) =>
            x * ComplexLanes<TLanes, T>.Broadcast(root);

        // A whole butterfly of double-doubles is more than the JIT will inline.
        [MethodImpl(NoInlining | AggressiveOptimization)]
        private static ComplexLanes<TLanes, T> TurnedOutOfLine(ComplexLanes<TLanes, T> x, ref (T, T) root) =>
            Turned(x, ref root);
    }

    private readonly struct Two : IButterfly
    {
        public static int Radix => 2;

        [MethodImpl(AggressiveInlining)]
        public static void Apply<TLanes>(Legs<TLanes> x)
            where TLanes : struct, ILanes<TLanes, T>
        {
            ComplexLanes<TLanes, T> a = x[0], b = x[1];
            (x[0], x[1]) = (a + b, a - b);
        }
    }

    private readonly struct Three : IButterfly
    {
        public static int Radix => 3;

        [MethodImpl(AggressiveInlining)]
        public static void Apply<TLanes>(Legs<TLanes> x)
            where TLanes : struct, ILanes<TLanes, T>
        {
            ComplexLanes<TLanes, T> a = x[0], b = x[1], c = x[2], sum = b + c;
            ComplexLanes<TLanes, T> even = ComplexLanes<TLanes, T>.MultiplyAdd(x.Cos(1), sum, a);
            ComplexLanes<TLanes, T> odd = x.MinusSin(1) * (b - c);
            (x[0], x[1], x[2]) = (a + sum, even.PlusI(odd), even.MinusI(odd));
        }
    }

    private readonly struct Four : IButterfly
    {
        public static int Radix => 4;

        [MethodImpl(AggressiveInlining)]
        public static void Apply<TLanes>(Legs<TLanes> x)
            where TLanes : struct, ILanes<TLanes, T>
        {
            ComplexLanes<TLanes, T> a = x[0], c = x[2], evenSum = a + c, evenDifference = a - c;
            ComplexLanes<TLanes, T> b = x[1], d = x[3], oddSum = b + d, oddDifference = b - d;
            (x[0], x[2]) = (evenSum + oddSum, evenSum - oddSum);
            (x[1], x[3]) = (evenDifference.MinusI(oddDifference), evenDifference.PlusI(oddDifference));
        }
    }

    private readonly struct Five : IButterfly
    {
        public static int Radix => 5;

        [MethodImpl(AggressiveInlining)]
        public static void Apply<TLanes>(Legs<TLanes> x)
            where TLanes : struct, ILanes<TLanes, T>
        {
            ComplexLanes<TLanes, T> a = x[0], b = x[1], e = x[4], outerSum = b + e, outerDifference = b - e;
            ComplexLanes<TLanes, T> c = x[2], d = x[3], innerSum = c + d, innerDifference = c - d;
            x[0] = a + (outerSum + innerSum);
            for (int p = 1; p <= 2; p++)
            {
                var even = ComplexLanes<TLanes, T>.MultiplyAdd(
                    x.Cos(p), outerSum, ComplexLanes<TLanes, T>.MultiplyAdd(x.Cos(2 * p), innerSum, a));
                var odd = ComplexLanes<TLanes, T>.MultiplyAdd(
                    x.MinusSin(p), outerDifference, x.MinusSin(2 * p) * innerDifference);
                (x[p], x[5 - p]) = (even.PlusI(odd), even.MinusI(odd));
            }
        }
    }
}
