namespace Hosidf.Cli.Gating;

/// <summary>A bar on one line of standard error, drawn only for a person, and erased at the end.</summary>
internal sealed class ProgressBar(Terminal terminal) : IDisposable
{
    private const int Width = 30;

    private int drawn;

    public void Show(int done, int total)
    {
        if (terminal.IsInteractive)
        {
            var bar = new string('#', (int)((long)Width * done / total)).PadRight(Width, '.');
            var line = FormattableString.Invariant($"[{bar}] {done}/{total}");
            terminal.Error.Write($"\r{line}");
            drawn = line.Length;
        }
    }

    public void Dispose() => terminal.Error.Write(drawn == 0 ? "" : $"\r{new string(' ', drawn)}\r");
}
