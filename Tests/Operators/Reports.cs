namespace FastFred.Tests;

/// <summary>The progress that was reported, in order.</summary>
internal sealed class Reports : List<double>, IProgress<double>
{
    public void Report(double value) => Add(value);
}
