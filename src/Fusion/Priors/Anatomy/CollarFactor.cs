using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Priors.Motion;
using VipLive.Fusion.Solver;

namespace VipLive.Fusion.Priors.Anatomy;

/// <summary>
/// Zero when each collar rises and reaches forwards with its arm as this subject's do: the scapulohumeral rhythm.
/// </summary>
/// <remarks>
/// With d the direction of the upper arm in the chest's frame, the collar is expected to turn forwards by offset + gain
/// · d.Z, and upwards by offset + gain · (d.Y + 0.8).
/// If the arm points along a in the world, steps move d by chest⁻¹ ((δ arm - δ chest) × a).
/// </remarks>
internal sealed class CollarFactor(
    Chain chain, double stepSeconds, AnatomyOptions options, PostureConstants[] postures) : IFactor
{
    // A subject's lengths are measured with their arms in the usual place, about this far down, so that is where
    // collars are level.
    private const double UsualDownwards = 0.8;

    private static readonly int[] Collars = [PoseModel.IndexOf(Joint.LeftCollar), PoseModel.IndexOf(Joint.RightCollar)];

    private readonly Loss loss = Loss.SoftAbsolute(options.CollarOutlierDeviations);
    private readonly SmoothError smooth = new(options.CollarCorrelationSeconds, stepSeconds);

    public void AddResiduals(ReadOnlySpan<Frame> frames, ResidualSink sink)
    {
        Span<Vector3D> departures = stackalloc Vector3D[BlockSystem.Reach];
        foreach (var body in chain.People)
        {
            var predicted = frames[0].Expectations[body.Slot].Predicted;
            var places = postures[body.Owner];
            for (var side = 0; side < Collars.Length; side++)
            {
                var collar = Collars[side];
                var elevationRadians = side == 0 ? predicted?.LeftArmRadians : predicted?.RightArmRadians;
                var deviationRadians =
                    options.CollarRestingRadians + options.CollarShareOfElevation * (elevationRadians ?? 0);
                for (var order = 0; order < frames.Length; order++)
                {
                    departures[order] = new Shoulder(frames[order], body, collar, places).Departure;
                    var stencil = SmoothError.Stencil(order);
                    var difference = Vector3D.Zero;
                    for (var offset = 0; offset <= order; offset++)
                        difference += departures[offset] * stencil[offset];

                    var scale = 1 / (deviationRadians * smooth.Ratio(order));
                    if (!sink.Begin(difference * scale, smooth.Weight, loss))
                        continue;
                    for (var offset = 0; offset <= order; offset++)
                    {
                        new Shoulder(frames[offset], body, collar, places)
                            .AddJacobian(sink, offset, scale * stencil[offset]);
                    }
                    sink.End();
                }
            }
        }
    }

    /// <param name="collar">Its index among <see cref="PoseModel.Joints"/>.</param>
    private readonly struct Shoulder(Frame frame, ChainBody body, int collar, PostureConstants places)
    {
        public Vector3D Departure
        {
            get
            {
                var direction = ChestFromWorld * ArmInWorld;
                return frame.People[body.Slot].Coordinates[collar]
                    - Forwards * (Value(places.CollarOffsets) + Value(places.CollarGains) * direction.Z)
                    - Upwards * (Value(places.CollarOffsets + 1)
                        + Value(places.CollarGains + 1) * (direction.Y + UsualDownwards));
            }
        }

        private int Side => PoseModel.Joints[collar] == Joint.LeftCollar ? 1 : -1;
        private Joint UpperArm => Side > 0 ? Joint.LeftShoulder : Joint.RightShoulder;
        private Vector3D Forwards => Vector3D.UnitY * -Side;
        private Vector3D Upwards => Vector3D.UnitZ * Side;
        private Rotation ChestFromWorld => frame.Bodies[body.Slot].WorldFromBone[(int)Joint.Spine3].Inverse();
        private Vector3D ArmInWorld => frame.Bodies[body.Slot].WorldFromBone[(int)UpperArm] * (Vector3D.UnitX * Side);

        public void AddJacobian(ResidualSink sink, int frameOffset, double scale)
        {
            JointTerms.Add(sink, frameOffset, body, collar, frame.People[body.Slot].CoordinatesByBone[collar] * scale);
            var directionByArm = ChestFromWorld.ToMatrix().TimesCross(-ArmInWorld);
            var byArm = Matrix3.Outer(Forwards * Value(places.CollarGains), directionByArm.Row2)
                + Matrix3.Outer(Upwards * Value(places.CollarGains + 1), directionByArm.Row1);
            var column = sink.Column(frameOffset, body.Column);
            sink.AddOpposed(
                column + BodyState.Column(Joint.Spine3), column + BodyState.Column(UpperArm), byArm * scale);
            if (!sink.WantsConstants)
                return;

            var direction = ChestFromWorld * ArmInWorld;
            sink.AddConstant(places.CollarGains, Forwards * (-scale * direction.Z));
            sink.AddConstant(places.CollarGains + 1, Upwards * (-scale * (direction.Y + UsualDownwards)));
            sink.AddConstant(places.CollarOffsets, Forwards * -scale);
            sink.AddConstant(places.CollarOffsets + 1, Upwards * -scale);
        }

        private double Value(int constant) => frame.Constants.Values[constant];
    }
}
