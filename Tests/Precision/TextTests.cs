using System.Globalization;
using System.Text;
using FastFred.Precision;
using static FastFred.Tests.Precision.Rational;

namespace FastFred.Tests.Precision;

public class DoubleDoubleTextTests : TextTests<DoubleDouble>
{
    [Fact]
    public void ALowPartOfAnySizeRoundTrips()
    {
        DoubleDouble[] values =
            [new(1, 1e-300), new(1e308, -double.Epsilon), new(1, -Math.ScaleB(1, -54)), 0.1, 3e-320];
        Assert.All(values, x => Assert.Equal(x, Read(Write(x))));
        Assert.Equal("0.1000000000000000055511151231257827021181583404541015625", Write(0.1));
    }
}

public class OctupleTextTests : TextTests<Octuple>
{
    [Fact]
    public void NoShorterTextRoundTrips()
    {
        var random = new Random(6);
        for (int i = 0; i < 300; i++)
        {
            Octuple x = Octuple.Abs(random.NextOctuple(random.Next(-2000, -20)));
            string[] parts = Write(x).Split('E');
            string shorter = parts[0][..^1];
            Rational below = Parse($"{shorter}E{parts[1]}");
            Rational unit = Parse($"1E{parts[1]}") * Power(10, 2 - shorter.Length);
            Assert.True(below.Round(256) < Of(x) && (below + unit).Round(256) > Of(x), Write(x));
        }
    }

    [Fact]
    public void HugeExponentsAreCorrectlyRounded()
    {
        // From MPFR: the significand of 10^600000000, and the digits of 2^-2000000000.
        Assert.Equal("110492933224515111796685592876883448522331444765850078732744080805256950898780",
            Write(Octuple.ScaleB(Read("1e600000000"), 255 - 1993156856), "F0"));
        Assert.Equal("4.69934802840410964074042901079767767952177133734110116823126E-602059992",
            Write(Octuple.ScaleB(1, -2000000000), "E59"));

        var random = new Random(7);
        for (int i = 0; i < 100; i++)
        {
            Octuple x = random.NextOctuple(random.Next(-int.MaxValue, int.MaxValue));
            Assert.Equal(x, Read(Write(x)));
        }
    }

    [Fact]
    public void TextThatWouldTakeTooLongIsRefused()
    {
        Assert.Throws<FormatException>(() => Write(Octuple.MaxValue, "F0"));

        // This tie has 35000 digits.
        BigInteger tie = ((BigInteger.One << 256) + 1) * BigInteger.Pow(5, 50000);
        Assert.Contains("fewer digits", Assert.Throws<FormatException>(() => Read($"{tie}e-50000")).Message);
    }
}

