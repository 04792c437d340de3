namespace FastFred.Tests;

public class ReferenceCaseTests
{
    public static TheoryData<string, string> ValidCases => ReferenceCases.Names("valid.json");

    public static TheoryData<string, string> FullCases => ReferenceCases.Names("full.json");

    [Theory]
    [MemberData(nameof(ValidCases))]
    public void FredholmConvolutionMatchesItsReference(string name, string precision) =>
        ReferenceCases.Check("valid.json", name, precision);

    [Theory]
    [MemberData(nameof(FullCases))]
    public void WholeConvolutionMatchesItsReference(string name, string precision) =>
        ReferenceCases.Check("full.json", name, precision);
}
