using VipLive.Sessions;

namespace VipLive.Training.Clips;

internal static class ClipLibrary
{
    public const string Credit =
        "Learned from motion of the CMU Graphics Lab Motion Capture Database (mocap.cs.cmu.edu), "
        + "created with funding from NSF EIA-0196217.";

    /// <summary>The clean pieces of every clip in the folder, in order of name.</summary>
    public static List<Clip> Load(string folder, Func<string, bool>? isWanted = null)
    {
        const string Ending = ".bvh.gz";
        var paths = Directory.Exists(folder) ? Directory.GetFiles(folder, "*" + Ending) : [];
        if (paths.Length == 0)
            throw new InputException(new(folder), $"There are no {Ending} files here.", "Point --clips at the CMU training clips.");

        var clips = new List<Clip>();
        foreach (var path in paths.Order(StringComparer.Ordinal))
        {
            var name = Path.GetFileName(path)[..^Ending.Length];
            if (isWanted?.Invoke(name) == false)
                continue;
            var file = BvhFile.Read(path);
            if (Math.Abs(file.FrameSeconds * Clip.RateHz - 1) > 0.01 || file.IndexOf("LowerBack") < 0)
                throw new InputException(new(path), "This is not a 60 Hz clip on CMU's skeleton.", "Move it out of the folder.");
            clips.AddRange(GlitchScreen.CleanPieces(CmuRetargeting.Retarget(name, file)));
        }

        return clips;
    }
}
