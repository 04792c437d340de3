namespace FastFred.Bench;

/// <summary>Prints a table row by row, as it is measured.</summary>
internal static class Markdown
{
    public static void Header(params string[] titles)
    {
        Console.WriteLine();
        Row(titles);
        Row([.. titles.Select(_ => "---")]);
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}
