using Hosidf.Formats.Golden;

namespace Hosidf.Formats.Tests.Golden;

internal static class SampleTraces
{
    /// <summary>A trace as the first release stored it. Never rewrite that file: each release must open it.</summary>
    public static string VersionOne => File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "trace-version-1.toml"));

    public static GoldenTrace Named(string name, string rig = "old", Provenance provenance = Provenance.Simulated)
    {
        var trace = TraceFile.Parse(VersionOne, $"{name}.toml");
        var origin = trace.Origin with { Provenance = provenance };
        return trace with { Rig = trace.Rig with { Name = rig }, Origin = origin };
    }
}
