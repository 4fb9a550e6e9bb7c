namespace VipLive.Sessions;

/// <summary>A fault in what the user gave us. The command line prints its message alone and exits with 2.</summary>
/// <param name="location">The file and line, where there is one.</param>
/// <param name="cause">What is wrong, as a sentence.</param>
/// <param name="remedy">What to do about it, as a sentence.</param>
/// <param name="inner">What was caught, for the log.</param>
internal sealed class InputException(SourceLocation location, string cause, string remedy, Exception? inner = null)
    : Exception(location.Path is null ? $"{cause} {remedy}" : $"{location}: {cause} {remedy}", inner)
{
    public SourceLocation Location => location;
    public string Cause => cause;
    public string Remedy => remedy;
}

/// <summary>A place in a user's file. Lines count from 1; 0 means the file as a whole.</summary>
internal readonly record struct SourceLocation(string? Path, long Line = 0)
{
    public override string ToString() => Line > 0 ? FormattableString.Invariant($"{Path}:{Line}") : Path ?? "";
}
