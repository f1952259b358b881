using System.Numerics;

namespace Hosidf.Engine.Tests;

public class TransferFunctionTests
{
    private static readonly double[] StiffPoles =
        [.. Enumerable.Range(0, 16).Select(k => 1e2 * Math.Pow(1e5, k / 15.0))];

    [Fact]
    public void ArithmeticMatchesComplexArithmetic()
    {
        var s = new Complex(0, 7);
        var block = (3 * (1 + 2 / S) - (S * S + S + 40) / (S + 5).Pow(3)) * TransferFunction.Delay(0.1) / (S / 9 + 1);
        var expected =
            (3 * (1 + 2 / s) - (s * s + s + 40) / Complex.Pow(s + 5, 3)) * Complex.Exp(-0.1 * s) / (s / 9 + 1);
        Near(expected, block.ResponseAt(Rad(7)), 1e-13);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ABlockOfOrder16WithPolesFrom1e2To1e7StaysStable(bool multipliedOut)
    {
        var block = StiffPoles.Aggregate(TransferFunction.Constant(0.5), (product, pole) => product / (S / pole + 1));
        var (numerator, denominator) = block.Expand();
        block = multipliedOut ? TransferFunction.FromCoefficients(numerator, denominator) : block;

        Assert.All(StiffPoles.Zip(block.Poles.OrderBy(p => p.Magnitude)), pair =>
            Near(-pair.First, pair.Second, 1e-11));
        var loop = new ResetLoop { Reset = ResetElement.FromBase(1 / (S / 300 + 1), 0), Plant = block };
        Assert.Equal(StabilityVerdict.Certified, Stability.Check(loop).BaseLinear.Verdict);
        Assert.Equal(ResponseStatus.Ok, ClosedLoop.Solve(loop, Hz(20)).Status);
    }

    [Fact]
    public void WhatHasNoMeaningIsRefused()
    {
        Assert.Throws<ArgumentException>(() => 1 / (S - S));
        Assert.Throws<ArgumentException>(() => 1 + TransferFunction.Delay(1));
        Assert.Throws<ArgumentException>(() => TransferFunction.Constant(double.NaN));
    }
}
