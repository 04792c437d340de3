using System.Globalization;
using System.Reflection;
using FastFred.Precision;
using static FastFred.Tests.Precision.Rational;

namespace FastFred.Tests.Precision;

/// <summary>The functions against the tables that the scripts in Fixtures make with mpmath.</summary>
public class FunctionTableTests(ITestOutputHelper output)
{
    private const string Elementary = "functions.csv", Special = "special.csv";

    [Theory]
    [InlineData(Elementary)]
    [InlineData(Special)]
    public void OctupleIsWithinAHairOfHalfAnUlp(string table) =>
        AssertErrorsBelow<Octuple>(table, 0.501, (actual, exact) => (actual - exact) * Power(2, 255));

    [Theory]
    [InlineData(Elementary)]
    [InlineData(Special)]
    public void DoubleDoubleIsWithinItsRelativeBound(string table) =>
        AssertErrorsBelow<DoubleDouble>(table, 1e-32, (actual, exact) => actual / exact - 1);

    [Fact]
    public void DoubleIsWithinAHairOfHalfAnUlp() =>
        AssertErrorsBelow<double>(Special, 0.501, (actual, exact) => (actual - exact) * Power(2, 52));

    [Fact]
    public void ErfServesOtherTypes()
    {
        foreach (double x in Enumerable.Range(-70, 141).Select(i => i / 10.0).Append(1e-300))
        {
            Octuple reference = SpecialFunctions.Erf((Octuple)x);
            Assert.Equal((double)reference, SpecialFunctions.Erf(x));
            Assert.Equal((float)Octuple.Erf((float)x), SpecialFunctions.Erf((float)x));
            Assert.InRange((double)(SpecialFunctions.ErfInOwnArithmetic(x) - reference), -1.2e-14, 1.2e-14);
        }

        Assert.Equal(0.8427007929497149, SpecialFunctions.Erf(1.0));
        Assert.Equal(-1, SpecialFunctions.Erf(double.NegativeInfinity));
        Assert.Equal(1, SpecialFunctions.ErfInOwnArithmetic(double.PositiveInfinity));
        Assert.Equal(double.NaN, SpecialFunctions.Erf(double.NaN));
        Assert.True(double.IsNegative(SpecialFunctions.Erf(-0.0)));
    }

    [Fact]
    public void AnAngleTooLargeToReduceGivesNaN() => Assert.True(Octuple.IsNaN(Octuple.Sin(Octuple.MaxValue)));

    /// <summary>The measure takes the computed and the true value, scaled to put the latter in ±[1, 2).</summary>
    private void AssertErrorsBelow<T>(string table, double bound, Func<Rational, Rational, Rational> measure)
        where T : IFloatingPointIeee754<T>
    {
        var rows = File.ReadLines(Path.Combine(AppContext.BaseDirectory, "Precision", "Fixtures", table))
            .Select(line => line.Split(',')).Where(row => row[0] == typeof(T).Name).Select(row => row[1..]);
        var errors = rows.Select(row =>
        {
            (BigInteger mantissa, int exponent) = Read(row[1]);
            int length = (int)BigInteger.Abs(mantissa).GetBitLength() - 1;
            T actual = T.ScaleB(Call<T>(table, row[0], row[2..]), -exponent - length);
            bool isNear = T.Abs(actual) > T.CreateChecked(0.5) && T.Abs(actual) < T.CreateChecked(4);
            double error = isNear ? measure(Of(actual), mantissa * Power(2, -length)).Abs.ToDouble() : double.MaxValue;

            // Sinc is a quotient of two rounded numbers, and so is allowed four times as much.
            return (Error: row[0] == nameof(SpecialFunctions.Sinc) ? error / 4 : error, Row: string.Join(',', row));
        }).OrderDescending().ToList();

        output.WriteLine($"{errors.Count} values; the worst is {errors[0]}");
        Assert.True(errors.Count > (table == Special ? 200 : 700));
        Assert.DoesNotContain(errors, entry => entry.Error > bound);
    }

    private static T Call<T>(string table, string name, string[] arguments)
        where T : IFloatingPointIeee754<T>
    {
        T[] values = [.. arguments.Select(Read).Select(x => Exactly<T>(x.Mantissa, x.Exponent))];
        if (name == nameof(T.RootN))
            return T.RootN(values[0], int.CreateChecked(values[1]));
        MethodInfo method = table == Special
            ? typeof(SpecialFunctions).GetMethod(name).MakeGenericMethod(typeof(T))
            : typeof(T).GetMethod(name, [.. values.Select(_ => typeof(T))]);
        return (T)method.Invoke(null, [.. values.Cast<object>()]);
    }

    private static T Exactly<T>(BigInteger mantissa, int exponent)
        where T : IFloatingPointIeee754<T> => T.ScaleB(T.CreateChecked(mantissa), exponent);

    private static (BigInteger Mantissa, int Exponent) Read(string text)
    {
        string[] parts = text.TrimStart('-').Split('p');
        var magnitude = BigInteger.Parse("0" + parts[0], NumberStyles.HexNumber, CultureInfo.InvariantCulture);
        return (text[0] == '-' ? -magnitude : magnitude, int.Parse(parts[1], CultureInfo.InvariantCulture));
    }
}
