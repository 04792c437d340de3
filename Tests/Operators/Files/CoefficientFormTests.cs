using System.Text;
using FastFred.Operators;
using FastFred.Operators.Files.Text;
using FastFred.Precision;

namespace FastFred.Tests;

public class CoefficientFormTests
{
    private static readonly ComplexNumber<double>[] Reals = [1.0, -0.5, 0.025];
    private static readonly ComplexNumber<double>[] Complexes = [new(1, 2), new(-0.5, -0.25), new(0.025, 0)];

    [Theory]
    // Lines, comments and titles
    [InlineData("1\n-0.5\n0.025")]
    [InlineData("1\r\n-0.5\r\n0.025\r\n\r\n")]
    [InlineData("1\r-0.5\r0.025\r\x1A")]
    [InlineData("\n +1. \n\n   \n-.5\n2.5E-2\t\n")]
    [InlineData("# a\n% b\n! c\n// d\n1 # first\n#-3\n-0.5 % second\n0.025 ! third\n")]
    [InlineData("Legendre coefficients of run 7\n\nvalue\n-----\n1\n-0.5\n0.025\n")]
    [InlineData("2024-05-01 12:00\n3 coefficients\nr = 2.5\n1\n-0.5\n0.025\n")]
    [InlineData("Legendre coefficients, degree 2\n0,1\n1,-0.5\n2,0.025\n")]
    [InlineData("Coefficients, lowest degree first\n0,1\n1,-0.5\n2,0.025\n")]
    [InlineData("Real Legendre coefficients\n1 -0.5 0.025\n")]
    [InlineData("```csv\n1\n\u22120.5\n2.5e\u22122\n```\n")]
    [InlineData("\uFF11\n\u20130.5\u00A0\n0.025")]
    // Rows
    [InlineData("1,-0.5,0.025\n")]
    [InlineData("1, -0.5, 0.025,\n")]
    [InlineData("1;-0.5;0.025")]
    [InlineData("1\t-0.5\t0.025")]
    [InlineData("1,\t-0.5,\t0.025")]
    [InlineData("a0,a1,a2\n1,-0.5,0.025\n")]
    [InlineData("a,b,c\n1,-0.5,0.025\n")]
    // Indices
    [InlineData("0 1\n1 -0.5\n2 0.025\n")]
    [InlineData("1,1\n2,-0.5\n3,0.025\n")]
    [InlineData("n,coefficient\n2,0.025\n1,-0.5\n0,1\n")]
    [InlineData("value,degree\n1,0\n-0.5,1\n0.025,2\n")]
    [InlineData("k\ta_k\n0\t1\n1 -0.5\n2\t0.025\n")]
    [InlineData("n,value,remark\n0,1,the mean\n1,-0.5,\n2,0.025,\"small, but there\"\n")]
    [InlineData("n,coefficient,error\n0,1,1e-9\n1,-0.5,1e-9\n2,0.025,1e-9\n")]
    [InlineData("| n | value |\n|---|---|\n| 0 | 1 |\n| 1 | -0.5 |\n| 2 | 0.025 |\n")]
    [InlineData("remark,value,n\nmean,1,0\nslope; small,-0.5,1\n,0.025,2\n")]
    // Julia
    [InlineData("[1.0, -0.5, 0.025]\n")]
    [InlineData("BigFloat[1.0, -0.5, 0.025]")]
    [InlineData("3-element Vector{Float64}:\n  1.0\n -0.5\n  0.025\n")]
    [InlineData("1×3 Matrix{Float64}:\n 1.0  -0.5  0.025\n")]
    [InlineData("1.0f0\n-0.5f0\n2.5f-2\n")]
    [InlineData("1//1\n-1//2\n1//40\n")]
    [InlineData("Column1\n1.0\n-0.5\n0.025\n")]
    // MATLAB and Octave
    [InlineData("   1.0000000e+00  -5.0000000e-01   2.5000000e-02\n")]
    [InlineData("a =\n\n    1.0000\n   -0.5000\n    0.0250\n\n")]
    [InlineData("a = [1;-0.5;0.025];")]
    [InlineData("a = [\n  1\n  -0.5 % slope\n  0.025\n];\n")]
    [InlineData("[1 -0.5 0.025]")]
    [InlineData("# name: a\n# type: matrix\n# rows: 3\n# columns: 1\n 1\n -0.5\n 0.025\n\n\n")]
    // NumPy, pandas and R
    [InlineData("# n a\n0.000000e+00 1.000000e+00\n1.000000e+00 -5.000000e-01\n2.000000e+00 2.500000e-02\n")]
    [InlineData("[ 1.    -0.5    0.025]")]
    [InlineData("array([ 1.   , -0.5  ,\n        0.025], dtype=float32)")]
    [InlineData("[np.float64(1.0), np.float64(-0.5), np.float64(0.025)]")]
    [InlineData(",0\n0,1.0\n1,-0.5\n2,0.025\n")]
    [InlineData(",n,a\n0,0,1.0\n1,1,-0.5\n2,2,0.025\n")]
    [InlineData("\"\",\"x\"\n\"1\",1\n\"2\",-0.5\n\"3\",0.025\n")]
    [InlineData(",0,1,2\n0,1.0,-0.5,0.025\n")]
    [InlineData(",a,b,c\n0,1.0,-0.5,0.025\n")]
    [InlineData("\"\",\"V1\",\"V2\",\"V3\"\n\"1\",1,-0.5,0.025\n")]
    // Fortran
    [InlineData("   1.0000000000000000      -0.50000000000000000        2.5000000000000001E-002\n")]
    [InlineData("           1  0.1000D+01\n           2 -0.5000D+00\n           3  0.2500d-01\n")]
    [InlineData("  0 1.00E+000\n  1-5.00E-001\n  2 2.50E-002\n")]
    [InlineData(" 0.1D+01-0.5D+00 0.25D-01")]
    [InlineData("1.0Q+00\n-5.0Q-01\n2.5Q-02\n")]
    [InlineData("   1,0000000000000000      -0,50000000000000000        2,5000000000000001E-002\n")]
    // Spreadsheets
    [InlineData("sep=;\nGrad;Koeffizient\n0;1\n1;-0,5\n;\n2;2,5E-02\n")]
    [InlineData("1;-0,5;0,025")]
    [InlineData("Wert\n1\n-0,5\n0,025\n")]
    [InlineData("1\n-0,5\n0,025\n")]
    [InlineData("\"1\"\n\"-0,5\"\n\"0,025\"\n")]
    [InlineData("n,a\n0,1\n1,\"-0,5\"\n2,\"0,025\"\n")]
    [InlineData("0\t1\n1\t-0,5\n2\t0,025\n")]
    [InlineData("My table,,,\n,,,\n,n,,value\n,0,,1\n,1,,-0.5\n,,,\n,2,,0.025\n")]
    [InlineData("Title\n\"\"\nvalue\n1\n-0.5\n0.025\n")]
    [InlineData("Degree,2\nAuthor,Ada\n\nn,value\n-,V\n0,1\n1,-0.5\n2,0.025\n")]
    public void RealFormsGiveTheSameCoefficients(string text) => Assert.Equal(Reals, Parse(text));

