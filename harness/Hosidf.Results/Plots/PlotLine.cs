using Hosidf.Engine;

namespace Hosidf.Plots;

/// <summary>A curve or a band, with a gap wherever a value is not finite.</summary>
public sealed record PlotLine
{
    internal const string BaseLinear = "base-linear";

    internal PlotLine(string label, Pen pen, IEnumerable<double> x, params IEnumerable<double>?[] y) =>
        (Label, Pen, X, Y) = (label, pen, [.. x], [.. y.Select(values => values?.ToArray())]);

    /// <summary>Lines with one label share an entry of the legend. An empty one has none.</summary>
    public string Label { get; }

    /// <summary>The places of its points.</summary>
    public IReadOnlyList<double> X { get; }

    /// <summary>The values in each pane, or null for a pane without this line.</summary>
    public IReadOnlyList<IReadOnlyList<double>?> Y { get; internal init; }

    /// <summary>The upper edge of a band, whose lower edge is <see cref="Y"/>. Null for a curve.</summary>
    public IReadOnlyList<IReadOnlyList<double>?>? UpTo { get; internal init; }

    internal Pen Pen { get; init; }

    /// <summary>Why nothing of it shows, if so.</summary>
    internal string? Absent { get; init; }

    /// <summary>The frequency of each point, where the x axis is not the frequency.</summary>
    internal IReadOnlyList<double>? Hz { get; init; }
}

/// <summary>What a line is. The page and the SVG files each have their own look for it.</summary>
/// <param name="Role">Its kind.</param>
/// <param name="Index">Its place among the lines of that kind, which decides its colour and its dashes.</param>
internal readonly record struct Pen(LineRole Role, int Index = 0)
{
    public bool HasMarkers { get; init; }

    public static implicit operator Pen(LineRole role) => new(role);

    public static Pen Number(int index) => new(LineRole.Own, index);

    /// <summary>A method has the same pen in every figure.</summary>
    public static Pen OfMethod(string name) =>
        Number((int)Array.Find(Enum.GetValues<ClosedLoopMethod>(), method => ResultNames.Of(method) == name));
}

internal enum LineRole
{
    /// <summary>A result of the design. In the app, pinned designs add only these and their peaks.</summary>
    Own,

    /// <summary>Of the whole signal, with all its harmonics.</summary>
    Peak,

    /// <summary>Of the base-linear loop.</summary>
    Base,

    /// <summary>A model beside its data.</summary>
    Model,

    /// <summary>What the other curves should match. It lies under them.</summary>
    Reference,

    /// <summary>Single values, without a line between them.</summary>
    Samples,
    Band,
    Limit,
    Guide,
    Circle,
    Point,
}
