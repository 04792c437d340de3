using System.Globalization;
using System.Text;
using FastFred.Operators;
using FastFred.Precision;

namespace FastFred.Tests;

public class SampleFileTests
{
    private readonly List<string> notes = [];

    [Theory]
    // Separators, titles, headers and units
    [InlineData("0,1\n0.5,-2.5\n2,30\n")]
    [InlineData("0, 1\r\n0.5, -2.5\r\n\r\n2, 30,\r\n\x1A")]
    [InlineData("  0.0E+00 1.0D+00\n  5.0E-01-2.5D+00\n  2.0E+00 3.0D+01")]
    [InlineData("# t y\n0\t1 # first\n% gap\n0.5\t\u22122.5\n2\t30\n")]
    [InlineData("Probe 7, Transmission\r\nWellenzahl (cm-1);T\r\n2,0;30\r\n0,5;-2,5\r\n0;1\r\n")]
    [InlineData("Date,2024-05-01\nRange,0,10\nGain,5\n\ntime,signal\ns,mV\n0,1\n0.5,-2.5\n2,30\n")]
    [InlineData("time since start (s)  signal (V)\n0 1\n0,5 -2,5\n2 30\n>>>>> End of data <<<<<\n")]
    [InlineData("x,y\n\"0\",\"1\"\n\"0,5\",\"-2,5\"\n2,30\n")]
    [InlineData("| x | y |\n|---|---|\n| 0 | 1 |\n| 0.5 | -2.5 |\n| 2 | 30 |\n")]
    [InlineData(",,\n,x,y\n,0,1\n,1/2,-2.5\n,2,30\n")]
    // More columns
    [InlineData("x,value,error\n0,1,1e-9\n0.5,-2.5,1e-9\n2,30,1e-9\n")]
    [InlineData("counts,time (ns)\n-,-\n1,0\n-2.5,0.5\n30,2\n")]
    [InlineData("y,x\n1,0\n-2.5,0.5\n30,2\n")]
    [InlineData("x\ty\tremark\n0\t1\n0.5\t-2.5\tlow, 2 tries\n2\t30\t\n")]
    [InlineData("run,t,signal\nA,0,1\nB,0.5,-2.5\nC,2,30\n")]
    [InlineData("x,re,im\n0,1,0\n0.5,-2.5,0\n2,30,0\n")]
    // pandas, R, NumPy and Octave
    [InlineData(",time,counts\n0,0.0,1.0\n1,0.5,-2.5\n2,2.0,30.0\n")]
    [InlineData(",Unnamed: 0,time,counts\n0,0,0.0,1.0\n1,1,0.5,-2.5\n2,2,2.0,30.0\n")]
    [InlineData(",0,1\n0,0.0,1.0\n1,0.5,-2.5\n2,2.0,30.0\n")]
    [InlineData(",0\n2.0,30.0\n0.5,-2.5\n0.0,1.0\n")]
    [InlineData("t,0\n0.0,1.0\n0.5,-2.5\n2.0,30.0\n")]
    [InlineData("   time  counts\n0   0.0     1.0\n1   0.5    -2.5\n2   2.0    30.0")]
    [InlineData("\"x\" \"y\"\n\"1\" 0 1\n\"2\" 0.5 -2.5\n\"3\" 2 30\n")]
    [InlineData("# name: d\n# type: matrix\n# rows: 3\n# columns: 2\n 0 1\n 0.5 -2.5\n 2 30\n\n\n")]
    // Chosen columns
    [InlineData("a,Time (ns),b,counts\n9,0,,1\n7,0.5,NaN,-2.5\n8,2,x,30\n", "time", "counts")]
    [InlineData("t T T2\ns K K\n0 1 5\n0.5 -2.5 6\n2 30 7\n", "T")]
    [InlineData("1,9,0\n-2.5,7,0.5\n30,8,2\n", "3", "1")]
    [InlineData("2024-05-01 12:00,0,1\n2024-05-01 12:01,0.5,-2.5\n2024-05-01 12:02,2,30\n", "2", "3")]
    [InlineData("nm,300,310\n0,5,1\n0.5,6,-2.5\n2,7,30\n", "1", "3")]
    public void FormsGiveTheSameSamples(string text, params string[] columns)
    {
        SampleTable<double> table = Read(text, columns);
        Assert.Equal([0, 0.5, 2], table.X);
        Assert.Equal([1, -2.5, 30], table.Real);
        Assert.True(table.IsReal);
    }

