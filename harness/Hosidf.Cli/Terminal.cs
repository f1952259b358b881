using System.Text;

namespace Hosidf.Cli;

/// <summary>Where a command writes: results to <see cref="Out"/>, and all else to <see cref="Error"/>.</summary>
internal sealed class Terminal(Stream output, TextWriter error, bool isInteractive)
{
    /// <summary>Standard output as UTF-8 text. It is not buffered, so write a long text in one call.</summary>
    public TextWriter Out { get; } =
        new StreamWriter(output, new UTF8Encoding(false), 1 << 14) { AutoFlush = true, NewLine = "\n" };

    /// <summary>Standard output as bytes, for JSON.</summary>
    public Stream Output => output;

    public TextWriter Error => error;

    /// <summary>Whether a person is watching standard error, so that progress is worth showing.</summary>
    public bool IsInteractive => isInteractive;

    /// <summary>Text from a user's file, without the control characters that a terminal would act on.</summary>
    public static string Printable(string text) =>
        text.Any(char.IsControl) ? string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter)) : text;

    public void Warn(string warning) => error.WriteLine($"warning: {Printable(warning)}");

    public void Fail(string message) =>
        error.WriteLine($"error: {string.Join('\n', message.Split('\n').Select(Printable))}");
}