public abstract class TextTests<T>
    where T : IFloatingPointIeee754<T>, IMinMaxValue<T>
{
    private static readonly NumberFormatInfo[] Cultures =
    [
        NumberFormatInfo.InvariantInfo,
        new()
        {
            NumberDecimalSeparator = ",", NumberGroupSeparator = ".", NumberNegativePattern = 0, CurrencySymbol = "kr.",
            CurrencyDecimalSeparator = ",", CurrencyGroupSeparator = ".", PercentDecimalSeparator = ",",
            PositiveInfinitySymbol = "∞", NegativeInfinitySymbol = "-∞", CurrencyPositivePattern = 3,
        },
        new()
        {
            NegativeSign = "−", NumberGroupSeparator = "\u00a0", NumberGroupSizes = [3, 2], CurrencySymbol = "E",
            CurrencyDecimalSeparator = "$", PositiveInfinitySymbol = "1.#INF", NumberDecimalDigits = 3,
        },
    ];

    private readonly Random _random = new(5);

    [Fact]
    public void DefaultTextRoundTrips()
    {
        IEnumerable<T> values = Enumerable.Range(-1080, 2100).Select(_random.Next<T>);
        Assert.All(values.Concat([T.MaxValue, T.Epsilon]), x => Assert.Equal(x, Read(Write(x))));
    }

    [Theory]
    [InlineData("0.1")]
    [InlineData("-0")]
    [InlineData("-123456789012345678901234567890")]
    [InlineData("0.0001")]
    [InlineData("1.5E-05")]
    [InlineData("1E+100")]
    [InlineData("1E-300")]
    [InlineData("-Infinity")]
    public void ShortTextPrintsAsItWasRead(string text) => Assert.Equal(text, Write(Read(text)));

    [Fact]
    public void ParsingIsCorrectlyRounded()
    {
        for (int i = 0; i < 1000; i++)
        {
            string text = $"{_random.NextSign() * _random.NextBits(_random.Next(1, 700))}e{_random.Next(-400, 90)}";
            AssertEqual(Parse(text).Nearest<T>(), Read(text), () => text);
        }
    }

    [Fact]
    public void TheLastOfManyDigitsBreaksATie()
    {
        for (int i = 0; i < 100; i++)
        {
            // Halfway between two numbers of either type: the leading 53 bits are zero but for the first.
            int bits = typeof(T) == typeof(Octuple) ? 257 : 110, places = _random.Next(900);
            BigInteger tie = BigInteger.One << bits - 1 | _random.NextBits(54) | 1;
            BigInteger digits = tie * BigInteger.Pow(5, places) * BigInteger.Pow(10, 700);
            foreach (string text in new[] { digits - 1, digits, digits + 1 }.Select(n => $"{n}e-{places + 700}"))
                AssertEqual(Parse(text).Nearest<T>(), Read(text), () => text);
        }
    }

    [Fact]
    public void HugeTextIsAnswered()
    {
        string zeros = new('0', 1_000_000), nines = new('9', 1_000_000);
        Assert.Equal(T.One, Read($"1{zeros}e-1000000"));
        Assert.Equal(T.One, Read($"0.{zeros}1e1000001"));
        Assert.Equal(T.One, Read($"1.{zeros}1"));
        Assert.Equal(T.One, Read($"0.{nines}"));
        Assert.Equal(T.One, Read($"1e{zeros}"));
        Assert.Equal(T.NegativeInfinity, Read($"-1e{nines}"));
        Assert.Equal(T.Zero, Read($"{nines}e-{nines}"));
        Assert.Equal(T.Zero, Read($"0e{nines}"));
        Assert.True(Assert.Throws<FormatException>(() => Read($"{nines}x")).Message.Length < 200);
    }

    [Fact]
    public void FuzzedTextMeansWhatItDoesToDouble()
    {
        string[] tokens =
        [
            "0", "1", "25", "007", "9999", "3", "4", ".", ",", "e", "E", "e-", "-", "+", "−", " ", "\u00a0", "(", ")",
            "$", "¤", "kr.", "NaN", "Infinity", "∞", "1.#INF", "\0", "\t", "x", "٣", "\ud800", "e99999999999",
        ];
        int accepted = 0;
        for (int i = 0; i < 60_000; i++)
        {
            ReadOnlySpan<string> alphabet = tokens.AsSpan(0, _random.Next(9, tokens.Length + 1));
            string text = string.Concat(_random.GetItems(alphabet, 1 + i % 6));
            NumberFormatInfo culture = Cultures[_random.Next(Cultures.Length)];
            NumberStyles style = i % 5 < 3 ? NumberStyles.Any : (NumberStyles)_random.Next(512);
            bool isNumber = double.TryParse(text, style, culture, out double expected);
            Assert.Equal(isNumber, T.TryParse(text, style, culture, out T value));
            Assert.True($"{expected}" == $"{double.CreateChecked(value)}", $"'{text}' as {style} gave {value}");
            accepted += isNumber ? 1 : 0;
        }

        Assert.InRange(accepted, 10_000, 50_000);
    }

    [Fact]
    public void FormatsMatchThoseOfDouble()
    {
        string[] formats = "E e0 E40 F F0 F3 F60 G1 g5 G17 G70 N N0 N25 P P1 C C4".Split(' ');
        IEnumerable<double> values = Enumerable.Range(-40, 120)
            .Select(scale => (double)_random.NextDoubleDouble(scale))
            .Concat([.. Samples.Specials, 0.125, 999.9996, 1e-5, 99999.5, 1e300]);
        foreach (double x in values)
        {
            NumberFormatInfo culture = Cultures[_random.Next(Cultures.Length)];
            foreach (string format in formats)
                Assert.Equal(x.ToString(format, culture), T.CreateChecked(x).ToString(format, culture));
        }
    }

    [Fact]
    public void PatternsMatchThoseOfDouble()
    {
        string[] patterns = ["0", "#", "000", "0.00", "0.0##", "#.##", "#,##0.00", "0.00E+00", "0.###e0", "00.0E-000"];
        foreach (double x in (double[])[0, -0.0, 1, -0.001, 0.26, -12.3456, 999.9996, 1234567.891, 3.21e-120, 1.7e12])
        {
            foreach (var (pattern, culture) in patterns.SelectMany(_ => Cultures, ValueTuple.Create))
                Assert.Equal(x.ToString(pattern, culture), T.CreateChecked(x).ToString(pattern, culture));
        }

        Assert.Equal("3.1415926535897932384626434", Write(T.Pi, "0." + new string('0', 25)));
    }

    [Fact]
    public void TiesRoundAsThoseOfDouble()
    {
        string[] patterns = ["0", "00", "#", "0.0", "0.00", "#.##", "#,##0.0", "0E+0", "0.0E+00", "00.0e0"];
        foreach (double x in Enumerable.Range(-200, 401).Select(k => k / 16.0).Concat([250, 995, 999.5, 1250, 9950]))
        {
            foreach (string format in patterns.Concat(["F0", "F2", "N1", "E0", "E1", "G1", "G2", "P0", "C1"]))
                Assert.Equal(x.ToString(format, CultureInfo.InvariantCulture), Write(T.CreateChecked(x), format));
        }

        foreach (string text in (string[])["2.675", "1.005", "-0.045", "9.995", "0.15", "1.45e-9"])
        {
            double x = double.Parse(text, CultureInfo.InvariantCulture);
            foreach (string pattern in patterns)
                Assert.Equal(x.ToString(pattern, CultureInfo.InvariantCulture), Write(Read(text), pattern));
        }
    }

    [Fact]
    public void SpansAndUtf8HoldTheSameText()
    {
        T x = -T.Pi;
        string text = x.ToString(null, Cultures[2]);
        var characters = new char[text.Length];
        var bytes = new byte[Encoding.UTF8.GetByteCount(text)];
        Assert.True(x.TryFormat(characters, out int length, default, Cultures[2]));
        Assert.True(((IUtf8SpanFormattable)x).TryFormat(bytes, out int size, default, Cultures[2]));
        Assert.Equal((text, text), (new string(characters, 0, length), Encoding.UTF8.GetString(bytes, 0, size)));
        Assert.Equal((x, x), (T.Parse(characters, Cultures[2]), T.Parse(bytes, Cultures[2])));
        Assert.False(x.TryFormat(characters.AsSpan(1), out _, default, Cultures[2]));
        Assert.False(((IUtf8SpanFormattable)x).TryFormat(bytes.AsSpan(1), out _, default, Cultures[2]));
        Assert.False(T.TryParse([(byte)'1', 0xFF], null, out _));
    }

    [Fact]
    public void MisuseThrows()
    {
        Assert.All(["", " ", "1e", "--1", "1.2.3", "0x10"], text => Assert.Throws<FormatException>(() => Read(text)));
        Assert.All(["D", "X2", "F999999999", "0.0;(0.0)"],
            format => Assert.Throws<FormatException>(() => Write(T.Pi, format)));
        Assert.Throws<ArgumentException>(() => T.Parse("1", NumberStyles.HexNumber, null));
        Assert.Throws<ArgumentNullException>(() => T.Parse((string)null, NumberStyles.Float, null));
        Assert.False(T.TryParse((string)null, NumberStyles.Float, null, out _));
    }

    protected static T Read(string text) => T.Parse(text, CultureInfo.InvariantCulture);

    protected static string Write(T x, string format = null) => x.ToString(format, CultureInfo.InvariantCulture);
}
