using VipLive.Body;

namespace VipLive.Sessions;

/// <summary>The order in which a detector lists its points.</summary>
internal sealed class KeypointLayout
{
    private readonly int[] indexOfLandmark;

    private KeypointLayout(string name, int pointCount, int[] indexOfLandmark)
    {
        Name = name;
        PointCount = pointCount;
        this.indexOfLandmark = indexOfLandmark;
    }

    public static KeypointLayout Coco17 { get; } = new("coco17", 17, [.. Enumerable.Range(0, 17)]);

    public static KeypointLayout BlazePose33 { get; } =
        new("blazepose33", 33, [0, 2, 5, 7, 8, 11, 12, 13, 14, 15, 16, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32]);

    public static KeypointLayout Coco18 { get; } = new("coco18", 18, [0, 15, 14, 17, 16, 5, 2, 6, 3, 7, 4, 11, 8, 12, 9, 13, 10]);

    public static KeypointLayout Body25 { get; } =
        new("body25", 25, [0, 16, 15, 18, 17, 5, 2, 6, 3, 7, 4, 12, 9, 13, 10, 14, 11, 21, 24, 19, 22]);

    public static KeypointLayout Body25B { get; } = new("body25b", 25, [.. Enumerable.Range(0, 17), 21, 24, 19, 22]);

    public static KeypointLayout Halpe26 { get; } = new("halpe26", 26, [.. Enumerable.Range(0, 17), 24, 25, 20, 21]);

    /// <summary>COCO-WholeBody. The face and hands follow the feet, and are not used.</summary>
    public static KeypointLayout Coco133 { get; } = new("coco133", 133, [.. Enumerable.Range(0, 17), 19, 22, 17, 20]);

    public static KeypointLayout Halpe136 { get; } = new("halpe136", 136, Halpe26.indexOfLandmark);

    public static IReadOnlyList<KeypointLayout> All { get; } =
        [Coco17, BlazePose33, Coco18, Body25, Body25B, Halpe26, Coco133, Halpe136];

    public string Name { get; }
    public int PointCount { get; }

    /// <summary>A landmark's place among the points, or -1 if this layout lacks it.</summary>
    public int IndexOf(Landmark landmark) => (int)landmark < indexOfLandmark.Length ? indexOfLandmark[(int)landmark] : -1;

    public override string ToString() => Name;
}
