namespace FastFred.Operators;

/// <summary>
/// The input is well formed but has no trustworthy answer: a function is unresolved, an equation is singular,
/// or an iteration does not converge. The message names the cause and the remedy.
/// </summary>
public class NumericalException : ArithmeticException
{
    /// <summary>Creates the exception with its cause and remedy.</summary>
    public NumericalException(string message)
        : base(message)
    {
    }

    /// <summary>Creates the exception with its cause and remedy, and the failure behind it.</summary>
    public NumericalException(string message, Exception innerException)
        : base(message, innerException)
    {
    }
}
