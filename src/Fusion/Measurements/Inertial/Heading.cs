using VipLive.Body;
using VipLive.Fusion.Model;
using VipLive.Fusion.Solver;

namespace VipLive.Fusion.Measurements.Inertial;

internal static class Heading
{
    /// <summary>
    /// Spreads a derivative by <see cref="Constants.HeadingRadians"/> over the three constants that make it up.
    /// </summary>
    public static void AddJacobian(ResidualSink sink, Frame frame, ChainImu imu, Vector3D byHeading)
    {
        var places = ConstantLayout.Imu(imu.Index);
        sink.AddConstant(places.Heading, byHeading);
        sink.AddConstant(places.HeadingRate, byHeading * (frame.TimeSeconds - frame.Constants.ReferenceSeconds));
        if (imu.Body.IsPerson)
            sink.AddConstant(frame.Constants.Layout.Subject(imu.Body.Owner).Facing, byHeading);
    }
}
