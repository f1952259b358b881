using Hosidf.Engine;
using static Hosidf.Analysis.Export.ControllerProgram;
using static Hosidf.Analysis.Export.Instruction;

namespace Hosidf.Analysis.Export;

/// <summary>
/// Writes one sample of a controller as a program. Every state is advanced by its change (the delta form), so a slow
/// pole has small coefficients, which keep their digits in single precision, and not ones that are nearly 1 or 2.
/// </summary>
internal sealed class ControllerCode : ILawCode
{
    /// <summary>The force of a start that no integrator takes over fades with this time constant.</summary>
    private const double FadeSeconds = 0.1;

    private readonly List<StateField> fields = [];
    private readonly List<Instruction> body = [];
    private readonly bool isLinear;

    private ControllerCode(bool isLinear) => this.isLinear = isLinear;

    public string Trigger => "v";

    public static (string Key, SampledFilter Filter)[] Filters(SampledController c) =>
        [("c1", c.C1), ("c2", c.C2), ("c3", c.C3), ("c4", c.C4), ("cs", c.Cs)];

    public static ControllerProgram Of(ResetLoop loop, Hardware hardware)
    {
        var (controller, code) = (SampledController.Of(loop), new ControllerCode(isLinear: false));
        var force = code.Memory("force");
        code.body.Add(Finite("reference", "measurement"));
        code.Filter("e = r - C4 y", "c4", controller.C4, "measurement");
        code.Assign("e", "reference - v");
        var (ofError, ofC4) = (code.body.Count, code.fields.Count);
        code.body.Add(Finite("e", "feedforward"));
        code.Feedback(controller);

        var linear = new ControllerCode(isLinear: true);
        linear.Feedback(controller);
        var start = new BumplessStart(new([.. linear.fields], [], [.. linear.body]));
        if (!start.HasIntegrator)
        {
            var offset = code.Memory(BumplessStart.Offset);
            code.Heading("No integrator can take over the force of a start, so it fades.");
            code.Assign("u", $"u + {offset}");
            code.Assign(offset, Sum((Math.Exp(-1 / (FadeSeconds * controller.Sampling.Rate.Hertz)), offset)));
        }

        code.Assign("u", "u + feedforward");
        code.Limit(controller, hardware, AntiWindup.Of(loop, controller, hardware));
        code.Assign(force, "u");
        return new([.. code.fields], [.. code.body[..ofError]], [.. code.body[ofError..]])
        {
            Start =
            [
                Finite("e", "start_force"),
                .. start.Write(code.fields[ofC4..]),
                new Assignment(force, "start_force"),
            ],
        };
    }

    public string State(int index) => Entry("x", index);

    public string Memory(string name) => Declare(name, FieldKind.Number)[0];

    string ILawCode.Number(double value) => Number(value);

    public string Product(double weight, string value) => Sum((weight, value));

    public void Heading(string text) => body.Add(new Heading(text));

    public void Assign(string target, string value) => body.Add(new Assignment(target, value));

    public void If(string condition, params IEnumerable<(string Target, string Value)> assignments) =>
        body.Add(new Choice(condition, [.. assignments.Select(one => new Assignment(one.Target, one.Value))]));

    private static string Entry(string field, int index) => $"state.{field}[{index}]";

    /// <summary>A sum of a section's coefficients, which is zero if it holds only their rounding error.</summary>
    private static double Total(params double[] parts) =>
        parts.Sum() is var sum && Math.Abs(sum) > 2.3e-16 * parts.Max(Math.Abs) ? sum : 0;

    private StateField Declare(string name, FieldKind kind, int length = 1)
    {
        fields.Add(new(name, kind, length));
        return fields[^1];
    }

    private void Feedback(SampledController controller)
    {
        var element = controller.Element;
        Filter("z = C1 e", "c1", controller.C1, "e");
        Assign("z", "v");
        Advance(element);
        if (element.Law.States.Length > 0)
        {
            Filter("The trigger is Cs z.", "cs", controller.Cs, "z");
            if (!isLinear)
            {
                element.Law.Write(this);
            }
        }

        Heading("u = C3 (m + C2 z)");
        Assign("m", Sum([.. element.OutputRow.Select((c, i) => (c, State(i))), (element.Continuous.D, "z")]));
        Filter(null, "c2", controller.C2, "z");
        Assign("m", "m + v");
        Filter(null, "c3", controller.C3, "m");
        Assign("u", "v");
    }

