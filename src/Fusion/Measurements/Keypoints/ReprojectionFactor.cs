using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Solver;

namespace VipLive.Fusion.Measurements.Keypoints;

/// <summary>
/// Zero when each landmark projects onto its keypoint. Errors are in metres at the subject's distance, so no weight
/// depends on the lens.
/// </summary>
/// <remarks>
/// With c = Rᵀ (p - t) the point in the camera, a step δ of the camera's rotation R adds Rᵀ [p - t]× δ to c. A longer
/// delay means that the frame was seen later, when the keypoint had moved on at its measured speed.
/// </remarks>
internal sealed class ReprojectionFactor(Chain chain, double stepSeconds) : IFactor
{
    private const double NearestMeters = 0.2;
    private const double JitterMeters = 0.006;
    private const double WanderMeters = 0.022;
    private const double FaceWeight = 0.5;

    private static readonly Loss LevelLoss = Loss.Cauchy(2.5);
    private static readonly Loss ChangeLoss = Loss.Cauchy(2);

    private static readonly Vector3D InPicture = new(1, 1, 0);

    private readonly SlowError slow = new(correlationSeconds: 0.6, stepSeconds);

    /// <summary>A joint's keypoint rides on the bone above it, which a twist of the bone below does not move.</summary>
    public static Joint Carrier(Landmark landmark) =>
        landmark is >= Landmark.LeftShoulder and <= Landmark.RightAnkle ? landmark.Bone().Parent() : landmark.Bone();

    public void Prepare(Frame frame)
    {
        var constants = frame.Constants;
        for (var slot = 0; slot < chain.Views.Length; slot++)
        {
            var source = chain.Views[slot];
            var view = frame.Views[slot];
            if (!view.IsPresent)
                continue;
            var camera = frame.CameraPose(source);
            var focalScale = constants.FocalScale(source.Camera);
            var laterSeconds = constants.DelaySeconds(source.Camera, frame.TimeSeconds) - view.DelaySeconds;
            for (var landmark = 0; landmark < Landmarks.Count; landmark++)
            {
                ref var seen = ref view.Points[landmark];
                seen.IsUsable = seen.Confidence > 0;
                if (!seen.IsUsable)
                    continue;
                var point = PointOf(source.Person, (Landmark)landmark);
                var offsetPlace = constants.Layout.Subject(source.Person.Owner).Offset((Landmark)landmark);
                seen.FromJoint = point.Turn(frame, constants.Vector(offsetPlace));
                seen.InCamera = camera.ToCamera(point.Locate(frame, seen.FromJoint));
                seen.IsUsable = seen.InCamera.Z > NearestMeters;
                var imageError = Project(seen.InCamera) * focalScale - seen.Seen - seen.SeenPerSecond * laterSeconds;
                seen.ErrorMeters = imageError * view.DistanceMeters;
            }
        }
    }

