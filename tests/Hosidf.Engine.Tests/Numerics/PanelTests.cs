namespace Hosidf.Engine.Tests;

public class PanelTests
{
    internal static Panel Of(Func<double, double> function, double from, double to)
    {
        var values = Panel.NodesOf(from, to);
        foreach (ref var value in (Span<double>)values)
        {
            value = function(value);
        }

        return Panel.Through(from, to, values);
    }

    [Theory]
    [InlineData(1.0)]
    [InlineData(2.5)]
    [InlineData(4.2)]
    public void HoldsASineAndItsSlopeOverItsWholeReach(double time)
    {
        var panel = Of(Math.Sin, 1, 1 + Panel.Reach);
        Near(Math.Sin(time), panel.At(time), 2e-14, 1);
        Near(Math.Cos(time), panel.Evaluate(time).Slope, 2e-12, 1);
        Near(Math.Cos(time) * Panel.Reach / 2, panel.Derivative().At(time), 2e-12, 1);
        Near(Math.Sin(time), panel.Half(right: time > 2.6).At(time), 2e-14, 1);
    }

    [Fact]
    public void IntegratesAndFindsARoot()
    {
        var panel = Of(Math.Sin, 0, Math.PI);
        Near(2 / Math.PI, panel.Mean, 1e-14);
        Near(0.5, panel.MeanSquare, 1e-14);
        Near(Math.PI / 2, Of(Math.Cos, 0.1, 2).Root(), 1e-14);
    }
}
