using FastFred.Precision;

namespace FastFred.Cli.Frame;

/// <summary>The words for the working precisions.</summary>
internal static class Precisions
{
    /// <summary>The names, narrowest first.</summary>
    public static readonly string[] Names = ["double", "double-double", "octuple"];

    public static string Name<T>() =>
        Names[typeof(T) == typeof(double) ? 0 : typeof(T) == typeof(DoubleDouble) ? 1 : 2];

    /// <summary>The gap between 1 and the next number.</summary>
    public static T Epsilon<T>()
        where T : IFloatingPointIeee754<T> => T.BitIncrement(T.One) - T.One;
}
