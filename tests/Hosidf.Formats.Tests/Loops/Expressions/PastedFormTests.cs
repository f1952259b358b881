using System.Numerics;
using Hosidf.Engine;
using static Hosidf.Formats.Tests.Loops.TestLoops;

namespace Hosidf.Formats.Tests.Loops.Expressions;

/// <summary>Right-hand sides as they stand in MATLAB and Python scripts, each against its formula.</summary>
public class PastedFormTests
{
    private const double Hz = Math.Tau;

    // Three of these are also the names of functions.
    private const string Parameters = """
        [params]
        w = 300
        z = 0.2
        tf = 0.001
        lead = 3
        pid = "pid(2, 30)"
        G = "tf(5, [1 2])"
        den = "[1 2*z*w w^2]"

        """;

    private static readonly Complex J = Complex.ImaginaryOne;

    private static readonly Dictionary<string, Func<Complex, Complex>> Forms = new()
    {
        ["tf([1], [1 2])"] = s => 1 / (s + 2),
        ["tf(6.615e5,[83.57, 279.4, 5.837e5]);"] = s => 6.615e5 / (83.57 * s * s + 279.4 * s + 5.837e5),
        ["tf([1 -2], [1 +3])"] = s => (s - 2) / (s + 3),
        ["tf([1 - 2], [1-3 4])"] = s => -1 / (-2 * s + 4),
        ["tf([1/w 1], [1/(10*w) 1]); % lead"] = s => (s / 300 + 1) / (s / 3000 + 1),
        ["tf([w (w + 1)], [1; 2])"] = s => (300 * s + 301) / (s + 2),
        ["tf(w^2, den)"] = s => 9e4 / (s * s + 120 * s + 9e4),
        ["tf(2*[1 1], [tf 1]/4)"] = s => 8 * (s + 1) / (s / 1000 + 1),
        ["tf(1, conv([1 0], conv([1 2], [3 4])))"] = s => 1 / s / (s + 2) / (3 * s + 4),
        ["tf(1, [1 ... the lag\n 2])"] = s => 1 / (s + 2),
        ["tf(1, [1 1], 'InputDelay', 1e-3)"] = s => Complex.Exp(-s / 1000) / (s + 1),
        ["zpk([], -1, 2, 'ioDelay', 0.002, 'OutputDelay', 0.001)"] = s => 2 * Complex.Exp(-0.003 * s) / (s + 1),
        ["1/(tf('s') + 4)"] = s => 1 / (s + 4),
        ["tf(7)"] = _ => 7,
        ["zpk([-1], [0 -2 -3], 10)"] = s => 10 * (s + 1) / s / (s + 2) / (s + 3),
        ["zpk([], [-1+2i, -1-2i], 5)"] = s => 5 / (s * s + 2 * s + 5),
        ["zpk([], -2*pi*[10 20], 1)"] = s => 1 / (s + 10 * Hz) / (s + 20 * Hz),
        ["zpk([], [-z*w + j*w*sqrt(1 - z^2); -z*w - 1j*w*sqrt(1 - z^2)], 1)"] = s => 1 / (s * s + 120 * s + 9e4),
        ["ss(-w, w, 1, 0)"] = s => 300 / (s + 300),
        ["ss([0 1; -w^2 -2*z*w], [0; w^2], [1 0], 0)"] = s => 9e4 / (s * s + 120 * s + 9e4),
        ["tf(ss([0 1\n 0 0], [0 1]', [3 2], 0.5))"] = s => (2 * s + 3) / s / s + 0.5,
        ["ss(diag([-1 -2]), [1; 1], [1 -1], 0)"] = s => 1 / (s + 1) / (s + 2),
        ["ct.ss([[0, 1], [-4, -1]], [[0], [1]], [[1, 0]], 0)"] = s => 1 / (s * s + s + 4),
        ["control.TransferFunction(np.array([1]), [1, 2])"] = s => 1 / (s + 2),
        ["pid(1, 2, 3, tf)"] = s => 1 + 2 / s + 3 * s / (s / 1000 + 1),
        ["pid * lead * lead(10, 100)"] = s => (2 + 30 / s) * 3 * (s / 10 / Hz + 1) / (s / 100 / Hz + 1),
        ["pidstd(2, 0.1, 0.01, 10)"] = s => 2 * (1 + 10 / s + 0.01 * s / (s / 1000 + 1)),
        ["pidstd(2, 0.1)"] = s => 2 + 20 / s,
        ["pidstd(2, 0.1, 0.01)/s"] = s => (2 + 20 / s + 0.02 * s) / s,
        ["pidstd(2, Inf, 0.01, 10)"] = s => 2 * (1 + 0.01 * s / (s / 1000 + 1)),
        ["pidstd(2, 0.1, 0.01, np.inf, 0)/s"] = s => (2 + 20 / s + 0.02 * s) / s,
        ["tf(5, [1 2], 0)"] = s => 5 / (s + 2),
        ["pade(tf(5), 2) * pade(-2*zpk(3), 1) * pade(G/G, 1)"] = _ => -30,
        ["feedback(G)"] = s => 5 / (s + 7),
        ["evalfr(G, 3) + imag(evalfr(G, -1 + 2j)) + evalfr(exp(-s), 1)"] = _ => 1 - 2 + 1 / Math.E,
        ["pade(0.01, 1)"] = s => (1 - s / 200) / (1 + s / 200),
        ["pade(G*exp(-0.01*s), 2)"] = s => 5 / (s + 2) * (12e4 - 600 * s + s * s) / (12e4 + 600 * s + s * s),
        ["feedback(G, 1)"] = s => 5 / (s + 7),
        ["feedback(G, 2/s, +1)"] = s => 5 * s / (s * s + 2 * s - 10),
        ["feedback(G*exp(-s/9), 0.1)"] = s => 1 / ((s + 2) / 5 * Complex.Exp(s / 9) + 0.1),
        ["(1 - exp(-s/9)/2)^-2"] = s => Complex.Pow(1 - Complex.Exp(-s / 9) / 2, -2),
        ["minreal(series(G, parallel(1, 1/s)))"] = s => 5 / (s + 2) * (1 + 1 / s),
        ["inv(1 + G)"] = s => (s + 2) / (s + 7),
        ["G/dcgain(G)"] = s => 2 / (s + 2),
        ["1/abs(squeeze(freqresp(G, w)))"] = _ => double.Hypot(300, 2) / 5,
        ["abs(evalfr(G, 1i*w))"] = _ => 5 / double.Hypot(300, 2),
        ["rad2deg(angle(freqresp(G, 2)))"] = _ => -45,
        ["angle(-1) + real(exp(j*pi)) + imag(freqresp(G, -2))"] = _ => Math.PI - 1 + 1.25,
        ["(1 + sind(30))/(1 - cosd(60)) * tand(45)"] = _ => 3,
        ["atand(1) + asind(0.5) + acosd(0.5)"] = _ => 135,
        ["asin(1) + acos(0) + atan2(1, -1) + np.arctan(1)"] = _ => 2 * Math.PI,
        ["sin(deg2rad(30)) + db2mag(-20) + mag2db(100) + log2(8)"] = _ => 43.6,
        ["max(1, 2) - min(1, -2)"] = _ => 4,
        ["lowpass(50)"] = s => 50 * Hz / (s + 50 * Hz),
        ["lowpass(1, 0.7)"] = s => Hz * Hz / (s * s + 1.4 * Hz * s + Hz * Hz),
        ["notch(1, 0.01, 0.5)"] = s => (s * s + 0.02 * Hz * s + Hz * Hz) / (s * s + Hz * s + Hz * Hz),
    };

    public static TheoryData<string> Texts => [.. Forms.Keys];

    [Theory]
    [MemberData(nameof(Texts))]
    public void A_pasted_form_has_the_value_of_its_formula(string text)
    {
        var plant = Load($"{Parameters}[blocks]\nplant = \"\"\"{text}\"\"\"").Loop.Plant;

        Assert.All(new[] { 0.7, 9, 410 }, omega => Assert.InRange(
            (plant.ResponseAt(Frequency.FromRadiansPerSecond(omega)) / Forms[text](J * omega) - 1).Magnitude, 0,
            1e-13));
    }
}
