using System.Buffers.Binary;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Server;

/// <summary>Type 02 of the Xsens MVN network stream: each segment's pose in a Z-up world, where the T-pose faces +X.</summary>
internal sealed class MvnEncoder : IPoseEncoder
{
    private const int HeaderBytes = 24;
    private const int SegmentBytes = 32;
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

    private uint sampleCount;

    public IReadOnlyList<byte[]> Encode(SubjectPose pose, double elapsedSeconds)
    {
        var datagram = new byte[HeaderBytes + Bones.Length * SegmentBytes];
        "MXTP02"u8.CopyTo(datagram);
        BinaryPrimitives.WriteUInt32BigEndian(datagram.AsSpan(6), ++sampleCount);
        datagram[10] = OnlyPart;
        datagram[11] = (byte)Bones.Length;
        BinaryPrimitives.WriteUInt32BigEndian(datagram.AsSpan(12), (uint)(long)Math.Round(1000 * elapsedSeconds));
        datagram[16] = (byte)pose.SubjectIndex;
        datagram[17] = (byte)Bones.Length;
        BinaryPrimitives.WriteUInt16BigEndian(datagram.AsSpan(22), (ushort)(Bones.Length * SegmentBytes));
        foreach (var (index, bone) in Bones.Index())
        {
            var turn = pose.Pose.WorldFrom(bone);
            var (x, y, z) = Vector3D.Lerp(pose.Pose.Position(bone), pose.Pose.Position(Joint.Spine3), index == SplitSegment ? 0.5 : 0);
            var item = datagram.AsSpan(HeaderBytes + index * SegmentBytes);
            BinaryPrimitives.WriteInt32BigEndian(item, index + 1);
            foreach (var value in (ReadOnlySpan<double>)[z, x, y, turn.W, turn.Z, turn.X, turn.Y])
                BinaryPrimitives.WriteSingleBigEndian(item = item[sizeof(float)..], (float)value);
        }

        return [datagram];
    }
}
