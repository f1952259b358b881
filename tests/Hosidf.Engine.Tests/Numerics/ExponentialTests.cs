namespace Hosidf.Engine.Tests;

public class ExponentialTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1e-9)]
    [InlineData(0.37)]
    [InlineData(41)]
    public void RotatesAndDecays(double time)
    {
        var exponential = new Exponential(new Matrix(2) { [0, 0] = -0.1, [0, 1] = 3, [1, 0] = -3, [1, 1] = -0.1 });
        var decay = Math.Exp(-0.1 * time);
        Near(decay * Math.Sin(3 * time), exponential.At(time)[0, 1], 1e-14, 1);
        Near(decay * Math.Cos(3 * time), exponential.Apply(time, [1, 0])[0], 1e-14, 1);
    }

    [Fact]
    public void ASlowModeSurvivesBesideAFastOne()
    {
        var exponential = new Exponential(new Matrix(2) { [0, 0] = -1e9, [1, 0] = 1e9, [1, 1] = -1e-3 });
        Near(Math.Exp(-1) / (1 - 1e-12), exponential.At(1000)[1, 0], 1e-14);
    }
}
