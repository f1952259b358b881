namespace Hosidf.Analysis;

/// <summary>
/// A request that is wrong, through a flag, a field of the form or what it asks of a loop. The user reads the message.
/// </summary>
public sealed class UsageException(string message) : BadInputException(message, message)
{
    /// <summary>Runs a call that checks the user's own values, and blames the user for those that it refuses.</summary>
    /// <remarks>Keep the call small: any <see cref="ArgumentException"/> from deeper down is a fault of ours.</remarks>
    public static T Guard<T>(Func<T> call)
    {
        try
        {
            return call();
        }
        catch (ArgumentException error) when (error.GetType() == typeof(ArgumentException))
        {
            throw new UsageException(error.Message);
        }
    }
}
