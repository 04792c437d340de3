using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace FastFred.Tests;

/// <summary>The source has the shape that docs/architecture.md gives it.</summary>
public sealed partial class DependencyTests
{
    /// <remarks>Names are bound to their declarations, which sees through public types and partial classes.</remarks>
    [Fact]
    public void EachFolderOfOperatorsUsesOnlyThoseListedBeforeIt()
    {
        string section = File.ReadAllText(Path.Combine(Page.Root, "docs", "architecture.md")).Split("\n## ")
            .Single(text => text.StartsWith("The folders of Operators", StringComparison.Ordinal));
        List<string> order = [.. section.Split('\n').Where(line => line.StartsWith("| `", StringComparison.Ordinal))
            .SelectMany(row => Quoted.Matches(row.Split('|')[1]).Select(name => name.Groups[1].Value))];
        SyntaxTree[] trees = Sources("Operators");
        Assert.Equal(trees.Select(FolderOf).Distinct().Order(), order.Order());

        CSharpCompilation compilation = Compile(trees);
        int Rank(SyntaxTree tree) => order.IndexOf(FolderOf(tree));
        string[] upward = [.. trees.AsParallel().SelectMany(tree =>
        {
            SemanticModel model = compilation.GetSemanticModel(tree);
            return
                from node in tree.GetRoot().DescendantNodes()
                where node is SimpleNameSyntax or BaseObjectCreationExpressionSyntax or BinaryExpressionSyntax
                let symbol = model.GetSymbolInfo(node).Symbol
                where symbol is not (null or INamespaceSymbol) && symbol.DeclaringSyntaxReferences.Length > 0
                    && symbol.DeclaringSyntaxReferences.All(declaration => Rank(declaration.SyntaxTree) > Rank(tree))
                select $"{tree.FilePath} uses {symbol}";
        }).Distinct().Order()];

        Assert.True(upward.Length == 0, string.Join('\n', upward));
    }

    [Theory]
    [InlineData("Precision")]
    [InlineData("Kernels")]
    [InlineData("Operators")]
    [InlineData("Formulas")]
    [InlineData("Cli")]
    public void InternalTypesAreInTheNamespaceOfTheirFolder(string project) => Assert.Empty(
        from tree in Sources(project)
        from type in tree.GetRoot().DescendantNodes().OfType<BaseTypeDeclarationSyntax>()
        where type.Parent is BaseNamespaceDeclarationSyntax
        let folder = type.Modifiers.Any(SyntaxKind.PublicKeyword) ? "" : FolderOf(tree)
        where ((BaseNamespaceDeclarationSyntax)type.Parent).Name.ToString()
            != $"FastFred.{project}.{folder.Replace('/', '.')}".TrimEnd('.')
        select $"{tree.FilePath}: {type.Identifier}");

    /// <remarks>A handler may add to the message, but a method is chosen by a plain condition on an outcome.</remarks>
    [Fact]
    public void NoNumericalFailureIsSwallowed() => Assert.Empty(
        from tree in Sources("Operators").Concat(Sources("Formulas"))
        from handler in tree.GetRoot().DescendantNodes().OfType<CatchClauseSyntax>()
        where handler.Declaration?.Type.ToString() is null or "NumericalException" or "ArithmeticException"
            && handler.Block.Statements.LastOrDefault() is not ThrowStatementSyntax
        select tree.FilePath);

    [GeneratedRegex("`([^`]+)`")]
    private static partial Regex Quoted { get; }

    private static string FolderOf(SyntaxTree tree) => Path.GetDirectoryName(tree.FilePath).Replace('\\', '/');

    private static SyntaxTree[] Sources(string project)
    {
        string root = Path.Combine(Page.Root, project);
        return [.. Directory.EnumerateFiles(root, "*.cs", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(root, path))
            .Where(path => path.Split(Path.DirectorySeparatorChar)[0] is not ("bin" or "obj"))
            .Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(Path.Combine(root, path)), path: path))];
    }

    private static CSharpCompilation Compile(SyntaxTree[] trees)
    {
        string[] usings = ["", ".IO", ".Linq", ".Numerics", ".Threading", ".Threading.Tasks", ".Collections.Generic"];
        string[] libraries = [.. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")).Split(Path.PathSeparator)
            .Where(path =>
                Path.GetFileName(path).Split('.') is ["System", ..] or ["FastFred", "Kernels" or "Precision", _])];
        return CSharpCompilation.Create(
            "FastFred.Operators",
            [.. trees, CSharpSyntaxTree.ParseText(string.Concat(usings.Select(name => $"global using System{name};")))],
            libraries.Select(path => MetadataReference.CreateFromFile(path)),
            new(OutputKind.DynamicallyLinkedLibrary));
    }
}
