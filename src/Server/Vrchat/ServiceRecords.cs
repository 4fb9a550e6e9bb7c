using System.Buffers.Binary;
using System.Net;
using System.Text;

namespace VipLive.Server;

/// <summary>The DNS records (RFC 1035 and 6763) of an OSCQuery service and of its OSC port.</summary>
internal sealed class ServiceRecords(string instance, int oscPort, int httpPort)
{
    private const int HeaderBytes = 12;
    private const int AuthoritativeResponse = 0x8400;
    private const int Shared = 1;
    private const int OursAlone = 0x8001;
    private const int LifeSeconds = 120;
    private const int LongestNameSteps = 32;

    private readonly (string Kind, int Port)[] services = [("_oscjson._tcp.local", httpPort), ("_osc._udp.local", oscPort)];

    private enum RecordType
    {
        Address = 1,
        Pointer = 12,
        Text = 16,
        Service = 33,
    }

    private string Host => $"{instance}.local";

    /// <summary>Whether a datagram is a query that has one of our names among its questions.</summary>
    public bool IsAskedFor(ReadOnlySpan<byte> datagram)
    {
        if (datagram.Length < HeaderBytes || datagram[2] >= 0x80)
            return false;

        var ours = services.SelectMany(service => (string[])[service.Kind, $"{instance}.{service.Kind}", Host]);
        var place = HeaderBytes;
        for (int left = BinaryPrimitives.ReadUInt16BigEndian(datagram[4..]); left > 0; left--)
        {
            if (ReadName(datagram, ref place) is not { } name)
                return false;

            if (ours.Contains(name, StringComparer.OrdinalIgnoreCase))
                return true;

            // Its type and class.
            place += 4;
        }

        return false;
    }

    /// <summary>Everything at once: the pointers as answers, and as additions what they lead to.</summary>
    public byte[] Answer(IPAddress address)
    {
        List<byte> bytes = [];
        foreach (var field in (int[])[0, AuthoritativeResponse, 0, services.Length, 0, 2 * services.Length + 1])
            bytes.AddRange(Word(field));

        void Add(string name, RecordType type, int ownership, byte[] data) => bytes.AddRange(
        [
            .. Name(name), .. Word((int)type), .. Word(ownership), 0, 0, .. Word(LifeSeconds),
            .. Word(data.Length), .. data,
        ]);

        foreach (var (kind, _) in services)
            Add(kind, RecordType.Pointer, Shared, Name($"{instance}.{kind}"));

        foreach (var (kind, port) in services)
        {
            Add($"{instance}.{kind}", RecordType.Service, OursAlone, [0, 0, 0, 0, .. Word(port), .. Name(Host)]);
            Add($"{instance}.{kind}", RecordType.Text, OursAlone, Label("txtvers=1"));
        }

        Add(Host, RecordType.Address, OursAlone, address.GetAddressBytes());
        return [.. bytes];
    }

    private static byte[] Word(int value) => [(byte)(value >> 8), (byte)value];

    private static byte[] Label(string text) => [(byte)text.Length, .. Encoding.ASCII.GetBytes(text)];

    private static byte[] Name(string name) => [.. name.Split('.').SelectMany(Label), 0];

    /// <summary>Null if it is damaged. A name may end by pointing at the rest of an earlier one.</summary>
    private static string? ReadName(ReadOnlySpan<byte> datagram, ref int place)
    {
        List<string> labels = [];
        var next = place;
        for (var step = 0; step < LongestNameSteps && next < datagram.Length; step++)
        {
            var length = datagram[next];
            var isPointer = length >= 0xC0;
            var end = next + 1 + (isPointer ? 1 : length);
            if (end > datagram.Length)
                return null;

            place = Math.Max(place, end);
            if (length == 0)
                return string.Join('.', labels);

            if (!isPointer)
                labels.Add(Encoding.ASCII.GetString(datagram[(next + 1)..end]));

            next = isPointer ? BinaryPrimitives.ReadUInt16BigEndian(datagram[next..]) & 0x3FFF : end;
        }

        return null;
    }
}
