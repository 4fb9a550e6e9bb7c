using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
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
internal sealed class CollarFactor(Chain chain, double stepSeconds) : IFactor
{
    // A hanging arm leaves its collar at rest. A raised one pushes and pulls it about, by this much for each radian
    // that it is raised.
    private const double RestingRadians = 3 * Angles.Degree;
    private const double ShareOfElevation = 0.07;

    // A subject's lengths are measured with their arms in the usual place, about this far down, so that is where
    // collars are level.
    private const double UsualDownwards = 0.8;

    private static readonly Loss Loss = Loss.SoftAbsolute(2);
    private static readonly int[] Collars = [PoseModel.IndexOf(Joint.LeftCollar), PoseModel.IndexOf(Joint.RightCollar)];

    private readonly SmoothError smooth = new(correlationSeconds: 0.45, stepSeconds);

    public void AddResiduals(ReadOnlySpan<Frame> frames, ResidualSink sink)
    {
        Span<Vector3D> departures = stackalloc Vector3D[BlockSystem.Reach];
        foreach (var body in chain.People)
        {
            for (var side = 0; side < Collars.Length; side++)
            {
                var collar = Collars[side];
                var deviationRadians =
                    RestingRadians + ShareOfElevation * frames[0].People[body.Slot].ArmElevationsRadians[side];
                for (var order = 0; order < frames.Length; order++)
                {
                    departures[order] = new Shoulder(frames[order], body, collar).Departure;
                    var stencil = SmoothError.Stencil(order);
                    var difference = Vector3D.Zero;
                    for (var offset = 0; offset <= order; offset++)
                        difference += departures[offset] * stencil[offset];

                    var scale = 1 / (deviationRadians * smooth.Ratio(order));
                    if (!sink.Begin(difference * scale, smooth.Weight, Loss))
                        continue;
                    for (var offset = 0; offset <= order; offset++)
                        new Shoulder(frames[offset], body, collar).AddJacobian(sink, offset, scale * stencil[offset]);
                    sink.End();
                }
            }
        }
    }

    /// <param name="collar">Its index among <see cref="PoseModel.Joints"/>.</param>
    private readonly struct Shoulder(Frame frame, ChainBody body, int collar)
    {
        public Vector3D Departure
        {
            get
            {
                var direction = ChestFromWorld * ArmInWorld;
                return frame.People[body.Slot].Coordinates[collar]
                    - Forwards * (Value(Places.CollarOffsets) + Value(Places.CollarGains) * direction.Z)
                    - Upwards * (Value(Places.CollarOffsets + 1)
                        + Value(Places.CollarGains + 1) * (direction.Y + UsualDownwards));
            }
        }

        private SubjectConstants Places => frame.Constants.Layout.Subject(body.Owner);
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
            var byArm = Matrix3.Outer(Forwards * Value(Places.CollarGains), directionByArm.Row2)
                + Matrix3.Outer(Upwards * Value(Places.CollarGains + 1), directionByArm.Row1);
            var column = sink.Column(frameOffset, body.Column);
            sink.AddOpposed(
                column + BodyState.Column(Joint.Spine3), column + BodyState.Column(UpperArm), byArm * scale);
            if (!sink.WantsConstants)
                return;

            var direction = ChestFromWorld * ArmInWorld;
            sink.AddConstant(Places.CollarGains, Forwards * (-scale * direction.Z));
            sink.AddConstant(Places.CollarGains + 1, Upwards * (-scale * (direction.Y + UsualDownwards)));
            sink.AddConstant(Places.CollarOffsets, Forwards * -scale);
            sink.AddConstant(Places.CollarOffsets + 1, Upwards * -scale);
        }

        private double Value(int constant) => frame.Constants.Values[constant];
    }
}