    [Theory]
    [InlineData("1+2i\n-0.5-0.25i\n0.025\n")]
    [InlineData("1+2i,-0.5-0.25i,0.025+0i\n")]
    [InlineData("1.0 + 2.0im\n-0.5 - 0.25im\n0.025 + 0.0im\n")]
    [InlineData("1.0 + 2.0im\t-0.5 - 0.25im\t0.025 + 0.0im\n")]
    [InlineData("ComplexF64[1.0 + 2.0im, -0.5 - 0.25im, 0.025 + 0.0im]")]
    [InlineData("Complex{BigFloat}[1.0 + 2.0im, -0.5 - 0.25im, 0.025 + 0.0im]")]
    [InlineData("   1.0000 + 2.0000i  -0.5000 - 0.2500i   0.0250 + 0.0000i\n")]
    [InlineData("0 1 + 2im\n1 -0.5 - 0.25im\n2 0.025 + 0im\n")]
    [InlineData("1.0 +2.0i\n-0.5 -0.25i\n0.025 +0.0i\n")]
    [InlineData("1.0e+00+2.0e+00i -5.0e-01-2.5e-01i 2.5e-02+0.0e+00i")]
    [InlineData("1.0 + 2.0i\n-0.5 + -0.25i\n0.025 + 0.0i\n")]
    [InlineData("1 +2i, -0.5 -0.25i, 0.025")]
    [InlineData(" (1.0e+00+2.0e+00j)\n (-5.0e-01+-2.5e-01j)\n (2.5e-02+0.0e+00j)\n")]
    [InlineData("[ 1.   +2.j   -0.5  -0.25j  0.025+0.j  ]")]
    [InlineData("[ 1.00000000+2.00000000j -0.50000000-0.25000000j\n  0.02500000+0.00000000j]")]
    [InlineData("[(1+2j), (-0.5-0.25j), (0.025+0j)]")]
    [InlineData("  (1.0000,2.0000)  (-0.5000,-0.2500)  ( 2.5E-002 , 0.0000 )\n")]
    [InlineData("1 (1,2)\n2 (-0.5,-0.25)\n3 (0.025,0)\n")]
    [InlineData("(1,0;2,0)\n(-0,5;-0,25)\n(0,025;0,0)\n")]
    [InlineData("re,im\n1,2\n-0.5,-0.25\n0.025,0\n")]
    [InlineData("Imag;Real\n2;1\n-0,25;-0,5\n0;0,025\n")]
    [InlineData("# real imag\n1 2\n-0.5 -0.25\n0.025 0\n")]
    [InlineData("# re,im\n1 2\n-0.5 -0.25\n0.025 0\n")]
    [InlineData("real part   imaginary part\n1 2\n-0.5 -0.25\n0.025 0\n")]
    [InlineData("n,Re(a_n),Im(a_n),abs\n0,1,2,2.2\n1,-0.5,-0.25,0.6\n2,0.025,0,0.025\n")]
    [InlineData(",a_re,a_im\n0,1,2\n1,-0.5,-0.25\n2,0.025,0\n")]
    [InlineData("i\tRealPart\tImagPart\n1\t1\t2\n2\t-0.5\t-0.25\n3\t0.025\t0\n")]
    [InlineData("1+2i;-0,5-0,25i;0,025")]
    [InlineData("1+2i\n-0,5-0,25i\n0,025\n")]
    public void ComplexFormsGiveTheSameCoefficients(string text) => Assert.Equal(Complexes, Parse(text));

