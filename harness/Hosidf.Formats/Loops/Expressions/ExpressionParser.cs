namespace Hosidf.Formats.Loops.Expressions;

/// <summary>
/// Parses by recursive descent. Only brackets and exponents recurse, and their depth is limited, so no text can
/// overflow the stack.
/// </summary>
internal sealed class ExpressionParser
{
    private const int DeepestNesting = 100;

    private readonly Lexer lexer;
    private readonly List<Step> steps = [];
    private Token previous;
    private Token current;
    private int depth;

    private ExpressionParser(string text)
    {
        lexer = new Lexer(text);
        current = lexer.Next();
    }

    /// <exception cref="ArgumentException">The text is not an expression.</exception>
    public static Expression Parse(string text)
    {
        var parser = new ExpressionParser(text);
        if (parser.current.Kind == TokenKind.End)
        {
            throw new ArgumentException("The expression is empty.");
        }

        parser.Sum();
        parser.Expect(TokenKind.End, parser.current.Start, "this ')' closes nothing.");
        return new Expression(parser.steps);
    }

    private void Sum()
    {
        Product();
        while (current.Kind is TokenKind.Plus or TokenKind.Minus)
        {
            var operation = Take().Kind == TokenKind.Plus ? Operation.Add : Operation.Subtract;
            Product();
            steps.Add(new(operation));
        }
    }

    private void Product()
    {
        Signed(Power);
        while (current.Kind is TokenKind.Times or TokenKind.Divide)
        {
            var operation = Take().Kind == TokenKind.Times ? Operation.Multiply : Operation.Divide;
            Signed(Power);
            steps.Add(new(operation));
        }
    }

    /// <summary>A sign binds less tightly than a power: -s^2 is -(s^2) in both languages.</summary>
    private void Signed(Action operand)
    {
        var negative = false;
        while (current.Kind is TokenKind.Plus or TokenKind.Minus)
        {
            negative ^= Take().Kind == TokenKind.Minus;
        }

        operand();
        if (negative)
        {
            steps.Add(new(Operation.Negate));
        }
    }

    private void Power()
    {
        Operand();
        if (!AtPower)
        {
            return;
        }

        var symbol = Take();
        if (symbol.Kind == TokenKind.Superscript)
        {
            steps.Add(new(Operation.Number, Number: symbol.Number));
        }
        else
        {
            Nested(() => Signed(symbol.Kind == TokenKind.DoubleStar ? Power : Operand));
        }

        steps.Add(new(Operation.Power));
        if (AtPower)
        {
            throw lexer.Error(current.Start, "MATLAB and Python read a^b^c differently. Write (a^b)^c or a^(b^c).");
        }
    }

    private bool AtPower => current.Kind is TokenKind.Caret or TokenKind.DoubleStar or TokenKind.Superscript;

    private void Operand()
    {
        var token = current;
        if (token.Kind is not (TokenKind.Number or TokenKind.Name or TokenKind.Open))
        {
            throw lexer.Error(token.Start, "expected a number, a name or '('.");
        }

        Take();
        if (token.Kind == TokenKind.Open)
        {
            Bracketed(token);
        }
        else if (token.Kind == TokenKind.Name && current.Kind == TokenKind.Open)
        {
            Call(token);
        }
        else
        {
            steps.Add(new(token.Kind == TokenKind.Name ? Operation.Name : Operation.Number, token.Text, token.Number));
        }
    }

    private void Call(Token name)
    {
        if (!Builtins.IsFunction(name.Text))
        {
            throw lexer.Error(
                name.Start, $"{Spelling.Quote(name.Text)} is not a function.{Builtins.HintForCall(name.Text)}");
        }

        Bracketed(Take());
        steps.Add(new(Operation.Call, name.Text));
    }

    private void Bracketed(Token open)
    {
        Nested(Sum);
        Expect(TokenKind.Close, open.Start, "this '(' is never closed.");
    }

    private void Nested(Action inner)
    {
        if (++depth > DeepestNesting)
        {
            throw lexer.Error(current.Start, "the expression is nested past the limit of 100 deep.");
        }

        inner();
        depth--;
    }

    private void Expect(TokenKind kind, int at, string problem)
    {
        if (current.Kind is TokenKind.Number or TokenKind.Name or TokenKind.Open)
        {
            throw lexer.Error(current.Start, MissingOperator());
        }

        if (current.Kind != kind)
        {
            throw lexer.Error(at, problem);
        }

        Take();
    }

    private string MissingOperator() => (previous.Kind, current.Text) switch
    {
        (TokenKind.Number, "i" or "j") => Builtins.RealOnly,
        (TokenKind.Number, "Hz" or "kHz" or "ms" or "us" or "dB" or "rad") =>
            "a number takes no unit. Frequencies are in rad/s (2*pi*100 for 100 Hz), and times in seconds.",
        _ => "an operator is missing. For a product write "
            + $"{Spelling.Shorten(previous.Text, 20)}*{Spelling.Shorten(current.Text, 20)}.",
    };

    private Token Take()
    {
        (previous, current) = (current, lexer.Next());
        return previous;
    }
}
