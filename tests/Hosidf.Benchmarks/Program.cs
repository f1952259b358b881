using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Hosidf.Benchmarks;

try
{
    Console.Error.WriteLine("Timing NumPy and SciPy, then Hosidf. This takes about four minutes.");
    var baselines = Baseline.Run();
    var ours = Measure();
    CompareWithBaselines(baselines, ours);
    ShowWholeProcesses();
    ShowScaling(ours);
    return 0;
}
catch (InvalidOperationException failure)
{
    Console.Error.WriteLine(failure.Message);
    return 1;
}

// The best time, which a shared machine disturbs least, and the allocation of each workload, under a key such as "Zhang
// 1000 100".
static Dictionary<string, (double Seconds, double Megabytes)> Measure()
{
    var job = Job.Default.WithWarmupCount(6).WithIterationCount(10).WithToolchain(InProcessEmitToolchain.Instance);
    var config = ManualConfig.CreateEmpty().AddJob(job).AddDiagnoser(MemoryDiagnoser.Default)
        .AddLogger(NullLogger.Instance).WithOptions(ConfigOptions.DisableLogFile);
    return BenchmarkRunner.Run<Workloads>(config).Reports.ToDictionary(
        report => string.Join(' ', [
            report.BenchmarkCase.Descriptor.WorkloadMethod.Name,
            .. report.BenchmarkCase.Parameters.Items.Select(parameter => parameter.Value)]),
        report => (
            report.ResultStatistics?.Min / 1e9
                ?? throw new InvalidOperationException($"{report.BenchmarkCase.DisplayInfo} failed."),
            report.GcStats.GetBytesAllocatedPerOperation(report.BenchmarkCase)!.Value / 1e6));
}

static void CompareWithBaselines(
    Dictionary<string, Baseline> baselines, Dictionary<string, (double Seconds, double Megabytes)> ours)
{
    void Row(string work, Baseline baseline, string key, double difference) => Console.WriteLine(
        $"| {work} | {baseline.Seconds * 1e3:F0} ms | {ours[key].Seconds * 1e3:G3} ms "
        + $"| {baseline.Seconds / ours[key].Seconds:F0} | {difference:0e0} |");

    var (work, numPy) = (new Workloads(), baselines["zhang"]);
    int[] frequencies = [10, 100, 1000];
    Console.WriteLine("| work | baseline | Hosidf | times faster | answers differ by |\n|---|---|---|---|---|");
    var harmonics = work.Zhang(1000, 100).SelectMany(point => point.Error.Harmonics.Take(2));
    Row("`zhang`, 1,000 frequencies, N_h = 100", numPy, "Zhang 1000 100", numPy.Compare(harmonics, 1e-9));
    var exactError = frequencies.Max(hertz => baselines[$"simulate {hertz}"].Compare([work.ExactAt(hertz)], 1e-7));
    Row("`exact`, the same sweep with three peaks", numPy, "Exact 1000 100", exactError);
    foreach (var hertz in frequencies)
    {
        var sciPy = baselines[$"simulate {hertz}"];
        Row($"simulation from rest, {hertz} Hz", sciPy, $"Simulate {hertz}",
            sciPy.Compare([work.Simulate(hertz)], 1e-7));
    }
}

static void ShowWholeProcesses()
{
    Console.WriteLine("\n| whole process | time | memory |\n|---|---|---|");
    foreach (var (command, runs) in new[] { ("closed cglp-pid --hz 1:1000:200", 9), ("verify", 3) })
    {
        var (seconds, megabytes) = ToolProcess.Measure(runs, command.Split(' '));
        Console.WriteLine($"| `hosidf {command}` | {seconds:G2} s | {megabytes:F0} MB |");
    }
}

static void ShowScaling(Dictionary<string, (double Seconds, double Megabytes)> ours)
{
    static void Row(string what, (double Seconds, double Megabytes) small, (double Seconds, double Megabytes) large) =>
        Console.WriteLine($"| {what} | {large.Seconds / small.Seconds:F1} | {large.Megabytes / small.Megabytes:F1} |");

    Console.WriteLine("\n| ten times the | times the time | times the memory |\n|---|---|---|");
    foreach (var method in new[] { "Zhang", "Exact" })
    {
        var (name, small) = (method.ToLowerInvariant(), ours[$"{method} 1000 100"]);
        Row($"frequencies, `{name}`", small, ours[$"{method} 10000 100"]);
        Row($"harmonics, `{name}`", small, ours[$"{method} 1000 1000"]);
    }

    Row("recording length, `frf`", ToolProcess.MeasureRecording(500_000), ToolProcess.MeasureRecording(5_000_000));
}
