namespace FastFred.Formulas.Syntax;

/// <summary>What one node of a formula computes.</summary>
internal enum Operation
{
    Number, Pi, E, I, Infinity, X,
    Negate, Add, Subtract, Multiply, Divide, Power, Call,

    // The switches: smooth except where their argument crosses a level.
    Abs, Sign, Heaviside, Floor, Ceil, Min, Max,
}

/// <summary>What a call computes. A formula names each in lower case.</summary>
internal enum Function
{
    Exp, Log, Sqrt, Sin, Cos, Tan, Asin, Acos, Atan, Sinh, Cosh, Tanh, Sech, Erf,

    // From here on, the argument must be real.
    Asinh, Acosh, Atanh, ExpM1, Log1P, Log2, Log10, Sinc, Erfc, Erfcx, Gamma, LogGamma, E1,

    // These take an order first.
    BesselJ, BesselI, BesselK,
}
