using System.Net;
using VipLive.Body;

namespace VipLive.Acquisition;

/// <summary>The head and the wrists as VRChat sends them: a position, and Unity's angles in degrees.</summary>
internal sealed class VrchatInput(IReadOnlyList<TrackerFeed> feeds) : IDatagramProtocol
{
    public void Open(IPEndPoint listening, Action<byte[], IPEndPoint> sender) =>
        Reconnection.ReportAllWaiting(
            feeds,
            $"Waiting for VRChat on UDP {listening}. Switch on OSC there, and under Tracking & IK allow it to send "
                + "head and wrist data.");

    public void Receive(ReadOnlySpan<byte> datagram, IPEndPoint sender)
    {
        foreach (var message in OscMessage.ReadAll(datagram))
        {
            Segment? segment = message.Address switch
            {
                "/tracking/vrsystem/head/pose" => Segment.Head,
                "/tracking/vrsystem/leftwrist/pose" => Segment.LeftHand,
                "/tracking/vrsystem/rightwrist/pose" => Segment.RightHand,
                _ => null,
            };
            if (feeds.FirstOrDefault(each => each.Settings.Segment == segment) is not { } feed)
                continue;

            if (message is not { Text: null, Numbers.Length: >= 6 })
            {
                feed.CountGarbage();
                continue;
            }

            var (x, y, z) = Vector3D.Read(message.Numbers.AsSpan(3)) * double.DegreesToRadians(1);
            var rotation = Rotation.AboutY(y) * Rotation.AboutX(x) * Rotation.AboutZ(z);
            feed.AddFromUnity(Vector3D.Read(message.Numbers), rotation);
        }
    }

    public void Advance()
    {
    }
}
