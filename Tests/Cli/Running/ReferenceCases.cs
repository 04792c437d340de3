using System.Text.Json.Nodes;
using FastFred.Operators;
using FastFred.Precision;

namespace FastFred.Tests;

/// <summary>
/// Runs the command lines of a file in Tests/Cases. A case passes when its largest error is at most
/// tolerance × slack × scale. The scale is the largest expected modulus, unless the case gives one or asks for each
/// value's own.
/// </summary>
internal static class ReferenceCases
{
    private static readonly Dictionary<string, double> Tolerances =
        new() { ["double"] = 2e-14, ["double-double"] = 1e-29, ["octuple"] = 1e-74 };

    /// <summary>Each case's name, with each precision that it lists.</summary>
    public static TheoryData<string, string> Names(string file) =>
        new(Load(file)
            .SelectMany(each => Strings(each["precisions"]).Select(precision => ((string)each["name"], precision))));

    public static void Check(string file, string name, string precision)
    {
        JsonNode reference = Load(file).Single(each => (string)each["name"] == name);
        ComplexNumber<Octuple>[] printed =
            ToolRun.Of([.. Strings(reference["args"]), "--precision", precision]).Values();
        ComplexNumber<Octuple>[] expected =
            [.. reference["expect"].AsArray()
                .Select(pair => new ComplexNumber<Octuple>(Number(pair[0]), Number(pair[1])))];
        Assert.Equal(expected.Length, printed.Length);

        Octuple scale = reference["scale"] is { } given ? Number(given) : expected.Max(value => value.Magnitude);
        double limit = Tolerances[precision] * (double)reference["slack"];
        foreach ((ComplexNumber<Octuple> got, ComplexNumber<Octuple> wanted) in printed.Zip(expected))
        {
            Octuple size = reference["relative_to_each"] is null ? scale : wanted.Magnitude;
            double error = double.CreateChecked((got - wanted).Magnitude / size);
            Assert.True(error <= limit, $"{got} for {wanted}: error {error:G2}, limit {limit:G2}");
        }
    }

    private static JsonArray Load(string file) =>
        JsonNode.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Cases", file))).AsArray();

    private static IEnumerable<string> Strings(JsonNode array) => array.AsArray().Select(item => (string)item);

    private static Octuple Number(JsonNode text) => ToolRun.Parse((string)text);
}
