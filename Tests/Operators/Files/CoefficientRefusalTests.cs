using System.Globalization;
using FastFred.Operators;
using FastFred.Operators.Files.Text;

namespace FastFred.Tests;

public class CoefficientRefusalTests
{
    [Theory]
    // Two readings
    [InlineData("1.5,2.5\n0.5,0.25\n", 1, "2 unnamed columns")]
    [InlineData("0 1.5\n1 0.5\n", 1, "2 unnamed columns")]
    [InlineData("0,1.5,2\n1,0.5,3\n2,0.25,4\n", 1, "3 unnamed columns")]
    [InlineData("a,b\n1,2\n3,4\n", 2, "ambiguous")]
    [InlineData("1,2,3\n4,5,6\n", 1, "3 unnamed columns")]
    [InlineData("n,coef_re,coef_i\n0,1,2\n1,3,4\n", 2, "ambiguous")]
    [InlineData("[1 2; 3 4]", 1, "not a finite number")]
    [InlineData("[1 2\n3 4]", 1, "2 unnamed columns")]
    [InlineData("1,5\n", 1, "decimal comma")]
    [InlineData("1,5\n2,25\n", 1, "decimal comma")]
    [InlineData("value\n0,5\n1,25\n2,125\n", 2, "decimal comma")]
    [InlineData("Run 3, second try\n1,5\n2,5\n3,5\n", 2, "decimal comma")]
    [InlineData("\"1,234\"\n5\n", 1, "thousands")]
    [InlineData("0;1.234,5\n1;0,5\n", 1, "one decimal mark")]
    [InlineData("1 -2i", 1, "one complex number, or two values")]
    [InlineData("1 -2 i", 1, "the unit")]
    [InlineData("[1 -2i 3]", 1, "one complex number, or two values")]
    [InlineData("0 -1i\n1 -2i\n2 +3i\n", 1, "one complex number, or two values")]
    [InlineData("           2\n   1.5000000\n   0.2500000\n", 1, "length or degree")]
    [InlineData("x,value\n0,1\n1,2\n2,4\n", 1, "samples")]
    // A header that states a type or a shape
    [InlineData("# name: a\n# type: double_range\n# base, limit, increment\n0 1 0.25\n", 2, "save -ascii")]
    [InlineData("# name: a\n# type: range\n# base, limit, increment\n0 1 0.25\n", 2, "save -ascii")]
    [InlineData("# name: a\n# type: sparse matrix\n# nnz: 1\n# rows: 1\n# columns: 3\n1 3 2\n", 2, "save -ascii")]
    [InlineData("# name: a\n# type: float complex diagonal matrix\n# rows: 2\n# columns: 2\n1\n1\n", 2, "-ascii")]
    [InlineData("# name: a\n# type: int32 matrix\n# ndims: 2\n 2 2\n 1\n 2\n 3\n 4\n", 4, "column after column")]
    [InlineData("# name: a\n# type: matrix\n# rows: 3\n# columns: 1\n 1\n 2\n", 3, "3 entries, but 2")]
    [InlineData("4-element Vector{Float64}:\n 1.0\n 2.0\n", 1, "4 entries, but 2")]
    [InlineData("%%MatrixMarket matrix coordinate real general\n3 1 0\n", 1, "CSV")]
    // Gaps
    [InlineData("1,,3", 1, "gap")]
    [InlineData(",1,3,4", 1, "gap")]
    [InlineData("1\t\t3", 1, "gap")]
    [InlineData("1.0\n\"\"\n3.0\n", 2, "gap")]
    [InlineData("n,value\n0,1\n1,\n2,3\n", 3, "gap")]
    [InlineData("0,1.5\n1,\n2,3\n", 2, "gap")]
    [InlineData("0 1.5\n1\n2 3\n", 2, "gap")]
    [InlineData("n,value\n0,\n1,\n2,\n", 2, "gap")]
    [InlineData("n,value,error\n0,,0.1\n1,,0.2\n", 2, "gap")]
    [InlineData("re,im\n1,2\n3\n", 3, "gap")]
    [InlineData("re,im\n1,\n3,\n", 2, "gap")]
    [InlineData("n,value\n0,1\n1,2\n3,4\n", 4, "index 2 is missing")]
    [InlineData("0,1.5\n1,2\n2,3\n4,4\n", 4, "index 3 is missing")]
    [InlineData("degree,value\n1,1\n2,2\n", 2, "index 0 is missing")]
    [InlineData("n,value\n0,1\n1,2\n1,4\n", 4, "twice")]
    [InlineData("1 2 3\n4 5\n", 2, "has 2 values")]
    // A damaged first value must not pass for a title
    [InlineData("NaN\n1\n", 1, "finite")]
    [InlineData("-Inf\n1\n", 1, "finite")]
    [InlineData("NaN + NaN*im\n1\n", 1, "finite")]
    [InlineData("(nan+nanj)\n1\n", 1, "finite")]
    [InlineData("value\n#N/A\n1\n", 2, "finite")]
    [InlineData("#DIV/0!\n1\n", 1, "finite")]
    [InlineData("missing\n1\n", 1, "finite")]
    [InlineData("\"\"\n1\n", 1, "finite")]
    [InlineData("*******\n1\n", 1, "finite")]
    [InlineData("O.5\n1\n", 1, "finite")]
    [InlineData("about 1.5\n1\n", 1, "finite")]
    [InlineData("n,value\nabout 0,1.5\n1,-0.25\n2,0.125\n", 2, "under the header")]
    [InlineData("re;im\nabout 1;2\n3;4\n", 2, "under the header")]
    [InlineData("value\nabout 1\n0.5\n", 2, "under the header")]
    [InlineData("$15\n1\n", 1, "finite")]
    [InlineData("1.5x\n1\n", 1, "finite")]
    [InlineData("1.5 volts\n1\n", 1, "finite")]
    [InlineData("sqrt(2)\n1\n", 1, "finite")]
    [InlineData("pi\n1\n", 1, "finite")]
    [InlineData("pi/2\n1\n", 1, "finite")]
    [InlineData("x,1.5\n1,0.5\n2,0.25\n3,0.1\n", 1, "finite")]
    [InlineData("a =\n   1.0e+03 *\n    1.0000\n    0.0020\n", 2, "scale")]
    // Other damage
    [InlineData("1\noops\n3\n", 2, "'oops'")]
    [InlineData("1\n#VALUE!\n3\n", 2, "'#VALUE!'")]
    [InlineData("1, #N/A, 3\n", 1, "'#N/A'")]
    [InlineData("n,value\n0,1\n1,2\nTotal,3\n", 4, "'Total'")]
    [InlineData("[1. 2. ... 9.]", 1, "shortened")]
    [InlineData("1\n50 %\n", 2, "'%'")]
    [InlineData("1\n(0.5)\n", 2, "'(0.5)'")]
    [InlineData("1\n0.5-\n", 2, "'0.5-'")]
    [InlineData("1 - 2", 1, "'-'")]
    [InlineData("1.5-2.5", 1, "not a finite number")]
    [InlineData("re\n1\n2\nim\n3\n4\n", 4, "'im'")]
    [InlineData("# real\n1\n2\n# imaginary\n3\n4\n", 4, "second list")]
    [InlineData("# name: a\n1\n2\n# name: b\n3\n4\n", 4, "second list")]
    [InlineData("1\u00A0234.5", 1, "not a finite number")]
    [InlineData("[1, 2]\n[3, 4]\n", 2, "one list")]
    [InlineData("[1, 2, 3", 1, "'[1'")]
    [InlineData("re,im\n1+2i,3\n", 2, "complex")]
    [InlineData("1\n1e999\n", 2, "too large")]
    [InlineData("0\n1e-999\n", 2, "too small")]
    [InlineData("a,1,2,3\n", 1, "labels")]
    public void TheMessageNamesTheLineAndTheCause(string text, int line, string cause)
    {
        string message = Refusal(text);
        Assert.StartsWith($"line {line}:", message, StringComparison.Ordinal);
        Assert.Contains(cause, message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("")]
    [InlineData("# nothing\n\n")]
    [InlineData("n,value\n")]
    public void AFileWithoutValuesIsRefused(string text) =>
        Assert.Contains("no coefficients", Refusal(text), StringComparison.Ordinal);

    [Fact]
    public void LongNumbersAndBinaryFilesAreRefused()
    {
        Assert.Contains("limit", Refusal("0." + new string('3', FileLimits.NumberLength)), StringComparison.Ordinal);
        Assert.Throws<InvalidDataException>(() => TextFile.Decode([0x93, .. "NUMPY"u8, 1, 0, 118, 0, 1, 2]));
    }

    [Fact]
    public void TooManyNumbersAreRefusedBeforeParsing()
    {
        string full = string.Concat(Enumerable.Repeat("1\n", FileLimits.Numbers - 1)) + "-1.5e-3\n";
        FileLimits.CheckNumberCount(full);
        Assert.Throws<InvalidDataException>(() => FileLimits.CheckNumberCount(full + "1"));
        Assert.Contains($"limit of {Limits.MaxDegree + 1} coefficients", Refusal(full), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("\"0.5\"\n")]
    [InlineData("\u22121\n")]
    [InlineData("0.5,")]
    [InlineData("0,5;")]
    [InlineData("0.5\t")]
    [InlineData("1 + 2im ")]
    [InlineData("(1.5, 2.5) ")]
    public void TheLongestSeriesIsCountedWithoutParsing(string value)
    {
        string longest = string.Concat(Enumerable.Repeat(value, FileLimits.Coefficients));
        FileLimits.CheckLineCount(longest, " ");
        Assert.Throws<InvalidDataException>(() => FileLimits.CheckLineCount(longest + value, " "));
    }

    [Fact]
    public void AWrappedListIsHeldToTheSameLimit()
    {
        string line = string.Concat(Enumerable.Repeat("1,", 1024)) + "\n";
        string list = $"[{string.Concat(Enumerable.Repeat(line, FileLimits.Coefficients / 1024))}1, 1]";
        Assert.Contains($"limit of {FileLimits.Coefficients} coefficients", Refusal(list), StringComparison.Ordinal);
    }

    [Fact]
    public void RandomTextGivesFiniteValuesOrTheDocumentedError()
    {
        string[] words =
        [
            "0", "1", "2", "3", "0.5", "-", "+", ".", ",", ",", ";", " ", " ", "\t", "\n", "\n", "\n", "\r",
            "\"", "(", ")", "[", "]", "e", "D", "i", "im", "j", "re", "n", "x", "value", "#", "%", "/", "|", "=",
            "*", "nan", "999", "\u2212", "\u00A0", "é", "٣", "İ", "n,value\n", "re im\n", "0,1\n", "1,2\n",
        ];
        var random = new Random(3);
        for (int trial = 0; trial < 8000; trial++)
        {
            string text = string.Concat(random.GetItems(words, random.Next(14)));
            Exception? error = Record.Exception(() =>
                Assert.Contains(CoefficientFile.Parse<double>(text, _ => { }), value => value.IsFinite));
            Assert.True(error is null or InvalidDataException, $"{text}\n{error}");
        }
    }

    // The property that matters: whatever the layout, the answer is the right one or a refusal.
    [Fact]
    public void RandomLayoutsAreNeverMisread()
    {
        var random = new Random(8);
        int accepted = 0;
        for (int trial = 0; trial < 2000; trial++)
        {
            var (text, expected) = RandomFile(random);
            try
            {
                Assert.True(expected.SequenceEqual(CoefficientFile.Parse<double>(text, _ => { })), text);
                accepted++;
            }
            catch (InvalidDataException error)
            {
                Assert.True(error.Message.Contains("ambiguous", StringComparison.Ordinal), $"{text}\n{error.Message}");
            }
        }
        Assert.InRange(accepted, 1800, 2000);
    }

    private static (string Text, ComplexNumber<double>[] Values) RandomFile(Random random)
    {
        TItem Pick<TItem>(params TItem[] items) => items[random.Next(items.Length)];
        double Part() => random.Next(-40, 40) / Pick(1.0, 1.0, 8.0, 1e7);

        bool complex = Pick(false, true), indexed = Pick(false, true), row = !indexed && Pick(false, true);
        string separator = Pick(",", ", ", ";", "\t", " ", "   "), mark = separator[0] == ',' ? "." : Pick(".", ",");
        string format = Pick("R", "E16"), unit = Pick("i", "j", "im"), gap = Pick("", " ");
        string end = Pick("\n", "\r\n", "\r");
        string Real(double x) =>
            x.ToString(format, CultureInfo.InvariantCulture).Replace(".", mark, StringComparison.Ordinal);
        string Spell(ComplexNumber<double> z) => complex
            ? $"{Real(z.Real)}{gap}{(z.Imaginary < 0 ? '-' : '+')}{gap}{Real(Math.Abs(z.Imaginary))}{unit}"
            : Real(z.Real);

        ComplexNumber<double>[] values = [.. Enumerable.Range(0, random.Next(indexed ? 3 : 1, 7))
            .Select(_ => new ComplexNumber<double>(Part(), complex ? Part() : 0))];
        string top = Pick("", "My series" + end, "# 12, 13" + end)
            + (row ? "" : Pick("", (indexed ? "n" + separator : "") + "value" + end));
        var cells = values.Select((value, k) => (indexed ? k + separator : "") + Spell(value));
        return (top + string.Join(row ? separator : end, cells) + Pick("", end), values);
    }

    private static string Refusal(string text) =>
        Assert.Throws<InvalidDataException>(() => CoefficientFile.Parse<double>(text, _ => { })).Message;
}
