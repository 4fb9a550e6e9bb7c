using VipLive.Body;
using VipLive.Fusion.Model;
using VipLive.Fusion.Solver;
using static VipLive.Fusion.Model.Angles;

namespace VipLive.Fusion.Factors;

/// <summary>
/// Zero when the calibration pose is held perfectly. People hold it badly, and equally badly throughout, so the whole
/// hold counts as one loose measurement.
/// </summary>
internal sealed class CalibrationPoseFactor(Chain chain, double stepSeconds) : IFactor
{
    private const double AnchorMeters = 0.01;
    private static readonly Vector3D[] Scales = [.. Skeleton.Joints.Select(bone => Deviations.Inverse(DeviationRadians(bone)))];

    public void AddResiduals(ReadOnlySpan<Frame> frames, ResidualSink sink)
    {
        var frame = frames[0];
        foreach (var body in chain.People)
        {
            if (frame.People[body.Slot].Hold is not { } hold)
                continue;
            var (state, facing) = (frame.Bodies[body.Slot], frame.Constants.Layout.Subject(body.Owner).Facing);
            var weight = stepSeconds / Math.Max(stepSeconds, hold.Times.DurationSeconds);
            var error = default(RotationError);
            foreach (var bone in state.Bones)
            {
                var expected = Rotation.AboutY(frame.Constants.Values[facing]) * chain.Session.Calibration.Pose.WorldFrom(bone);
                error.Update(expected, state.WorldFromBone[(int)bone]);
                if (!sink.Begin(error.Radians.Scale(Scales[(int)bone]), weight))
                    continue;
                var byBone = error.ByBone.ScaleRows(Scales[(int)bone]);
                sink.Add(sink.Column(0, body.Column + BodyState.Column(bone)), byBone);
                sink.AddConstant(facing, -byBone.Column1);
                sink.End();
            }

            if (hold.Anchor is { } anchor && sink.Begin((state.Position - anchor).Horizontal / AnchorMeters, weight))
            {
                sink.Add(sink.Column(0, body.Column), Matrix3.Diagonal(new Vector3D(1, 0, 1) / AnchorMeters));
                sink.End();
            }
        }
    }

    private static Vector3D DeviationRadians(Joint bone) => Degree * bone switch
    {
        // Nobody is told which way their elbows should point.
        Joint.LeftShoulder or Joint.RightShoulder => Deviations.ByAxis(bone, swing: 12, twist: 25),
        > Joint.RightShoulder => Deviations.ByAxis(bone, swing: 12, twist: 15),
        Joint.LeftAnkle or Joint.RightAnkle => new(3, 8, 3),
        Joint.LeftHip or Joint.RightHip or Joint.LeftKnee or Joint.RightKnee => Deviations.ByAxis(bone, swing: 4, twist: 8),
        _ => new Vector3D(4, 4, 4),
    };
}
