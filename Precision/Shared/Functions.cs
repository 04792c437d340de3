using FastFred.Precision.Transcendental;

namespace FastFred.Precision;

// The elementary functions.
// Like every file in this folder, it is compiled once for each number type: see the project file.
public readonly partial struct Octuple
{
    /// <inheritdoc/>
    public static Octuple Exp(Octuple x) => OctupleMath.Exp(x, Radix.E);

    /// <inheritdoc/>
    public static Octuple ExpM1(Octuple x) => OctupleMath.ExpM1(x, Radix.E);

    /// <inheritdoc/>
    public static Octuple Log(Octuple x) => OctupleMath.Log(x, Radix.E);

    /// <inheritdoc/>
    public static Octuple LogP1(Octuple x) => OctupleMath.LogP1(x, Radix.E);

    /// <inheritdoc/>
    public static Octuple Exp2(Octuple x) => OctupleMath.Exp(x, Radix.Two);

    /// <inheritdoc/>
    public static Octuple Exp2M1(Octuple x) => OctupleMath.ExpM1(x, Radix.Two);

    /// <inheritdoc/>
    public static Octuple Log2(Octuple x) => OctupleMath.Log(x, Radix.Two);

    /// <inheritdoc/>
    public static Octuple Log2P1(Octuple x) => OctupleMath.LogP1(x, Radix.Two);

    /// <inheritdoc/>
    public static Octuple Exp10(Octuple x) => OctupleMath.Exp(x, Radix.Ten);

    /// <inheritdoc/>
    public static Octuple Exp10M1(Octuple x) => OctupleMath.ExpM1(x, Radix.Ten);

    /// <inheritdoc/>
    public static Octuple Log10(Octuple x) => OctupleMath.Log(x, Radix.Ten);

    /// <inheritdoc/>
    public static Octuple Log10P1(Octuple x) => OctupleMath.LogP1(x, Radix.Ten);

    /// <inheritdoc/>
    public static Octuple Log(Octuple x, Octuple newBase) => OctupleMath.Log(x, newBase);

    /// <inheritdoc/>
    public static Octuple Pow(Octuple x, Octuple y) => OctupleMath.Pow(x, y);

    /// <inheritdoc/>
    public static Octuple RootN(Octuple x, int n) => OctupleMath.RootN(x, n);

    /// <inheritdoc/>
    public static Octuple Cbrt(Octuple x) => RootN(x, 3);

    /// <inheritdoc/>
    public static Octuple Hypot(Octuple x, Octuple y) => OctupleMath.Hypot(x, y);

    /// <inheritdoc/>
    public static Octuple Sin(Octuple x) => OctupleMath.Sin(x, AngleUnit.Radian);

    /// <inheritdoc/>
    public static Octuple Cos(Octuple x) => OctupleMath.Cos(x, AngleUnit.Radian);

    /// <inheritdoc/>
    public static Octuple Tan(Octuple x) => OctupleMath.Tan(x, AngleUnit.Radian);

    /// <inheritdoc/>
    public static Octuple Asin(Octuple x) => OctupleMath.Asin(x, AngleUnit.Radian);

    /// <inheritdoc/>
    public static Octuple Acos(Octuple x) => OctupleMath.Acos(x, AngleUnit.Radian);

    /// <inheritdoc/>
    public static (Octuple Sin, Octuple Cos) SinCos(Octuple x) => OctupleMath.SinCos(x, AngleUnit.Radian);

    /// <inheritdoc/>
    public static Octuple Atan(Octuple x) => Atan2(x, One);

    /// <inheritdoc/>
    public static Octuple Atan2(Octuple y, Octuple x) => OctupleMath.Atan2(y, x, AngleUnit.Radian);

    /// <inheritdoc/>
    public static Octuple SinPi(Octuple x) => OctupleMath.Sin(x, AngleUnit.HalfTurn);

    /// <inheritdoc/>
    public static Octuple CosPi(Octuple x) => OctupleMath.Cos(x, AngleUnit.HalfTurn);

    /// <inheritdoc/>
    public static Octuple TanPi(Octuple x) => OctupleMath.Tan(x, AngleUnit.HalfTurn);

    /// <inheritdoc/>
    public static Octuple AsinPi(Octuple x) => OctupleMath.Asin(x, AngleUnit.HalfTurn);

    /// <inheritdoc/>
    public static Octuple AcosPi(Octuple x) => OctupleMath.Acos(x, AngleUnit.HalfTurn);

    /// <inheritdoc/>
    public static (Octuple SinPi, Octuple CosPi) SinCosPi(Octuple x) => OctupleMath.SinCos(x, AngleUnit.HalfTurn);

    /// <inheritdoc/>
    public static Octuple AtanPi(Octuple x) => Atan2Pi(x, One);

    /// <inheritdoc/>
    public static Octuple Atan2Pi(Octuple y, Octuple x) => OctupleMath.Atan2(y, x, AngleUnit.HalfTurn);

    /// <inheritdoc/>
    public static Octuple DegreesToRadians(Octuple degrees) => OctupleMath.DegreesToRadians(degrees);

    /// <inheritdoc/>
    public static Octuple RadiansToDegrees(Octuple radians) => OctupleMath.RadiansToDegrees(radians);

    /// <inheritdoc/>
    public static Octuple Sinh(Octuple x) => OctupleMath.Sinh(x);

    /// <inheritdoc/>
    public static Octuple Cosh(Octuple x) => OctupleMath.Cosh(x);

    /// <inheritdoc/>
    public static Octuple Tanh(Octuple x) => OctupleMath.Tanh(x);

    /// <inheritdoc/>
    public static Octuple Asinh(Octuple x) => OctupleMath.Asinh(x);

    /// <inheritdoc/>
    public static Octuple Acosh(Octuple x) => OctupleMath.Acosh(x);

    /// <inheritdoc/>
    public static Octuple Atanh(Octuple x) => OctupleMath.Atanh(x);

    /// <summary>The error function, (2/√π) ∫₀ˣ exp(−t²) dt.</summary>
    public static Octuple Erf(Octuple x) => OctupleMath.Erf(x);
}
