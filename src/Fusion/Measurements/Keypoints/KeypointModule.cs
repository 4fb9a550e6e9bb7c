using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Sessions;

namespace VipLive.Fusion.Measurements.Keypoints;

/// <summary>Cameras whose pictures a detector has turned into people's keypoints.</summary>
internal sealed class KeypointModule : IMeasurementModule
{
    private readonly ConstantLayout layout;
    private readonly KeypointOptions options;

    public KeypointModule(ConstantLayout layout, KeypointOptions options)
    {
        this.layout = layout;
        this.options = options;
        layout.Slots.Add(
            layout.Session.Cameras.Select((_, camera) => new CameraConstants(layout, camera, options)).ToArray());
        layout.Slots.Add(layout.Session.Subjects.Select((_, subject) => AddOffsets(subject)).ToArray());
    }

    public SensorKind Kind => SensorKind.Camera;

    public void AddSlots(Chain chain) => chain.Slots.Add<ChainView[]>(
    [
        .. from person in chain.People
           from camera in Enumerable.Range(0, chain.Session.Cameras.Count)
           select new ChainView(
               person, camera, chain.Handheld(camera), layout.Camera(camera), layout.KeypointOffsets(person.Owner)),
    ]);

    public void AddTracks(Evidence evidence, Take? take) =>
        evidence.Slots.Add(new KeypointTracks(layout.Session, take));

    public IMeasurementBuffer CreateBuffer(double keptSeconds) => new PictureBuffer(layout.Session, keptSeconds);

    public IWindowModule Open(Chain chain, double stepSeconds, FrameUse use) =>
        new KeypointWindow(chain, stepSeconds, options);

    private KeypointOffsets AddOffsets(int subject)
    {
        var session = layout.Session;
        var measured = session.WornBones(subject);
        int Add(Landmark landmark)
        {
            var carrier = ReprojectionFactor.Carrier(landmark);
            var isBare = !measured.Has(PoseModel.IsCollar(carrier) ? Joint.Spine3 : carrier);
            var prior = Gaussian.Of(
                landmark.UsualOffset(session.Subjects[subject].HeightMeters),
                landmark.Bone() == Joint.Head ? options.FaceOffsetMeters : options.JointOffsetMeters,
                isBare ? options.BareOffsetRepeatsPerSecond : options.OffsetRepeatsPerSecond);
            var isSeen = options.IsUsed && session.Cameras.Any(camera => camera.Layout.IndexOf(landmark) >= 0);
            return layout.Add(new(layout.Subject(subject), $"keypoint's offset at {landmark}", prior)
            {
                IsEstimated = isSeen && layout.Calibration == SelfCalibration.Full,
                LargestStep = 0.1,
            });
        }

        return new([.. Enum.GetValues<Landmark>().Select(Add)]);
    }
}
