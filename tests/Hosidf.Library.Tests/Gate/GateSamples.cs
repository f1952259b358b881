using Hosidf.Verification;

namespace Hosidf.Library.Tests;

internal static class GateSamples
{
    public static readonly Finding Failure = new(Verdict.Failed, "a at 5 Hz: wrong", 5, "r", Wrong, ["run"]);

    private static Miss Wrong => new("e", "harmonics", 3, new(1, 2), double.NaN, 0.5, 1e-8);

    public static CheckResult Check(string subject, Verdict verdict, params Finding[] findings) => new(
        "exact", "agreement", subject, verdict, 1, [new("passed", 1)], [new("peak", 0.5, 1e-6)], "why", findings,
        [new("plant", verdict)], 0.25);

    public static MemoryStream Written(Action<Stream, GateResult> write, GateResult result)
    {
        var stream = new MemoryStream();
        write(stream, result);
        stream.Position = 0;
        return stream;
    }
}
