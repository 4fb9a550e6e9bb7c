using VipLive.Formats;

namespace VipLive.Acquisition;

/// <summary>A Movella DOT's messages about synchronisation: id, length, data, and a checksum. Replies may be padded with zeros.</summary>
internal static class DotMessages
{
    private const byte Synchronization = 0x02;

    public static byte[] AskStatus => Build(0x08);

    public static byte[] Stop => Build(0x02);

    /// <param name="rootAddress">The sensor whose clock the others take on.</param>
    public static byte[] Start(string rootAddress) =>
        Build([0x01, .. rootAddress.Split(':').Select(part => Convert.ToByte(part, 16)).Reverse()]);

    /// <summary>Whether this is the acknowledgement of a start that worked.</summary>
    public static bool IsSuccess(ReadOnlySpan<byte> reply) => reply.StartsWith(Build(0x03, 0x00));

    /// <summary>Whether the sensor says that it is synchronised. Null if this is no answer to <see cref="AskStatus"/>.</summary>
    public static bool? ReadStatus(ReadOnlySpan<byte> reply) =>
        reply.StartsWith(Build(0x51, 0x04)) ? true : reply.StartsWith(Build(0x51, 0x09)) ? false : null;

    private static byte[] Build(params ReadOnlySpan<byte> data)
    {
        byte[] message = [Synchronization, (byte)data.Length, .. data, 0];
        message[^1] = (byte)-Framer.Sum(message);
        return message;
    }
}
