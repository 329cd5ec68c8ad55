namespace Shoal.Files.Results;

/// <summary>
/// Passes writes on to a file or the console, and keeps the first failure instead of throwing it. A failure cannot be thrown through the native
/// code that draws figures, and .NET reports a file that is too large with the same exception as a fault in Shoal's own arguments.
/// </summary>
/// <param name="inner">It must have no buffer of its own, or its last write could fail when it is closed.</param>
internal sealed class WatchedStream(Stream inner) : PassingStream(inner)
{
    /// <summary>Why a write failed, in a sentence; null if none has.</summary>
    public Message? Failure { get; private set; }

    /// <summary>What the system said of a failure, without the temporary path that .NET adds to it.</summary>
    public static Message CauseOf(Exception error) =>
        error switch
        {
            ArgumentOutOfRangeException => Say("It would pass the limit on the size of a file."),
            UnauthorizedAccessException => Say("Permission was denied."),
            _ => error.Message.Split(" : '")[0].TrimEnd('.') + ".",
        };

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            if (Failure is null)
            {
                Inner.Write(buffer);
            }
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            Failure = CauseOf(error);
        }
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));
}
