using FastFred.Cli.Frame;
using FastFred.Operators;
using FastFred.Precision;

namespace FastFred.Cli.Results;

/// <summary>The errors that <c>verify</c> tells apart.</summary>
internal enum ErrorKind
{
    /// <summary>Against the whole job in Octuple, from the formulas on.</summary>
    Total,

    /// <summary>Against Octuple on the same coefficients.</summary>
    Arithmetic,
}

/// <summary>A result's error, where it is largest, and its curve against the named axis.</summary>
internal sealed record Comparison(
    ErrorKind Kind,
    ErrorReport Report,
    string Location,
    string Axis,
    IReadOnlyList<Octuple> Positions,
    IReadOnlyList<Octuple> Errors)
{
    public string Name => Kind == ErrorKind.Total ? "total" : "arithmetic";

    public static Octuple[] Differences<T>(ComplexNumber<T>[] values, ComplexNumber<Octuple>[] expected)
        where T : struct, IFloatingPointIeee754<T> =>
        [.. values.Zip(expected, (value, exact) =>
            Widening.ToOctuple(value) is var wide && wide == exact ? Octuple.Zero : (wide - exact).Magnitude)];

    public static Octuple[] Count(int length, int first) =>
        [.. Enumerable.Range(first, length).Select(n => (Octuple)n)];
}
