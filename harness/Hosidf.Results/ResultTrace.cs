using Hosidf.Engine;

namespace Hosidf;

/// <summary>Signals over time: a steady state until it repeats, or a response from rest.</summary>
public sealed record ResultTrace
{
    /// <summary>The key of the first signal, the sine or step that drives the loop.</summary>
    internal const string InputKey = "drive";

    internal ResultTrace(
        string loopName,
        string method,
        IReadOnlyList<double> seconds,
        IReadOnlyList<TraceSignal> signals,
        IReadOnlyList<double> resetSeconds) =>
        (LoopName, Method, Seconds, Signals, ResetSeconds) = (loopName, method, seconds, signals, resetSeconds);

    /// <summary>The times.</summary>
    public IReadOnlyList<double> Seconds { get; internal init; }

    /// <summary>The input <c>drive</c>, and then e, y and u, or in open loop m and y.</summary>
    public IReadOnlyList<TraceSignal> Signals { get; internal init; }

    /// <summary>The times of the resets.</summary>
    public IReadOnlyList<double> ResetSeconds { get; }

    /// <summary>Unless it is <c>ok</c>, the trace stops early or is empty.</summary>
    public string Status { get; internal init; } = ResultNames.Ok;

    /// <summary>Why the status is not <c>ok</c>.</summary>
    public string? Reason { get; internal init; }

    /// <summary>How the numbers came about, such as through a fit in place of measured data.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    internal string LoopName { get; }

    /// <summary>Where the signals come from, such as "simulated".</summary>
    internal string Method { get; init; }

    internal Sampling? Sampling { get; init; }

    /// <summary>Those of the steady state.</summary>
    internal IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>The period of a steady state's input, in seconds.</summary>
    internal double? Period { get; init; }

    /// <summary>Those of y in a closed loop's step response, as far as it has them.</summary>
    internal (double? Overshoot, double? SettlingSeconds)? Step { get; init; }

    internal bool IsSubharmonic { get; init; }

    internal PadeNote? Pade { get; init; }

    /// <summary>The values of the signal of this name, one for each time.</summary>
    /// <param name="key">Such as <c>e</c>.</param>
    /// <exception cref="InvalidOperationException">There is no such signal.</exception>
    public IReadOnlyList<double> this[string key] => Signals.FirstOrDefault(signal => signal.Key == key)?.Values
        ?? throw new InvalidOperationException($"The trace has no signal {key}. {Reason}");
}

/// <summary>A signal of a trace.</summary>
/// <param name="Key">Its name.</param>
/// <param name="Values">One for each time.</param>
public sealed record TraceSignal(string Key, IReadOnlyList<double> Values);
