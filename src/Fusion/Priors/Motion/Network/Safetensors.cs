using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace VipLive.Fusion.Priors.Motion.Network;

/// <summary>
/// A file of named tensors in the safetensors format: a length, a JSON header of that length, and the values. Ours are
/// all bfloat16, which is the upper half of a float.
/// </summary>
internal sealed class Safetensors
{
    private readonly byte[] bytes;
    private readonly JsonElement header;
    private readonly int valuesStart;

    public Safetensors(Stream stream)
    {
        bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        valuesStart = sizeof(long) + checked((int)BinaryPrimitives.ReadInt64LittleEndian(bytes));
        header = JsonElement.Parse(bytes.AsSpan(sizeof(long)..valuesStart));
    }

    public static float Widen(ushort value) => BitConverter.Int32BitsToSingle(value << 16);

    /// <summary>Row by row.</summary>
    public ReadOnlySpan<ushort> Values(string name)
    {
        if (!header.TryGetProperty(name, out var tensor) || !tensor.GetProperty("dtype").ValueEquals("BF16"))
            throw new InvalidDataException($"The weights have no bfloat16 tensor called {name}.");
        var offsets = tensor.GetProperty("data_offsets");
        return MemoryMarshal.Cast<byte, ushort>(
            bytes.AsSpan(valuesStart)[offsets[0].GetInt32()..offsets[1].GetInt32()]);
    }

    public float[] Floats(string name) => Array.ConvertAll(Values(name).ToArray(), Widen);

    /// <summary>PyTorch's <c>Linear</c> of this name.</summary>
    public Layer Layer(string name) => new(Values($"{name}.weight"), Floats($"{name}.bias"));
}
