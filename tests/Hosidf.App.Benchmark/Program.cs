using Hosidf.App.Tests.Browser;
using PuppeteerSharp;

// Times the page as it first opens on cglp-pid: 300 frequencies, the margins, L_n, and the exact S_n with the
// pseudo-sensitivity. The exit code is 1 if the median misses the target.
const int WarmUpMoves = 40;
const int Moves = 100;
const double TargetMilliseconds = 100;

if (Chromium.Executable is null)
{
    Console.Error.WriteLine(Chromium.Missing);
    return 2;
}

using var tool = new ToolProcess("serve", "cglp-pid", "--port", "0");
await using var browser = await Chromium.Launch(watchRequests: false);
await using var page = await browser.NewPageAsync();
await page.GoToAsync((await tool.Address()).ToString());
await page.WaitForSelectorAsync("body[data-state=idle]", new() { Timeout = Chromium.PatienceInMilliseconds });

using var script = new StreamReader(typeof(Program).Assembly.GetManifestResourceStream("slide.js")!);
var slide = await script.ReadToEndAsync();
List<(double Server, double Total)> moves = [];
for (var move = 0; move < WarmUpMoves + Moves; move++)
{
    // γ goes from 0 to 0.4 and back.
    var times = await page.EvaluateFunctionAsync<double[]>(
        slide, "#gamma input[type=range]", move / 20 % 2 == 0 ? 2 : -2);
    moves.Add((times[0], times[1]));
}

var timed = moves[WarmUpMoves..];
Console.WriteLine($"cglp-pid, 300 frequencies, {Moves} moves of the gamma slider after {WarmUpMoves} to warm up");
Console.WriteLine($"{await browser.GetVersionAsync()}, headless, 1440x900, {Environment.ProcessorCount} cores\n");
Console.WriteLine($"{"ms",-48}{"median",8}{"90%",8}");
Row("server: input event to the last answer", timed.Select(move => move.Server));
Row("drawing: last answer to the painted frame", timed.Select(move => move.Total - move.Server));
var median = Row("total", timed.Select(move => move.Total));
Row("total while warming up", moves[..WarmUpMoves].Select(move => move.Total));
return median <= TargetMilliseconds ? 0 : 1;

static double Row(string label, IEnumerable<double> times)
{
    var sorted = times.Order().ToArray();
    double Percentile(int percent) => sorted[(sorted.Length * percent + 99) / 100 - 1];
    Console.WriteLine($"{label,-48}{Percentile(50),8:F1}{Percentile(90),8:F1}");
    return Percentile(50);
}
