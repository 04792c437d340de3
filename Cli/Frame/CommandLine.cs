using System.CommandLine;
using System.CommandLine.Parsing;

namespace FastFred.Cli.Frame;

/// <summary>Reads the text of a parsed command line, and says what is wrong with one that does not parse.</summary>
internal static class CommandLine
{
    /// <summary>The option of this name, if it was given to the command or to one that encloses it.</summary>
    public static Option? Find(ParseResult line, string name)
    {
        for (SymbolResult? level = line.CommandResult; level is CommandResult command; level = level.Parent)
        {
            foreach (Option option in command.Command.Options)
            {
                if (option.Name == name && line.GetResult(option) is { Implicit: false })
                    return option;
            }
        }

        return null;
    }

    public static string? Text(ParseResult line, Symbol symbol) =>
        line.GetResult(symbol) is { Tokens: [var token, ..] } ? token.Value : null;

    public static string Choice(ParseResult line, Symbol? symbol, string[] choices)
    {
        string text = (symbol is null ? null : Text(line, symbol)) ?? choices[0];
        foreach (string choice in choices)
        {
            if (choice.Equals(text, StringComparison.OrdinalIgnoreCase))
                return choice;
        }

        throw new ArgumentException($"{symbol!.Name}: '{text}' is not one of {string.Join(", ", choices)}.");
    }

    /// <exception cref="ArgumentException">The words do not make a command.</exception>
    public static void Check(ParseResult line)
    {
        Command command = line.CommandResult.Command;

        // A formula may start with a minus, so the parser takes a mistyped option for an argument.
        foreach (Argument argument in command.Arguments)
        {
            foreach (Token word in line.GetResult(argument)?.Tokens ?? [])
            {
                if (LooksLikeOption(word.Value))
                    throw Misuse(command, $"Unknown option '{word.Value}'.");
            }
        }

        if (line.Errors.Count > 0)
            throw Misuse(command, Explain(line, command));
    }

    private static string Explain(ParseResult line, Command command)
    {
        if (line.UnmatchedTokens is [var word, ..])
        {
            if (word.StartsWith('-') && LooksLikeOption(word))
                return $"Unknown option '{word}'.";
            return command.Subcommands.Count > 0
                ? $"Unknown command '{word}'. {Commands(command)}"
                : $"Unexpected argument '{word}'. Put quotes around anything with spaces, as in 'exp(x) on [0,1]'.";
        }

        if (command.Subcommands.Count > 0 && line.Errors.Count == 1)
            return $"A command is needed. {Commands(command)}";
        Argument? missing = command.Arguments.FirstOrDefault(
            argument => argument.Arity.MinimumNumberOfValues > 0 && Text(line, argument) is null);
        return missing is null ? line.Errors[0].Message : $"The argument {missing.Name} is missing.";
    }

    private static string Commands(Command command) =>
        $"The commands are {string.Join(", ", command.Subcommands.Select(subcommand => subcommand.Name))}.";

    private static bool LooksLikeOption(string word) =>
        word is ['-', '-', >= 'a' and <= 'z', ..] && !word.Split('=')[0].Contains('[');

    private static ArgumentException Misuse(Command command, string message) =>
        new($"{message}\nSee 'fastfred {(command.Parents.Any() ? command.Name + " " : "")}--help'.");
}
