namespace Hosidf.Engine;

/// <summary>
/// Each state is multiplied by its γ when the trigger changes sign. A trigger of exactly zero has no sign, so on a
/// clock the reset falls on the first sample whose sign is opposite to the last one other than zero.
/// </summary>
internal sealed class ResetLaw : JumpLaw
{
    /// <param name="gamma">The γ of every state of the element.</param>
    public ResetLaw(IReadOnlyList<double> gamma)
    {
        States = [.. Enumerable.Range(0, gamma.Count).Where(state => gamma[state] != 1)];
        Gamma = Array.ConvertAll(States, state => gamma[state]);
        Gains = Array.ConvertAll(Gamma, value => value - 1);
    }

    public override int[] States { get; }

    /// <summary>The γ of each of <see cref="States"/>.</summary>
    public double[] Gamma { get; }

    /// <summary>
    /// γ - 1, the jump for each unit of the state before it. A steady state's equations are linear in it.
    /// </summary>
    public double[] Gains { get; }

    public override double After(int index, double before, double trigger) => Gamma[index] * before;

    public override JumpCondition Start() => new SignChange();

    public override void Write(ILawCode code) => Write(code, []);

    /// <summary>The same with more tests that a reset must pass, each with what a reset then assigns.</summary>
    public void Write(ILawCode code, List<(string Test, (string, string) AtReset)> guards)
    {
        var side = code.Memory("side");
        code.Heading("Reset if the trigger's sign is opposite to its last sign other than zero.");
        code.If(
            string.Join(" && ", guards.Select(guard => guard.Test).Prepend($"{code.Trigger} * {side} < 0.0")),
            States.Zip(Gamma, (state, gamma) => (code.State(state), code.Product(gamma, code.State(state))))
                .Concat(guards.Select(guard => guard.AtReset)));
        code.If($"{code.Trigger} > 0.0", (side, "1.0"));
        code.If($"{code.Trigger} < 0.0", (side, "-1.0"));
    }

    /// <summary>A_ρ × transition: the map from just after one reset to just after the next.</summary>
    public Matrix AfterFlow(Matrix transition)
    {
        var map = transition.Scaled(1);
        for (var column = 0; column < map.Size; column++)
        {
            Apply(map.Column(column), trigger: 0);
        }

        return map;
    }

    private sealed class SignChange : JumpCondition
    {
        public override bool Fires(long sample, double trigger)
        {
            var fires = trigger * QuietSign < 0;
            QuietSign = trigger > 0 ? 1 : trigger < 0 ? -1 : QuietSign;
            return fires;
        }
    }
}
