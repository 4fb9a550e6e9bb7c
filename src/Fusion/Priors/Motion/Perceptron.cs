using System.Numerics;
using System.Runtime.InteropServices;

namespace VipLive.Fusion.Priors.Motion;

/// <summary>The weights of a multilayer perceptron with rectified hidden units.</summary>
/// <param name="Layers">Each has a row for each of its inputs, and a last row of biases.</param>
/// <remarks>
/// Stored little-endian: the version and the number of layers as 32-bit integers; then for each layer its rows and
/// columns likewise, and its values in half precision.
/// </remarks>
internal sealed record Perceptron(FloatMatrix[] Layers)
{
    private const int Version = 1;

    public static Perceptron Read(Stream stream)
    {
        using var reader = new BinaryReader(stream);
        if (reader.ReadInt32() != Version)
            throw new InvalidDataException($"These weights are not of version {Version}.");
        var layers = new FloatMatrix[reader.ReadInt32()];
        foreach (ref var layer in layers.AsSpan())
        {
            layer = new(reader.ReadInt32(), reader.ReadInt32());
            foreach (ref var value in layer.Values)
                value = (float)reader.ReadHalf();
        }

        return new(layers);
    }

    public static void Rectify(Span<float> units)
    {
        foreach (ref var vector in MemoryMarshal.Cast<float, Vector<float>>(units))
            vector = Vector.MaxNative(vector, Vector<float>.Zero);
    }

    public void Write(Stream stream)
    {
        using var writer = new BinaryWriter(stream);
        writer.Write(Version);
        writer.Write(Layers.Length);
        foreach (var layer in Layers)
        {
            writer.Write(layer.Rows);
            writer.Write(layer.Columns);
            foreach (var value in layer.Values)
                writer.Write((Half)value);
        }
    }

    /// <summary>
    /// Room for the inputs and for each layer's outputs, one case to a row. Rows end in the 1 that multiplies the
    /// biases.
    /// </summary>
    public FloatMatrix[] CreateUnits(int cases)
    {
        FloatMatrix[] units =
            [new(cases, Layers[0].Rows), .. Layers.Select(layer => new FloatMatrix(cases, layer.Columns + 1))];
        foreach (var matrix in units)
            matrix.Values.Fill(1);
        return units;
    }

    /// <summary>From the first row of the first units to that of the last, which it returns.</summary>
    public ReadOnlySpan<float> Evaluate(FloatMatrix[] units)
    {
        for (var layer = 0; layer < Layers.Length; layer++)
        {
            Layers[layer].CombineRows(units[layer].Row(0), units[layer + 1].Row(0));
            if (layer + 1 < Layers.Length)
                Rectify(units[layer + 1].Row(0));
        }

        return units[^1].Row(0);
    }
}
