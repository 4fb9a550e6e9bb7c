using System.Text;
using System.Text.Json.Nodes;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Acquisition.Tests;

/// <summary>An x-IMU3 apart from any transport. A setting takes effect only when it is applied.</summary>
/// <param name="world">0 is north, west, up; 1 is east, north, up; 2 is north, east, down.</param>
internal sealed class SimulatedXImu3(int world = 0, bool isText = false)
{
    private readonly Dictionary<string, int> settings = new()
    {
        ["ahrs_axes_convention"] = world,
        ["ahrs_message_type"] = 2,
        ["ahrs_message_rate_divisor"] = 8,
        ["inertial_message_rate_divisor"] = 0,
    };

    private volatile Dictionary<string, int>? applied;

    public List<string> Commands { get; } = [];
    public IReadOnlyDictionary<string, int>? Applied => applied;

    public byte[] Answer(byte[] command)
    {
        Commands.Add(Encoding.ASCII.GetString(command).TrimEnd());
        var (key, value) = JsonNode.Parse(command)!.AsObject().Single();
        if (value is not null)
            settings[key] = (int)value;
        if (key == "apply")
            applied = new(settings);
        var answer = key == "ping" ? """{"interface":"USB","name":"x-IMU3","sn":"0123ABCD"}"""
            : settings.TryGetValue(key, out var setting) ? FormattableString.Invariant($"{setting}")
            : "null";
        return Encoding.ASCII.GetBytes($"{{\"{key}\":{answer}}}\r\n");
    }

    /// <summary>The lines of one instant. It was left sending Euler angles, and no acceleration.</summary>
    /// <param name="inertialLag">Microseconds by which the acceleration follows the orientation.</param>
    public byte[][] Lines(ImuSample sample, long microseconds, int inertialLag = 0)
    {
        if (applied?["ahrs_message_type"] != 0)
            return [Wire.XImu3('A', microseconds, isText, 0, 0, 0)];
        var worldFromEnu = Rotation.FromMatrix(world switch
        {
            0 => new(Vector3D.UnitY, -Vector3D.UnitX, Vector3D.UnitZ),
            2 => new(Vector3D.UnitY, Vector3D.UnitX, -Vector3D.UnitZ),
            _ => Matrix3.Identity,
        });
        var orientation = Wire.XImu3('Q', microseconds, isText, Wire.Parts(worldFromEnu * sample.ZUpFromSensor));
        var inertial = Wire.XImu3(
            'I', microseconds + inertialLag, isText, [1, 2, 3, .. Wire.Parts(sample.SpecificForce!.Value / 9.81)]);
        return applied["inertial_message_rate_divisor"] == 0 ? [orientation]
            : inertialLag > 0 ? [orientation, inertial]
            : [inertial, orientation];
    }
}
