using FastFred.Operators.Pieces;

namespace FastFred.Operators.Samples;

/// <summary>Two or more finite samples in order of increasing x, and how they are joined.</summary>
internal sealed record SampleSet<T>(T[] X, Series<T> Values, SampleInterpolation Interpolation)
    where T : struct, IFloatingPointIeee754<T>;
