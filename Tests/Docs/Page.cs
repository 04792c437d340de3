using System.Text.RegularExpressions;

namespace FastFred.Tests;

/// <summary>A page of the manual, read from the checkout that the tests were built in.</summary>
internal sealed partial class Page(string name)
{
    public static readonly string Root = FindRoot();

    private readonly string text = File.ReadAllText(Path.Combine(Root, name));

    public static IEnumerable<string> Names => Directory.GetFiles(Root, "README.md")
        .Concat(Directory.GetFiles(Path.Combine(Root, "docs"), "*.md"))
        .Select(path => Path.GetRelativePath(Root, path).Replace('\\', '/'))
        .Order();

    /// <summary>The targets of links and images, outside code.</summary>
    public IEnumerable<string> Links =>
        Link.Matches(InlineCode.Replace(Prose, "")).Select(link => link.Groups["target"].Value);

    /// <summary>The fragments that GitHub gives the headings.</summary>
    public IEnumerable<string> Anchors => Heading.Matches(Prose)
        .Select(
            heading => Punctuation.Replace(heading.Groups[1].Value.Trim().ToLowerInvariant(), "").Replace(' ', '-'));

    private string Prose => Fence.Replace(text, "");

    public IEnumerable<(int Line, string Code)> Blocks(string language) => Fence.Matches(text)
        .Where(block => block.Groups["language"].Value == language)
        .Select(block => (text.AsSpan(0, block.Index).Count('\n') + 2, block.Groups["code"].Value));

    public string Resolve(string relativePath) => relativePath.Length == 0
        ? Path.Combine(Root, name)
        : Path.GetFullPath(Path.Combine(Root, name, "..", Uri.UnescapeDataString(relativePath)));

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "FastFred.sln")))
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The manual's tests need the checkout.");
        return folder.FullName;
    }

    [GeneratedRegex(@"^ *```(?<language>\S*) *\n(?<code>.*?)^ *```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fence { get; }

    [GeneratedRegex("`[^`\n]*`")]
    private static partial Regex InlineCode { get; }

    [GeneratedRegex(@"\]\((?<target>[^)\s]+)[^)]*\)|(?:src|href)=""(?<target>[^""]+)"""
        + @"|(?m)^\[[^\]]+\]: +(?<target>\S+)")]
    private static partial Regex Link { get; }

    [GeneratedRegex("^#+ (.*)$", RegexOptions.Multiline)]
    private static partial Regex Heading { get; }

    [GeneratedRegex(@"[^\w\- ]")]
    private static partial Regex Punctuation { get; }
}
