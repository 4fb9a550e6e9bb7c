namespace VipLive.Formats;

/// <summary>The constants of the MCAP container, as specified at https://mcap.dev/spec.</summary>
internal static class Mcap
{
    /// <summary>A record starts with its opcode and the length of its content.</summary>
    public const int PrefixBytes = 1 + sizeof(ulong);

    public static ReadOnlySpan<byte> Magic => [0x89, 0x4D, 0x43, 0x41, 0x50, 0x30, 0x0D, 0x0A];
}

internal enum McapOpcode : byte
{
    Header = 0x01,
    Footer = 0x02,
    Schema = 0x03,
    Channel = 0x04,
    Message = 0x05,
    Chunk = 0x06,
    MessageIndex = 0x07,
    ChunkIndex = 0x08,
    Statistics = 0x0B,
    Metadata = 0x0C,
    MetadataIndex = 0x0D,
    SummaryOffset = 0x0E,
    DataEnd = 0x0F,
}
