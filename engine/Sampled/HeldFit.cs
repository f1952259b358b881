using System.Numerics;
using MathNet.Numerics.LinearAlgebra.Double;

namespace Hosidf.Engine;

/// <summary>
/// Gives states to a model in s that was fitted to a held plant. Its poles carry over exactly, as z = e^(sT). Its zeros
/// and the fraction of its delay do not, so the weights of the states and of a few past inputs are fitted to it again.
/// </summary>
internal static class HeldFit
{
    /// <summary>The delay is known to about a sample, and this many past inputs lie round it.</summary>
    private const int Taps = 4;

    /// <summary>
    /// Above its band the model is a guess, and not even real at the Nyquist frequency. It counts so much.
    /// </summary>
    private const double WeightAbove = 1e-3;

    /// <summary>
    /// The model is followed so many times below its band, and at so many even steps up to half the rate.
    /// </summary>
    private const int Below = 30, EvenSteps = 64;

    /// <summary>A fast pole is hard to tell from a past input. This keeps their weights from growing apart.</summary>
    private const double Ridge = 1e-9;

    /// <param name="model">The model, which has the hold and the latency in it.</param>
    /// <param name="band">The angular frequencies at which it was measured.</param>
    /// <param name="rate">The sample rate in Hz.</param>
    public static HeldModel Of(LinearSystem model, (double From, double To) band, double rate)
    {
        var plain = model as TransferFunction;
        var system = plain is null ? Realisation.OfBlock(model) : StateSpace.Of(plain);
        var delay = SampleDelay.Split(Math.Max(0, (plain?.DelaySeconds ?? 0) * rate - 1.5)).Whole;
        var (flow, input) = Hold.Over(system.A, system.B, 1 / rate);
        var step = new Matrix(system.Order + Taps);
        for (var column = 0; column < step.Size - 1; column++)
        {
            (column < system.Order ? flow.Column(column) : Matrix.UnitVector(step.Size, column + 1))
                .CopyTo(step.Column(column));
        }

        double[] newer = [.. input, .. Matrix.UnitVector(Taps, 0)];
        var grid = AdaptiveGrid.Coarse((Math.Min(band.From, rate) / Below, Math.PI * rate))
            .Concat(Enumerable.Range(1, EvenSteps).Select(k => Math.PI * rate * k / EvenSteps))
            .Concat(model.CornerFrequencies.Where(omega => omega > band.From / Below && omega < band.To));
        List<double[]> rows = [];
        foreach (var omega in grid)
        {
            var (z, weight) = (new CirclePoint(omega / rate), omega > band.To ? WeightAbove : 1);
            var scale = weight * z.Delay(delay) / model.At(omega);
            var terms = Array.ConvertAll(z.ColumnThrough(step, newer), state => state * scale);
            if (Array.TrueForAll(terms, Complex.IsFinite))
            {
                rows.AddRange([.. terms.Select(x => x.Real), weight], [.. terms.Select(x => x.Imaginary), 0]);
            }
        }

        return new(
            new(step, newer, Weights(DenseMatrix.OfRowArrays(rows)), 0), step, new double[step.Size], newer, delay)
        {
            KnownPoles = plain?.Poles ?? Eigensystem.Eigenvalues(system.A),
        };
    }

    /// <summary>The combination of the other columns that comes closest to the last.</summary>
    private static double[] Weights(DenseMatrix table)
    {
        var count = table.ColumnCount - 1;
        var (columns, norms) = (table.RemoveColumn(count), table.ColumnNorms(2).SubVector(0, count) + 1e-300);
        var scaled = (columns * DiagonalMatrix.OfDiagonal(count, count, 1 / norms))
            .Stack(DenseMatrix.CreateDiagonal(count, count, Ridge));
        var target = DenseVector.OfEnumerable(table.Column(count).Concat(new double[count]));
        return [.. scaled.QR().Solve(target).PointwiseDivide(norms)];
    }
}
