namespace Hosidf.Measurements.Files;

/// <summary>
/// A file that cannot be read or written as asked. The message reads "file:line: cause" for a line of text,
/// "file: place: cause" for any other place, and "file: cause" for the file as a whole.
/// </summary>
public class InputException : BadInputException
{
    /// <summary>A fault of the file as a whole.</summary>
    public InputException(string file, string cause)
        : base($"{file}: {cause}", cause) => File = file;

    /// <summary>A fault on a line, counted from 1.</summary>
    public InputException(string file, int? line, string cause)
        : base(line is null ? $"{file}: {cause}" : FormattableString.Invariant($"{file}:{line}: {cause}"), cause) =>
        (File, Line) = (file, line);

    /// <summary>A fault at a place that is not a line, such as "byte 128" or "channel 'error'".</summary>
    public InputException(string file, string place, string cause)
        : base($"{file}: {place}: {cause}", cause) => File = file;

    /// <summary>The file, as the user named it.</summary>
    public string File { get; }

    /// <summary>The line, counted from 1, if the fault has one.</summary>
    public int? Line { get; }
}
