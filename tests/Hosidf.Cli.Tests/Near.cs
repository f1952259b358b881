using System.Numerics;

namespace Hosidf.Cli.Tests;

internal static class Near
{
    public static void Equal(Complex expected, Complex actual, double tolerance, string what = "value") => Assert.True(
        (expected - actual).Magnitude <= tolerance,
        $"{what}: expected {expected}, got {actual}, off by {(expected - actual).Magnitude:G3} > {tolerance:G3}");
}
