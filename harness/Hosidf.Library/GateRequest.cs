using Hosidf.Formats.Tolerances;
using Hosidf.Verification;
using Hosidf.Verification.Golden;

namespace Hosidf;

/// <summary>What the accuracy gate runs, and against what. Messages name each property by its flag.</summary>
public sealed record GateRequest
{
    /// <summary>The path of your tolerances and model errors. What it leaves out keeps its built-in value.</summary>
    public string? Tolerances { get; init; }

    /// <summary>Whether a gate that passes writes the loops' model errors into <see cref="Tolerances"/>.</summary>
    public bool IsRecording { get; init; }

    /// <summary>The checks to run, such as open and exact. The default is all.</summary>
    public IReadOnlyList<string>? Checks { get; init; }

    /// <summary>The default is a sweep over each loop's band.</summary>
    public IReadOnlyList<Frequency>? Frequencies { get; init; }

    /// <summary>A folder of golden traces to check too.</summary>
    public string? Traces { get; init; }

    /// <summary>Whether to stop at the first point that fails.</summary>
    public bool StopsAtFailure { get; init; }

    /// <summary>Which part of the work to do, for a CI matrix. The default is part 1 of 1.</summary>
    public (int Part, int Of) Shard { get; init; } = (1, 1);

    /// <summary>Is told how many jobs are done, and how many there are.</summary>
    internal Action<int, int>? Progress { get; init; }

    private static string[] CheckNames => [.. Gate.CheckNames, .. GoldenChecks.Names];

    internal GateOptions Options(CancellationToken cancellation) => new()
    {
        Tolerances = (Tolerances, IsRecording) switch
        {
            (null, true) => throw new UsageException("--record needs the file to write, as --tolerances FILE."),
            (null, false) => ToleranceFile.BuiltIn,
            ({ } path, true) when !Path.Exists(path) => ToleranceFile.Starter(path),
            ({ } path, _) => ToleranceFile.Load(path),
        },
        IsRecording = IsRecording && (Checks ?? (object?)Frequencies, Shard.Of) is not (null, 1)
            ? throw new UsageException("--record needs every check at every frequency.")
            : IsRecording,
        Checks = Checks?.Select(KnownCheck).ToArray(),
        Frequencies = Frequencies,
        StopsAtFailure = StopsAtFailure,
        Shard = Shard.Part >= 1 && Shard.Part <= Shard.Of
            ? Shard.Part
            : throw new UsageException("--shard: write I/N with I from 1 to N, as in 2/4."),
        Shards = Shard.Of,
        Progress = Progress,
        Cancellation = cancellation,
    };

    private static string KnownCheck(string name) => CheckNames.Contains(name)
        ? name
        : throw new UsageException($"--check: there is no check {Spelling.Quote(name)}."
            + (Spelling.Suggest(name, CheckNames) ?? $" The checks are {string.Join(", ", CheckNames)}."));
}
