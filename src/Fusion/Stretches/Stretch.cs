using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Model;
using VipLive.Fusion.Priors.Ground;
using VipLive.Fusion.Solver;
using VipLive.Sessions;

namespace VipLive.Fusion.Stretches;

/// <summary>
/// A few seconds of a session, at a low frame rate. Given the constants, stretches are independent, so each can be
/// solved alone and reduced to what it says about them. Each has its own copy of the constants, since some drift.
/// </summary>
internal sealed class Stretch(FrameTimes times, Evidence evidence, Constants constants, IReadOnlyList<Chain> chains)
    : IStamped
{
    /// <summary>
    /// Constants show in slow motion, and the factors hold at any rate, so this is all that calibration needs.
    /// </summary>
    public const double StepSeconds = 1.0 / 15;

    public double TimeSeconds => times.StartSeconds;
    public FrameTimes Times => times;
    public TimeRange Range => new(times.StartSeconds, times.EndSeconds);

    /// <summary>How many stretches came before it.</summary>
    public int Number { get; init; }
    public Evidence Evidence => evidence;
    public Constants Constants => constants;

    /// <summary>The constants that start afresh with this stretch, by their place.</summary>
    public Dictionary<int, ConstantPrior> Restarts { get; init; } = [];

    /// <summary>By chain, then by body.</summary>
    public Trajectory[][] Trajectories { get; } =
        [.. chains.Select(chain => chain.Bodies.Select(body => new Trajectory(times, body.IsPerson)).ToArray())];

    /// <summary>
    /// By chain. Null until reduced, if that failed, and after a change that a quadratic cannot describe.
    /// </summary>
    public Summary?[] Summaries { get; } = new Summary?[chains.Count];

    /// <summary>
    /// By subject, then by frame: the path from the IMUs alone, which goes on from that of the stretch before.
    /// </summary>
    public InertialPlace[][] InertialPaths { get; } = new InertialPlace[constants.Layout.Session.Subjects.Count][];

    /// <summary>By chain: the energy of its frames when they were last solved.</summary>
    public double[] Costs { get; } = new double[chains.Count];

    /// <summary>By chain: how well the IMUs fitted before any self-calibration.</summary>
    public FitTotals[] FirstFits { get; } = new FitTotals[chains.Count];

    /// <summary>By subject: from each frame to the next, as last solved.</summary>
    public Tread[][] Treads { get; } = [.. constants.Layout.Session.Subjects.Select(_ => new Tread[times.Count - 1])];

    /// <summary>By subject: whether a headset says where they are in any of its frames.</summary>
    public bool[] IsAnchored { get; } = new bool[constants.Layout.Session.Subjects.Count];

    /// <summary>By camera.</summary>
    public CameraStatus[] CameraStatuses { get; init; } =
        [.. constants.Layout.Session.Cameras.Select(_ => new CameraStatus())];

    /// <summary>Frames that cover a range from its start, as far as whole steps reach.</summary>
    public static FrameTimes TimesOf(TimeRange range) =>
        new(range.StartSeconds, StepSeconds, 1 + (int)(range.DurationSeconds / StepSeconds + 1e-3));

    /// <summary>Whether only cameras can say where a body is.</summary>
    public bool CanSlide(ChainBody body) => !body.IsPerson || !IsAnchored[body.Owner];

    public Trajectory Subject(int subject)
    {
        var chain = chains[Chain.IndexOf(subject, chains.Count)];
        return Trajectories[chain.Index][chain.Person(subject)!.Value.Slot];
    }

    public Trajectory? Handheld(int camera) =>
        chains[0].Handheld(camera) is { } body ? Trajectories[0][body.Slot] : null;

    public Trajectory TrajectoryOf(ChainBody body) => body.IsPerson ? Subject(body.Owner) : Handheld(body.Owner)!;

    public BodyState StateOf(ChainBody body, double timeSeconds)
    {
        var state = new BodyState(body.IsPerson);
        TrajectoryOf(body).Sample(timeSeconds, state);
        return state;
    }

    /// <summary>A camera's pictures that show this stretch.</summary>
    public ReadOnlySpan<KeypointFrame> Pictures(int camera)
    {
        var all = evidence.Keypoints.Pictures[camera].Span;
        var delaySeconds = constants.DelaySeconds(camera, times.StartSeconds);
        return all[Stamps.CountUpTo(all, times.StartSeconds + delaySeconds - 1e-3)..Stamps.CountUpTo(
            all, times.EndSeconds + delaySeconds)];
    }
}

/// <summary>Where the IMUs alone put a subject's pelvis, and the middle of their ankles.</summary>
internal readonly record struct InertialPlace(Vector3D Pelvis, Vector3D Ankles);

/// <summary>
/// What one chain of a stretch says about the constants c, with its frames eliminated: the cost ½ cᵀH c - bᵀc.
/// </summary>
/// <param name="Constants">The places of the constants that it covers.</param>
/// <param name="Information">H's upper triangle, row by row.</param>
/// <param name="Pull">b.</param>
/// <param name="Fit">How well the measurements fitted.</param>
/// <param name="Noise">What it says of the sensors' noise, in their usual deviations.</param>
internal sealed record Summary(
    int[] Constants, double[] Information, double[] Pull, FitTotals Fit, NoiseTally Noise, bool IsAnyoneInView)
{
    /// <summary>An entry of H.</summary>
    public double At(int row, int column) =>
        row > column ? At(column, row) : Information[row * Constants.Length - row * (row + 1) / 2 + column];
}
