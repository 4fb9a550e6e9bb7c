namespace VipLive.Formats;

internal enum ExportRig
{
    AsSolved,

    /// <summary>Bone lengths that change are held at their means.</summary>
    FixedLengths,

    /// <summary>Fixed lengths, and in BVH and GLB the names of a humanoid's bones.</summary>
    Humanoid,
}
