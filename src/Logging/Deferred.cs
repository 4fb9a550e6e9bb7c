namespace VipLive.Logging;

/// <summary>A message's field that takes work to put into words, which is thus left to the log's own thread.</summary>
internal sealed class Deferred(Func<string> describe)
{
    public override string ToString() => describe();
}
