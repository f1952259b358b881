using System.Globalization;

namespace Hosidf.Formats.Loops.Expressions;

internal enum TokenKind
{
    Number,
    Name,
    Plus,
    Minus,
    Times,
    Divide,
    Caret,
    DoubleStar,
    Superscript,
    Open,
    Close,
    End,
}

/// <summary>A piece of an expression, with the index of its first character.</summary>
internal readonly record struct Token(TokenKind Kind, int Start, string Text, double Number = 0);

/// <summary>Cuts an expression into tokens, in the spellings of MATLAB, Python and text pasted from a PDF.</summary>
internal sealed class Lexer(string text)
{
    private static readonly string[] Modules = ["np.", "numpy.", "math."];

    private int position;

    public static bool IsName(string word) => word.Length > 0 && StartsName(word[0]) && word.All(ContinuesName);

    public Token Next()
    {
        while (char.IsWhiteSpace(At(0)) || At(0) is '\u200B' or '\uFEFF')
        {
            position++;
        }

        // MATLAB's closing semicolon.
        if (position == text.Length || (At(0) == ';' && text.AsSpan(position + 1).IsWhiteSpace()))
        {
            return new(TokenKind.End, text.Length, "");
        }

        return char.IsAsciiDigit(At(0)) || (At(0) == '.' && char.IsAsciiDigit(At(1))) ? Number()
            : StartsName(At(0)) ? Name()
            : Symbol();
    }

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
        return double.IsFinite(number)
            ? new(TokenKind.Number, start, typed, number)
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
        return module is null || Builtins.IsReserved(name) || Builtins.IsFunction(name)
            ? new(TokenKind.Name, start, name)
            : throw Error(start, $"{Spelling.Quote(module + name)} is not known. {Builtins.FunctionList}");
    }

    private Token Symbol()
    {
        var start = position;

        // MATLAB's element-wise operators mean the plain ones on a scalar.
        position += At(0) == '.' && At(1) is '*' or '/' or '^' ? 1 : 0;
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
            ',' => throw Error(
                start, "a comma has no meaning here. Write a decimal point, and no thousands separator."),
            '[' or ']' or '{' or '}' => throw Error(
                start, "group with round brackets. Coefficients go in { num = [1], den = [1, 2] }, outside quotes."),
            _ => throw Error(start, FormattableString.Invariant(
                $"'{symbol}' (U+{(int)symbol:X4}) has no meaning here. The operators are + - * / ^ **.")),
        };
        position += kind == TokenKind.DoubleStar ? 2 : 1;
        var exponent = kind == TokenKind.Superscript ? char.GetNumericValue(symbol) : 0;
        return new(kind, start, text[start..position], exponent);
    }
}
