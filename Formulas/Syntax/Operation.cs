namespace FastFred.Formulas;

/// <summary>What one node of a formula computes.</summary>
internal enum Operation
{
    Number, Pi, E, I, X,
    Negate, Add, Subtract, Multiply, Divide, Power, Call,

    // The switches: smooth except where their argument crosses a level.
    Abs, Sign, Floor, Ceil, Min, Max,
}

/// <summary>What a call computes. A formula names each in lower case.</summary>
internal enum Function { Exp, Log, Sqrt, Sin, Cos, Tan, Asin, Acos, Atan, Sinh, Cosh, Tanh, Sech, Erf }
