using FastFred.Operators.Numbers;

namespace FastFred.Operators.Convolution.Tilts;

/// <summary>The logarithms of the integral of |f||g| at a cell's start, middle and end.</summary>
internal readonly record struct CellSizes<T>(T Start, T Middle, T End)
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>Below this level, a value need only be accurate beside the end of a tail.</summary>
    public static readonly T Floor = T.Log(Rounding<T>.Negligible / Rounding<T>.Epsilon);

    private static readonly T MostBend = T.Log(T.CreateChecked(8));

    public T Rise => End - Start;

    public T Least => T.Min(Middle, T.Min(Start, End));

    public T Most => T.Max(Middle, T.Max(Start, End));

    /// <summary>How far the middle is below the chord.</summary>
    public T Sag => Start + Rise * Rounding<T>.Half - Middle;

    public CellSizes<T> Floored => new(T.Max(Start, Floor), T.Max(Middle, Floor), T.Max(End, Floor));

    /// <summary>Whether one tilt makes them about equal.</summary>
    public bool AreEven => T.Abs(Sag) <= MostBend || T.Abs(Floored.Sag) <= MostBend;
}
