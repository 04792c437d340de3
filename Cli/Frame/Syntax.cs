using System.CommandLine;

namespace FastFred.Cli.Frame;

/// <summary>
/// Declares options and arguments. Their values stay text until the precision is known, when a <see cref="Job{T}"/>
/// reads them.
/// </summary>
internal static class Syntax
{
    public static Option<string> Value(string name, string placeholder, string description) =>
        new(name) { HelpName = placeholder, Description = description };

    public static Option<string> Required(string name, string placeholder, string description) =>
        new(name) { HelpName = placeholder, Description = description, Required = true };

    public static Option<bool> Flag(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static Argument<string> Argument(string name, string description) => new(name) { Description = description };

    public static Argument<string> OptionalArgument(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.ZeroOrOne };
}
