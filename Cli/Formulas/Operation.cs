namespace FastFred.Cli;

/// <summary>What one node of a formula computes.</summary>
internal enum Operation
{
    Number, Pi, E, I, X,
    Negate, Add, Subtract, Multiply, Divide, Power,
    Exp, Log, Sqrt, Sin, Cos, Tan, Asin, Acos, Atan, Sinh, Cosh, Tanh, Sech, Erf,

    // The switches: smooth except where their argument crosses a level.
    Abs, Sign, Floor, Ceil, Min, Max,
}
