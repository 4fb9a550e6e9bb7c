using System.Numerics;

namespace VipLive.Vision;

/// <summary>A network's output with channels first.</summary>
internal readonly ref struct Grid(ReadOnlySpan<float> values, int width, int height)
{
    private readonly ReadOnlySpan<float> values = values;

    public int Width => width;
    public int Height => height;

    public float this[int channel, int x, int y] => values[(channel * height + y) * width + x];

    /// <summary>A vector that is stored in two channels, y before x.</summary>
    public Vector2 Pair(int index, int x, int y) => new(this[2 * index + 1, x, y], this[2 * index, x, y]);
}
