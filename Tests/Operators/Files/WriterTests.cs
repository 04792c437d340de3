using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using FastFred.Operators;
using FastFred.Operators.Files.Text;
using FastFred.Precision;

namespace FastFred.Tests;

public sealed class WriterTests : IDisposable
{
    private static readonly double[,] Real = { { 1, 0.1, -3e-300 }, { 4, 5, 6 } };
    private static readonly double[,] Imaginary = { { 0, -2, 1e20 }, { 7, 8, 9 } };

    private readonly ScratchFolder folder = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public void Dispose() => folder.Dispose();

    [Fact]
    public void AFailedWriteLeavesTheOldFileAndNoOther()
    {
        string path = folder.File("h.txt", "old");
        Assert.Throws<OperationCanceledException>(() => AtomicFile.Write(path, stream =>
        {
            stream.Write(new byte[1 << 20]);
            Assert.Equal("old", File.ReadAllText(path));
            throw new OperationCanceledException();
        }));
        Assert.Equal("old", File.ReadAllText(path));
        Assert.Equal([path], Directory.GetFiles(folder.Path));
    }

    [Fact]
    public void AWriteFollowsLinksAndKeepsPermissions()
    {
        if (OperatingSystem.IsWindows())
            Assert.Skip("Windows has no file modes, and links need a privilege.");
        else
        {
            const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
            string path = folder.File("h.txt", "old"), link = folder.File("link.txt");
            File.SetUnixFileMode(path, Private);
            File.CreateSymbolicLink(link, "h.txt");
            AtomicFile.WriteText(link, writer => writer.WriteLine("néw"));
            Assert.Equal("néw\n"u8.ToArray(), File.ReadAllBytes(path));
            Assert.Equal(Private, File.GetUnixFileMode(path));
            Assert.NotNull(new FileInfo(link).LinkTarget);
        }
    }

    [Fact]
    public void UnusablePathsAreNamed()
    {
        string missing = folder.File("no/such.csv");
        Assert.Contains(missing, Assert.ThrowsAny<IOException>(() => AtomicFile.Write(missing, _ => { })).Message);
        Assert.Contains("folder", Assert.ThrowsAny<IOException>(() => AtomicFile.Write(folder.Path, _ => { })).Message);
        Assert.Contains(
            "no such file", Assert.ThrowsAny<IOException>(() => CoefficientFile.Read<double>(missing)).Message);
        Assert.Contains(
            "folder", Assert.ThrowsAny<IOException>(() => CoefficientFile.Read<double>(folder.Path)).Message);
    }

    [Fact]
    public void AFileOverTheLimitIsRefusedUnread()
    {
        string path = folder.File("large.csv");
        using (FileStream stream = File.Create(path))
            stream.SetLength(FileLimits.Bytes + 1L);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains("limit", Assert.Throws<InvalidDataException>(() => CoefficientFile.Read<double>(path)).Message);
        Assert.Contains("limit", Assert.Throws<InvalidDataException>(() => FunctionFile.Load<double>(path)).Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }

    [Theory]
    [InlineData("R.csv", false, "1,0.1,-3E-300\n4,5,6\n")]
    [InlineData("R.CSV", true, "1+0i,0.1-2i,-3E-300+1E+20i\n4+7i,5+8i,6+9i\n")]
    [InlineData("R.txt", true, "1+0j 0.1-2j -3E-300+1E+20j\n4+7j 5+8j 6+9j\n")]
    [InlineData("R.mtx", false, "%%MatrixMarket matrix array real general\n2 3\n1\n4\n0.1\n5\n-3E-300\n6\n")]
    [InlineData(
        "R.mtx", true, "%%MatrixMarket matrix array complex general\n2 3\n1 0\n4 7\n0.1 -2\n5 8\n-3E-300 1E+20\n6 9\n")]
    public void TextMatricesAreTheSameInEveryCulture(string name, bool complex, string expected)
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture =
            new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "~" } };
        try
        {
            MatrixFile.Save(Real, complex ? Imaginary : null, folder.File(name), Token);
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
        Assert.Equal(expected, File.ReadAllText(folder.File(name)));
    }

    [Theory]
    [InlineData("<f8", new[] { 1, 0.1, -3e-300, 4, 5, 6 })]
    [InlineData("<c16", new[] { 1, 0, 0.1, -2, -3e-300, 1e20, 4, 7, 5, 8, 6, 9 })]
    public void NpyHasAnAlignedHeaderAndThenTheRows(string type, double[] expected)
    {
        MatrixFile.Save(Real, type == "<f8" ? null : Imaginary, folder.File("R.npy"), Token);
        byte[] bytes = File.ReadAllBytes(folder.File("R.npy"));
        int start = 10 + bytes[8] + 256 * bytes[9];
        Assert.Equal([0x93, .. "NUMPY"u8, 1, 0], bytes[..8]);
        Assert.Equal((0, (byte)'\n'), (start % 64, bytes[start - 1]));
        Assert.Equal(
            $"{{'descr': '{type}', 'fortran_order': False, 'shape': (2, 3), }}",
            Encoding.ASCII.GetString(bytes[10..start]).TrimEnd());
        Assert.Equal(expected, MemoryMarshal.Cast<byte, double>(bytes.AsSpan(start)).ToArray());
    }

    [Fact]
    public void ExtendedPrecisionKeepsItsDigitsOrIsRefused()
    {
        Octuple[,] third = { { Octuple.One / 3 } };
        foreach (string path in new[] { folder.File("R.csv"), folder.File("R.mtx") })
        {
            MatrixFile.Save(third, null, path, Token);
            Assert.Equal(third[0, 0], Octuple.Parse(File.ReadLines(path).Last(), CultureInfo.InvariantCulture));
        }
        Assert.Throws<ArgumentException>(() => MatrixFile.Save(third, null, folder.File("R.npy"), Token));
        Assert.Throws<ArgumentException>(
            () => MatrixFile.Save(new DoubleDouble[1, 1], null, folder.File("R.npy"), Token));
    }

    [Fact]
    public void BadMatricesAndExtensionsAreRefused()
    {
        Assert.Throws<ArgumentException>(() => MatrixFile.Save(Real, new double[3, 2], folder.File("R.csv"), Token));
        Assert.Throws<ArgumentException>(() => MatrixFile.Save(Real, null, folder.File("R.mat"), Token));
        Assert.Empty(Directory.GetFiles(folder.Path));
    }
}
