namespace Hosidf.Engine;

/// <summary>What a solver found at one frequency, beside the harmonics. A result asks only for what is read.</summary>
internal interface ISteadyState
{
    /// <summary>The distance between the orders that can occur: 2 if the two half periods mirror, else 1.</summary>
    int Step { get; }

    /// <summary>The periods of the input after which the response repeats.</summary>
    int Periods { get; }

    /// <summary>ωt of each reset until the response repeats, rising from 0.</summary>
    double[] ResetPhases();

    /// <summary>The samples at which a sampled loop resets, or null in continuous time.</summary>
    int[]? ResetSamples() => null;

    /// <summary>
    /// The whole signal of a <see cref="LoopSignal"/>, or null if it is just the sum of its harmonics.
    /// </summary>
    IWaveform? Waveform(int channel);

    /// <summary>The trigger, or null if nothing resets.</summary>
    TriggerOutline? Trigger();
}

/// <summary>A periodic signal as a whole, whatever the number of harmonics.</summary>
internal interface IWaveform
{
    double Peak();

    double Rms();

    double Mean();

    /// <summary>The value at the phase ωt.</summary>
    double At(double phase);

    /// <summary>Says that it will not be read again, so that its memory can serve another.</summary>
    void Release()
    {
    }
}
