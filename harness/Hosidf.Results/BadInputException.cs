namespace Hosidf;

/// <summary>A file or a request that is wrong. The message names the file, the place and the cause.</summary>
public class BadInputException : Exception
{
    internal BadInputException(string message, string cause)
        : base(message) => Cause = cause;

    /// <summary>What is wrong and, where it is known, the fix, without the file and the place.</summary>
    public string Cause { get; }
}