    [Theory]
    [InlineData("7", 7.0)]
    [InlineData("# name: a\n# type: int32 matrix\n# ndims: 2\n 3 1\n 4\n 5\n 6\n", 4.0, 5.0, 6.0)]
    [InlineData("# name: kernel\n# type: Legendre\n# rows: many\n1\n2\n", 1.0, 2.0)]
    [InlineData("1,2,3", 1.0, 2.0, 3.0)]
    [InlineData("1, 5", 1.0, 5.0)]
    [InlineData("1,-5", 1.0, -5.0)]
    [InlineData("1,5;", 1.5)]
    [InlineData("[1,5]", 1.0, 5.0)]
    [InlineData("0\n1\n2\n", 0.0, 1.0, 2.0)]
    [InlineData("2\n0.5\n0.25\n", 2.0, 0.5, 0.25)]
    [InlineData("n,value\n0,5\n", 5.0)]
    [InlineData("n,value\n0,5\n1,25\n", 5.0, 25.0)]
    [InlineData("value\n1,5\n0,25\n", 1.5, 0.25)]
    [InlineData("1\n0,5\n0,25\n", 1.0, 0.5, 0.25)]
    [InlineData("0.1000+101\n0.2500-119\n1e-999\n", 1e100, 2.5e-120, 0.0)]
    [InlineData("  1.000000  0.500000  0.250000\n  0.125000\n", 1.0, 0.5, 0.25, 0.125)]
    [InlineData("power,coefficient\n0,1\n1,2.5\n", 1.0, 2.5)]
    [InlineData("# imaginary time\n1\n2\n", 1.0, 2.0)]
    [InlineData("[1.00000000e+00 5.00000000e-01 2.50000000e-01\n 1.25000000e-01]", 1.0, 0.5, 0.25, 0.125)]
    public void LookalikesAreToldApart(string text, params double[] expected) =>
        Assert.Equal(expected.Select(value => (ComplexNumber<double>)value), Parse(text));

