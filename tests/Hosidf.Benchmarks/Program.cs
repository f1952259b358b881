using System.Numerics;
using Hosidf.Benchmarks;
using Hosidf.Engine;
using Hosidf.Tests.Shared;
using static Hosidf.Benchmarks.Workloads;

// With no arguments every table is made, which takes about three minutes.
Dictionary<string, Action> tables = new()
{
    ["numpy"] = CompareWithBaselines,
    ["delays"] = ShowCostOfDelays,
    ["processes"] = ShowWholeProcesses,
    ["recordings"] = ShowRecordings,
    ["python"] = ShowDesignsFromPython,
    ["scaling"] = ShowScaling,
    ["scenarios"] = ShowScenarios,
    ["tuning"] = ShowTuning,
};
try
{
    foreach (var name in args.Length > 0 ? args : [.. tables.Keys])
    {
        (tables.GetValueOrDefault(name)
            ?? throw new InvalidOperationException($"The tables are {string.Join(", ", tables.Keys)}."))();
    }

    return 0;
}
catch (InvalidOperationException failure)
{
    Console.Error.WriteLine(failure.Message);
    return 1;
}

static void Heading(params string[] columns) =>
    Console.WriteLine($"\n| {string.Join(" | ", columns)} |\n|{string.Concat(columns.Select(_ => "---|"))}");

static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

static void CompareWithBaselines()
{
    using var baseline = Baseline.Start();
    void Compare(string work, string job, Func<object> ours, double difference, int rounds = 9)
    {
        var turns = Turns.Take(() => baseline.Time(job), Turns.Of(ours), rounds);
        Row(work, Turns.Milliseconds(turns.First), Turns.Milliseconds(turns.Second), turns.Ratio, $"{difference:0e0}");
    }

    Heading("work", "baseline", "Hosidf", "times faster", "answers differ by");
    double Difference(string job) =>
        baseline.Compare(job, Zhang(1000, 100).SelectMany(point => point.Error.Harmonics.Take(2)), 1e-9);
    Compare("`zhang`, 1,000 frequencies, N_h = 100", "zhang", () => Zhang(1000, 100), Difference("zhang"));
    Compare("the same, against NumPy on all frequencies at once", "zhang at once", () =>
        Zhang(1000, 100), Difference("zhang at once"));

    int[] frequencies = [10, 100, 1000];
    var exact = frequencies.Max(hertz => baseline.Compare($"simulate {hertz}", [ExactAt(hertz)], 1e-7));
    Compare("`exact`, the same sweep with three peaks", "zhang", () => Exact(1000, 100), exact);

    // The baseline takes its peaks from 400 samples a period.
    var peer = baseline.Compare("peer", PeerJob(ClosedLoopMethod.Saikumar).Select(peak => (Complex)peak), 2e-3);
    Compare("`saikumar`, add-on-mild at 4,000 frequencies", "peer", () => PeerJob(ClosedLoopMethod.Saikumar), peer);
    foreach (var hertz in frequencies)
    {
        var difference = baseline.Compare($"simulate {hertz}", [Simulate(hertz)], 1e-7);
        Compare($"simulation from rest, {hertz} Hz", $"simulate {hertz}", () => Simulate(hertz), difference, rounds: 5);
    }
}

static void ShowCostOfDelays()
{
    ResetLoop[] loops = [Delayed, Measured(noise: 0), Measured(noise: 0.01)];
    Heading("Hz", "with a delay", "as a table", "as a table with 1% of noise");
    foreach (var (from, to) in new[] { (0.01, 1), (1, 100), (100, 1000), (1000, 5000) })
    {
        var grid = Grid(from, to, 200);
        Row([
            $"{from} to {to}",
            .. loops.Select(loop =>
                Turns.Take(Turns.Of(() => Peaks(loop, grid)), Turns.Of(() => Peaks(Undelayed, grid)), 5).Ratio),
        ]);
    }

    var warned = Turns.Take(Turns.Of(() => Warnings()), Turns.Of(() => Peaks(Fresh(Delayed), Grid(1, 1000, 1000))));
    Console.WriteLine($"\n`zhang` with its warnings, over `exact`: {warned.Ratio}");
}

