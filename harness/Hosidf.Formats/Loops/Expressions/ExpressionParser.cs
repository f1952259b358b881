namespace Hosidf.Formats.Loops.Expressions;

/// <summary>
/// Parses by recursive descent. Only brackets and exponents recurse, and their depth is limited, so no text can
/// overflow the stack.
/// </summary>
internal sealed class ExpressionParser(Lexer lexer)
{
    private const int DeepestNesting = 100;

    private Token previous;
    private Token current;
    private int depth;

    // Directly inside [ ], white space parts entries as it does in MATLAB: [1 -2] has two, and [1 - 2] has one.
    private bool inList;

    // Whether the last factor was a divisor, where a missing * may also mean missing brackets.
    private bool divided;

    private bool AtPower => current.Kind is TokenKind.Caret or TokenKind.DoubleStar or TokenKind.Superscript;

    private bool AtOperand =>
        current.Kind is TokenKind.Number or TokenKind.Imaginary or TokenKind.Name or TokenKind.Open
            or TokenKind.OpenList;

    private bool AtSign => current.Kind is TokenKind.Plus or TokenKind.Minus;

    private bool AtNextEntry => inList && (current.StartsLine || (current.IsSpaced && !(AtSign && lexer.AtSpace)));

    /// <exception cref="ArgumentException">The text is not an expression.</exception>
    public static Syntax Parse(string text) => new ExpressionParser(new Lexer(text)).Whole();

    private Syntax Whole()
    {
        Take();
        var syntax = current.Kind == TokenKind.End ? throw new ArgumentException("The expression is empty.") : Sum();
        var end = current.Start;
        Expect(TokenKind.End, end, Skip(TokenKind.Semicolon)
            ? "only a comment may follow the ;. Give each statement a parameter of its own."
            : "this closes nothing.");
        return syntax;
    }

    private Syntax Sum()
    {
        var first = Product();
        List<ChainLink> links = [];
        while (AtSign && !AtNextEntry)
        {
            links.Add(new(Take().Kind == TokenKind.Plus ? Operation.Add : Operation.Subtract, Product()));
        }

        return links is [] ? first : new ChainSyntax(first, links);
    }

    private Syntax Product()
    {
        var first = Signed(Power);
        List<ChainLink> links = [];
        while (current.Kind is TokenKind.Times or TokenKind.Divide)
        {
            links.Add(new(Take().Kind == TokenKind.Times ? Operation.Multiply : Operation.Divide, Signed(Power)));
        }

        divided = links is [.., { Operation: Operation.Divide }];
        return links is [] ? first : new ChainSyntax(first, links);
    }

    /// <summary>A sign binds less tightly than a power: -s^2 is -(s^2) in both languages.</summary>
    private Syntax Signed(Func<Syntax> operand)
    {
        var negative = false;
        while (AtSign)
        {
            negative ^= Take().Kind == TokenKind.Minus;
        }

        return negative ? new NegationSyntax(operand()) : operand();
    }

    private Syntax Power()
    {
        var operand = Operand();
        if (!AtPower)
        {
            return operand;
        }

        var symbol = Take();
        var exponent = symbol.Kind == TokenKind.Superscript
            ? new NumberSyntax(symbol.Number)
            : Nested(inList, () => Signed(symbol.Kind == TokenKind.DoubleStar ? Power : Operand));
        return AtPower
            ? throw lexer.Error(current.Start, "MATLAB and Python read a^b^c differently. Write (a^b)^c or a^(b^c).")
            : new ChainSyntax(operand, [new(Operation.Power, exponent)]);
    }

    private Syntax Operand()
    {
        var token = AtOperand ? Take() : throw lexer.Error(current.Start, "expected a number, a name or '('.");
        return token.Kind switch
        {
            TokenKind.Open => Bracketed(token, Sum),
            TokenKind.OpenList => Transposed(Nested(isList: true, () => List(token))),
            TokenKind.Name when current.Kind == TokenKind.Open && !AtNextEntry => Call(token),
            TokenKind.Name => new NameSyntax(token.Text),
            _ => new NumberSyntax(token.Number, token.Kind == TokenKind.Imaginary),
        };
    }

    private Syntax Call(Token name) => Synonyms.IsFunction(name.Text)
        ? Bracketed(Take(), () => Arguments(name))
        : throw lexer.Error(
            name.Start, $"{Spelling.Quote(name.Text)} is not a function. {Synonyms.HintFor(name.Text)}");

