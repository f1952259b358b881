using System.Globalization;
using Hosidf.Engine;

namespace Hosidf.Analysis.Export;

/// <summary>
/// One sample of a controller as straight-line code, which differs between C and MATLAB only in its spelling. The
/// sections are in transposed direct form II.
/// </summary>
internal abstract class ControllerCode : ILawCode
{
    private readonly HashSet<string> memories = ["z_before"];

    /// <summary>The statements, indented from the function's body.</summary>
    protected List<string> Body { get; } = [];

    /// <summary>The arrays of the state, which are all zero at rest.</summary>
    protected List<(string Name, int Length, bool IsIndex)> Fields { get; } = [];

    public static (string Key, SampledFilter Filter)[] Filters(SampledController c) =>
        [("c1", c.C1), ("c2", c.C2), ("c3", c.C3), ("c4", c.C4), ("cs", c.Cs)];

    public string Write(ResetLoop loop, Hardware hardware, string[] preamble)
    {
        var controller = SampledController.Of(loop);
        var schemes = AntiWindup.Of(loop, controller, hardware);
        Filter("e = r - C4 y", "c4", controller.C4, "measurement");
        Assign("e", "reference - v");
        var ofError = Body.Count;
        Filter("z = C1 e", "c1", controller.C1, "e");
        Assign("z", "v");
        Advance(controller.Element);
        if (controller.Element.Law.States.Length > 0)
        {
            Filter("The trigger is Cs z.", "cs", controller.Cs, "z");
            controller.Element.Law.Write(this);
        }

        var element = controller.Element.Continuous;
        Assign("m", Sum([.. element.C.Select((c, i) => (c, Entry("x", i))), (element.D, "z")]));
        Filter("u = C3 (m + C2 z)", "c2", controller.C2, "z");
        Assign("m", "m + v");
        Filter(null, "c3", controller.C3, "m");
        Assign("u", "v");
        var lines = Frame(preamble, Body[1..ofError], Body[(ofError + 1)..], Limit(hardware, schemes));
        return string.Concat(lines.Select(line => line.TrimEnd() + "\n"));
    }

    string ILawCode.Trigger => "v";

    string ILawCode.State(int index) => Entry("x", index);

    string ILawCode.Memory(string name)
    {
        Fields.Add((name, 1, false));
        memories.Add(name);
        return Entry(name, 0);
    }

    string ILawCode.Product(double weight, string value) => Sum((weight, value));

    void ILawCode.Heading(string text) => Heading(text);

    void ILawCode.If(string condition, IEnumerable<(string Target, string Value)> assignments) =>
        Body.AddRange(If(condition, assignments.Select(one => $"{one.Target} = {one.Value};")));

    protected bool IsScalar(string field) =>
        memories.Contains(field) || field.EndsWith("_oldest", StringComparison.Ordinal);

    /// <summary>The whole file around the statements.</summary>
    /// <param name="preamble">What its first comment says.</param>
    /// <param name="error">From the reference and the measurement to e.</param>
    /// <param name="feedback">From e to u.</param>
    /// <param name="limit">From u with the feedforward in it to the force, if that is limited.</param>
    protected abstract IEnumerable<string> Frame(
        string[] preamble, List<string> error, List<string> feedback, List<string> limit);

    protected abstract string Comment(string text);

    /// <summary>An entry of an array of the state, counted from 0.</summary>
    protected abstract string Entry(string field, int index);

    /// <summary>The entry of an array of the state that another field counts to, from 0.</summary>
    protected abstract string Entry(string field, string indexField);

    protected abstract string Modulo(string value, int divisor);

    protected abstract IEnumerable<string> If(string condition, IEnumerable<string> statements);

    /// <summary>A weighted sum. Each weight has the digits that give the same double again.</summary>
    private static string Sum(params (double Weight, string Value)[] terms)
    {
        var text = string.Concat(terms.Where(term => term.Weight != 0).Select(term =>
            (term.Weight < 0 ? " - " : " + ")
            + (Math.Abs(term.Weight) == 1 ? "" : Number(Math.Abs(term.Weight)) + " * ") + term.Value));
        return text.Length == 0 ? "0.0" : text[1] == '-' ? "-" + text[3..] : text[3..];
    }