static void ShowWholeProcesses()
{
    string[] peer =
        ["closed", PeerFile, "--hz", string.Join(',', Enumerable.Range(1, 4000)), "--harmonics", "11", "--json"];
    (string Name, string[] Arguments, int Runs)[] commands =
    [
        ("`closed cglp-pid`, 200 frequencies", ["closed", "cglp-pid", "--hz", "1:1000:200"], 9),
        ("the same, sampled", ["closed", "sampled-cglp-pid", "--hz", "1:1000:200"], 9),
        ("add-on-mild at 4,000 frequencies, `saikumar`", [.. peer, "--method", "saikumar"], 9),
        ("the same, `exact`", peer, 5),
        ("`fit` of noisy-stage", ["fit", Checkout.PathOf("examples/field/noisy-stage.csv")], 5),
        ("`verify`", ["verify"], 3),
    ];
    Heading("whole process", "time", "memory");
    foreach (var (name, arguments, runs) in commands)
    {
        var (seconds, megabytes) = ToolProcess.Measure(runs, arguments);
        Row(name, $"{seconds:G2} s", $"{megabytes:F0} MB");
    }
}

static void ShowScenarios()
{
    Heading("work", "plain C", "Hosidf", "times as long", "answers differ by");
    ScenarioBenchmark.Rows().ToList().ForEach(Row);
    Heading("a sampled-beta certificate for", "time");
    foreach (var name in new[] { "sampled-cglp-pid", "sampled-sore" })
    {
        Row(name, ScenarioBenchmark.Certificate(name));
    }
}

static void ShowTuning()
{
    Heading("`tune`, rival included", "time", "memory");
    foreach (var name in new[] { "motor-sine", "motor-move" })
    {
        var (seconds, megabytes) = ToolProcess.Measure(1, "tune", Checkout.PathOf($"examples/design/{name}.toml"));
        Row(name, $"{seconds:G2} s", $"{megabytes:F0} MB");
    }
}

static void ShowRecordings()
{
    var random = new Random(2);
    Heading("`frf` on a million samples of", "time", "memory");
    foreach (var (name, input) in new (string, Func<int, double>)[]
    {
        ("noise", _ => random.NextDouble() - 0.5),
        ("a linear chirp", i => double.SinPi(2e-4 * i + 4e-7 * i * i)),
        ("a hammer", i => i == 5000 ? 100 : 0),
    })
    {
        var (seconds, megabytes) = ToolProcess.MeasureRecording(1_000_000, input);
        Row(name, $"{seconds:G2} s", $"{megabytes:F0} MB");
    }
}

static void ShowDesignsFromPython()
{
    var (package, tool) = ToolProcess.MeasureDesigns();
    Heading("50 designs from Python", "50 runs of the tool", "share");
    Row($"{package:G2} s", $"{tool:G2} s", $"{package / tool:F2}");
}

static void ShowScaling()
{
    Heading("ten times the", "times the time");
    foreach (var (method, work) in new (string, Func<int, int, object>)[] { ("zhang", Zhang), ("exact", Exact) })
    {
        var small = Turns.Of(() => work(1000, 100));
        Row($"frequencies, `{method}`", Turns.Take(Turns.Of(() => work(10_000, 100)), small).Ratio);
        Row($"harmonics, `{method}`", Turns.Take(Turns.Of(() => work(1000, 1000)), small).Ratio);
    }

    static double Seconds(int samples) =>
        ToolProcess.MeasureRecording(samples, i => double.SinPi(i / 50.0), "--period", "100").Seconds;
    var growth = Seconds(5_000_000) / Seconds(500_000);
    Row("recording length, `frf`", $"{growth:F1}");
}
