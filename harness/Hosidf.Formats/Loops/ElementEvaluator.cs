using Hosidf.Engine;
using Hosidf.Formats.Loops.Expressions;

namespace Hosidf.Formats.Loops;

/// <param name="Warning">Which state resets, where the file leaves room for doubt.</param>
internal sealed record EvaluatedElement(ResetElement Element, Cglp? Cglp, string? Warning);

/// <summary>Turns the <c>[reset]</c> section into a <see cref="ResetElement"/>.</summary>
internal sealed class ElementEvaluator(ResetText reset, ParameterScope scope)
{
    private const string NotDiagonal = "A reset matrix must be square and diagonal: each state has a gamma of its own.";

    private LoopSource Source => scope.Source;

    /// <param name="shaping">The loop's Cs, for which a CgLp allows.</param>
    public EvaluatedElement Evaluate(LinearSystem shaping)
    {
        var hasMatrices = reset is not { A: null, B: null, C: null, D: null };
        if (reset.Cglp is not null && (reset.Base is not null || hasMatrices))
        {
            throw Source.Error("reset.cglp", "A CgLp is the whole element, so it takes no base and no matrices.");
        }

        if (reset.Base is not null && hasMatrices)
        {
            throw Source.Error("reset.base", "Give either base or the matrices a, b, c and d, not both.");
        }

        if (reset.Higs is not null && (reset is not { Base: null, Cglp: null, Gamma: [] } || hasMatrices))
        {
            throw Source.Error("reset.higs", "A HIGS is the whole element, and takes no base, matrices or gamma.");
        }

        var own = reset.Cglp is { } wanted ? FromLead(wanted, shaping)
            : reset.Higs is { } higs ? FromHigs(higs)
            : FromDynamics();
        var element = reset.After is { } filter
            ? Source.At("reset.after", () => own.Element.FollowedBy(Model(filter)))
            : own.Element;
        element = reset.DeadBand is { } band
            ? Source.At("reset.dead_band", () => element.WithGuards(scope.Number(band), 0))
            : element;
        return own with
        {
            Element = reset.Dwell is { } dwell
                ? Source.At("reset.dwell", () => element.WithGuards(element.DeadBand, scope.Number(dwell)))
                : element,
        };
    }

    private EvaluatedElement FromHigs(HigsText higs)
    {
        var integrator = Source.At("reset.higs.hz", () => scope.Hertz(higs.Hz));
        var element = Source.At("reset.higs.gain", () => ResetElement.FromHigs(integrator, scope.Number(higs.Gain)));
        return new(element, null, null);
    }

    private EvaluatedElement FromLead(CglpText wanted, LinearSystem shaping)
    {
        var frequency = Source.At("reset.cglp.hz", () => scope.Hertz(wanted.Hz));
        var corner = Source.At("reset.cglp.corner_hz", () => scope.Hertz(wanted.CornerHz));
        var gamma = Gamma() is [> -1 and < 1 and var single]
            ? single
            : throw Source.Error("reset.gamma", "A CgLp takes one gamma, above -1 and below 1. With 1 it has no lead.");
        var cglp = Source.At(
            "reset.cglp.lead_deg", () => Cglp.ForLead(frequency, scope.Number(wanted.LeadDeg), corner, gamma, shaping));
        return new(cglp.Element, cglp, null);
    }

    private EvaluatedElement FromDynamics()
    {
        var build = reset.Base is { } text ? FromBase(text) : FromMatrices();

        // Built once without γ, so that a fault in the dynamics is not blamed on it.
        var states = Source.At(reset.Base is null ? "reset.a" : "reset.base", () => build([])).Order;
        var gamma = Gamma();
        var warning = gamma is [not 1 and var single] && states > 1
            ? $"One gamma resets only the first of the element's {states} states"
                + (reset.Base is null ? "" : ", which for a base is the highest derivative")
                + $". Give {List(single, single, states)} to reset all, or {List(single, 1, states)} to keep it so."
            : null;
        return new(Source.At("reset.gamma", () => build(gamma)), null, warning);
    }

    private static string List(double first, double others, int count) => TomlText.List(
        Enumerable.Repeat(others, count - 1).Prepend(first)
            .Select(value => FormattableString.Invariant($"{value:G6}")));

    private double[] Gamma() => reset.Gamma switch
    {
        [] => throw Source.Error(
            "reset.gamma", "The element needs gamma, the factor on the state at a reset.", "Write gamma = 0."),
        [var single] => Source.At("reset.gamma", () => Diagonal(scope.Evaluate(single))),
        _ => Source.At("reset.gamma", () => scope.Vector(reset.Gamma)),
    };

    private static double[] Diagonal(Value gamma) => gamma.Rows switch
    {
        [] => throw new ArgumentException("The list is empty."),
        [_] or [[_], ..] => Value.Reals(gamma.ToVector()),
        var rows => Value.Reals([.. rows.Select((row, i) =>
            row.Length == rows.Length && row.Where((_, j) => j != i).All(entry => entry == 0)
                ? row[i]
                : throw new ArgumentException(NotDiagonal))]),
    };

    private TransferFunction Model(BlockText block) => block is MeasuredBlock
        ? throw new ArgumentException("The reset element needs states, so it cannot be a measured response.")
        : scope.Block(block).ToTransferFunction();

    private Func<double[], ResetElement> FromBase(BlockText text)
    {
        var baseLinear = Source.At("reset.base", () => Model(text));
        return gamma => ResetElement.FromBase(baseLinear, gamma);
    }

    private Func<double[], ResetElement> FromMatrices()
    {
        if (reset is not { A: { } rows, B: { } input, C: { } output })
        {
            var missing = reset switch
            {
                { A: null, B: null, C: null } => "reset.base",
                { A: null } => "reset.a",
                { B: null } => "reset.b",
                _ => "reset.c",
            };
            throw Source.Error(
                missing, "The element needs a base such as 1/(s/100 + 1), a CgLp, or the matrices a, b and c.");
        }

        var a = Source.At("reset.a", () => scope.Matrix(rows));
        var b = Source.At("reset.b", () => scope.Vector(input));
        var c = Source.At("reset.c", () => scope.Vector(output));
        var d = Source.At("reset.d", () => scope.Number(reset.D ?? "0"));
        return gamma => ResetElement.FromStateSpace(a, b, c, d, gamma);
    }
}
