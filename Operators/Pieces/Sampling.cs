namespace FastFred.Operators.Pieces;

/// <summary>What the samples behind a piece showed. Both are zero for a piece that did not come from samples.</summary>
/// <param name="Error">Their largest distance from the piece.</param>
/// <param name="Size">Their largest value.</param>
internal readonly record struct Sampling<T>(T Error, T Size);
