using System.Numerics.Tensors;
using FastFred.Operators;

namespace FastFred.Bench;

/// <summary>Two exponentials, seen through a response of 2048 channels on [0, 25].</summary>
internal static class Decay
{
    public const int Channels = 2048;

    public static readonly double[] Times = [.. Enumerable.Range(0, Channels).Select(k => k * 25.0 / Channels)];

    public static readonly double[] Response =
        [.. Times.Select((t, k) => k * 7 % 3 + Math.Round(2000 * Math.Exp(-40 * (t - 2) * (t - 2))))];

    /// <summary>The plan of the recipe in the manual.</summary>
    public static ConvolutionPlan<double> Plan() =>
        new(Fun.FromSamples<double>(Times, Response), [0, 2, 25], 48, Times, new() { MaxThreads = 1 });

    /// <summary>2 exp(−t/0.8) + exp(−t/3.5), on vectors.</summary>
    public static void Model(ReadOnlySpan<double> t, Span<double> values, Span<double> room)
    {
        TensorPrimitives.Multiply(t, -1 / 0.8, room);
        TensorPrimitives.Exp(room, room);
        TensorPrimitives.Multiply(t, -1 / 3.5, values);
        TensorPrimitives.Exp(values, values);
        TensorPrimitives.MultiplyAdd(room, 2, values, values);
    }
}
