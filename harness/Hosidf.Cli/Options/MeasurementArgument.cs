using System.CommandLine;

namespace Hosidf.Cli.Options;

/// <summary><c>FILE</c>, a measurement file, with the flags for what it may leave open.</summary>
internal sealed class MeasurementArgument : Argument<string>
{
    private readonly Flag separator = new(
        "--separator",
        "tab|space|comma|semicolon",
        "The separator of a text file, if it is not found. Any one character will also do.");

    private readonly Flag decimalMark = new(
        "--decimal", "point|comma", "The decimal mark of a text file, if its numbers do not show it.");

    private readonly Flag encoding = new(
        "--encoding", "NAME", "The code page of a text file, such as shift_jis or 850, if names come out wrong.");

    private readonly Flag rate = new("--rate", "HZ", "Samples a second, if the file does not say.");

    private readonly Flag time = new(
        "--time", "CHANNEL", "The channel that holds the time, if its name does not say; none ignores the file's.");

    private readonly Flag timeUnit = new(
        "--time-unit", "s|ms|us|ns", "The unit of the time channel, if its header does not say.");

    public MeasurementArgument()
        : base("FILE") => Description = "Delimited text, xlsx, LVM, TDMS or MAT.";

    public Option[] OfText => [separator, decimalMark, encoding];

    public Option[] OfTime => [rate, time, timeUnit];

    /// <param name="path">In place of the argument's.</param>
    public DataFile Read(Invocation call, string? path = null) => new(path ?? call.Value(this)!)
    {
        Separator = call.Value(separator),
        DecimalMark = call.Value(decimalMark),
        Encoding = call.Value(encoding),
        RateHz = rate.Positive(call),
        TimeChannel = call.Value(time),
        TimeUnit = call.Value(timeUnit),
    };
}
