using System.Buffers.Binary;
using System.Text;

namespace VipLive.Server;

/// <summary>Packs Open Sound Control messages into bundles that are to be acted on at once.</summary>
internal sealed class OscBundles
{
    // A fragmented datagram is lost with any of its parts, so stay well within one Ethernet frame.
    private const int LargestBytes = 1200;

    private readonly List<List<byte>> bundles = [];

    /// <param name="arguments">Strings, whole numbers, and doubles, which are sent as floats.</param>
    public void Add(string address, params ReadOnlySpan<object> arguments)
    {
        var tags = ",";
        var values = new List<byte>();
        foreach (var argument in arguments)
        {
            var (tag, bytes) = argument switch
            {
                string text => ('s', Padded(text)),
                int whole => ('i', Word(whole)),
                _ => ('f', Word(BitConverter.SingleToInt32Bits((float)(double)argument))),
            };
            tags += tag;
            values.AddRange(bytes);
        }

        byte[] message = [.. Padded(address), .. Padded(tags), .. values];
        if (bundles.Count == 0 || bundles[^1].Count + sizeof(int) + message.Length > LargestBytes)
            bundles.Add([.. Padded("#bundle"), .. Word(0), .. Word(1)]);
        bundles[^1].AddRange([.. Word(message.Length), .. message]);
    }

    public IReadOnlyList<byte[]> ToDatagrams() => bundles.ConvertAll(bundle => bundle.ToArray());

    private static byte[] Padded(string text)
    {
        var bytes = new byte[(Encoding.UTF8.GetByteCount(text) / 4 + 1) * 4];
        Encoding.UTF8.GetBytes(text, bytes);
        return bytes;
    }

    private static byte[] Word(int value)
    {
        var bytes = new byte[sizeof(int)];
        BinaryPrimitives.WriteInt32BigEndian(bytes, value);
        return bytes;
    }
}
