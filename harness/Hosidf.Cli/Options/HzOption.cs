using System.CommandLine;
using Hosidf.Analysis.Sweeps;
using Hosidf.Engine;
using Hosidf.Formats.Loops;

namespace Hosidf.Cli.Options;

/// <summary><c>--hz</c>: one frequency, a list, or a logarithmic range.</summary>
internal sealed class HzOption : Option<string>
{
    public HzOption()
        : base("--hz")
    {
        HelpName = "FREQUENCIES";
        Description = "100, or 5,20,60, or 1:1000:200 (from, to, count; spaced logarithmically). "
            + "The default is the loop's band.";
    }

    /// <summary>The frequencies. <paramref name="count"/> holds for the band or a range without a count.</summary>
    public IReadOnlyList<Frequency> Frequencies(Invocation call, FrequencyBand? band, int count) =>
        call.Value(this)?.Split(':') switch
        {
            null => band!.Grid(count),
            [var list] => List(list.Split(',')),
            [var from, var to] => Range(One(from), One(to), count),
            [var from, var to, var points] => Range(
                One(from), One(to), NumberText.Count(Name, points, Limits.Frequencies, "frequencies")),
            _ => throw new UsageException($"{Name}: a range is FROM:TO:COUNT, as in 1:1000:200."),
        };

    private Frequency[] List(string[] items)
    {
        Sweep.Require(items.Length, 1);
        return Array.ConvertAll(items, One);
    }

    private IReadOnlyList<Frequency> Range(Frequency from, Frequency to, int count) =>
        (to.Hertz > from.Hertz && count > 1) || (to == from && count == 1)
            ? Frequency.LogSpaced(from, to, count)
            : throw new UsageException(
                $"{Name}: a range is FROM:TO:COUNT, with FROM below TO and a COUNT of 2 or more, as in 1:1000:200.");

    private Frequency One(string text) =>
        UsageException.Guard(() => Frequency.FromHertz(NumberText.Positive(Name, text)));
}
