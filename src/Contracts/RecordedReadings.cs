using Google.Protobuf;
using Google.Protobuf.Reflection;
using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Contracts;

/// <summary>
/// The one place where each kind of sensor's readings become a recording's messages, and back. Recording and replay
/// know the kinds only through it.
/// </summary>
internal static class RecordedReadings
{
    public static MessageDescriptor TypeOf(SensorKind kind) => kind switch
    {
        SensorKind.Imu => V1.RecordedSample.Descriptor,
        SensorKind.Camera => V1.RecordedPicture.Descriptor,
        SensorKind.Tracker => V1.RecordedTrackerSample.Descriptor,
        _ => throw new ArgumentOutOfRangeException(nameof(kind)),
    };

    public static IMessage ToRecorded(this in Reading reading) => reading.Value switch
    {
        ImuSample sample => ToRecorded(sample, reading),
        KeypointFrame frame => ToRecorded(frame, reading),
        TrackerSample pose => ToRecorded(pose, reading),
        _ => throw new ArgumentException($"A recording has no message for {reading.Sensor.Kind}.", nameof(reading)),
    };

    /// <summary>Null for a message that is no sensor's.</summary>
    public static Reading? ToReading(this IMessage message) => message switch
    {
        V1.RecordedSample sample => new(
            new(SensorKey.Imu((int)sample.ImuIndex), ToSample(sample)),
            sample.ArrivalSeconds,
            sample.HasDeviceSeconds ? sample.DeviceSeconds : null),
        V1.RecordedPicture picture => new(
            new(SensorKey.Camera((int)picture.CameraIndex), ToFrame(picture)),
            picture.ArrivalSeconds,
            picture.HasDeviceSeconds ? picture.DeviceSeconds : null),
        V1.RecordedTrackerSample pose => new(
            new(
                SensorKey.Tracker((int)pose.TrackerIndex),
                new TrackerSample(pose.TimeSeconds, pose.Position.ToVector(), pose.Rotation.ToRotation())),
            pose.ArrivalSeconds,
            pose.HasDeviceSeconds ? pose.DeviceSeconds : null),
        _ => null,
    };

    /// <summary>
    /// Whose a message is and when it came, without the cost of its value. Null if it is no sensor's.
    /// </summary>
    public static ReadingLabel? ToLabel(this IMessage message) => message switch
    {
        V1.RecordedSample sample => new(SensorKey.Imu((int)sample.ImuIndex), sample.ArrivalSeconds, sample.TimeSeconds),
        V1.RecordedPicture picture =>
            new(SensorKey.Camera((int)picture.CameraIndex), picture.ArrivalSeconds, picture.TimeSeconds),
        V1.RecordedTrackerSample pose =>
            new(SensorKey.Tracker((int)pose.TrackerIndex), pose.ArrivalSeconds, pose.TimeSeconds),
        _ => null,
    };

    /// <summary>Whether a sensor's message can be read, and is from one of the session's sensors.</summary>
    /// <exception cref="InvalidDataException">It is past a limit.</exception>
    public static bool Fits(IMessage message, Session session) => message switch
    {
        V1.RecordedSample sample => sample.ImuIndex < session.Imus.Count,
        V1.RecordedTrackerSample pose => pose.TrackerIndex < session.Trackers.Count,
        V1.RecordedPicture { People.Count: > Limits.DetectionsPerFrame and var count } =>
            throw new InvalidDataException(
                Invariant($"A picture has {count} people, and the limit is {Limits.DetectionsPerFrame}.")),
        V1.RecordedPicture picture => picture.CameraIndex < session.Cameras.Count
            && picture.People.All(
                person => person.Keypoints.Count == 3 * session.Cameras[(int)picture.CameraIndex].Layout.PointCount),
        _ => false,
    };

    private static V1.RecordedSample ToRecorded(ImuSample sample, in Reading reading)
    {
        var message = new V1.RecordedSample
        {
            ImuIndex = (uint)reading.Sensor.Index,
            TimeSeconds = sample.TimeSeconds,
            ArrivalSeconds = reading.ArrivalSeconds,
            Orientation = sample.ZUpFromSensor.ToMessage(),
            Acceleration = sample.SpecificForce?.ToMessage(),
            AngularVelocity = sample.Raw?.AngularVelocity.ToMessage(),
            MagneticField = sample.Raw?.MagneticField?.ToMessage(),
        };
        if (reading.DeviceSeconds is { } stamp)
            message.DeviceSeconds = stamp;
        return message;
    }

    private static V1.RecordedTrackerSample ToRecorded(TrackerSample sample, in Reading reading)
    {
        var message = new V1.RecordedTrackerSample
        {
            TrackerIndex = (uint)reading.Sensor.Index,
            TimeSeconds = sample.TimeSeconds,
            ArrivalSeconds = reading.ArrivalSeconds,
            Position = sample.Position.ToMessage(),
            Rotation = sample.WorldFromDevice.ToMessage(),
        };
        if (reading.DeviceSeconds is { } stamp)
            message.DeviceSeconds = stamp;

        return message;
    }

    private static ImuSample ToSample(V1.RecordedSample message) =>
        new(message.TimeSeconds, message.Orientation.ToRotation(), message.Acceleration?.ToVector())
        {
            Raw = message.AngularVelocity is { } rate ? new(rate.ToVector(), message.MagneticField?.ToVector()) : null,
        };

    private static V1.RecordedPicture ToRecorded(KeypointFrame frame, in Reading reading)
    {
        var message = new V1.RecordedPicture
        {
            CameraIndex = (uint)reading.Sensor.Index,
            TimeSeconds = frame.TimeSeconds,
            ArrivalSeconds = reading.ArrivalSeconds,
            FrameIndex = frame.Index,
        };
        foreach (var person in frame.People)
        {
            var detection = new V1.RecordedPerson { Keypoints = { Capacity = 3 * person.Keypoints.Length } };
            foreach (var (x, y, confidence) in person.Keypoints)
            {
                detection.Keypoints.Add(x);
                detection.Keypoints.Add(y);
                detection.Keypoints.Add(confidence);
            }

            message.People.Add(detection);
        }

        if (reading.DeviceSeconds is { } stamp)
            message.DeviceSeconds = stamp;
        return message;
    }

    private static KeypointFrame ToFrame(V1.RecordedPicture message)
    {
        static Detection Read(V1.RecordedPerson person) =>
            new([.. person.Keypoints.Chunk(3).Select(point => new Keypoint(point[0], point[1], point[2]))]);
        return new(message.FrameIndex, message.TimeSeconds, [.. message.People.Select(Read)]);
    }
}

/// <summary>What a recording files a reading under.</summary>
internal readonly record struct ReadingLabel(SensorKey Sensor, double ArrivalSeconds, double TimeSeconds);
