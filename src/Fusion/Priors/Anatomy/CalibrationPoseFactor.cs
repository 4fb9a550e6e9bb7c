using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Solver;

namespace VipLive.Fusion.Priors.Anatomy;

/// <summary>
/// Zero when the calibration pose is held perfectly. People hold it badly, and equally badly throughout, so the whole
/// hold counts as one loose measurement.
/// </summary>
/// <remarks>
/// The right side errs much as the left. If a fault l and the mirror image r of its twin have deviation σ and
/// correlation ρ, then l + r and l - r are independent, with variances 2 σ² (1 ± ρ).
/// </remarks>
internal sealed class CalibrationPoseFactor(Chain chain, double stepSeconds, AnatomyOptions options) : IFactor
{
    private readonly RotationError[] errors = new RotationError[Skeleton.JointCount];

    public void AddResiduals(ReadOnlySpan<Frame> frames, ResidualSink sink)
    {
        var frame = frames[0];
        foreach (var body in chain.People)
        {
            if (frame.People[body.Slot].Hold is not { } hold)
                continue;
            var state = frame.Bodies[body.Slot];
            var facing = frame.Constants.Layout.Body(body.Owner).Facing;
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
                var scale = Deviations.Inverse(
                    Deviations.Widen(DeviationRadians(bone), options.HeldSwayWidening * swayRadians));
                if (bone == bone.Mirror())
                    AddFaults(sink, body, facing, bone, scale, twinSign: 0, weight);
                for (var sign = -1; bone < bone.Mirror() && sign <= 1; sign += 2)
                {
                    AddFaults(
                        sink, body, facing, bone, scale, sign, weight / (2 * (1 + sign * options.HeldSideCorrelation)));
                }
            }

            if (hold.Anchor is { } anchor
                && sink.Begin((state.Position - anchor).Horizontal / options.AnchorMeters, weight))
            {
                sink.Add(sink.Column(0, body.Column), Matrix3.Diagonal(new Vector3D(1, 0, 1) / options.AnchorMeters));
                sink.End();
            }
        }
    }

    /// <summary>Of a middle or left bone.</summary>
    private Vector3D DeviationRadians(Joint bone) => bone switch
    {
        Joint.LeftShoulder => Deviations.ByAxis(bone, options.HeldArmRadians, options.HeldUpperArmTwistRadians),
        > Joint.RightShoulder => Deviations.ByAxis(bone, options.HeldArmRadians, options.HeldForearmTwistRadians),
        Joint.LeftCollar => new Vector3D(1, 1, 1) * options.HeldCollarRadians,
        Joint.LeftAnkle => new(options.HeldFootRadians, options.HeldLegTwistRadians, options.HeldFootRadians),
        Joint.LeftHip or Joint.LeftKnee => Deviations.ByAxis(bone, options.HeldLegRadians, options.HeldLegTwistRadians),
        _ => new Vector3D(1, 1, 1) * options.HeldTrunkRadians,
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
