using Hosidf.Analysis.Simulating;
using Hosidf.Analysis.Sweeps;
using Hosidf.Engine;
using Hosidf.Formats.Loops;
using Hosidf.Formats.Results;

namespace Hosidf.Analysis.Tests.Sweeps;

public class SweepTests
{
    [Fact]
    public void Batches_keep_the_order_and_are_solved_only_when_read()
    {
        var grid = Frequency.LogSpaced(Frequency.FromHertz(1), Frequency.FromHertz(10), 500);
        var solved = 0;

        var points = Sweep.InBatches(grid, 100_000, batch =>
        {
            Interlocked.Add(ref solved, batch.Length);
            return Array.ConvertAll(batch, frequency => new ResultPoint(frequency, "ok"));
        });

        Assert.Equal(grid[0], points.First().Frequency);
        Assert.InRange(solved, 1, 10);
        Assert.Equal(grid, points.Select(point => point.Frequency));
    }

    [Fact]
    public void The_peak_of_a_sweep_does_not_depend_on_what_was_read_before()
    {
        var (loop, grid) = (BundledLoops.Load("cglp-pid"), BundledLoops.Load("cglp-pid").Band.Grid(9));
        var table = Sweep.Closed(loop, grid, new(), default);

        var read = table with { Points = [.. Sweep.Evaluated(table.Points, 100, default)] };

        Assert.Equal((table.Peak!.Frequency, table.Peak.Value), (read.Peak!.Frequency, read.Peak.Value));
    }

    [Fact]
    public void The_elements_waveform_is_the_one_behind_C1()
    {
        // C1 is 1/(1 + j) at 1 rad/s. Under sin t a Clegg integrator gives sign(sin t) - cos t.
        var loop = LoopDocument
            .Parse("[reset]\nbase = '1/s'\ngamma = 0\n[blocks]\nc1 = '1/(s + 1)'\nplant = 1\n", "clegg")
            .Evaluate(_ => throw new InvalidOperationException());

        var period = Waveforms.Open(loop, Frequency.FromRadiansPerSecond(1), 3, default);

        Assert.Equal((1 - Math.Cos(2 - Math.PI / 4)) / Math.Sqrt(2), period["m"].At!(2), 1e-9);
        Assert.Equal(0, (period.Harmonic("m", 3) - period.Harmonic("y", 3))!.Value.Magnitude, 1e-12);
    }

    [Theory]
    [InlineData(125)]
    [InlineData(120)]
    public void A_sampled_elements_waveform_behind_C1_is_the_simulated_one(double hertz)
    {
        var text = BundledLoops.Text("cglp-pid").Replace("[blocks]", "[blocks]\nc1 = '(s/300 + 1)/(s/2000 + 1)'");
        var loop = LoopVariants.Sampled(LoopVariants.Evaluate(LoopDocument.Parse(text, "lead")), 1e4, 5e-5);
        var frequency = Frequency.FromHertz(hertz);

        var predicted = Waveforms.Open(loop, frequency, 3, default);
        var simulated = new Simulation(loop, null, default).Waveforms(frequency, 3);

        IEnumerable<double> Samples(ResultPoint point) => SteadyTrace.Of(loop, "", frequency, _ => point)["m"];
        Assert.Equal(Samples(simulated), Samples(predicted), (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Equal(0, (predicted.Harmonic("m", 3) - simulated.Harmonic("m", 3))!.Value.Magnitude, 1e-9);
    }
}
