using System.Globalization;
using System.Reflection;
using System.Text.Json;
using FastFred.Formulas;
using FastFred.Kernels;
using FastFred.Operators;
using FastFred.Precision;

namespace FastFred.Tests;

/// <summary>The number types behave as .NET's own do with its serializer, its conversions and its formats.</summary>
public class ConventionTests
{
    [Fact]
    public void EveryPublicValueTypeRoundTripsThroughJson()
    {
        Type[] types = [.. new[] { typeof(Octuple), typeof(Legendre), typeof(Fun), typeof(Formula) }
            .SelectMany(type => type.Assembly.GetExportedTypes()).Where(type => type.IsValueType && !type.IsByRefLike)
            .SelectMany(type => type.IsGenericTypeDefinition
                ? new[] { typeof(double), typeof(DoubleDouble), typeof(Octuple) }.Select(t => type.MakeGenericType(t))
                : [type])];
        Assert.Contains(typeof(Interval<Octuple>), types);
        Assert.All(types, type =>
        {
            int count = 0;
            object value = Example(type, ref count);
            Assert.Equal(value, JsonSerializer.Deserialize(JsonSerializer.Serialize(value, type), type));
        });
    }

    [Fact]
    public void JsonKeepsSpecialValuesAndKeys()
    {
        DoubleDouble[] pairs = [new(1, 1e-300), DoubleDouble.MaxValue, DoubleDouble.NaN, DoubleDouble.NegativeInfinity];
        Assert.Equal(pairs, RoundTrip(pairs));
        Octuple[] octuples = [Octuple.Epsilon, Octuple.MinValue, Octuple.NaN, Octuple.PositiveInfinity];
        Assert.Equal(octuples, RoundTrip(octuples));
        Assert.True(Octuple.IsNegative(RoundTrip(Octuple.NegativeZero)));
        Assert.Equal(Octuple.Pi, RoundTrip(new Dictionary<Octuple, int> { [Octuple.Pi] = 1 }).Keys.Single());
    }

    [Fact]
    public void JsonNumbersAndPairsAreReadAndOtherThingsRefused()
    {
        Assert.Equal(Octuple.One / 10, JsonSerializer.Deserialize<Octuple>("0.1"));
        Assert.Equal(new(1, 1e-20), JsonSerializer.Deserialize<DoubleDouble>("""{"High":1,"Low":1e-20}"""));
        Assert.All(["{}", "null", "true", "[1]", "\"1,5\""],
            json => Assert.Throws<JsonException>(() => JsonSerializer.Deserialize<Octuple>(json)));
    }

    [Theory]
    [InlineData(2.5)]
    [InlineData(-3.5)]
    [InlineData(0.0)]
    [InlineData(300.75)]
    [InlineData(1e19)]
    [InlineData(double.NaN)]
    public void ConvertTreatsBothTypesAsDouble(double x)
    {
        Assert.Equal((x, x), (Convert.ToDouble((DoubleDouble)x, null), Convert.ToDouble((Octuple)x, null)));
        Type[] targets = [typeof(bool), typeof(byte), typeof(sbyte), typeof(short), typeof(ushort), typeof(int),
            typeof(uint), typeof(long), typeof(ulong), typeof(float), typeof(decimal), typeof(char), typeof(Guid)];
        foreach (Type target in targets)
        {
            Assert.Equal(Outcome(x), Outcome((DoubleDouble)x));
            Assert.Equal(Outcome(x), Outcome((Octuple)x));

            object Outcome(IConvertible value)
            {
                object result = null;
                return Record.Exception(() => result = value.ToType(target, null))?.GetType() ?? result;
            }
        }
    }

    [Fact]
    public void ComplexNumbersConvertAndTakeFormats()
    {
        ComplexNumber<Octuple> z = new Complex(0.1, -2.25);
        Assert.Equal(new(0.1, -2.25), z);
        Assert.Equal(new Complex(0.1, -2.25), (Complex)z);

        var commas = new NumberFormatInfo { NumberDecimalSeparator = "," };
        Assert.Equal("0.100-2.250i", FormattableString.Invariant($"{z:F3}"));
        Assert.Equal("0,1-2,3i", z.ToString("0.0", commas));
        Assert.Equal("1.5+2i", string.Format(commas, "{0}", new ComplexNumber<double>(1.5, 2)));
    }

    private static TValue RoundTrip<TValue>(TValue value) =>
        JsonSerializer.Deserialize<TValue>(JsonSerializer.Serialize(value));

    /// <summary>A value whose numbers all differ, increase and fill their precision.</summary>
    private static object Example(Type type, ref int count)
    {
        if (type.IsEnum)
            return Enum.GetValues(type).Cast<object>().Last();
        if (type == typeof(Octuple))
            return Octuple.Pi * ++count;
        if (type == typeof(DoubleDouble))
            return DoubleDouble.Pi * ++count;
        if (type.IsPrimitive || type == typeof(string))
            return Convert.ChangeType(Math.PI * ++count, type, CultureInfo.InvariantCulture);

        ConstructorInfo constructor = type.GetConstructors().MaxBy(candidate => candidate.GetParameters().Length);
        List<object> arguments = [];
        foreach (ParameterInfo parameter in constructor.GetParameters())
            arguments.Add(Example(parameter.ParameterType, ref count));
        return constructor.Invoke([.. arguments]);
    }
}
