using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Measurements.Inertial;
using VipLive.Fusion.Model;
using VipLive.Fusion.Placement.Cameras;
using VipLive.Sessions;
using static VipLive.Fusion.Model.Angles;

namespace VipLive.Fusion.Placement.Starting;

/// <summary>
/// First guesses of each IMU's heading and mounting. They take a pose at its word; calibration then corrects them.
/// </summary>
internal static class MountingGuess
{
    // How far a sensor's forward axis is from the subject's facing, and how far magnetic sensors disagree about north.
    private const double ForwardRadians = 16 * Degree;
    private const double NorthRadians = 12 * Degree;
    private const double MountingRadians = 45 * Degree;

    /// <summary>
    /// The heading that a subject's magnetic sensors share, if they have any, were the subject facing +Z.
    /// </summary>
    public static double? North(Session session, int subject, Evidence evidence, TimeRange held)
    {
        var headings = Worn(session, subject, evidence, held)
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

    /// <summary>From the calibration pose, for each of a subject's sensors that was heard during it.</summary>
    public static IEnumerable<ConstantPrior> FromHold(Session session, int subject, Evidence evidence, TimeRange held)
    {
        var north = North(session, subject, evidence, held) ?? 0;
        foreach (var (index, settings, reading) in Worn(session, subject, evidence, held))
        {
            var heading = north;
            var deviation = NorthRadians;
            if (settings.Forward is not null)
            {
                var (own, level) = HeadingFromForward(settings, reading);
                var ownDeviation = ForwardRadians / Math.Max(0.3, level);
                var apart = Wrap(own - north);

                // Two loose opinions of one heading. The further apart they are, the likelier that one is badly wrong.
                var share = NorthRadians * NorthRadians / (NorthRadians * NorthRadians + ownDeviation * ownDeviation);
                (heading, deviation) = settings.Heading == HeadingKind.Free
                    ? (own, ownDeviation)
                    : (north + share * apart, double.Hypot(ownDeviation * Math.Sqrt(share), 0.3 * apart));
            }

            var facedFromBone = session.Calibration.Pose.ExpectedWorldFrom(settings.Segment.Bone());
            foreach (var restart in Sensor(index, heading, deviation, reading, facedFromBone))
                yield return restart;
        }
    }

    /// <summary>For a sensor on a camera. Its heading is only a guess until the camera has seen a subject.</summary>
    public static ConstantPrior[] OnCamera(int imu, ImuSettings settings, double headingRadians)
    {
        var forward = settings.Forward ?? Vector3D.UnitZ;
        var down = -(settings.Up ?? -Vector3D.UnitY);
        var cameraFromSensor = Rotation.FromMatrix(new(down.Cross(forward), down, forward));
        var places = ConstantLayout.Imu(imu);
        return
        [
            new(places.Heading, headingRadians, 1),
            .. ConstantPrior.Of(places.Mounting, cameraFromSensor.Log(), 10 * Degree),
        ];
    }

    /// <summary>For a sensor that missed the calibration pose, from the bone as the other sensors have it.</summary>
    public static ConstantPrior[] FromBone(Constants constants, int imu, Rotation reading, Rotation worldFromBone)
    {
        var session = constants.Layout.Session;
        var settings = constants.Layout.Session.Imus[imu];
        var facedFromBone = FacedFrom(constants, imu, worldFromBone);
        var peers = session.Imus.Index()
            .Where(peer => peer.Index != imu && peer.Item.SubjectIndex == settings.SubjectIndex)
            .Where(peer => peer.Item.Heading == HeadingKind.Magnetic)
            .Select(peer => (constants.Values[ConstantLayout.Imu(peer.Index).Heading], 1.0))
            .Where(peer => peer.Item1 != 0)
            .ToList();
        if (settings.Forward is not { } forward || (settings.Heading == HeadingKind.Magnetic && peers.Count > 0))
            return Sensor(imu, Mean(peers), 1.5 * NorthRadians, reading, facedFromBone);
        var expected = facedFromBone
            * (session.Calibration.Pose.ExpectedWorldFrom(settings.Segment.Bone()).Inverse() * Vector3D.UnitZ);
        return Sensor(imu, Bearing(expected) - Bearing(reading * forward), 2 * ForwardRadians, reading, facedFromBone);
    }

    /// <summary>A new heading that turns a sensor onto its bone, keeping the mounting.</summary>
    public static ConstantPrior Realigned(
        Constants constants, int imu, Rotation reading, Rotation worldFromBone, double deviationRadians)
    {
        var heading =
            (FacedFrom(constants, imu, worldFromBone) * constants.BoneFromSensor(imu) * reading.Inverse()).YawRadians;
        return new(ConstantLayout.Imu(imu).Heading, heading, deviationRadians);
    }

    private static Rotation FacedFrom(Constants constants, int imu, Rotation worldFromBone) =>
        constants.Layout.Session.Imus[imu].SubjectIndex is { } subject
            ? Rotation.AboutY(-constants.Values[constants.Layout.Subject(subject).Facing]) * worldFromBone
            : worldFromBone;

    private static ConstantPrior[] Sensor(
        int imu, double headingRadians, double headingDeviation, Rotation reading, Rotation facedFromBone)
    {
        var places = ConstantLayout.Imu(imu);
        var boneFromSensor = facedFromBone.Inverse() * Rotation.AboutY(headingRadians) * reading;
        var mounting = ConstantPrior.Of(places.Mounting, boneFromSensor.Log(), MountingRadians);
        return [new(places.Heading, headingRadians, headingDeviation), .. mounting];
    }

    /// <summary>The heading that turns the forward axis to +Z, and how level that axis is.</summary>
    private static (double Radians, double Weight) HeadingFromForward(ImuSettings settings, Rotation reading)
    {
        var forward = reading * settings.Forward!.Value;
        return (-Bearing(forward), forward.Horizontal.Length);
    }

    private static double Bearing(Vector3D direction) => Math.Atan2(direction.X, direction.Z);

    private static IEnumerable<(int Index, ImuSettings Settings, Rotation Reading)> Worn(
        Session session, int subject, Evidence evidence, TimeRange held) =>
        from imu in session.Imus.Index()
        where imu.Item.SubjectIndex == subject
        let reading = evidence.Imus[imu.Index].Between(held.StartSeconds, held.EndSeconds).MeanOrientation()
        where reading is not null
        select (imu.Index, imu.Item, reading.Value);
}