    private Syntax Arguments(Token name)
    {
        if (name.Text is "tf" or "zpk" && current is { Kind: TokenKind.Text, Text: "s" })
        {
            return new NameSyntax(Take().Text);
        }

        List<Syntax> arguments = [];
        List<ChainLink> delays = [];
        do
        {
            if (current.Kind != TokenKind.Text)
            {
                arguments.Add(Sum());
                continue;
            }

            var property = Take();
            delays.Add(new(Operation.Add, Synonyms.IsDelay(name.Text, property.Text) && Skip(TokenKind.Comma)
                ? Sum()
                : throw lexer.Error(property.Start, "the only texts are tf('s') and a delay: 'InputDelay', 1e-4."
                    + (property.Text is "z" or "Ts" ? $" {Synonyms.Continuous}" : ""))));
        }
        while (Skip(TokenKind.Comma));

        var call = Synonyms.Call(name.Text, arguments)
            ?? throw lexer.Error(name.Start, $"{name.Text} takes another number of arguments.");
        return delays is [] ? call : Synonyms.Delayed(call, new ChainSyntax(new NumberSyntax(0), delays));
    }

    private ListSyntax List(Token open)
    {
        List<List<Syntax>> rows = [[]];
        while (!Skip(TokenKind.CloseList))
        {
            if (current.Kind is TokenKind.End or TokenKind.Close)
            {
                throw lexer.Error(open.Start, "this '[' is never closed.");
            }

            var isParted = rows[^1] is [] || current.IsSpaced;
            if (current.StartsLine || current.Kind == TokenKind.Semicolon)
            {
                rows.Add([]);
            }

            if (!Skip(TokenKind.Semicolon) && !Skip(TokenKind.Comma))
            {
                rows[^1].Add(isParted || previous.Kind == TokenKind.Comma || !AtOperand
                    ? Sum()
                    : throw lexer.Error(current.Start, MissingOperator()));
            }
        }

        rows.RemoveAll(row => row is []);

        // Python writes a matrix as a list of its rows.
        var entries = rows.SelectMany(row => row).ToList();
        ListSyntax list = entries is [_, ..] && entries.TrueForAll(entry => entry is ListSyntax { Rows: [_] })
            ? new([.. entries.Select(entry => ((ListSyntax)entry).Rows[0])])
            : new(rows);
        return list.Rows.All(row => row.Count == list.Rows[0].Count)
            ? list
            : throw lexer.Error(open.Start, "the rows of this list are not equally long.");
    }

    private ListSyntax Transposed(ListSyntax list) => Skip(TokenKind.Transpose) && list.Rows is [var first, ..]
        ? new([.. first.Select((_, column) => list.Rows.Select(row => row[column]).ToArray())])
        : list;

    private Syntax Bracketed(Token open, Func<Syntax> inner)
    {
        var syntax = Nested(isList: false, inner);
        Expect(TokenKind.Close, open.Start, "this '(' is never closed.");
        return syntax;
    }

    private T Nested<T>(bool isList, Func<T> inner)
    {
        if (++depth > DeepestNesting)
        {
            throw lexer.Error(current.Start, "the expression is nested past the limit of 100 deep.");
        }

        (var outer, inList) = (inList, isList);
        var syntax = inner();
        (depth, inList) = (depth - 1, outer);
        return syntax;
    }

    private void Expect(TokenKind kind, int at, string problem)
    {
        if (!Skip(kind))
        {
            throw current.Kind switch
            {
                _ when previous.Kind == TokenKind.Semicolon => lexer.Error(at, problem),
                _ when AtOperand => lexer.Error(current.Start, MissingOperator()),
                TokenKind.Comma => lexer.Error(
                    current.Start, "a comma has no meaning here. Write a decimal point, and no thousands separator."),
                TokenKind.Transpose => lexer.Error(current.Start, "only a list in [ ] can be transposed."),
                _ => lexer.Error(at, problem),
            };
        }
    }

    private string MissingOperator() => (previous.Kind, current.Text) switch
    {
        (TokenKind.Number, "Hz" or "kHz" or "ms" or "us" or "rad") => "a number takes no unit. Times are in seconds, "
            + "and s is in rad/s. Only lead, lowpass, notch and the keys that end in hz take Hz.",
        (TokenKind.Number, "dB") => "a number takes no unit. A gain in decibels is db2mag(x).",
        (TokenKind.Number, "deg") => "a number takes no unit. For degrees use sind, cosd, tand or deg2rad.",
        (TokenKind.Number, _) when current.Kind == TokenKind.Number || current.Text is ['e' or 'E', ..] =>
            "an operator is missing, or a number has a gap in it.",
        _ when divided => "an operator is missing. If both factors divide, write a/(b*c), and otherwise a/b*c.",
        _ => "an operator is missing. For a product write "
            + $"{Spelling.Shorten(previous.Text, 20)}*{Spelling.Shorten(current.Text, 20)}.",
    };

    private bool Skip(TokenKind kind)
    {
        var found = current.Kind == kind;
        if (found)
        {
            Take();
        }

        return found;
    }

    private Token Take()
    {
        (previous, current) = (current, lexer.Next());
        return previous;
    }
}