    private static string Signed(double value) => (value < 0 ? "-" : "") + Number(Math.Abs(value));

    private static string Number(double value) =>
        value.ToString("R", CultureInfo.InvariantCulture) is var text && text.All(char.IsAsciiDigit)
            ? text + ".0"
            : text.Replace('E', 'e');

    private void Assign(string target, string value) => Body.Add($"{target} = {value};");

    private void Heading(string text) => Body.AddRange(["", Comment(text)]);

    private List<string> Limit(Hardware hardware, AntiWindup?[] schemes)
    {
        if (hardware.Saturation is not var (low, high))
        {
            return [];
        }

        List<string> lines =
        [
            "",
            Comment("The limit, with the force that was asked for in v"),
            "v = u;",
            .. If($"u > {Signed(high)}", [$"u = {Signed(high)};"]),
            .. If($"u < {Signed(low)}", [$"u = {Signed(low)};"]),
        ];
        (string Field, string Input)[] blocks = [("c1", "e"), ("x", "z"), ("c2", "z"), ("c3", "m")];
        foreach (var (scheme, (field, input)) in schemes.Zip(blocks).Where(block => block.First is not null))
        {
            var changes = scheme!.Gains.Index().Where(gain => gain.Item != 0).Select(gain =>
                $"{Entry(field, gain.Index)} = {Sum((1, Entry(field, gain.Index)), (-gain.Item, input))};");
            lines.Add(Comment($"Anti-windup: the integrators in {field} skip an input that pushes past the limit."));
            lines.AddRange(If($"(v - u) * {input} {(scheme.Direction > 0 ? '>' : '<')} 0.0", changes));
        }

        return lines;
    }

    /// <summary>Runs a filter, and leaves its output in v.</summary>
    private void Filter(string? heading, string field, SampledFilter filter, string input)
    {
        if (heading is not null)
        {
            Heading(heading);
        }

        Assign("v", input);
        var count = 0;
        foreach (var s in filter.Sections)
        {
            var (first, second) = (Entry(field, count), Entry(field, count + 1));
            var order = s.B2 != 0 || s.A2 != 0 ? 2 : s.B1 != 0 || s.A1 != 0 ? 1 : 0;
            count += order;
            if (order > 0)
            {
                Assign("w", "v");
                Assign("v", Sum((s.B0, "w"), (1, first)));
                Assign(first, Sum((s.B1, "w"), (-s.A1, "v"), (order - 1, second)));
            }
            else if (s.B0 != 1)
            {
                Assign("v", Sum((s.B0, "v")));
            }

            if (order == 2)
            {
                Assign(second, Sum((s.B2, "w"), (-s.A2, "v")));
            }
        }

        Fields.AddRange(count > 0 ? [(field, count, false)] : []);
        if (filter.DelaySamples > 0)
        {
            Delay($"{field}_line", $"{field}_oldest", filter.DelaySamples);
        }
    }

    private void Delay(string line, string oldest, int samples)
    {
        Fields.AddRange([(line, samples, false), (oldest, 1, true)]);
        Assign("w", Entry(line, oldest));
        Assign(Entry(line, oldest), "v");
        Assign(Entry(oldest, 0), Modulo($"{Entry(oldest, 0)} + 1", samples));
        Assign("v", "w");
    }

    private void Advance(SampledElement element)
    {
        var (rows, order) = (element.Transition, element.InputNow.Count);
        Heading("The reset element");
        Fields.AddRange(order > 0 ? [("x", order, false)] : []);
        Fields.AddRange(order > 1 ? [("x_before", order, false)] : []);
        Fields.Add(("z_before", 1, false));
        for (var i = 0; i < order && order > 1; i++)
        {
            Assign(Entry("x_before", i), Entry("x", i));
        }

        for (var i = 0; i < order; i++)
        {
            var own = rows[i].Select((weight, j) => (weight, Entry(order > 1 ? "x_before" : "x", j)));
            var driven = new[] { (element.InputNow[i], "z"), (element.InputBefore[i], Entry("z_before", 0)) };
            Assign(Entry("x", i), Sum([.. own, .. driven]));
        }

        Assign(Entry("z_before", 0), "z");
    }
}
