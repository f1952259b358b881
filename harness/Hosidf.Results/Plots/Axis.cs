namespace Hosidf.Plots;

/// <summary>An axis of a chart.</summary>
public sealed record Axis
{
    internal Axis(string title, bool isLog = false) => (Title, IsLog) = (title, isLog);

    /// <summary>With its unit. Here, as in a line's label, L_1 stands for a subscript.</summary>
    public string Title { get; }

    /// <summary>Whether it is logarithmic.</summary>
    public bool IsLog { get; }

    internal static Axis Hertz { get; } = new("Frequency (Hz)", true) { Unit = " Hz" };

    internal static Axis Milliseconds { get; } = new("Time (ms)") { Unit = " ms" };

    /// <summary>It follows a value, so it begins with any space that it needs.</summary>
    internal string Unit { get; init; } = "";

    /// <summary>What a plot that can be zoomed opens on. Null takes all the data.</summary>
    internal (double From, double To)? Range { get; private init; }

    /// <summary>Where a linear axis has its ticks, if not at round numbers.</summary>
    internal double[]? Ticks { get; init; }

    internal bool IsAngle => Unit == "°";

    internal static Axis Decibels(string title = "Magnitude") => new($"{title} (dB)") { Unit = " dB" };

    internal static Axis Degrees(string title = "Phase") => new($"{title} (deg)") { Unit = "°" };

    /// <summary>The least of 1, 2 and 5 times a power of ten that is not below the value.</summary>
    internal static double RoundUp(double value)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10(value)));
        return power * (value / power) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
    }

    internal Axis Over(double from, double to) => this with { Range = (from, to) };

    /// <summary>With a range round the values in round steps, so that it stands still while a slider moves.</summary>
    internal Axis Around(IEnumerable<double> values, double step) => values.Where(double.IsFinite).ToArray() is
        [_, ..] known
            ? Over(step * Math.Floor(known.Min() / step - 0.1), step * Math.Ceiling(known.Max() / step + 0.1))
            : this;
}
