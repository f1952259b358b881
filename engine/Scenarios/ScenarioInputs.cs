namespace Hosidf.Engine;

/// <summary>The inputs of a scenario, one stretch of samples at a time.</summary>
internal sealed class ScenarioInputs(Scenario scenario, double rate, RandomSignal?[] random)
{
    /// <summary>The most samples of a stretch. All its signals fit in the processor's first cache.</summary>
    public const int Stretch = 512;

    private readonly double[] gains = scenario.Feedforward.Gains;
    private readonly PlannedSource[][] planned =
        [.. ByInput(scenario).Select(sources => sources.OfType<PlannedSource>().ToArray())];

    /// <summary>By <see cref="LoopInput"/>.</summary>
    public double[][] Signals { get; } = [new double[Stretch], new double[Stretch], new double[Stretch]];

    public double[] Feedforward { get; } = new double[Stretch];

    public int Count { get; private set; }

    /// <summary>The sources of each <see cref="LoopInput"/>.</summary>
    public static IReadOnlyList<Source>[] ByInput(Scenario scenario) =>
        [scenario.Reference, scenario.Disturbance, scenario.Noise];

    /// <summary>The samples of a run, from one on.</summary>
    public void Fill(long first, int count)
    {
        FillPlanned(first, count, withSines: true);
        AddRandom(null);
    }

    /// <summary>The start-up before a run. Its random sources fade in over its first half, and no other acts.</summary>
    public void FillStartUp(long first, int count, long length)
    {
        Clear(count);
        AddRandom(k => Math.Pow(double.SinPi(Math.Min(0.5, (first + k) / (double)length)), 2));
    }

    /// <summary>The samples of the sources that are not random, with the sines or without them.</summary>
    public void FillPlanned(long first, int count, bool withSines)
    {
        Clear(count);
        for (var input = 0; input < planned.Length; input++)
        {
            var isReference = input == (int)LoopInput.Reference;
            foreach (var source in planned[input])
            {
                if (withSines || source is not SineSource)
                {
                    var lead = isReference ? scenario.Feedforward.LeadSeconds * rate : 0;
                    source.AddTo(Signals[input].AsSpan(0, count), first - lead, rate, [1]);
                    source.AddTo(Feedforward.AsSpan(0, isReference ? count : 0), first, rate, gains);
                }
            }
        }
    }

    private void Clear(int count)
    {
        Count = count;
        Array.Clear(Feedforward);
        Array.ForEach(Signals, Array.Clear);
    }

    private void AddRandom(Func<int, double>? gain)
    {
        for (var input = 0; input < random.Length; input++)
        {
            random[input]?.AddTo(Signals[input].AsSpan(0, Count), gain);
        }
    }
}
