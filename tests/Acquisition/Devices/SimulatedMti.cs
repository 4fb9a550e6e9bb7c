using VipLive.Body;
using static VipLive.Acquisition.Tests.Wire;

namespace VipLive.Acquisition.Tests;

/// <summary>How an Xbus device answers its host, apart from any transport.</summary>
internal sealed class SimulatedMti
{
    public string Id { get; init; } = "037003F4";

    /// <summary>Fields that this model does not have.</summary>
    public int[] Lacks { get; init; } = [];

    /// <summary>Whether it refuses a list with such a field, or only leaves the field out.</summary>
    public bool IsStrict { get; init; } = true;

    public List<string> Requests { get; } = [];
    public List<int> Outputs { get; private set; } = [];

    /// <summary>A setting goes to flash memory before it is answered.</summary>
    public static double DelaySeconds(byte[] request) => request[2] is 0x8E or 0xC0 ? 0.9 : 0.005;

    public byte[] Answer(byte[] request)
    {
        Requests.Add(Convert.ToHexString(request));
        return request[2] switch
        {
            0x00 => XbusFrame(0x01, Hex(Id)),

            // It is still sending, and may complain of overflow, when it is told to stop.
            0x30 =>
            [
                0x12, 0x34, .. Xsens(new(0, Rotation.Identity, Vector3D.Zero), 1), .. XbusFrame(0x42, 0x29),
                .. XbusFrame(0x31),
            ],
            0x3F => [],
            0xC0 => SetOutputs([.. request[4..^1].Chunk(4)]),
            var id => XbusFrame(id + 1),
        };
    }

    private byte[] SetOutputs(byte[][] asked)
    {
        static int Field(byte[] output) => 256 * output[0] + output[1];
        var granted = Array.FindAll(asked, output => !Lacks.Contains(Field(output)));
        if (IsStrict && granted.Length < asked.Length)
            return XbusFrame(0x42, 0x21);
        Outputs = [.. granted.Select(Field)];
        return XbusFrame(0xC1, [.. granted.SelectMany(output => output)]);
    }
}
