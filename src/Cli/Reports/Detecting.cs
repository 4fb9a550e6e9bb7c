using VipLive.Vision;

namespace VipLive.Cli;

internal static class Detecting
{
    /// <summary>
    /// Runs work that may detect in videos, and then says in a line what the user's cache did for it.
    /// </summary>
    public static T WithDetection<T>(this Report report, Func<DetectionCache, Action<string, double>, T> work)
    {
        var cache = DetectionCache.OfUser();
        var result = report.WithProgress(show => work(cache, show));
        if (cache.Summary is { } summary)
            report.Line(summary);
        return result;
    }
}
