using System.Numerics;
using Hosidf.Reports.Plots;

namespace Hosidf.Reports.Tests.Plots;

public class CurvesTests
{
    [Theory]
    [InlineData(1e-15)]
    [InlineData(-1e-15)]
    public void A_phase_does_not_flip_at_180_degrees_or_across_a_null(double noise)
    {
        Complex[] values = [new(-1, noise), Complex.NaN, new(-1, -noise), new(1, noise)];

        Assert.Equal([-180, double.NaN, -180, -360], Curves.Unwrapped(values).Select(angle => Math.Round(angle, 6)));
    }
}
