using Hosidf.Formats.Loops;

namespace Hosidf.App.Designs;

/// <summary>Converts between the page's fields and a loop document.</summary>
internal static class DesignDocument
{
    public static Design ToDesign(this LoopDocument document) => new()
    {
        Name = document.Name ?? "",
        Description = document.Description ?? "",
        From = document.BandHz is [var from, ..] ? from : "",
        To = string.Join(", ", document.BandHz?.Skip(1) ?? []),
        Parameters = document.Parameters,
        Blocks = LoopDocument.BlockKeys.ToDictionary(key => key, key => Fields(document.Blocks.GetValueOrDefault(key))),
        Reset = Fields(document.Reset),
        Gamma = ListText.Join(document.Reset?.Gamma ?? ["0"]),
    };

    public static LoopDocument ToDocument(this Design design) => new()
    {
        Name = OrNull(design.Name),
        Description = OrNull(design.Description),
        BandHz = OrNull(design.From + design.To) is null ? null : [design.From.Trim(), design.To.Trim()],
        Parameters =
        [
            .. design.Parameters
                .Where(parameter => OrNull(parameter.Name + parameter.Expression) is not null)
                .Select(parameter => parameter with { Name = parameter.Name.Trim() }),
        ],
        Blocks = design.Blocks
            .Select(block => (block.Key, Text: Text(block.Value)))
            .Where(block => block.Text is not null)
            .ToDictionary(block => block.Key, block => block.Text!),
        Reset = Element(design.Reset, ListText.Split(design.Gamma)),
    };

    private static BlockFields Fields(BlockText? block) => block switch
    {
        ExpressionBlock text => new() { Expression = text.Expression },
        CoefficientBlock ratio => new()
        {
            Form = BlockForm.Coefficients,
            Num = ListText.Join(ratio.Numerator),
            Den = ListText.Join(ratio.Denominator),
        },
        MeasuredBlock file => new() { Form = BlockForm.Measured, File = file.Reference, Options = file.Options },
        _ => new(),
    };

    private static BlockFields Fields(ResetText? reset) => reset is null
        ? new() { Form = BlockForm.None }
        : (reset.Base is null ? new() { Form = BlockForm.Matrices } : Fields(reset.Base)) with
        {
            A = string.Join("; ", reset.A?.Select(ListText.Join) ?? []),
            B = ListText.Join(reset.B ?? []),
            C = ListText.Join(reset.C ?? []),
            D = reset.D ?? "",
        };

    private static BlockText? Text(BlockFields block) => block.Form switch
    {
        BlockForm.Coefficients => new CoefficientBlock(ListText.Split(block.Num), ListText.Split(block.Den)),
        BlockForm.Measured => new MeasuredBlock(block.File)
        {
            Options = block.Options.Where(option => option.Value.Length > 0).ToDictionary(),
        },
        _ => OrNull(block.Expression) is { } expression ? new ExpressionBlock(expression) : null,
    };

    private static ResetText? Element(BlockFields reset, string[] gamma) => reset.Form switch
    {
        BlockForm.None => null,
        BlockForm.Matrices => new()
        {
            Gamma = gamma,
            A = ListText.Rows(reset.A),
            B = ListText.Split(reset.B),
            C = ListText.Split(reset.C),
            D = OrNull(reset.D),
        },
        _ => new() { Gamma = gamma, Base = Text(reset) ?? new ExpressionBlock("") },
    };

    private static string? OrNull(string text) => string.IsNullOrWhiteSpace(text) ? null : text;
}
