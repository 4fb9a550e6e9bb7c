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
internal sealed class ReprojectionFactor(Chain chain, double stepSeconds, KeypointOptions options) : IFactor
{
    private static readonly Vector3D InPicture = new(1, 1, 0);

    private readonly ChainView[] sources = chain.Views;
    private readonly Loss levelLoss = Loss.Cauchy(options.WanderOutlierDeviations);
    private readonly Loss changeLoss = Loss.Cauchy(options.JitterOutlierDeviations);
    private readonly SlowError slow = new(options.CorrelationSeconds, stepSeconds);

    /// <summary>A joint's keypoint rides on the bone above it, which a twist of the bone below does not move.</summary>
    public static Joint Carrier(Landmark landmark) =>
        landmark is >= Landmark.LeftShoulder and <= Landmark.RightAnkle ? landmark.Bone().Parent() : landmark.Bone();

    public void Prepare(Frame frame)
    {
        var constants = frame.Constants;
        for (var slot = 0; slot < sources.Length; slot++)
        {
            var source = sources[slot];
            var view = frame.Views[slot];
            if (!view.IsPresent)
                continue;
            view.Camera = frame.CameraPose(source);
            view.FocalScale = constants.FocalScale(source.Camera);
            var laterSeconds = constants.DelaySeconds(source.Camera, frame.TimeSeconds) - view.DelaySeconds;
            for (var landmark = 0; landmark < Landmarks.Count; landmark++)
            {
                ref var seen = ref view.Points[landmark];
                seen.IsUsable = seen.Confidence > 0;
                if (!seen.IsUsable)
                    continue;
                var point = PointOf(source.Person, (Landmark)landmark);
                seen.FromJoint = point.Turn(frame, constants.Vector(source.Offsets[(Landmark)landmark]));
                seen.InCamera = view.Camera.ToCamera(point.Locate(frame, seen.FromJoint));
                seen.IsUsable = seen.InCamera.Z > options.NearestMeters;
                var imageError =
                    Project(seen.InCamera) * view.FocalScale - seen.Seen - seen.SeenPerSecond * laterSeconds;
                seen.ErrorMeters = imageError * view.DistanceMeters;
            }
        }
    }

    public void AddResiduals(ReadOnlySpan<Frame> frames, ResidualSink sink)
    {
        var levels = frames[0].Constants.Noise;
        for (var slot = 0; slot < sources.Length; slot++)
        {
            var view = frames[0].Views[slot];
            var wander = sources[slot].Places.WanderNoise;
            var jitter = sources[slot].Places.JitterNoise;
            var wanderMeters = options.WanderMeters * levels[wander];
            var jitterMeters = options.JitterMeters * levels[jitter];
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

                var weight = (Landmark)landmark <= Landmark.RightEar ? options.FaceWeight : 1;
                var scale = seen.Confidence / wanderMeters;
                if (sink.Begin(seen.ErrorMeters * scale, weight * slow.LevelWeight, levelLoss))
                {
                    AddJacobian(sink, frames, 0, slot, (Landmark)landmark, scale);
                    sink.Tally(wander, InPicture, InPicture * (levelVariance / weight));
                    sink.End();
                }

                if (nextView is null || !nextView.Points[landmark].IsUsable)
                    continue;
                ref var next = ref nextView.Points[landmark];
                scale = Math.Min(seen.Confidence, next.Confidence) / changeMeters;
                if (sink.Begin((next.ErrorMeters - seen.ErrorMeters) * scale, weight, changeLoss))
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
        var source = sources[slot];
        var constants = frame.Constants;
        var view = frame.Views[slot];
        ref var seen = ref view.Points[(int)landmark];
        var point = PointOf(source.Person, landmark);
        var camera = view.Camera;
        var projected = Project(seen.InCamera);
        var gain = scale * view.DistanceMeters * view.FocalScale;
        var perMeter = gain / seen.InCamera.Z;
        var byPoint = new Matrix3(
            camera.WorldFromCamera * new Vector3D(perMeter, 0, -perMeter * projected.X),
            camera.WorldFromCamera * new Vector3D(0, perMeter, -perMeter * projected.Y),
            Vector3D.Zero);
        point.AddJacobian(sink, frames, frameOffset, seen.FromJoint, byPoint);
        if (source.Handheld is null && !sink.WantsConstants)
            return;

        var places = source.Places;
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
        point.AddOffsetJacobian(sink, frame, source.Offsets[landmark], byPoint);
    }
}
