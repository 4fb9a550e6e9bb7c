using VipLive.Fusion.Factors;
using VipLive.Fusion.Measurements.Inertial;
using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Measurements.Tracked;
using VipLive.Fusion.Model;
using VipLive.Fusion.Options;
using VipLive.Fusion.Priors.Anatomy;
using VipLive.Fusion.Priors.Ground;
using VipLive.Fusion.Priors.Motion;
using VipLive.Sessions;

namespace VipLive.Fusion;

/// <summary>
/// What is estimated for a session, and from what: its chains, its constants, and the modules whose factors make up the
/// energy. It never changes, so all threads share it.
/// </summary>
internal sealed class Problem
{
    private readonly IModule[] modules;

    /// <exception cref="InputException">The options use nothing that measures one of the subjects.</exception>
    public Problem(Session session, EstimatorOptions options)
    {
        Session = session;
        Options = options;
        if (!options.Keypoints.IsUsed
            && session.Subjects.Where((_, subject) => session.WearsNothing(subject)).FirstOrDefault() is { } unworn)
        {
            throw new InputException(
                unworn.Location,
                $"The subject {unworn.Id} wears no IMU, and this method uses nothing else.",
                "Leave out --method.");
        }

        // Each module may read what those before it have put into a frame.
        Layout = new(session, options.SelfCalibration, options.Body);
        modules =
        [
            new InertialModule(Layout, options.Inertial),
            new KeypointModule(Layout, options.Keypoints),
            new TrackedModule(Layout, options.Tracked),
            new MotionModule(Layout, options.Motion),
            new AnatomyModule(Layout, options.Anatomy),
            new GroundModule(options.Ground),
        ];
        Measurements = [.. modules.OfType<IMeasurementModule>()];
        Chains = Chain.Split(session);
        foreach (var chain in Chains)
            Array.ForEach(modules, module => module.AddSlots(chain));
    }

    public Session Session { get; }

    public EstimatorOptions Options { get; }

    public ConstantLayout Layout { get; }

    public Chain[] Chains { get; }

    public IReadOnlyList<IMeasurementModule> Measurements { get; }

    public bool UsesCameras => Options.Keypoints.IsUsed && Session.Cameras.Count > 0;

    /// <summary>Reads the learned models, so that a caller can have that done while it reads its input.</summary>
    public static void LoadModels() => _ = (PoseModel.Mean, new MotionPredictor());

    /// <summary>A take's measurements, or with none empty tracks.</summary>
    public Evidence CreateEvidence(Take? take = null)
    {
        var evidence = new Evidence(Session);
        foreach (var module in Measurements)
            module.AddTracks(evidence, take);
        MotionModule.AddMemories(evidence);
        GroundModule.AddGround(evidence);
        return evidence;
    }

    /// <summary>Live tracking, calibration and refinement all solve such windows, and so share every factor.</summary>
    public Window CreateWindow(Chain chain, double stepSeconds, FrameUse use, int capacity) =>
        new(
            chain,
            new(Layout, 0),
            stepSeconds,
            Array.ConvertAll(modules, module => module.Open(chain, stepSeconds, use)),
            capacity);
}
