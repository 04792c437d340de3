using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace FastFred.Tests;

/// <summary>
/// Compiles a C# example as a new console project would, against the libraries' public API, and runs it.
/// </summary>
internal static class ExampleProgram
{
    private static readonly SyntaxTree ImplicitUsings = CSharpSyntaxTree.ParseText(string.Concat(
        new[] { "", ".Collections.Generic", ".IO", ".Linq", ".Threading", ".Threading.Tasks" }
            .Select(name => $"global using System{name};")));

    private static readonly MetadataReference[] References =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")).Split(Path.PathSeparator)
            .Where(path => Path.GetFileNameWithoutExtension(path).Split('.')
                is ["System" or "MathNet", ..] or ["FastFred", "Precision" or "Kernels" or "Operators" or "Formulas"])
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    /// <summary>What the program prints. A value in a comment after Console.WriteLine must be that line.</summary>
    public static string Run(string code)
    {
        code = Regex.Replace(
            code, @"(Console.WriteLine\(.*\);) +// " + ShownValues.Comment, "{ $1 Console.WriteLine(@\"shown $2\"); }");
        var compilation = CSharpCompilation.Create(
            "Example",
            [ImplicitUsings, CSharpSyntaxTree.ParseText(code)],
            References,
            new CSharpCompilationOptions(
                OutputKind.ConsoleApplication, nullableContextOptions: NullableContextOptions.Enable));
        using var image = new MemoryStream();
        Assert.Empty(
            compilation.Emit(image).Diagnostics.Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning));

        TextWriter console = Console.Out;
        using var output = new StringWriter();
        Console.SetOut(output);
        try
        {
            Assembly.Load(image.ToArray()).EntryPoint
                .Invoke(null, BindingFlags.DoNotWrapExceptions, null, [Array.Empty<string>()], null);
        }
        finally
        {
            Console.SetOut(console);
        }
        foreach (Match line in Regex.Matches(output.ToString(), @"(.*)\nshown (.*)"))
            ShownValues.Check(line.Groups[2].Value, line.Groups[1].Value);
        return output.ToString();
    }
}
