using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Solver;
using static VipLive.Fusion.Model.Angles;

namespace VipLive.Fusion.Priors.Anatomy;

/// <summary>
/// Zero when the calibration pose is held perfectly. People hold it badly, and equally badly throughout, so the whole
/// hold counts as one loose measurement.
/// </summary>
/// <remarks>
/// The right side errs much as the left. If a fault l and the mirror image r of its twin have deviation σ and
/// correlation ρ, then l + r and l - r are independent, with variances 2 σ² (1 ± ρ).
/// </remarks>
internal sealed class CalibrationPoseFactor(Chain chain, double stepSeconds) : IFactor
{
    private const double AnchorMeters = 0.01;
    private const double SideCorrelation = 0.6;

    // A limb that is still on its way is further from the pose than it is seen to move.
    private const double SwayWidening = 2;

    private readonly RotationError[] errors = new RotationError[Skeleton.JointCount];

    public void AddResiduals(ReadOnlySpan<Frame> frames, ResidualSink sink)
    {
        var frame = frames[0];
        foreach (var body in chain.People)
        {
            if (frame.People[body.Slot].Hold is not { } hold)
                continue;
            var state = frame.Bodies[body.Slot];
            var facing = frame.Constants.Layout.Subject(body.Owner).Facing;
            var weight = stepSeconds / Math.Max(stepSeconds, hold.Times.DurationSeconds);
            foreach (var bone in state.Bones)
            {
                var expected = Rotation.AboutY(frame.Constants.Values[facing])
                    * chain.Session.Calibration.Pose.ExpectedWorldFrom(bone);
                errors[(int)bone].Update(expected, state.WorldFromBone[(int)bone]);
            }

            foreach (var bone in state.Bones)
            {
                var swayRadians = Math.Max(hold.SwayRadians[(int)bone], hold.SwayRadians[(int)bone.Mirror()]);
                var scale = Deviations.Inverse(Deviations.Widen(DeviationRadians(bone), SwayWidening * swayRadians));
                if (bone == bone.Mirror())
                    AddFaults(sink, body, facing, bone, scale, twinSign: 0, weight);
                for (var sign = -1; bone < bone.Mirror() && sign <= 1; sign += 2)
                    AddFaults(sink, body, facing, bone, scale, sign, weight / (2 * (1 + sign * SideCorrelation)));
            }

            if (hold.Anchor is { } anchor && sink.Begin((state.Position - anchor).Horizontal / AnchorMeters, weight))
            {
                sink.Add(sink.Column(0, body.Column), Matrix3.Diagonal(new Vector3D(1, 0, 1) / AnchorMeters));
                sink.End();
            }
        }
    }

    /// <summary>Of a middle or left bone.</summary>
    private static Vector3D DeviationRadians(Joint bone) => Degree * bone switch
    {
        // Nobody is told which way their elbows should point.
        Joint.LeftShoulder => Deviations.ByAxis(bone, swing: 12, twist: 25),
        > Joint.RightShoulder => Deviations.ByAxis(bone, swing: 12, twist: 15),
        // Collars rise with the arms, each person's by their own amount.
        Joint.LeftCollar => new(10, 10, 10),
        Joint.LeftAnkle => new(3, 8, 3),
        Joint.LeftHip or Joint.LeftKnee => Deviations.ByAxis(bone, swing: 4, twist: 8),
        _ => new Vector3D(4, 4, 4),
    };

    /// <summary>Adds a bone's fault, plus a multiple of the mirror image of its twin's.</summary>
    private void AddFaults(
        ResidualSink sink, ChainBody body, int facing, Joint bone, Vector3D scale, int twinSign, double weight)
    {
        // A turn mirrors as the opposite of a point does.
        ReadOnlySpan<(Joint Bone, Vector3D Scale)> terms =
            [(bone, scale), (bone.Mirror(), scale.Mirrored() * -twinSign)];
        var residual = Vector3D.Zero;
        foreach (var term in terms)
            residual += errors[(int)term.Bone].Radians.Scale(term.Scale);
        if (!sink.Begin(residual, weight))
            return;
        foreach (var term in terms)
        {
            var byBone = errors[(int)term.Bone].ByBone.ScaleRows(term.Scale);
            sink.Add(sink.Column(0, body.Column + BodyState.Column(term.Bone)), byBone);
            sink.AddConstant(facing, -byBone.Column1);
        }

        sink.End();
    }
}
