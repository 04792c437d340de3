namespace FastFred.Tests;

public class DataCaseTests
{
    public static TheoryData<string, string> Cases => ReferenceCases.Names("data.json");

    [Theory]
    [MemberData(nameof(Cases))]
    public void MeasuredDataMatchTheirReference(string name, string precision) =>
        ReferenceCases.Check("data.json", name, precision);
}
