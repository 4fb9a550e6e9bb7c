using VipLive.Training.Clips;

namespace VipLive.Training.Tests;

internal static class Captured
{
    /// <summary>The clean pieces of some clips of either set.</summary>
    public static List<Clip> Clips(params string[] names) => ClipLibrary.Load(
        new(SharedData.Locate("data/cmu/training"), SharedData.Locate("data/motion")), names.Contains, clip => clip);
}
