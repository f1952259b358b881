namespace Hosidf.Cli;

internal enum ExitCode
{
    Done = 0,

    /// <summary>A check failed, or a point has no answer.</summary>
    Failed = 1,

    BadInput = 2,

    /// <summary>What a shell reports for SIGINT.</summary>
    Interrupted = 130,

    /// <summary>What a shell reports for SIGPIPE.</summary>
    PipeClosed = 141,
}