    [Theory]
    [InlineData("x,re,im,error\n0,1,0,0\n1,2,-3,0\n")]
    [InlineData("0,1\n1,2-3i\n")]
    [InlineData(" (0+0j)  (1+0j)\n (1+0j)  (2-3j)\n")]
    [InlineData(" (0,0) (1,0)\n (1,0) (2,-3)\n")]
    [InlineData("0 1 + 0im\n1 2 - 3im\n")]
    [InlineData("1;-3;2\n0;0;1\n", "1", "3", "2")]
    public void ComplexFormsGiveTheSameSamples(string text, params string[] columns)
    {
        SampleTable<double> table = Read(text, columns);
        Assert.Equal([0, 1, 1, 2, 0, -3], (double[])[.. table.X, .. table.Real, .. table.Imaginary]);
    }

    [Theory]
    [InlineData("0,1\n1,2\n1,3\n", "line 3: x = 1 repeats that of line 2")]
    [InlineData("0,1\n2,2\n\n1,3\n", "line 4: x = 1 is out of order")]
    [InlineData("x,y\n0,1\n1,\n2,3\n", "line 3: column 2 is empty")]
    [InlineData("x,y\n0,1\n,2\n2,3\n", "line 3: column 1 is empty")]
    [InlineData("x,y\n0,\n1,2\n2,3\n", "line 2: column 2 is empty")]
    [InlineData("0,\n1,2\n2,3\n", "line 1: column 2 is empty")]
    [InlineData("0 1\n1\n2 3\n", "line 2: column 2 is empty")]
    [InlineData("0 1\n1 NaN\n2 3\n", "line 2: 'NaN' is not a finite")]
    [InlineData("0 1\n1 2\nNaN NaN\n", "line 3: 'NaN' is not a finite")]
    [InlineData("NaN,1\n1,2\n2,3\n", "line 1:")]
    [InlineData("O.5,1\n1,2\n2,3\n", "line 1:")]
    [InlineData("time (ns),counts\nabout 0,1\n1,2\n2,3\n", "line 2:")]
    [InlineData("0,1\n1,2\nTotal,3\n", "line 3: 'Total'")]
    [InlineData("x,y\n0,1\nx,y\n1,2\n", "line 3: 'x,y'")]
    [InlineData("x,y\n0,1\n1,2,5\n2,3\n", "line 3: it has 3 cells")]
    [InlineData("x y z\n0 1 5\n1 6\n2 3 7\n", "line 3: it has 2 cells", "x", "y")]
    [InlineData("0;1.5\n1;2,5\n", "line 1: '1.5' has a point")]
    [InlineData("0\t1,234\n1\t5\n", "line 1: '1,234' is ambiguous")]
    [InlineData("0,1\n1,1e999\n", "line 2: '1e999' is too large")]
    [InlineData("0,0\n1,1e-999\n", "line 2: '1e-999' is too small")]
    [InlineData("0,1\n1+2i,3\n", "line 2: '1+2i' is complex")]
    [InlineData("0,05\n1,5\n2,25\n", "line 1: '0,05' is ambiguous")]
    [InlineData("# name: a\n0 1\n1 2\n# name: b\n2 3\n", "line 4: a second list")]
    [InlineData("# type: matrix\n# rows: 3\n# columns: 2\n 0 1\n 1 2\n", "line 2: the header states 6")]
    [InlineData("0,1,2\n1,3,4\n2,5,6\n", "the columns 1, 2, 3 are ambiguous")]
    [InlineData("t,a,b\n0,1,2\n1,3,4\n", "'t', 'a', 'b' are ambiguous")]
    [InlineData("day,low,high\n2024-05-01,1,2\n2024-05-02,3,4\n", "clearly x")]
    [InlineData("re,im\n0,1\n1,2\n", "clearly x")]
    [InlineData("t,a\n0,1\n1,3\n", "no column is named 'b'. It has 't', 'a'", "b")]
    [InlineData("t,a\n0,1\n1,3\n", "no column 3", "1", "3")]
    [InlineData("t,a\n0,1\n1,3\n", "twice", "t", "1")]
    [InlineData("1\n2\n3\n", "legendre(FILE)")]
    [InlineData("x,y\n0,1\n", "fewer than two")]
    [InlineData("x,y\n", "no samples")]
    [InlineData("", "no samples")]
    [InlineData("PK\u0003\u0004\0\0\0", "neither text")]
    public void ARefusalNamesTheLineAndTheCause(string text, string cause, params string[] columns) =>
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => Read(text, columns)).Message);

    [Theory]
    [InlineData("x,y\n0,1\n1,2\n2,3\n3,1\n5,2\n", "gap from 3 to 5, between lines 5 and 6")]
    [InlineData("2,1\n1,2\n", "descends")]
    [InlineData("0,1\n1,2\nEND\n", "line 3, 'END'")]
    [InlineData("0,1\n2.5,2.0\n3.5,2.0\n", "pandas")]
    [InlineData("Gain 5\n0,1\n1,2\n", "title")]
    [InlineData("0 1 2 3\n5 6 7 8\n", "line 1 is taken as x")]
    [InlineData("t,value,error\n0,1,2\n1,2,3\n", "values from 'value'")]
    public void InferencesAreNoted(string text, string expected)
    {
        Read(text);
        Assert.Contains(expected, Assert.Single(notes));
    }

    [Theory]
    [InlineData("F3", 1.0 / 3, 1, 3)]
    [InlineData("F3", -1.0 / 7, 40.1234, 700)]
    [InlineData("G6", 0, 1000, 3000)]
    [InlineData("E4", 1e-9, 7e-7, 50)]
    [InlineData("F0", 1000, 9000, 700)]
    [InlineData("R", 0, 1, 50)]
    [InlineData("E18", -3, 1, 50)]
    public void AGridThatIsEvenToItsDigitsIsMadeEven(string format, double start, double end, int count)
    {
        string text = string.Concat(Enumerable.Range(0, count).Select(k => double.Lerp(start, end, k / (count - 1.0)))
            .Select(point => point.ToString(format, CultureInfo.InvariantCulture) + ",1\n"));
        DoubleDouble[] x = [.. SampleFile.ReadFrom<DoubleDouble>(Stream(text), "d", note: notes.Add).X];
        Assert.Contains("evenly spaced", Assert.Single(notes));
        for (int k = 1; k < count - 1; k++)
            Assert.InRange((double)((x[k + 1] - 2 * x[k] + x[k - 1]) / (end - start)), -1e-30, 1e-30);
    }

    [Theory]
    [InlineData("0 0.1 0.2 0.3 0.4 0.5 0.6 0.7")]
    [InlineData("0 1 2 4 5 6")]
    [InlineData("0 4 9")]
    [InlineData("0 10 21")]
    [InlineData("0 1 2.01 3 4 5")]
    [InlineData("0.000 0.333 0.669 1.000")]
    public void OtherPointsAreKeptAsPrinted(string points)
    {
        string[] x = points.Split(' ');
        Assert.Equal(x.Select(text => double.Parse(text, CultureInfo.InvariantCulture)),
            Read(string.Concat(x.Select(text => text + " 1\n"))).X.ToArray());
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", false)]
    [InlineData("windows-1252", false)]
    public void ALongFileIsReadInAnyEncodingWithMarksThatAppearLate(string name, bool marked)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        string text = "Zeit (µs);Größe\n" + string.Concat(Enumerable.Range(0, 20_000).Select(k => $"{k};0\n"))
            + "20000;1,5";
        var stream = new MemoryStream([.. marked ? encoding.Preamble : [], .. encoding.GetBytes(text)]);
        SampleTable<double> table = SampleFile.ReadFrom<double>(stream, "d", ["Zeit", "größe"]);
        Assert.Equal((20_001, 1.5), (table.Count, table.Real[^1]));
    }

    // The fixtures are numpy.save's own files of x = linspace(0, 1, 7) and x² − ½, plus ix where complex.
    [Theory]
    [InlineData("double", 1e-15)]
    [InlineData("fortran-order", 1e-15)]
    [InlineData("rows", 1e-15)]
    [InlineData("complex", 1e-15)]
    [InlineData("big-endian-single", 1e-7)]
    public void NumPyArraysAreRead(string name, double tolerance)
    {
        SampleTable<double> table = SampleFile.Read<double>(Fixture(name));
        Assert.Equal((7, name != "complex"), (table.Count, table.IsReal));
        for (int k = 0; k < 7; k++)
        {
            Assert.Equal(k / 6.0, table.X[k], 1e-15);
            Assert.Equal(k * k / 36.0 - 0.5, table.Real[k], tolerance);
            Assert.Equal(k / 6.0, table.IsReal ? table.X[k] : table.Imaginary[k], 1e-15);
        }
    }

    [Fact]
    public void WholeNumbersAreReadAndOtherOrDamagedArraysRefused()
    {
        Assert.Equal([-5, 6, 9], SampleFile.Read<double>(Fixture("short")).Real);
        Assert.Contains("column_stack",
            Assert.Throws<InvalidDataException>(() => SampleFile.Read<double>(Fixture("one-dimension"))).Message);

        byte[] bytes = File.ReadAllBytes(Fixture("double"));
        string Refusal(byte[] content) => Assert.Throws<InvalidDataException>(
            () => SampleFile.ReadFrom<double>(new MemoryStream(content), "d")).Message;
        Assert.All(Enumerable.Range(6, bytes.Length - 6), length => Assert.Contains("ends", Refusal(bytes[..length])));
        Assert.Contains("row 7", Refusal([.. bytes[..^8], .. BitConverter.GetBytes(double.NaN)]));
    }

    [Fact]
    public void RandomTextGivesSamplesOrTheDocumentedError()
    {
        string[] words =
        [
            "0", "1", "2", "0.5", "-", ".", ",", ",", ";", " ", "\t", "\n", "\n", "\"", "(", ")", "e", "i", "x", "y",
            "#", "/", "|", "nan", "e99999", "x,y\n", "0,1\n", "1,2\n", "2,3\n", "3 4\n",
            "# type: matrix\n", "# ndims: 2\n",
        ];
        var random = new Random(4);
        for (int trial = 0; trial < 6000; trial++)
        {
            string text = string.Concat(random.GetItems(words, random.Next(14)));
            Exception? error = Record.Exception(() => Assert.True(Read(text).X is [var a, var b, ..] && a < b));
            Assert.True(error is null or InvalidDataException, $"{text}\n{error}");
        }
    }

    // The property that matters: whatever the layout, the answer is the right one.
    [Fact]
    public void RandomLayoutsAreRead()
    {
        var random = new Random(9);
        TItem Pick<TItem>(params TItem[] items) => items[random.Next(items.Length)];
        for (int trial = 0; trial < 1500; trial++)
        {
            string separator = Pick(",", ", ", ";", "\t", " ", "   "), end = Pick("\n", "\r\n", "\r");
            string mark = separator[0] == ',' ? "." : Pick(".", ","), format = Pick("R", "E16", "F4");
            double step = Pick(1, 0.25, 100), scale = Pick(1, 0.25);
            double[] x = [.. Enumerable.Range(random.Next(-3, 3), random.Next(2, 7)).Select(k => k * step)];
            double[] y = [.. x.Select(_ => random.Next(-40, 40) * scale)];
            string Row(params double[] numbers) => string.Join(separator,
                numbers.Select(number => number.ToString(format, CultureInfo.InvariantCulture).Replace(".", mark)));
            string text = Pick("", "Run 3, second try" + end, "# 12, 13" + end)
                + Pick("", $"x{separator}y{end}", $"time (ns){separator}counts{end}",
                    $"t{separator}U{end}s{separator}V{end}")
                + string.Join(end, x.Zip(y, (a, b) => Row(a, b))) + Pick("", end);
            SampleTable<double> table = null;
            Exception? error = Record.Exception(() => table = Read(text));
            Assert.True(error is null && table.X.SequenceEqual(x) && table.Real.SequenceEqual(y), $"{text}\n{error}");
        }
    }

    private static string Fixture(string name) =>
        Path.Combine(AppContext.BaseDirectory, "Operators", "Files", "Fixtures", "Samples", name + ".npy");

    private static MemoryStream Stream(string text) => new(Encoding.UTF8.GetBytes(text));

    private SampleTable<double> Read(string text, params string[] columns) =>
        SampleFile.ReadFrom<double>(Stream(text), "d", columns, notes.Add);
}
