using Hosidf.Engine;

namespace Hosidf;

/// <summary>The words that flags, files and the app use. Scripts rely on them, so they never change.</summary>
internal static class ResultNames
{
    /// <summary>The version of the JSON and MAT results. Adding a key does not raise it.</summary>
    public const int FormatVersion = 1;

    public const string Ok = "ok";

    /// <summary>The status of an answer that repeats only after several periods of the input.</summary>
    public const string Subharmonic = "subharmonic";

    /// <summary>The method of the engine's open loop, the paper's Theorem 1, which is exact.</summary>
    public const string OpenLoop = "open";

    public const string Simulated = "simulated";

    public static string Of(ClosedLoopMethod method) => method switch
    {
        ClosedLoopMethod.Exact => "exact",
        ClosedLoopMethod.Zhang => "zhang",
        ClosedLoopMethod.Saikumar => "saikumar",
        ClosedLoopMethod.DescribingFunction => "df",
        _ => throw new ArgumentOutOfRangeException(nameof(method)),
    };

    public static string Of(LoopInput input) => input switch
    {
        LoopInput.Reference => "r",
        LoopInput.Disturbance => "d",
        LoopInput.Noise => "n",
        _ => throw new ArgumentOutOfRangeException(nameof(input)),
    };

    public static string Of(ResponseStatus status) => status switch
    {
        ResponseStatus.Ok => Ok,
        ResponseStatus.Subharmonic => Subharmonic,
        ResponseStatus.NotApplicable => "not-applicable",
        ResponseStatus.Unstable => "unstable",
        ResponseStatus.NoSteadyState => "no-steady-state",
        ResponseStatus.Chattering => "chattering",
        ResponseStatus.OutOfBand => "out-of-band",
        ResponseStatus.NotSolved => "not-solved",
        _ => throw new ArgumentOutOfRangeException(nameof(status)),
    };

    public static string Of(ElementRule rule) => rule == ElementRule.Tustin ? "tustin" : "zoh";

    public static string Of(StabilityVerdict verdict) => verdict switch
    {
        StabilityVerdict.Certified => "certified",
        StabilityVerdict.NotCertified => "not-certified",
        StabilityVerdict.Unstable => "unstable",
        _ => throw new ArgumentOutOfRangeException(nameof(verdict)),
    };

    /// <summary>The signals under an input, where null is the open loop.</summary>
    public static SignalName[] Signals(LoopInput? input) => input switch
    {
        null => [new("cr", "Cr"), new("l", "L")],
        LoopInput.Reference => [new("e", "S"), new("y", "T"), new("u", "CS")],
        LoopInput.Disturbance => [new("e", "PS"), new("y", "Y"), new("u", "U")],
        _ => [new("e", "E"), new("y", "Y"), new("u", "U")],
    };
}

/// <summary>A signal's key in JSON and CSV, such as e, and the symbol of its harmonics, such as S for S_n.</summary>
internal sealed record SignalName(string Key, string Symbol);
