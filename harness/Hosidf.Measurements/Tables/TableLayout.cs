using Hosidf.Measurements.Scanning;

namespace Hosidf.Measurements.Tables;

/// <summary>Where the header, the units and the data of a table stand, as its first rows show.</summary>
/// <param name="Columns">The columns that mostly hold numbers.</param>
/// <param name="Width">The number of cells that a row of data may have.</param>
internal sealed record TableLayout(Row? Header, Row? Units, int FirstLine, int[] Columns, int Width)
{
    public const int SampleRows = 500;
    private const int SampleCells = 100_000;

    /// <summary>What had to be guessed, each with its line.</summary>
    public List<(int Line, string Guess)> Guesses { get; init; } = [];

    /// <summary>Adds what an instrument's header says of a column, once its values are read.</summary>
    public Action<int, Track>? Annotate { get; init; }

    /// <summary>The layout, or null if no row holds numbers.</summary>
    public static TableLayout? Find(IEnumerable<Row> rows, char? separator, Scan scan)
    {
        var cells = 0;
        var sample = rows.Take(SampleRows)
            .TakeWhile(row => (cells += row.Cells.Length) - row.Cells.Length < SampleCells).ToList();
        return TwinCatHeader.Layout(sample, separator, scan) ?? InstrumentHeaders.Rigol(sample)
            ?? InstrumentHeaders.WithSpiceUnits(LayoutSearch.Run(sample, isSpaced: separator == ' '), sample);
    }
}
