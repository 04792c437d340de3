using BenchmarkDotNet.Running;
using FastFred.Bench;

IStudy[] studies = [.. typeof(IStudy).Assembly.GetTypes()
    .Where(type => type.IsClass && type.IsAssignableTo(typeof(IStudy)))
    .Select(Activator.CreateInstance)
    .OfType<IStudy>()
    .OrderBy(study => study.Name, StringComparer.Ordinal)];

if (args is ["suites", ..])
{
    BenchmarkSwitcher.FromAssembly(typeof(IStudy).Assembly).Run(args[1..]);
    return 0;
}

if (studies.FirstOrDefault(study => study.Name == args.FirstOrDefault()) is { } chosen)
{
    try
    {
        chosen.Run(args[1..]);
        return 0;
    }
    catch (NotSupportedException failure)
    {
        Console.Error.WriteLine(failure.Message);
        return 1;
    }
}

Console.Error.WriteLine("Usage: dotnet run -c Release --project Bench -- STUDY\n");
foreach (IStudy study in studies)
    Console.Error.WriteLine($"  {study.Name,-14}{study.Summary}");
Console.Error.WriteLine(
    $"  {"suites",-14}The BenchmarkDotNet suites; takes its options, such as --filter '*Convolve*'.");
return 2;
