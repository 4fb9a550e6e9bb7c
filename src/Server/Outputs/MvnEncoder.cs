using System.Buffers.Binary;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Server;

/// <summary>
/// The Xsens MVN network stream. Type 02 is each segment's pose in a Z-up world, where the T-pose faces +X. Type 20 is
/// the joints' angles, which Xsens's ROS 2 driver waits for.
/// </summary>
internal sealed class MvnEncoder : IPoseEncoder
{
    private const int HeaderBytes = 24;
    private const int SegmentBytes = 32;
    private const int JointBytes = 20;
    private const byte OnlyPart = 0x80;

    // MVN's spine has one segment more than ours. This one, T12, is the upper half of our second spine bone.
    private const int SplitSegment = 3;

    private static readonly Joint[] Bones =
    [
        Joint.Pelvis, Joint.Spine1, Joint.Spine2, Joint.Spine2, Joint.Spine3, Joint.Neck, Joint.Head,
        Joint.RightCollar, Joint.RightShoulder, Joint.RightElbow, Joint.RightWrist,
        Joint.LeftCollar, Joint.LeftShoulder, Joint.LeftElbow, Joint.LeftWrist,
        Joint.RightHip, Joint.RightKnee, Joint.RightAnkle, Joint.RightFoot,
        Joint.LeftHip, Joint.LeftKnee, Joint.LeftAnkle, Joint.LeftFoot,
    ];

    // By segment, counted from 1 as on the wire.
    private static readonly int[] Parents = [0, 1, 2, 3, 4, 5, 6, 5, 8, 9, 10, 5, 12, 13, 14, 1, 16, 17, 18, 1, 20, 21, 22];

    private uint sampleCount;

    public IReadOnlyList<byte[]> Encode(SubjectPose pose, double elapsedSeconds)
    {
        sampleCount++;
        var segments = Start("MXTP02"u8, Bones.Length, SegmentBytes, pose, elapsedSeconds);
        var joints = Start("MXTP20"u8, Bones.Length - 1, JointBytes, pose, elapsedSeconds);
        WriteSegments(pose, segments);
        WriteJoints(pose.Pose, joints.AsSpan(HeaderBytes));
        return [segments, joints];
    }

    /// <summary>A joint is named by two points, each 256 times a segment plus the point's number on it.</summary>
    private static void WriteJoints(Pose pose, Span<byte> items)
    {
        for (var index = 1; index < Bones.Length; index++)
        {
            var item = items[((index - 1) * JointBytes)..];
            BinaryPrimitives.WriteInt32BigEndian(item, 256 * Parents[index] + 2);
            BinaryPrimitives.WriteInt32BigEndian(item = item[sizeof(int)..], 256 * (index + 1) + 1);
            var (x, y, z) = AnatomicalRadians(pose, Bones[Parents[index] - 1], Bones[index]);
            foreach (var radians in (ReadOnlySpan<double>)[x, y, z])
                BinaryPrimitives.WriteSingleBigEndian(item = item[sizeof(float)..], (float)double.RadiansToDegrees(radians));
        }
    }

    /// <summary>
    /// Abduction, internal rotation and flexion, from standing with the arms hanging. They are the ZXY angles of the
    /// right side in the ISB's axes, which are X forward, Y up and Z right. The left side is mirrored onto it.
    /// </summary>
    private static Vector3D AnatomicalRadians(Pose pose, Joint parent, Joint child)
    {
        var isLeft = child.Name().StartsWith("left", StringComparison.Ordinal);
        Rotation Anatomical(Joint bone)
        {
            var turn = isLeft ? pose.WorldFrom(bone).Mirrored() : pose.WorldFrom(bone);
            return bone >= Joint.LeftShoulder ? turn * Rotation.AboutZ(-Math.PI / 2) : turn;
        }

        var (w, x, y, z) = Anatomical(parent).Inverse() * Anatomical(child);
        var angles = EulerAngles.Of(new(w, z, y, -x));

        // Knees and toes flex backwards, and the spine points up from its joints.
        var isReversed = child == child.Mirror()
            || child is Joint.LeftKnee or Joint.RightKnee or Joint.LeftFoot or Joint.RightFoot;
        return new(-angles.X, angles.Y, isReversed ? -angles.Z : angles.Z);
    }

    private byte[] Start(ReadOnlySpan<byte> type, int itemCount, int itemBytes, SubjectPose pose, double elapsedSeconds)
    {
        var datagram = new byte[HeaderBytes + itemCount * itemBytes];
        type.CopyTo(datagram);
        BinaryPrimitives.WriteUInt32BigEndian(datagram.AsSpan(6), sampleCount);
        datagram[10] = OnlyPart;
        datagram[11] = (byte)itemCount;
        BinaryPrimitives.WriteUInt32BigEndian(datagram.AsSpan(12), (uint)(long)Math.Round(1000 * elapsedSeconds));
        datagram[16] = (byte)pose.SubjectIndex;
        datagram[17] = (byte)Bones.Length;
        BinaryPrimitives.WriteUInt16BigEndian(datagram.AsSpan(22), (ushort)(itemCount * itemBytes));
        return datagram;
    }

    private static void WriteSegments(SubjectPose pose, byte[] datagram)
    {
        foreach (var (index, bone) in Bones.Index())
        {
            var turn = pose.Pose.WorldFrom(bone);
            var (x, y, z) = Vector3D.Lerp(pose.Pose.Position(bone), pose.Pose.Position(Joint.Spine3), index == SplitSegment ? 0.5 : 0);
            var item = datagram.AsSpan(HeaderBytes + index * SegmentBytes);
            BinaryPrimitives.WriteInt32BigEndian(item, index + 1);
            foreach (var value in (ReadOnlySpan<double>)[z, x, y, turn.W, turn.Z, turn.X, turn.Y])
                BinaryPrimitives.WriteSingleBigEndian(item = item[sizeof(float)..], (float)value);
        }
    }
}
