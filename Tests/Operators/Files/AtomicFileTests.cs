using System.IO.Pipes;
using FastFred.Operators;

namespace FastFred.Tests;

public sealed class AtomicFileTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public AtomicFileTests() => Assert.SkipWhen(OperatingSystem.IsWindows(), "These are the ways of Unix.");

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("run/latest.json")]
    [InlineData("run/../h.json")]
    [InlineData("./chain.json")]
    public void AParentIsThatOfWhereALinkLeads(string path)
    {
        Directory.CreateDirectory(folder.File("store/run"));
        string meant = folder.File("store/h.json", "old"), other = folder.File("h.json", "precious");
        File.CreateSymbolicLink(folder.File("store/run/latest.json"), "../h.json");
        File.CreateSymbolicLink(folder.File("run"), "store/run");
        File.CreateSymbolicLink(folder.File("chain.json"), folder.File("run/../run/latest.json"));

        ToolRun.Of("eval", "x on [0,1]", "--out", folder.File(path)).Succeeded();
        Assert.Equal("precious", File.ReadAllText(other));
        Assert.Equal(0.5, FunctionFile.Load<double>(meant)[0.5], 1e-15);
    }

    [Theory]
    [InlineData("loop", "loop")]
    [InlineData("absent/../h.txt", "does not exist")]
    public void APathThatTheSystemRefusesIsRefused(string path, string cause)
    {
        File.CreateSymbolicLink(folder.File("loop"), "loop");
        Assert.Contains(
            cause, Assert.ThrowsAny<IOException>(() => AtomicFile.Write(folder.File(path), _ => { })).Message);
        Assert.Single(Directory.GetFileSystemEntries(folder.Path));
    }

    [Fact]
    public void ALinkToAnOpenPipeIsWrittenTo()
    {
        using var pipe = new AnonymousPipeServerStream(PipeDirection.In);
        File.CreateSymbolicLink(folder.File("out"), $"/dev/fd/{pipe.GetClientHandleAsString()}");
        AtomicFile.CheckWritable(folder.File("out"));
        AtomicFile.WriteText(folder.File("out"), writer => writer.WriteLine("through"));
        Assert.Equal("through", new StreamReader(pipe).ReadLine());
    }
}
