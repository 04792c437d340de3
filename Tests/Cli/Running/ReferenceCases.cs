using System.Text.Json.Nodes;
using FastFred.Operators;
using FastFred.Precision;

namespace FastFred.Tests;

/// <summary>
/// Runs the command lines of a file in Tests/Cases. A case passes when its largest error is at most
/// tolerance × slack × scale. The scale is the largest expected modulus, unless the case gives one or asks for each
/// value's own. With --errors, each printed error must cover the true one and be at most 100 times that limit. A case
/// marked or_warns also passes with a warning or exit code 3, and one marked quiet must give no warning. Its files are
/// written to a folder that {dir} stands for.
/// </summary>
internal static class ReferenceCases
{
    private static readonly Dictionary<string, double> Tolerances =
        new() { ["double"] = 2e-14, ["double-double"] = 1e-29, ["octuple"] = 1e-74 };

    /// <summary>Each case's name, with each precision that it lists, or only those of them that are given.</summary>
    public static TheoryData<string, string> Names(string file, params string[] precisions) => new(
        from each in Load(file)
        from precision in Strings(each["precisions"])
        where precisions is [] || precisions.Contains(precision)
        select ((string)each["name"], precision));

    public static void Check(string file, string name, string precision)
    {
        JsonNode reference = Load(file).Single(each => (string)each["name"] == name);
        ToolRun run = Run(reference, precision);
        bool warns =
            run.ExitCode == 3 || (run.ExitCode == 0 && run.Error.Contains("warning", StringComparison.Ordinal));
        if (warns && (bool?)reference["or_warns"] == true)
            return;
        Assert.False(warns && (bool?)reference["quiet"] == true, run.Error);

        ComplexNumber<Octuple>[] printed = run.Values();
        ComplexNumber<Octuple>[] expected =
            [.. reference["expect"].AsArray()
                .Select(pair => new ComplexNumber<Octuple>(Number(pair[0]), Number(pair[1])))];
        Assert.Equal(expected.Length, printed.Length);

        Octuple largest = reference["scale"] is { } given ? Number(given) : expected.Max(value => value.Magnitude);
        double tolerance = Tolerances[precision], limit = tolerance * (double)reference["slack"];
        foreach (var (got, wanted, row) in printed.Zip(expected, run.Rows))
        {
            Octuple error = (got - wanted).Magnitude;
            Octuple scale = (bool?)reference["relative_to_each"] == true ? wanted.Magnitude : largest;
            Assert.True(error <= limit * scale, $"{got} for {wanted}: error {error / scale:G2}, limit {limit:G2}");

            // The printed digits of a value may be a rounding away from it.
            if (Strings(reference["args"]).Contains("--errors"))
            {
                Assert.InRange(
                    ToolRun.Parse(row["error"]), error - wanted.Magnitude * tolerance / 50, 100 * limit * scale);
            }
        }
    }

    private static ToolRun Run(JsonNode reference, string precision)
    {
        using var folder = new ScratchFolder();
        foreach ((string name, JsonNode text) in reference["files"]?.AsObject() ?? [])
            folder.File(name, (string)text);
        IEnumerable<string> words = Strings(reference["args"]).Select(word => word.Replace("{dir}", folder.Path));
        return ToolRun.Of([.. words, "--precision", precision]);
    }

    private static JsonArray Load(string file) =>
        JsonNode.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Cases", file))).AsArray();

    private static IEnumerable<string> Strings(JsonNode array) => array.AsArray().Select(item => (string)item);

    private static Octuple Number(JsonNode text) => ToolRun.Parse(text.ToString());
}