    public void AddResiduals(ReadOnlySpan<Frame> frames, ResidualSink sink)
    {
        var levels = frames[0].Constants.Noise;
        for (var slot = 0; slot < chain.Views.Length; slot++)
        {
            var view = frames[0].Views[slot];
            var wander = levels.Group(chain.Views[slot].Camera, CameraNoise.Wander);
            var jitter = levels.Group(chain.Views[slot].Camera, CameraNoise.Jitter);
            var wanderMeters = WanderMeters * levels[wander];
            var jitterMeters = JitterMeters * levels[jitter];
            var changeMeters = double.Hypot(wanderMeters * slow.ChangeRatio, jitterMeters);
            var jitterShare = Math.Pow(jitterMeters / changeMeters, 2);

            // What the two terms together allow each, over the square of its own deviation. Their energies add up to 1
            // a frame.
            var levelVariance = SmoothError.Variance(slow.LevelWeight, Math.Pow(wanderMeters / changeMeters, 2), 0);
            var changeVariance = 1 - slow.LevelWeight * levelVariance;
            var nextView = frames.Length > 1 && frames[1].Views[slot].IsPresent ? frames[1].Views[slot] : null;
            for (var landmark = 0; view.IsPresent && landmark < Landmarks.Count; landmark++)
            {
                ref var seen = ref view.Points[landmark];
                if (!seen.IsUsable)
                    continue;

                // The five points of the face err together.
                var weight = (Landmark)landmark <= Landmark.RightEar ? FaceWeight : 1;
                var scale = seen.Confidence / wanderMeters;
                if (sink.Begin(seen.ErrorMeters * scale, weight * slow.LevelWeight, LevelLoss))
                {
                    AddJacobian(sink, frames, 0, slot, (Landmark)landmark, scale);
                    sink.Tally(wander, InPicture, InPicture * (levelVariance / weight));
                    sink.End();
                }

                if (nextView is null || !nextView.Points[landmark].IsUsable)
                    continue;
                ref var next = ref nextView.Points[landmark];
                scale = Math.Min(seen.Confidence, next.Confidence) / changeMeters;
                if (sink.Begin((next.ErrorMeters - seen.ErrorMeters) * scale, weight, ChangeLoss))
                {
                    AddJacobian(sink, frames, 1, slot, (Landmark)landmark, scale);
                    AddJacobian(sink, frames, 0, slot, (Landmark)landmark, -scale);
                    sink.Tally(jitter, InPicture * jitterShare, InPicture * (changeVariance / weight));
                    sink.End();
                }
            }
        }
    }

    private static BodyPoint PointOf(ChainBody person, Landmark landmark) =>
        new(person, landmark.Bone(), Carrier(landmark));

    private static Vector3D Project(Vector3D inCamera) => new(inCamera.X / inCamera.Z, inCamera.Y / inCamera.Z, 0);

    private void AddJacobian(
        ResidualSink sink, ReadOnlySpan<Frame> frames, int frameOffset, int slot, Landmark landmark, double scale)
    {
        var frame = frames[frameOffset];
        var source = chain.Views[slot];
        var constants = frame.Constants;
        var view = frame.Views[slot];
        ref var seen = ref view.Points[(int)landmark];
        var point = PointOf(source.Person, landmark);
        var camera = frame.CameraPose(source);
        var projected = Project(seen.InCamera);
        var gain = scale * view.DistanceMeters * constants.FocalScale(source.Camera);
        var perMeter = gain / seen.InCamera.Z;
        var byPoint = new Matrix3(
            camera.WorldFromCamera * new Vector3D(perMeter, 0, -perMeter * projected.X),
            camera.WorldFromCamera * new Vector3D(0, perMeter, -perMeter * projected.Y),
            Vector3D.Zero);
        point.AddJacobian(sink, frames, frameOffset, seen.FromJoint, byPoint);
        if (source.Handheld is null && !sink.WantsConstants)
            return;

        var places = constants.Layout.Camera(source.Camera);
        var byTurn = byPoint.TimesCross(point.Locate(frame, seen.FromJoint) - camera.Position);
        if (source.Handheld is { } handheld)
        {
            sink.Add(sink.Column(frameOffset, handheld.Column), -byPoint);
            sink.Add(sink.Column(frameOffset, handheld.Column + BodyState.Column(Joint.Pelvis)), byTurn);
        }
        else
        {
            sink.AddConstant(places.Position, -byPoint);
            sink.AddConstant(places.Rotation, byTurn * constants.RotationJacobian(places.Rotation));
        }

        if (!sink.WantsConstants)
            return;
        var byDelay = seen.SeenPerSecond * (-scale * view.DistanceMeters);
        sink.AddConstant(places.Delay, byDelay);
        sink.AddConstant(places.Skew, byDelay * (frame.TimeSeconds - constants.ReferenceSeconds));
        sink.AddConstant(places.Focal, projected * gain);
        point.AddOffsetJacobian(sink, frame, constants.Layout.Subject(source.Person.Owner).Offset(landmark), byPoint);
    }
}
