using System.Text.Json.Nodes;
using FastFred.Operators;
using FastFred.Precision;
using static FastFred.Tests.FunChecks;
using static FastFred.Tests.Truth;

namespace FastFred.Tests;

public class SavedSegmentTests
{
    [Theory]
    [InlineData("x^2 on [0,1]", 1, false)]
    [InlineData("exp(x) on [0,100]", 1, true)]
    [InlineData("exp(-1e8*(x-0.5)^2) on [0,1]", 1, true)]
    [InlineData("exp((i-3)*x)/sqrt(abs(x-0.3)) on [0,inf]", 2, true)]
    public void AFunctionComesBackWithItsValuesAndErrors(string text, int version, bool hasSegments)
    {
        Fun<double> f = Text(text);
        JsonNode json = Saved(f);
        Assert.Equal((version, hasSegments), ((int)json["version"], json["segments"] is not null));
        Fun<double> loaded = FunctionFile.Parse<double>(json.ToJsonString());
        double[] points = [0.25, 0.501, 1];
        Assert.Equal(f.Plain.Estimate(points), loaded.Plain.Estimate(points));
        Assert.Equal(json.ToJsonString(), Saved(loaded).ToJsonString());
    }

    [Fact]
    public void SmallValuesSurviveInVersionOne()
    {
        string json = Saved(Text("exp(x) on [0,100]")).ToJsonString();
        AssertRight(Octuple.Exp, FunctionFile.Parse<double>(json), [0, 1, 50]);
        Assert.Equal(Math.E, (double)FunctionFile.Parse<Octuple>(json)[1], 1e-13);
    }

    [Fact]
    public void AWiderPrecisionKnowsThatTheFileWasNarrow()
    {
        JsonNode json = Saved(Text("exp(x) on [0,1]"));
        Assert.InRange((double)FunctionFile.Parse<Octuple>(json.ToJsonString()).ErrorAt(0.5), 1e-16, 1e-13);
        json.AsObject().Remove("errors");
        Assert.InRange((double)FunctionFile.Parse<Octuple>(json.ToJsonString()).ErrorAt(0.5), 1e-16, 1e-13);
    }

    [Fact]
    public void DamageIsNamed()
    {
        Fun<double> singular = Text("exp(-x)/sqrt(x) on [0,inf]"), wide = Text("exp(x) on [0,100]");
        Refused(singular, json => json["segments"].AsArray().RemoveAt(3), "one is missing");
        Refused(singular, json => json["segments"].AsArray().RemoveAt(0), "one is missing");
        Refused(singular, json => json["segments"][3]["chart"][1] = "0", "chart of segment 4");
        Refused(singular, json => json["segments"][3]["error"][0] = "-1", "not negative");
        Refused(singular, json => json["segments"][3]["imag"] = "1", "a key other than");
        Refused(wide, json => json["errors"].AsArray().Add("0"), "for each piece");
        JsonNode edited = Refused(wide, json => json["pieces"][0]["coefficients"][0] = "0", "delete the segments");
        edited.AsObject().Remove("segments");
        Assert.Equal(0, FunctionFile.Parse<double>(edited.ToJsonString()).Integral().Real);
    }

    private static JsonNode Refused(Fun<double> f, Action<JsonNode> damage, string cause)
    {
        JsonNode json = Saved(f);
        damage(json);
        AssertRefused<InvalidDataException>(cause, () => FunctionFile.Parse<double>(json.ToJsonString()));
        return json;
    }

    private static JsonNode Saved(Fun<double> f)
    {
        using var stream = new MemoryStream();
        FunctionFile.Write(f, stream);
        return JsonNode.Parse(stream.ToArray());
    }
}
