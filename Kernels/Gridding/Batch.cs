using System.Runtime.InteropServices;
using FastFred.Kernels.Transforms;
using FastFred.Precision;

namespace FastFred.Kernels.Gridding;

/// <summary>
/// As many points as stay in the first-level cache through several stages, and where they fall on the latest grid.
/// Lanes past <see cref="Count"/> hold finite numbers of no meaning.
/// </summary>
internal sealed class Batch
{
    public const int Size = 256;

    private static readonly PlanCache<DoubleDouble, (Positions Cos, Positions Sin)[]> Turns =
        new(TurnsBy, _ => 2 * Size);

    [ThreadStatic]
    private static Batch? spare;

    private readonly Positions[] points = new Positions[Vectors], images = new Positions[Vectors];
    private readonly Vector<double>[] cells = new Vector<double>[Vectors], offsets = new Vector<double>[Vectors];

    public static Batch OfThisThread => spare ??= new();

    public int Count { get; private set; }

    public Span<Positions> Points => points.AsSpan(0, (Count + Vector<double>.Count - 1) / Vector<double>.Count);

    /// <summary>For each point, a whole number: the first of the grid points round it.</summary>
    public Span<Vector<double>> Cells => cells;

    /// <summary>For each point, its distance from the middle of its cell, in [−1/2, 1/2].</summary>
    public Span<Vector<double>> Offsets => offsets;

    private static int Vectors => Size / Vector<double>.Count;

    public static Span<double> Flat(Span<Vector<double>> vectors) =>
        MemoryMarshal.Cast<Vector<double>, double>(vectors);

    /// <summary>Takes the first points of the span.</summary>
    public void Take(ReadOnlySpan<double> given)
    {
        Count = Math.Min(Size, given.Length);
        given[..Count].CopyTo(Flat(offsets));
        for (int i = 0; i < Points.Length; i++)
            points[i] = new(offsets[i], Vector<double>.Zero);
    }

    /// <summary>Takes the first whole numbers in [first, end).</summary>
    public void TakeIntegers(int first, int end)
    {
        Count = Math.Min(Size, end - first);
        for (int i = 0; i < Points.Length; i++)
            points[i] = new(Vector.CreateSequence(first + i * Vector<double>.Count, 1.0), Vector<double>.Zero);
    }

    /// <summary>Takes −cos(π(j + shift)/n) for the first j in [first, end): by default, Chebyshev points.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public void TakeCosines(int first, int end, int n, double shift = 0.5)
    {
        Count = Math.Min(Size, end - first);
        (DoubleDouble sin, DoubleDouble cos) = DoubleDouble.SinCosPi((DoubleDouble)(first + shift) / n);
        (Positions sine, Positions minusCosine) = (Positions.Broadcast(sin), Positions.Broadcast(-cos));
        (Positions Cos, Positions Sin)[] turns = Turns[n];
        Span<Positions> taken = Points;
        for (int i = 0; i < taken.Length; i++)
        {
            Positions sines = Positions.MultiplyAdd(sine, turns[i].Sin, default);
            taken[i] = Positions.MultiplyAdd(minusCosine, turns[i].Cos, sines);
        }
    }

    /// <summary>The points' images, in memory that the next call reuses.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public ReadOnlySpan<Positions> Map(Affine map)
    {
        (Positions centre, Positions radius) = (Positions.Broadcast(map.Centre), Positions.Broadcast(map.Radius));
        Span<Positions> taken = Points, mapped = images.AsSpan(0, taken.Length);
        for (int i = 0; i < taken.Length; i++)
            mapped[i] = Positions.MultiplyAdd(radius, taken[i], centre);
        return mapped;
    }

    /// <summary>Finds the points on a uniform grid, given the map to its cells. Any outside go to an end.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public void Locate(Affine toCells, int gridLength)
    {
        Vector<double> last = Vector.Create<double>(gridLength - KaiserBessel.Width), half = Vector.Create(0.5);
        ReadOnlySpan<Positions> mapped = Map(toCells);
        for (int i = 0; i < mapped.Length; i++)
        {
            Vector<double> high = Vector.ClampNative(mapped[i].High, default, last), cell = Vector.Floor(high);
            (cells[i], offsets[i]) = (cell, high - (cell + half) + mapped[i].Low);
        }
    }

    // The cosines and sines of πj/n across one batch.
    private static (Positions Cos, Positions Sin)[] TurnsBy(int n)
    {
        var turns = new (Positions Cos, Positions Sin)[Vectors];
        for (int j = 0; j < Size; j++)
        {
            (int i, int lane) = Math.DivRem(j, Vector<double>.Count);
            Positions With(Positions others, DoubleDouble x) =>
                new(others.High.WithElement(lane, x.High), others.Low.WithElement(lane, x.Low));
            (DoubleDouble sin, DoubleDouble cos) = DoubleDouble.SinCosPi((DoubleDouble)j / n);
            turns[i] = (With(turns[i].Cos, cos), With(turns[i].Sin, sin));
        }

        return turns;
    }
}
