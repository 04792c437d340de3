using FastFred.Operators;
using FastFred.Operators.Files.Text;
using FastFred.Precision;

namespace FastFred.Tests;

public sealed class FunctionFileTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    // These files were written by the first release. Never regenerate them: every later release must read them.
    [Fact]
    public void VersionOneFilesLoadForEver()
    {
        AssertSame(Specimen<double>(), FunctionFile.Load<double>(Fixture("double")));
        AssertSame(Specimen<DoubleDouble>(), FunctionFile.Load<DoubleDouble>(Fixture("double-double")));
        AssertSame(Specimen<Octuple>(), FunctionFile.Load<Octuple>(Fixture("octuple")));
        Assert.All(["double", "double-double", "octuple"], name =>
            Assert.Equal(name, FunctionFile.PrecisionOf(File.ReadAllText(Fixture(name)))));
    }

    [Fact]
    public void EveryPrecisionRoundTripsBitForBit()
    {
        RoundTrip<float>(120);
        RoundTrip<double>(1000);
        RoundTrip<DoubleDouble>(1000);
        RoundTrip<Octuple>(100_000);
    }

    [Fact]
    public void AnotherPrecisionGetsTheSavedBinaryValues()
    {
        Assert.Equal((Octuple)0.1, FunctionFile.Load<Octuple>(Fixture("double")).Pieces[0].Interval.End);
        Assert.Equal(
            (DoubleDouble)(1.0 / 3), FunctionFile.Load<DoubleDouble>(Fixture("double")).Pieces[0].RealCoefficients[0]);
        AssertSame(Specimen<double>(), FunctionFile.Load<double>(Fixture("octuple")));
    }

    [Theory]
    [InlineData(5000)]
    [InlineData(-5000)]
    public void AFunctionBeyondTheRangeOfAPrecisionIsRefused(int exponent)
    {
        FunctionFile.Save(Fun.FromLegendre<Octuple>([Octuple.ScaleB(1, exponent)], 0, 1), folder.File("h.json"));
        Assert.ThrowsAny<ArithmeticException>(() => FunctionFile.Load<double>(folder.File("h.json")));
    }

    [Theory]
    [InlineData("\"version\": 1", "\"version\": 3", "newer")]
    [InlineData("\"version\": 1", "\"version\": 0", "not a version")]
    [InlineData("\"version\": 1,", "", "no \"version\"")]
    [InlineData("\"version\": 1,", "\"version\": 1, \"version\": 1,", "twice")]
    [InlineData("fastfred-function", "other", "not a saved function")]
    [InlineData("\"double\"", "\"quadruple\"", "'quadruple'")]
    [InlineData("\"double\"", "\"\\ud800\"", "escape")]
    [InlineData("\"imaginary\"", "\"imaginery\"", "piece 2 has a key other")]
    [InlineData("\"imaginary\": [", "\"imaginary\": [\"1\",", "3 \"imaginary\"")]
    [InlineData("\"0.1\"", "\"NaN\"", "'NaN'")]
    [InlineData("\"0.1\"", "\"1e999\"", "'1e999'")]
    [InlineData("\"0.1\"", "\"0,1\"", "'0,1'")]
    [InlineData("\"0.1\"", "null", "'null'")]
    [InlineData("\"0.1\"", "\"-7\"", "reversed")]
    [InlineData("\"0.1\"", "\"1.5\"", "overlap")]
    [InlineData("\"0.1\"", "\"0.1\", \"0.2\"", "two ends")]
    [InlineData("  ]\n}", "", "cut short")]
    public void DamageIsNamed(string original, string replacement, string cause)
    {
        string path = folder.File("h.json", File.ReadAllText(Fixture("double")).Replace(original, replacement));
        string message = Assert.Throws<InvalidDataException>(() => FunctionFile.Load<double>(path)).Message;
        Assert.StartsWith(path, message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void TooManyPiecesAreRefusedBeforeAnyIsRead()
    {
        string pieces = string.Concat(Enumerable.Repeat("{},", FileLimits.Pieces));
        string text = File.ReadAllText(Fixture("double")).Replace("\"pieces\": [", $"\"pieces\": [{pieces}");
        string message = Assert.Throws<InvalidDataException>(() => FunctionFile.Parse<double>(text)).Message;
        Assert.Contains($"limit of {FileLimits.Pieces} pieces", message);
    }

    [Fact]
    public void OtherProgramsMayWriteBareNumbersAndNotes()
    {
        string path = folder.File("h.json");
        File.WriteAllText(path, """
            {"pieces": [{"coefficients": [0.1, 2], "interval": [0, 2]}], "precision": "octuple",
             "made by": "a script", "version": 1.0, "format": "fastfred-function"}
            """, System.Text.Encoding.Unicode);
        Assert.Equal(Octuple.One / 10, FunctionFile.Load<Octuple>(path)[1]);
    }

    [Theory]
    [InlineData("double")]
    [InlineData("double-double")]
    [InlineData("octuple")]
    public void RandomDamageGivesAFunctionOrADocumentedError(string precision)
    {
        string whole = File.ReadAllText(Fixture(precision));
        string[] insertions =
            ["", "", "\"", ",", "[", "]", "{", "}", ":", "-", "e", "e99999999999", "e-400", "null", "\\u", "\\udc00",
                "9"];
        var random = new Random(5);
        for (int trial = 0; trial < 600; trial++)
        {
            int start = random.Next(whole.Length),
                end = Math.Min(whole.Length, start + random.Next(2) * random.Next(60));
            string text = whole[..start] + insertions[random.Next(insertions.Length)] + whole[end..];
            Exception? error = Record.Exception(() => FunctionFile.Parse<Octuple>(text));
            Assert.True(error is null or InvalidDataException, $"{text}\n{error}");
        }
    }

    internal static Fun<T> Specimen<T>()
        where T : struct, IFloatingPointIeee754<T>
    {
        static T Ratio(int p, int q) => T.CreateChecked(p) / T.CreateChecked(q);
        static T Exact(double x) => T.CreateChecked(x);

        // Sums of powers of two are the same in every release, however its division rounds.
        T Third(int sign) => typeof(T) == typeof(DoubleDouble)
            ? Exact(sign / 3.0) + Exact(Math.ScaleB(sign / 3.0, -54))
            : Ratio(sign, 3);
        T tenth = typeof(T) == typeof(DoubleDouble) ? Exact(0.1) : Ratio(1, 10);
        return Fun.FromPieces<T>(
        [
            new(new(-T.One, tenth), [Third(1), T.NegativeZero, T.ScaleB(Third(-1), -200), T.Zero]),
            new(new(T.One, Exact(2.5)), [Exact(1e22), T.Zero], [Third(-1), T.One + Exact(Math.ScaleB(1, -200))]),
        ]);
    }

    private static string Fixture(string precision) =>
        Path.Combine(AppContext.BaseDirectory, "Operators", "Files", "Fixtures", $"version-1-{precision}.json");

    private static void AssertSame<T>(Fun<T> expected, Fun<T> actual)
        where T : struct, IFloatingPointIeee754<T>
    {
        static (T, bool)[] Bits(Piece<T> piece) => Array.ConvertAll<T, (T, bool)>(
            [piece.Interval.Start, piece.Interval.End, .. piece.RealCoefficients, .. piece.ImaginaryCoefficients],
            x => (x, T.IsNegative(x)));
        Assert.Equal(expected.Pieces.Select(Bits), actual.Pieces.Select(Bits));
    }

    private void RoundTrip<T>(int largestExponent)
        where T : struct, IFloatingPointIeee754<T>
    {
        var random = new Random(1);
        T Next() =>
            T.ScaleB(T.CreateChecked(random.NextDouble() - 0.5) / T.Pi, random.Next(-largestExponent, largestExponent));
        T[] Series() => [T.Epsilon, T.NegativeZero, T.One + T.Epsilon, .. Enumerable.Range(0, 60).Select(_ => Next())];
        var function = Fun.FromPieces<T>([new(new(-T.Pi, T.E), Series()), new(new(T.E, T.Tau), Series(), Series())]);
        FunctionFile.Save(function, folder.File("h.json"));
        AssertSame(function, FunctionFile.Load<T>(folder.File("h.json")));
    }
}
