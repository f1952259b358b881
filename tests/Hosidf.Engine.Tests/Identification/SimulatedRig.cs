using System.Numerics;
using MathNet.Numerics.Distributions;
using static Hosidf.Engine.Tests.Examples;

namespace Hosidf.Engine.Tests;

/// <summary>
/// A simulated loop at 1 kHz: a resonance at 20 Hz under a controller that resets, with a signal injected at the
/// plant's input, and a sensor with noise, drift and mains.
/// </summary>
internal sealed record SimulatedRig(
    int Seed = 1,
    double Noise = 1e-3,
    double Drift = 1e-2,
    double Mains = 0,
    bool IsClosed = true,
    double Radius = 0.98,
    double ModeHz = 20)
{
    public const int Rate = 1000;

    private const double Gain = 0.02;

    private double Turn => 2 * Radius * Math.Cos(Math.Tau * ModeHz / Rate);

    public static Complex Plant(Frequency at) => new SimulatedRig().ResponseAt(at);

    public Complex ResponseAt(Frequency at) =>
        Complex.FromPolarCoordinates(1, at.RadiansPerSecond / Rate) is var z
            ? Gain * z / (z * z - Turn * z + Radius * Radius)
            : 0;

    public static double Error(EstimatedPoint point) => (point.Value - Plant(point.Frequency)).Magnitude;

    /// <summary>Periods of one second, with these amplitudes at these frequencies in Hz.</summary>
    public static double[] Multisine(int periods, int[] lines, Func<int, double>? amplitude = null)
    {
        double[] period = [.. Enumerable.Range(0, Rate).Select(i =>
            lines.Sum(line => (amplitude?.Invoke(line) ?? 1) * Math.Sin(Math.Tau * line * i / Rate + line * line)))];
        return [.. Enumerable.Repeat(period, periods).SelectMany(values => values)];
    }

    public double[] WhiteNoise(int seconds) => [.. new Normal(0, 3, new Random(-Seed)).Samples().Take(seconds * Rate)];

    public Experiment Run(double[] excitation)
    {
        var noise = new Normal(0, Noise, new Random(1000 + Seed));
        var (u, y) = (new double[excitation.Length], new double[excitation.Length]);
        double now = 0, before = 0, lag = 0;
        for (var k = 0; k < u.Length; k++)
        {
            y[k] = now + noise.Sample() + Drift * k / Rate + Mains * Math.Sin(Math.Tau * 50.02 * k / Rate);
            var last = k > 0 ? y[k - 1] : 0;
            lag = y[k] * last < 0 ? 0 : 0.9 * lag + 0.1 * y[k];
            u[k] = excitation[k] - (IsClosed ? 6 * y[k] + 20 * (y[k] - last) + lag : 0);
            (now, before) = (Turn * now - Radius * Radius * before + Gain * u[k], now);
        }

        return new() { Rate = Hz(Rate), Excitation = excitation, Input = u, Output = y };
    }
}
