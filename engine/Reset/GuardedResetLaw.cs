namespace Hosidf.Engine;

/// <summary>
/// A reset that passes over some changes of sign, and does not make them up later: those before the trigger has left a
/// dead band since the last reset or the start, and those within a dwell of the last reset.
/// </summary>
/// <param name="reset">The law without guards.</param>
/// <param name="deadBand">In the trigger's unit, or 0.</param>
/// <param name="dwell">In samples, or 0.</param>
internal sealed class GuardedResetLaw(ResetLaw reset, double deadBand, long dwell) : JumpLaw
{
    public override int[] States => reset.States;

    public override long Dwell => dwell;

    public override JumpLaw Homogeneous => dwell > 1 ? new GuardedResetLaw(reset, 0, dwell) : reset;

    public override double After(int index, double before, double trigger) => reset.After(index, before, trigger);

    public override JumpCondition Start() => new Guards(reset.Start(), deadBand, dwell);

    public override void Write(ILawCode code)
    {
        List<(string Test, (string, string) AtReset)> guards = [];
        var (armed, wait) = (deadBand > 0 ? code.Memory("armed") : null, dwell > 1 ? code.Memory("dwell") : null);
        if (wait is not null)
        {
            code.Heading("The samples that are left of the dwell");
            code.If($"{wait} > 0.0", (wait, $"{wait} - 1.0"));
            guards.Add(($"{wait} < 0.5", (wait, code.Number(dwell))));
        }

        guards.AddRange(armed is null ? [] : [($"{armed} > 0.0", (armed, "0.0"))]);
        reset.Write(code, guards);
        if (armed is not null)
        {
            code.Heading("The next reset waits for the trigger to leave the dead band.");
            code.If($"{code.Trigger} > {code.Number(deadBand)}", (armed, "1.0"));
            code.If($"{code.Trigger} < {code.Number(-deadBand)}", (armed, "1.0"));
        }
    }

    private sealed class Guards(JumpCondition signChange, double deadBand, long dwell) : JumpCondition
    {
        private bool isArmed;
        private long earliest;

        public override bool Fires(long sample, double trigger)
        {
            var fires = signChange.Fires(sample, trigger) && isArmed && sample >= earliest;
            isArmed = (isArmed && !fires) || Math.Abs(trigger) > deadBand;
            earliest = fires ? sample + dwell : earliest;
            QuietSign = isArmed ? signChange.QuietSign : 0;
            return fires;
        }
    }
}
