namespace Hosidf.Engine.Tests.Harmonics;

public class TriggerOutlineTests
{
    [Fact]
    public void The_risk_counts_a_lobe_that_holds_the_peak_of_the_trigger()
    {
        // Five zeros round the first harmonic's, with lobes of 0.1, 0.8, 1 and 0.2 between them. If the middle zero is
        // the regular one, the outer lobes are on the wrong side. Any other choice leaves 0.8 or 1 there.
        List<(double, double)> half =
            [(-1, -0.5), (-0.2, 0.1), (-0.1, -0.8), (0.1, 1), (0.2, -0.2), (1, 0.5)];
        Near(1.2, TriggerOutline.Mirrored(1, half, 1).Reliability().Risk, 1e-12);
    }
}
