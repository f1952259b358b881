using System.Globalization;

namespace Hosidf.Formats.Loops.Expressions;

internal enum TokenKind
{
    Number,
    Imaginary,
    Name,
    Text,
    Plus,
    Minus,
    Times,
    Divide,
    Caret,
    DoubleStar,
    Superscript,
    Open,
    Close,
    OpenList,
    CloseList,
    Comma,
    Semicolon,
    Transpose,
    End,
}

/// <summary>A piece of an expression, with the index of its first character.</summary>
internal readonly record struct Token(TokenKind Kind, int Start, string Text, double Number = 0)
{
    /// <summary>Whether white space comes before it. In a list, that may part two entries.</summary>
    public bool IsSpaced { get; init; }

    /// <summary>Whether a line ends before it. In a list, that parts two rows.</summary>
    public bool StartsLine { get; init; }
}

/// <summary>Cuts an expression into tokens, in the spellings of MATLAB, Python and text pasted from a PDF.</summary>
internal sealed class Lexer(string text)
{
    private static readonly string[] Modules = ["np.", "numpy.", "math.", "ct.", "control."];

    private int position;
    private TokenKind last = TokenKind.Open;

    public static bool IsReserved(string name) => name is "s" or "pi" or "π";

    public static bool IsName(string word) => word.Length > 0 && StartsName(word[0]) && word.All(ContinuesName);

    public Token Next()
    {
        var before = position;
        var startsLine = SkipBlanks();
        var isSpaced = position > before;
        var token = position == text.Length ? new(TokenKind.End, text.Length, "")
            : char.IsAsciiDigit(At(0)) || (At(0) == '.' && char.IsAsciiDigit(At(1))) ? Number()
            : StartsName(At(0)) ? Name()
            : At(0) is '\'' or '"' && last is TokenKind.Open or TokenKind.Comma ? Text()
            : Symbol();
        last = token.Kind;
        return token with { IsSpaced = isSpaced, StartsLine = startsLine };
    }

    /// <summary>Whether white space follows the token that was read last.</summary>
    public bool AtSpace => char.IsWhiteSpace(At(0));

    /// <summary>The error for a fault at an index, with the text around it.</summary>
    public ArgumentException Error(int at, string problem)
    {
        var (from, to) = (Math.Max(0, at - 20), Math.Min(text.Length, at + 20));
        var excerpt = $"{(from > 0 ? "..." : "")}{text[from..to]}{(to < text.Length ? "..." : "")}";
        var place = at < text.Length ? FormattableString.Invariant($"At character {at + 1}") : "At the end";
        return new($"{place} of \"{excerpt}\": {problem}");
    }

    private static bool StartsName(char letter) => char.IsLetter(letter) || letter == '_';

    private static bool ContinuesName(char letter) => StartsName(letter) || char.IsAsciiDigit(letter);

    private static bool IsMinus(char letter) => letter is '-' or '\u2212' or (>= '\u2010' and <= '\u2014');

    private char At(int offset) => position + offset < text.Length ? text[position + offset] : '\0';

    /// <summary>
    /// Skips white space and MATLAB's comments. It tells if a line ended that "..." did not continue.
    /// </summary>
    private bool SkipBlanks()
    {
        var endsLine = false;
        while (true)
        {
            var continues = At(0) == '.' && At(1) == '.' && At(2) == '.';
            if (continues || (At(0) == '%' && last == TokenKind.Semicolon))
            {
                var end = text.IndexOf('\n', position);
                position = end >= 0 ? end + 1 : continues ? position + 3 : text.Length;
            }
            else if (char.IsWhiteSpace(At(0)) || At(0) is '\u200B' or '\uFEFF')
            {
                endsLine |= text[position++] == '\n';
            }
            else
            {
                return endsLine;
            }
        }
    }

    private Token Text()
    {
        var (start, end) = (position, text.IndexOf(At(0), position + 1));
        position = end >= 0 ? end + 1 : throw Error(start, "this quote is never closed.");
        return new(TokenKind.Text, start, text[(start + 1)..end]);
    }

    private Token Number()
    {
        var start = position;
        SkipDigits();
        if (At(0) == '.')
        {
            position++;
            SkipDigits();
        }

        var signed = At(1) == '+' || IsMinus(At(1)) ? 1 : 0;
        if (At(0) is 'e' or 'E' && char.IsAsciiDigit(At(1 + signed)))
        {
            position += 1 + signed;
            SkipDigits();
        }

        var typed = text[start..position];
        var plain = string.Concat(
            typed.Where(letter => letter != '_').Select(letter => IsMinus(letter) ? '-' : letter));
        var number = double.Parse(plain, NumberStyles.Float, CultureInfo.InvariantCulture);
        var isImaginary = At(0) is 'i' or 'j' && !ContinuesName(At(1));
        position += isImaginary ? 1 : 0;
        return double.IsFinite(number)
            ? new(isImaginary ? TokenKind.Imaginary : TokenKind.Number, start, typed, number)
            : throw Error(start, "the number is too large.");
    }

    private void SkipDigits()
    {
        while (char.IsAsciiDigit(At(0)) || (At(0) == '_' && char.IsAsciiDigit(At(1))))
        {
            position++;
        }
    }

    private Token Name()
    {
        var start = position;
        var module = Array.Find(Modules, prefix =>
            text.AsSpan(start).StartsWith(prefix, StringComparison.Ordinal) && StartsName(At(prefix.Length)));
        var first = position += module?.Length ?? 0;
        while (ContinuesName(At(0)))
        {
            position++;
        }

        var name = text[first..position];
        return module is null || IsReserved(name) || Synonyms.IsFunction(name) || Synonyms.IsInfinity(name)
            ? new(TokenKind.Name, start, name)
            : throw Error(start, $"{Spelling.Quote(module + name)} is not known. {Synonyms.HintFor(name)}");
    }

    private Token Symbol()
    {
        var start = position;

        // MATLAB's element-wise operators mean the plain ones on a scalar.
        position += At(0) == '.' && At(1) is '*' or '/' or '^' or '\'' ? 1 : 0;
        var symbol = At(0);
        var kind = symbol switch
        {
            '+' => TokenKind.Plus,
            '*' when At(1) == '*' => TokenKind.DoubleStar,
            '*' or '×' or '·' or '⋅' or '∗' => TokenKind.Times,
            '/' or '÷' or '∕' => TokenKind.Divide,
            '^' => TokenKind.Caret,
            '²' or '³' => TokenKind.Superscript,
            '(' => TokenKind.Open,
            ')' => TokenKind.Close,
            _ when IsMinus(symbol) => TokenKind.Minus,
            '[' => TokenKind.OpenList,
            ']' => TokenKind.CloseList,
            ',' => TokenKind.Comma,
            ';' => TokenKind.Semicolon,
            '\'' => TokenKind.Transpose,
            '{' or '}' => throw Error(start, "group with round brackets. Coefficients go in tf([1], [1 2])."),
            '=' => throw Error(start, "write only what stands to the right of the =."),
            '%' => throw Error(start, "% is no per cent or remainder here. A comment may follow a closing ;."),
            '°' => throw Error(start, "a number takes no unit. For degrees use sind, cosd, tand or deg2rad."),
            _ => throw Error(start, FormattableString.Invariant(
                $"'{symbol}' (U+{(int)symbol:X4}) has no meaning here. The operators are + - * / ^ **.")),
        };
        position += kind == TokenKind.DoubleStar ? 2 : 1;
        var exponent = kind == TokenKind.Superscript ? char.GetNumericValue(symbol) : 0;
        return new(kind, start, text[start..position], exponent);
    }
}
