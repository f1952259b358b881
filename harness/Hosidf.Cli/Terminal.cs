using System.Diagnostics;
using System.Text;
using Hosidf.Engine;
using static Hosidf.Library.Text.TextTable;

namespace Hosidf.Cli;

/// <summary>Where a command writes: results to <see cref="Out"/>, and all else to <see cref="Error"/>.</summary>
internal sealed class Terminal(Stream output, TextWriter error, bool isInteractive)
{
    private const int BarWidth = 30;

    /// <summary>A bar that moves more often only flickers.</summary>
    private static readonly TimeSpan BetweenBars = TimeSpan.FromMilliseconds(250);

    private readonly Stopwatch sinceBar = Stopwatch.StartNew();
    private int drawn;

    /// <summary>Standard output as UTF-8 text. It is not buffered, so write a long text in one call.</summary>
    public TextWriter Out { get => Erased(field); } =
        new StreamWriter(output, new UTF8Encoding(false), 1 << 14) { AutoFlush = true, NewLine = "\n" };

    /// <summary>Standard output as bytes, for JSON.</summary>
    public Stream Output => Erased(output);

    public TextWriter Error => Erased(error);

    /// <summary>Whether a person is watching standard error, so that progress is worth showing.</summary>
    public bool IsInteractive => isInteractive;

    /// <summary>Standard input, from which a batch takes its requests.</summary>
    public TextReader In { get; init; } = TextReader.Null;

    /// <summary>All that <see cref="Warn"/> has printed.</summary>
    public List<Warning> Warnings { get; } = [];

    /// <summary>All that <see cref="Fail"/> has printed.</summary>
    public List<string> Errors { get; } = [];

    public void Warn(IEnumerable<Warning> warnings)
    {
        foreach (var warning in warnings)
        {
            Warnings.Add(warning);
            Error.WriteLine($"warning: {Printable(warning.Message)}");
        }
    }

    public void Fail(string message)
    {
        Errors.Add(message);
        Error.WriteLine($"error: {string.Join('\n', message.Split('\n').Select(Printable))}");
    }

    /// <summary>Draws a line over the last one. Whatever is written next erases it.</summary>
    public void ShowProgress(string line)
    {
        error.Write($"\r{line.PadRight(drawn)}");
        drawn = Math.Max(drawn, line.Length);
    }

    /// <summary>Draws a bar, if a person is watching.</summary>
    public void ShowProgress(int done, int total)
    {
        if (isInteractive && done < total && sinceBar.Elapsed > BetweenBars)
        {
            var bar = new string('#', (int)((long)BarWidth * done / total)).PadRight(BarWidth, '.');
            ShowProgress($"[{bar}] {Plain(done)}/{Plain(total)}");
            sinceBar.Restart();
        }

        if (done == total)
        {
            Erased(error);
        }
    }

    private T Erased<T>(T destination)
    {
        if (drawn > 0)
        {
            error.Write($"\r{new string(' ', drawn)}\r");
            drawn = 0;
        }

        return destination;
    }
}