    private void Limit(SampledController controller, Hardware hardware, AntiWindup?[] schemes)
    {
        if (hardware.Saturation is not var (low, high))
        {
            return;
        }

        Heading("The limit, with the force that was asked for in v");
        Assign("v", "u");
        If($"u > {Number(high)}", ("u", Number(high)));
        If($"u < {Number(low)}", ("u", Number(low)));
        (string Field, string Input, SampledFilter? Filter)[] blocks =
            [("c1", "e", controller.C1), ("x", "z", null), ("c2", "z", controller.C2), ("c3", "m", controller.C3)];
        foreach (var (scheme, (field, input, filter)) in schemes.Zip(blocks).Where(block => block.First is not null))
        {
            // A section's second state is the sum of the two that it has in the engine's direct form.
            var (gains, first) = (scheme!.Gains.ToArray(), 0);
            foreach (var section in filter?.Sections ?? [])
            {
                if (section.Order == 2 && first + 1 < gains.Length)
                {
                    gains[first + 1] += gains[first];
                }

                first += section.Order;
            }

            Heading($"Anti-windup: the integrators in {field} skip an input that pushes past the limit.");
            If(
                $"(v - u) * {input} {(scheme.Direction > 0 ? '>' : '<')} 0.0",
                gains.Index().Where(gain => gain.Item != 0).Select(gain =>
                    (Entry(field, gain.Index), Sum((1, Entry(field, gain.Index)), (-gain.Item, input)))));
        }
    }

    /// <summary>Runs a filter, and leaves its output in v.</summary>
    private void Filter(string? heading, string field, SampledFilter filter, string input)
    {
        body.AddRange(heading is null ? [] : [new Heading(heading)]);
        Assign("v", input);
        var count = 0;
        foreach (var s in filter.Sections)
        {
            var (first, second) = (Entry(field, count), Entry(field, count + 1));
            count += s.Order;
            if (s.Order > 0)
            {
                Assign("w", "v");
                Assign("v", Sum((s.B0, "w"), (1, first)));
            }
            else if (s.B0 != 1)
            {
                Assign("v", Sum((s.B0, "v")));
            }

            if (s.Order == 2)
            {
                Change(first, (Total(2 * s.B0, s.B1), "w"), (-Total(2, s.A1), "v"), (1, second));
            }

            if (s.Order > 0)
            {
                Change(s.Order == 2 ? second : first, (Total(s.B0, s.B1, s.B2), "w"), (-Total(1, s.A1, s.A2), "v"));
            }
        }

        fields.AddRange(count > 0 ? [new(field, FieldKind.Array, count)] : []);
        if (filter.DelaySamples > 0)
        {
            Delay(field, filter.DelaySamples);
        }
    }

    private void Change(string state, params (double Weight, string Value)[] terms) =>
        Assign(state, $"{state} + ({Sum(terms)})");

    /// <summary>The linear program, which stands for a steady state, has no delay but notes what passes.</summary>
    private void Delay(string field, int samples)
    {
        if (isLinear)
        {
            Assign(Memory($"{field}_line"), "v");
            return;
        }

        var line = Declare($"{field}_line", FieldKind.Array, samples);
        var oldest = Declare($"{field}_oldest", FieldKind.Index)[0];
        Assign("w", $"state.{line.Name}[{oldest}]");
        Assign($"state.{line.Name}[{oldest}]", "v");
        Assign(oldest, $"{oldest} + 1");
        If($"{oldest} >= {samples}", (oldest, "0"));
        Assign("v", "w");
    }

    private void Advance(SampledElement element)
    {
        var (rows, order) = (element.Transition, element.InputNow.Count);
        Heading("The reset element");
        fields.AddRange(order > 0 ? [new("x", FieldKind.Array, order)] : []);
        fields.AddRange(order > 1 ? [new("x_before", FieldKind.Array, order)] : []);
        var before = Memory("z_before");
        for (var i = 0; i < order && order > 1; i++)
        {
            Assign(Entry("x_before", i), State(i));
        }

        for (var i = 0; i < order; i++)
        {
            var own = rows[i].Select((weight, j) =>
                (weight - (i == j ? 1 : 0), Entry(order > 1 ? "x_before" : "x", j)));
            Change(State(i), [.. own, (element.InputNow[i], "z"), (element.InputBefore[i], before)]);
        }

        Assign(before, "z");
    }
}
