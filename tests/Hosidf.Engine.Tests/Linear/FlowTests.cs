namespace Hosidf.Engine.Tests;

public class FlowTests
{
    private static Curve Trace(TransferFunction block, double duration)
    {
        var system = StateSpace.Of(block);
        List<Panel> panels = [];
        new Flow(system.A, [system.C], block.Poles).SuitedTo(duration)
            .Trace(0, system.B, new(0, 1e-9), 0, duration, panels);
        return new Curve(panels, alternates: false);
    }

    [Fact]
    public void AStiffResponseNeedsFewPanels()
    {
        var curve = Trace(1 / (S + 1) / (S / 1e6 + 1), 10);
        Assert.InRange(curve.Panels.Length, 10, 40);
        Assert.All([1e-7, 3e-6, 1e-4, 5], t =>
            Near((Math.Exp(-t) - Math.Exp(-1e6 * t)) / (1 - 1e-6), curve.At(t), 1e-13, 1));
    }

    [Fact]
    public void AnUndampedResponseOutlastsTheTable() =>
        Near(Math.Sin(4000.5), Trace(1 / (S * S + 1), 5000).At(4000.5), 1e-11, 1);

    [Fact]
    public void AShortResponseKeepsItsRelativeAccuracy() => Near(1e-15 / 6, Trace(1 / S.Pow(4), 2e-5).At(1e-5), 1e-10);
}
