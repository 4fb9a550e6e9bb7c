using VipLive.Body;
using VipLive.Fusion.Measurements.Inertial;
using VipLive.Fusion.Model;
using VipLive.Fusion.Options;
using VipLive.Sessions;
using static VipLive.Fusion.Model.Angles;

namespace VipLive.Fusion.Placement.Starting;

/// <summary>
/// First guesses of each IMU's heading and mounting. They take a pose at its word; calibration then corrects them.
/// </summary>
internal sealed class MountingGuess(ConstantLayout layout, StartOptions options)
{
    private readonly Session session = layout.Session;

    /// <summary>
    /// The heading that a subject's magnetic sensors share, if they have any, were the subject facing +Z.
    /// </summary>
    public double? North(int subject, ImuTrack[] tracks, TimeRange held)
    {
        var headings = Worn(subject, tracks, held)
            .Where(sensor => sensor.Settings is { Heading: HeadingKind.Magnetic, Forward: not null })
            .Select(sensor => HeadingFromForward(sensor.Settings, sensor.Reading))
            .ToList();
        if (headings.Count == 0)
            return null;
        var north = Mean(headings);
        for (var round = 0; round < 3; round++)
        {
            double Discount(double radians) => 1 + Math.Pow(Wrap(radians - north) / (30 * Degree), 2);
            north =
                Mean([.. headings.Select(heading => (heading.Radians, heading.Weight / Discount(heading.Radians)))]);
        }

        return north;
    }

    /// <summary>A worn sensor's priors from the calibration pose. None if it was not heard during it.</summary>
    public ConstantPrior[] FromHold(int imu, ImuTrack[] tracks, TimeRange held)
    {
        if (tracks[imu].Between(held.StartSeconds, held.EndSeconds).MeanOrientation() is not { } reading)
            return [];

        var settings = session.Imus[imu];
        var north = North(settings.SubjectIndex!.Value, tracks, held) ?? 0;
        var facedFromBone = session.Calibration.Pose.ExpectedWorldFrom(settings.Segment.Bone());
        if (settings.Forward is null)
            return Sensor(imu, north, options.NorthRadians, reading, facedFromBone);

        var (own, level) = HeadingFromForward(settings, reading);
        var ownDeviation = options.ForwardRadians / Math.Max(0.3, level);
        if (settings.Heading == HeadingKind.Free)
            return Sensor(imu, own, ownDeviation, reading, facedFromBone);

        // Two loose opinions of one heading. The further apart they are, the likelier that one is badly wrong.
        var apart = Wrap(own - north);
        var share = Math.Pow(options.NorthRadians / double.Hypot(options.NorthRadians, ownDeviation), 2);
        return Sensor(
            imu,
            north + share * apart,
            double.Hypot(ownDeviation * Math.Sqrt(share), 0.3 * apart),
            reading,
            facedFromBone);
    }

    /// <summary>For a sensor on a camera. Its heading is only a guess until the camera has seen a subject.</summary>
    public ConstantPrior[] OnCamera(int imu, ImuSettings settings, double headingRadians)
    {
        var forward = settings.Forward ?? Vector3D.UnitZ;
        var down = -(settings.Up ?? -Vector3D.UnitY);
        var cameraFromSensor = Rotation.FromMatrix(new(down.Cross(forward), down, forward));
        var places = layout.Imu(imu);
        return
        [
            new(places.Heading, headingRadians, 1),
            .. ConstantPrior.Of(places.Mounting, cameraFromSensor.Log(), options.CameraMountingRadians),
        ];
    }

    /// <summary>For a sensor that missed the calibration pose, from the bone as the other sensors have it.</summary>
    public ConstantPrior[] FromBone(Constants constants, int imu, Rotation reading, Rotation worldFromBone)
    {
        var settings = session.Imus[imu];
        var facedFromBone = FacedFrom(constants, imu, worldFromBone);
        var peers = session.Imus.Index()
            .Where(peer => peer.Index != imu && peer.Item.SubjectIndex == settings.SubjectIndex)
            .Where(peer => peer.Item.Heading == HeadingKind.Magnetic)
            .Select(peer => (constants.Values[layout.Imu(peer.Index).Heading], 1.0))
            .Where(peer => peer.Item1 != 0)
            .ToList();
        if (settings.Forward is not { } forward || (settings.Heading == HeadingKind.Magnetic && peers.Count > 0))
            return Sensor(imu, Mean(peers), 1.5 * options.NorthRadians, reading, facedFromBone);
        var expected = facedFromBone
            * (session.Calibration.Pose.ExpectedWorldFrom(settings.Segment.Bone()).Inverse() * Vector3D.UnitZ);
        return Sensor(
            imu, Bearing(expected) - Bearing(reading * forward), 2 * options.ForwardRadians, reading, facedFromBone);
    }

    /// <summary>A new heading that turns a sensor onto its bone, keeping the mounting.</summary>
    public ConstantPrior Realigned(
        Constants constants, int imu, Rotation reading, Rotation worldFromBone, double deviationRadians)
    {
        var heading =
            (FacedFrom(constants, imu, worldFromBone) * constants.BoneFromSensor(imu) * reading.Inverse()).YawRadians;
        return new(layout.Imu(imu).Heading, heading, deviationRadians);
    }

    private Rotation FacedFrom(Constants constants, int imu, Rotation worldFromBone) =>
        session.Imus[imu].SubjectIndex is { } subject
            ? Rotation.AboutY(-constants.Values[layout.Body(subject).Facing]) * worldFromBone
            : worldFromBone;

    private ConstantPrior[] Sensor(
        int imu, double headingRadians, double headingDeviation, Rotation reading, Rotation facedFromBone)
    {
        var places = layout.Imu(imu);
        var boneFromSensor = facedFromBone.Inverse() * Rotation.AboutY(headingRadians) * reading;
        var mounting = ConstantPrior.Of(places.Mounting, boneFromSensor.Log(), options.MountingRadians);
        return [new(places.Heading, headingRadians, headingDeviation), .. mounting];
    }

    /// <summary>The heading that turns the forward axis to +Z, and how level that axis is.</summary>
    private static (double Radians, double Weight) HeadingFromForward(ImuSettings settings, Rotation reading)
    {
        var forward = reading * settings.Forward!.Value;
        return (-Bearing(forward), forward.Horizontal.Length);
    }

    private static double Bearing(Vector3D direction) => Math.Atan2(direction.X, direction.Z);

    private IEnumerable<(int Index, ImuSettings Settings, Rotation Reading)> Worn(
        int subject, ImuTrack[] tracks, TimeRange held) =>
        from imu in session.Imus.Index()
        where imu.Item.SubjectIndex == subject
        let reading = tracks[imu.Index].Between(held.StartSeconds, held.EndSeconds).MeanOrientation()
        where reading is not null
        select (imu.Index, imu.Item, reading.Value);
}
