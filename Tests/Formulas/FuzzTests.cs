using FastFred.Formulas;
using FastFred.Formulas.Syntax;

namespace FastFred.Tests;

public class FuzzTests
{
    private static readonly string[] Fragments =
    [
        .. Names.Functions.Select(name => name + "("),
        .. "x x x i e pi π 0 1 2 0.5 1e308 1e-308 9e999 . e5".Split(' '),
        .. "+ + - - − * * / ^ ** ( ( ) ) ) , ; [ ] [0,1] on degree".Split(' '),
        " ", "\n", "\0", "\ud835", "²", "legendre(", ".json", "'", " on [-1,1]",
    ];

    [Fact]
    public void AnyTextIsReadOrRefusedWithADocumentedError()
    {
        var random = new Random(11);
        int read = 0;
        for (int trial = 0; trial < 3000; trial++)
        {
            string text = string.Concat(random.GetItems(Fragments, random.Next(1, 9)));
            read += IsRead(text, () => Formula.Parse(text).Prepare<double>(new(0, 1))) ? 1 : 0;
            IsRead(text, () => Constants.Standard.Interval<double>($"[{text},1]"));
            IsRead(text, () => Constants.Standard.Numbers<double>(text));
        }

        Assert.InRange(read, 50, 1500);
    }

    [Fact]
    public void AnyWellFormedFormulaGivesFiniteValuesOrADocumentedError()
    {
        var random = new Random(12);
        int[] runsByExitCode = new int[4];
        for (int trial = 0; trial < 150; trial++)
        {
            string formula = Formula(3);
            ToolRun run = ToolRun.Of("eval", $"{formula} on [-1,2] degree 6");
            runsByExitCode[run.ExitCode]++;
            if (run.ExitCode == 0)
                Assert.All(run.Values(), value => Assert.True(value.IsFinite, formula));
            else
                run.Failed(run.ExitCode, "error: F: ");
        }

        Assert.True(runsByExitCode is [> 50, 0, > 0, > 0], string.Join(' ', runsByExitCode));

        string Formula(int depth) => random.Next(depth == 0 ? 1 : 4) switch
        {
            0 => Pick("x x x x i 0 2 0.5 1e200 pi"),
            1 => $"({Formula(depth - 1)}{Pick("+ - * / ^")}{Formula(depth - 1)})",
            _ => Pick(string.Join(' ', Names.Functions)) is var name && name is "min" or "max" or "pow"
                ? $"{name}({Formula(depth - 1)},{Formula(depth - 1)})"
                : $"{name}({(name.StartsWith("bessel", StringComparison.Ordinal) ? "1," : "")}{Formula(depth - 1)})",
        };

        string Pick(string words) => random.GetItems(words.Split(' '), 1)[0];
    }

    private static bool IsRead(string text, Action read)
    {
        Exception failure = Record.Exception(read);
        Assert.True(
            failure is null or FormatException or IOException || failure.GetType() == typeof(ArgumentException),
            $"{text}: {failure}");
        return failure is null;
    }
}
