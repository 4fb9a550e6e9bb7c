using System.Runtime.InteropServices;
using VipLive.Body;
using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Model;
using VipLive.Fusion.Priors.Ground;
using VipLive.Sessions;

namespace VipLive.Fusion.Stretches;

/// <summary>Stretches in order of time, read as one motion.</summary>
internal sealed class StretchList : List<Stretch>, IMotionEstimate
{
    /// <summary>The last stretch that starts by this time, or the first.</summary>
    public Stretch At(double timeSeconds) =>
        this[Math.Max(0, Stamps.CountUpTo<Stretch>(CollectionsMarshal.AsSpan(this), timeSeconds) - 1)];

    public Constants ConstantsAt(double timeSeconds) => At(timeSeconds).Constants;

    public void SampleSubject(int subject, double timeSeconds, BodyState state) =>
        At(timeSeconds).Subject(subject).Sample(timeSeconds, state);

    public InertialPlace InertialAt(int subject, double timeSeconds)
    {
        var stretch = At(timeSeconds);
        var (before, after, fraction) = stretch.Times.Around(timeSeconds);
        var from = stretch.InertialPaths[subject][before];
        var to = stretch.InertialPaths[subject][after];
        return new(Vector3D.Lerp(from.Pelvis, to.Pelvis, fraction), Vector3D.Lerp(from.Ankles, to.Ankles, fraction));
    }

    public Vector3D InertialPosition(int subject, double timeSeconds) => InertialAt(subject, timeSeconds).Pelvis;

    /// <summary>Takes the last stretch's positions, which no camera has touched yet, as its inertial paths.</summary>
    public void KeepInertialPaths()
    {
        var stretch = this[^1];
        var state = new BodyState(isPerson: true);
        for (var subject = 0; subject < stretch.InertialPaths.Length; subject++)
        {
            var trajectory = stretch.Subject(subject);
            var path = stretch.InertialPaths[subject] = new InertialPlace[stretch.Times.Count];
            var shift = Count > 1
                ? (this[^2].InertialPaths[subject][^1].Pelvis - trajectory.Positions[0]).Horizontal
                : default;
            for (var frame = 0; frame < path.Length; frame++)
            {
                trajectory.Load(frame, state);
                state.Position += shift;
                state.Place(stretch.Constants.Offsets(subject));
                path[frame] = new(
                    state.Position,
                    (state.Positions[(int)Joint.LeftAnkle] + state.Positions[(int)Joint.RightAnkle]) / 2);
            }
        }
    }

    /// <summary>Paths that no camera has fixed were walked over the ground, and so move with a revised belt.</summary>
    /// <param name="isPlaced">Whether cameras have fixed the subject's trajectories.</param>
    public void Carry(int subject, StepFunction<Vector3D> before, StepFunction<Vector3D> after, bool isPlaced)
    {
        var shift = Vector3D.Zero;
        foreach (var stretch in this)
        {
            var path = stretch.InertialPaths[subject];
            for (var frame = 0; frame < path.Length; frame++)
            {
                var timeSeconds = stretch.Times[frame];
                if (frame > 0)
                    shift += (after.At(timeSeconds) - before.At(timeSeconds)) * Stretch.StepSeconds;
                path[frame] = new(path[frame].Pelvis + shift, path[frame].Ankles + shift);
                if (!isPlaced)
                    stretch.Subject(subject).Positions[frame] += shift;
            }
        }
    }

    public CameraPose CameraPose(int camera, double timeSeconds)
    {
        var stretch = At(timeSeconds);
        if (stretch.Handheld(camera) is not { } trajectory)
            return stretch.Constants.StaticCamera(camera);
        var state = new BodyState(isPerson: false);
        trajectory.Sample(timeSeconds, state);
        return new(state.WorldFromBone[0], state.Position);
    }

    /// <summary>
    /// Gives constants new values and a new prior from one stretch on, discarding what was concluded from the old ones.
    /// </summary>
    public void Replace(int firstStretch, IReadOnlyCollection<ConstantPrior> restarts)
    {
        for (var index = firstStretch; index < Count; index++)
        {
            this[index].Constants.Apply(restarts);
            Array.Clear(this[index].Summaries);
            foreach (var restart in restarts)
            {
                this[index].Restarts.Remove(restart.Constant);
                if (index == firstStretch)
                    this[index].Restarts[restart.Constant] = restart;
            }
        }
    }
}
