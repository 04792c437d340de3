using FastFred.Formulas.Syntax;
using FastFred.Operators.Files.Text;

namespace FastFred.Formulas.Pieces;

/// <summary>A file that the text names, or standard input if the name is a dash.</summary>
internal sealed class InputFile
{
    private readonly Func<Stream>? standardInput;

    public InputFile(string path, Token token, Func<Stream>? standardInput)
    {
        if (path == "-")
        {
            Name = "standard input";
            this.standardInput = standardInput ?? throw token.Error("There is no standard input here. Name a file.");
            return;
        }

        path = FileSyntax.Unquoted(path);

        // No shell expands a ~ in the middle of a quoted argument.
        if (path.StartsWith("~/", StringComparison.Ordinal))
            path = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile) + path[1..];
        Name = path.Length > 0 ? path : throw token.Error("Name the file between the brackets.");
    }

    public string Name { get; }

    /// <summary>A file says so by its extension, and standard input by its first character.</summary>
    public bool IsSavedFunction()
    {
        if (standardInput is null)
            return Name.EndsWith(".json", StringComparison.OrdinalIgnoreCase);
        using var reader = new StreamReader(standardInput());
        while (reader.Peek() is ' ' or '\t' or '\r' or '\n')
            reader.Read();
        return reader.Peek() == '{';
    }

    /// <summary>Hands the content, and the name for messages, to a reader.</summary>
    public TResult Read<TResult>(Func<Stream, string, TResult> read)
    {
        if (standardInput is null)
            return TextFile.Open(Name, file => read(file, Name));
        using Stream input = standardInput();
        return read(input, Name);
    }
}