    [Fact]
    public void OneRowUnderReAndImIsOneCoefficient() => Assert.Equal([new(1, 2)], Parse("re,im\n1,2\n"));

    [Fact]
    public void TheImaginaryUnitNeedsNoFactor() =>
        Assert.Equal([new(0, -1), new(1, 1), new(0, 1), new(0, 2)], Parse("-i\n1+i\ni\n2j\n"));

    [Theory]
    [InlineData("utf-8", true, "Коэффициенты")]
    [InlineData("utf-16", true, "係数")]
    [InlineData("utf-16", false, "係数")]
    [InlineData("utf-16BE", true, "係数")]
    [InlineData("utf-16BE", false, "Koeffizienten")]
    [InlineData("utf-32", true, "係数")]
    [InlineData("windows-1252", false, "Größe … à 20 °C")]
    [InlineData("windows-1251", false, "Коэффициенты")]
    [InlineData("shift_jis", false, "係数の表")]
    [InlineData("gb2312", false, "系数")]
    public void EncodingsGiveTheSameCoefficients(string name, bool marked, string title)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        byte[] bytes = [.. marked ? encoding.Preamble : [], .. encoding.GetBytes($"{title}\r\n1\r\n-0.5\r\n0.025\r\n")];
        Assert.Equal(Reals, Parse(TextFile.Decode(bytes)));
    }

    [Fact]
    public void EveryDigitReachesTheWorkingPrecision()
    {
        string thirds = new('3', 90);
        string text = $"n;a\n0;3,{thirds}D-01\n1;0,1+0,{thirds}i\n2;1/7\n3;1e-5000\n";
        ComplexNumber<Octuple>[] values = CoefficientFile.Parse<Octuple>(text, _ => { });
        Assert.Equal([Octuple.One / 3, new(Octuple.One / 10, Octuple.One / 3), Octuple.One / 7], values[..3]);
        Assert.Equal(-5000, (double)Octuple.Log10(values[3].Real), 1e-9);
    }

    [Theory]
    [InlineData("0 1\n1 0.5\n2 0.25\n", "index")]
    [InlineData("1\n0,5\n", "decimal comma")]
    [InlineData("1\n\n3\n", "line 2")]
    [InlineData("a0 = 1\n0.5\n", "title")]
    [InlineData("n,coefficient,error\n0,1,0.1\n", "'error' is not used")]
    [InlineData("0\n1.0\n-0.5\n1e-05\n", "pandas")]
    [InlineData("0,1.25,-0.5\n", "pandas gives a row")]
    [InlineData("0\n(1+2j)\n3j\n", "pandas")]
    public void InferencesAreNoted(string text, string expected)
    {
        var notes = new List<string>();
        CoefficientFile.Parse<double>(text, notes.Add);
        Assert.Contains(expected, Assert.Single(notes), StringComparison.Ordinal);
    }

    private static ComplexNumber<double>[] Parse(string text) => CoefficientFile.Parse<double>(text, _ => { });
}
