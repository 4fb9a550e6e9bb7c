using VipLive.Sessions;

namespace VipLive.Training.Clips;

internal static class ClipLibrary
{
    public const string Credit =
        "Learned from motion of the CMU Graphics Lab Motion Capture Database (mocap.cs.cmu.edu), "
        + "created with funding from NSF EIA-0196217.";

    /// <summary>The clean pieces of every BVH clip in the folder, in order of name.</summary>
    public static List<Clip> Load(string folder, Func<string, bool>? isWanted = null) =>
        Convert(List(folder), isWanted ?? (_ => true), clip => clip);

    /// <summary>Something of each clean piece of both sets, which whole would take gigabytes.</summary>
    public static List<T> Load<T>(ClipFolders folders, Func<string, bool> isWanted, Func<Clip, T> convert) =>
        Convert([.. List(folders.Bvh), .. PackedCorpus.List(folders.Packed)], isWanted, convert);

    private static List<T> Convert<T>(
        List<(string Name, Func<Clip> Read)> clips, Func<string, bool> isWanted, Func<Clip, T> convert)
    {
        try
        {
            return
            [
                .. clips.Where(clip => isWanted(clip.Name)).AsParallel().AsOrdered()
                    .SelectMany(clip => GlitchScreen.CleanPieces(clip.Read()).Select(convert)),
            ];
        }
        catch (AggregateException error) when (error.InnerException is InputException fault)
        {
            throw fault;
        }
    }

    private static List<(string Name, Func<Clip> Read)> List(string folder)
    {
        const string Ending = ".bvh.gz";
        var paths = Directory.Exists(folder) ? Directory.GetFiles(folder, "*" + Ending) : [];
        if (paths.Length == 0)
        {
            throw new InputException(
                new(folder), $"There are no {Ending} files here.", "Point --clips at the CMU training clips.");
        }
        return
        [
            .. from path in paths.Order(StringComparer.Ordinal)
               let name = Path.GetFileName(path)[..^Ending.Length]
               select (name, (Func<Clip>)(() => Read(path, name))),
        ];
    }

    private static Clip Read(string path, string name)
    {
        var file = BvhFile.Read(path);
        if (Math.Abs(file.FrameSeconds * Clip.RateHz - 1) > 0.01 || file.IndexOf("LowerBack") < 0)
        {
            throw new InputException(
                new(path), "This is not a 60 Hz clip on CMU's skeleton.", "Move it out of the folder.");
        }
        return CmuRetargeting.Retarget(name, file);
    }
}

/// <param name="Bvh">Clips at their full rate, on each actor's own skeleton.</param>
/// <param name="Packed">See <see cref="PackedCorpus"/>.</param>
internal sealed record ClipFolders(string Bvh, string Packed);
