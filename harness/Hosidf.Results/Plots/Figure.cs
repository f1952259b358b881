using Hosidf.Engine;

namespace Hosidf.Plots;

/// <summary>Charts under one title and one legend. Their panes fill the rows, from left to right.</summary>
public sealed record Figure
{
    internal Figure(string title, int columns, IReadOnlyList<Chart> charts) =>
        (Title, Columns, Charts) = (title, columns, charts);

    /// <summary>Plain text, which may be the user's.</summary>
    public string Title { get; }

    /// <summary>The charts.</summary>
    public IReadOnlyList<Chart> Charts { get; }

    /// <summary>What a reader of the picture alone must know.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    internal int Columns { get; }
}

/// <summary>Lines in one or more panes over one x axis, as the two panes of a Bode plot.</summary>
public sealed record Chart
{
    internal Chart(Axis x, IReadOnlyList<Axis> panes, IReadOnlyList<PlotLine> lines) =>
        (X, Panes, Lines) = (x, panes, lines);

    internal Chart(string title, Axis x, Axis y, IReadOnlyList<PlotLine> lines)
        : this(x, [y], lines) => Title = title;

    /// <summary>Plain text, or empty.</summary>
    public string Title { get; internal init; } = "";

    /// <summary>The axis that the panes share.</summary>
    public Axis X { get; internal init; }

    /// <summary>The vertical axis of each pane.</summary>
    public IReadOnlyList<Axis> Panes { get; internal init; }

    /// <summary>The lines, of which later ones lie on top.</summary>
    public IReadOnlyList<PlotLine> Lines { get; internal init; }

    /// <summary>What the chart shows, in a sentence under its legend.</summary>
    internal string? Caption { get; init; }

    /// <summary>Takes the caption's place while more is to come.</summary>
    internal string? Progress { get; init; }

    /// <summary>What limits the chart. Without a pane, the first says why.</summary>
    internal IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Where there is no answer. <see cref="Notes"/> says why.</summary>
    internal IReadOnlyList<Stretch> Gaps { get; init; } = [];

    /// <summary>The multiple-reset regions, on an axis of frequency.</summary>
    internal IReadOnlyList<FrequencyRange> Shaded { get; init; } = [];

    /// <summary>Places on the x axis that get a vertical line, such as the crossover.</summary>
    internal IReadOnlyList<Mark> Marks { get; init; } = [];

    /// <summary>Whether both axes have one scale, so that a circle is round.</summary>
    internal bool IsSquare { get; init; }

    /// <summary>The fitted model that the chart shows, to paste as a block.</summary>
    internal string? Expression { get; init; }
}

/// <summary>A range of frequencies to shade.</summary>
internal sealed record Stretch(double FromHz, double ToHz);

internal sealed record Mark(double At, string Label);
