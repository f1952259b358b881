using Hosidf.Engine;
using static Hosidf.Analysis.Export.ControllerProgram;
using static Hosidf.Analysis.Export.Instruction;

namespace Hosidf.Analysis.Export;

/// <summary>
/// The state from which a controller gives a wanted force under a constant error with no transient: every mode but
/// the integrators has come to rest, and the last integrator makes up the force.
/// </summary>
internal sealed class BumplessStart
{
    /// <summary>The field that makes up the force if there is no integrator.</summary>
    public const string Offset = "offset";

    private readonly (string Field, string Entry)[] states;
    private readonly ProgramRun run;
    private readonly double[] perError, perForce;
    private readonly double gain;

    /// <param name="linear">The controller from <c>e</c> to <c>u</c>, without its jumps and its delays.</param>
    public BumplessStart(ControllerProgram linear)
    {
        states = [.. linear.Fields.SelectMany(f => Enumerable.Range(0, f.Length).Select(i => (f.Name, f[i])))];
        run = new(linear, ExportPrecision.Double);
        perError = new SlowModes(states.Length, (state, error) => Step(state, error)).Moment(0);
        gain = Step([.. perError], 1);

        // Each block with those that it drives. A reset would wipe a force that the element holds, so it comes last.
        string[][] chains = [["c3"], ["c2", "c3"], ["c1", "cs", "x", "z", "c2", "c3"], ["x", "c3"]];
        var held = chains.Select(Held).FirstOrDefault(state => state is not null);
        (HasIntegrator, perForce) = (held is not null, held ?? new double[states.Length]);
        Matrix.AddScaled(perError, -gain, perForce);
    }

    public bool HasIntegrator { get; }

    /// <summary>Sets each of these fields from <c>e</c> and <c>start_force</c>.</summary>
    public IEnumerable<Instruction> Write(IEnumerable<StateField> fields)
    {
        // A delay line is filled with what enters it in the first sample.
        double[] nextError = [.. perError], nextForce = [.. perForce];
        _ = (Step(nextError, 1), Step(nextForce, 0));
        string Value(string entry, double[] ofError, double[] ofForce) =>
            Array.FindIndex(states, state => state.Entry == entry) is >= 0 and var i
                ? Sum((ofError[i], "e"), (ofForce[i], "start_force"))
                : "0.0";

        return fields.SelectMany(field => field switch
        {
            { Kind: FieldKind.Index } => [new Assignment(field[0], "0")],
            { Name: Offset } => [new Assignment(field[0], Sum((1, "start_force"), (-gain, "e")))],
            _ when field.Name.EndsWith("_line", StringComparison.Ordinal) =>
                [new Fill(field, Value($"state.{field.Name}", nextError, nextForce))],
            _ => Enumerable.Range(0, field.Length)
                .Select(Instruction (i) => new Assignment(field[i], Value(field[i], perError, perForce))),
        });
    }

    /// <summary>
    /// The state in which the first of these blocks holds a unit force by an integrator, if it has one.
    /// </summary>
    private double[]? Held(string[] blocks)
    {
        int[] Places(string[] names) =>
            [.. states.Index().Where(x => names.Contains(x.Item.Field.Split('_')[0])).Select(x => x.Index)];
        double[] Whole(int[] places, double[] part)
        {
            var whole = new double[states.Length];
            places.Index().ToList().ForEach(place => whole[place.Item] = part[place.Index]);
            return whole;
        }

        // Only the first block's states get the input.
        var first = Places(blocks[..1]);
        SlowModes Modes(int[] places) => new(places.Length, (part, input) =>
        {
            var whole = Whole(places, part);
            Step(whole, 0);
            places.Select(i => whole[i] + (first.Contains(i) ? input : 0)).ToArray().CopyTo(part, 0);
        });

        if (first is [] || Modes(first).Count == 0)
        {
            return null;
        }

        var modes = Modes(Places(blocks));
        var state = Whole(Places(blocks), modes.Moment(modes.Count));
        var force = Step([.. state], 0);

        // A zero further on can hide the integrator from the output.
        return Math.Abs(force) > 1e-9 * state.Select((value, i) => Math.Abs(value * Output(i))).Max()
            ? Array.ConvertAll(state, value => value / force)
            : null;
    }

    private double Output(int state) => Step(Matrix.UnitVector(states.Length, state), 0);

    private double Step(double[] state, double error)
    {
        states.Zip(state).ToList().ForEach(pair => run[pair.First.Entry] = pair.Second);
        var force = run.Update(error, 0);
        Array.ConvertAll(states, one => run[one.Entry]).CopyTo(state, 0);
        return force;
    }
}
