using FastFred.Operators;
using FastFred.Precision;

namespace FastFred.Cli.Frame;

/// <summary>Carries a number into the reference precision.</summary>
internal static class Widening
{
    public static ComplexNumber<Octuple> ToOctuple<T>(ComplexNumber<T> z)
        where T : struct, IFloatingPointIeee754<T> =>
            new(Octuple.CreateChecked(z.Real), Octuple.CreateChecked(z.Imaginary));
}
