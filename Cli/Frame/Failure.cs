using FastFred.Operators;

namespace FastFred.Cli.Frame;

/// <summary>Turns an exception into an exit code and a message for a person.</summary>
internal static class Failure
{
    public const int BadInput = 2, NoAnswer = 3, Interrupted = 130;

    public static (int ExitCode, string Message) Describe(Exception failure) => failure switch
    {
        AggregateException { InnerException: { } inner } => Describe(inner),
        OperationCanceledException => (Interrupted, "Interrupted."),
        NumericalException { InnerException: ArgumentException } => (BadInput, failure.Message),
        ArithmeticException => (NoAnswer, failure.Message),
        ArgumentException => (BadInput, WithoutParameterName(failure.Message)),
        FormatException or InvalidDataException or IOException or UnauthorizedAccessException =>
            (BadInput, failure.Message),
        OutOfMemoryException => (BadInput, "There is not enough memory. Lower the degree or the number of points."),
        _ => (NoAnswer, $"Internal fault; please report it. {failure.GetType().Name}: {failure.Message}"),
    };

    /// <summary>The same failure, said of the named option or argument. Null if no input can be at fault.</summary>
    public static Exception? Blame(string name, Exception failure) => failure switch
    {
        ArithmeticException => new NumericalException($"{name}: {failure.Message}", failure),
        ArgumentException or FormatException or InvalidDataException or IOException =>
            new FormatException($"{name}: {Describe(failure).Message}", failure),
        _ => null,
    };

    private static string WithoutParameterName(string message) =>
        message.LastIndexOf(" (Parameter '", StringComparison.Ordinal) is >= 0 and int end ? message[..end] : message;
}
