using Hosidf.Formats.Loops;
using Hosidf.Formats.Loops.Expressions;

namespace Hosidf.App.Designs;

/// <summary>The fields of every form of a block, so that trying another form loses nothing.</summary>
internal sealed record BlockFields
{
    /// <summary>The <see cref="BlockForm"/> that counts.</summary>
    public string Form { get; init; } = BlockForm.Expression;

    public string Expression { get; init; } = "";

    public string Num { get; init; } = "";

    public string Den { get; init; } = "";

    public string A { get; init; } = "";

    public string B { get; init; } = "";

    public string C { get; init; } = "";

    public string D { get; init; } = "";

    /// <summary>What the loop file calls the measured response. The server never opens it.</summary>
    public string File { get; init; } = "";

    /// <summary>Its content, by the id from <see cref="Uploads"/>.</summary>
    public string Upload { get; init; } = "";

    public IReadOnlyDictionary<string, string> Options { get; init; } = new Dictionary<string, string>();

    public static BlockFields Of(BlockText? block) => block switch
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

    /// <summary>Null for a block that keeps its default.</summary>
    public BlockText? ToText() => Form switch
    {
        BlockForm.Coefficients => new CoefficientBlock(ListText.Split(Num), ListText.Split(Den)),
        BlockForm.Measured => ToMeasured(),
        _ => Expression.OrNull() is { } expression ? new ExpressionBlock(expression) : null,
    };

    public MeasuredBlock ToMeasured() =>
        new(File) { Options = Options.Where(option => option.Value.Length > 0).ToDictionary() };

    /// <summary>The typed model as one expression, which keeps the names of parameters.</summary>
    public string ToExpression() => Form != BlockForm.Coefficients ? Expression
        : ListText.Split(Den) is ["1"] ? ExpressionText.Polynomial(Num)
        : $"{ExpressionText.AsFactor(ExpressionText.Polynomial(Num))} / ({ExpressionText.Polynomial(Den)})";

    /// <summary>Whether anything is typed in the form that counts.</summary>
    public bool HasText() => Typed().Any(text => text.OrNull() is not null);

    public bool Mentions(string name) => Typed().Any(text => Syntax.Rename(text, name, $"{name}_") != text);

    public BlockFields WithExpressions(Func<string, string> change) => this with
    {
        Expression = change(Expression),
        Num = change(Num),
        Den = change(Den),
        A = change(A),
        B = change(B),
        C = change(C),
        D = change(D),
    };

    private string[] Typed() => Form switch
    {
        BlockForm.Expression => [Expression],
        BlockForm.Coefficients => [Num, Den],
        BlockForm.Matrices => [A, B, C, D],
        _ => [],
    };
}

internal static class BlockForm
{
    public const string Expression = "expression";
    public const string Coefficients = "coefficients";
    public const string Measured = "measured";
    public const string Matrices = "matrices";
    public const string Cglp = "cglp";
    public const string Higs = "higs";
    public const string None = "none";
}
