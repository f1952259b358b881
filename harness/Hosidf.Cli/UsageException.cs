namespace Hosidf.Cli;

/// <summary>A flag or an argument that is wrong. The tool prints the message and exits with code 2.</summary>
internal sealed class UsageException(string message) : Exception(message);
