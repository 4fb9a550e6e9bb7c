using System.Runtime.InteropServices;
using VipLive.Fusion.Cameras;
using VipLive.Fusion.Model;
using VipLive.Sessions;

namespace VipLive.Fusion.Calibration;

/// <summary>Stretches in order of time, read as one motion.</summary>
internal sealed class StretchList : List<Stretch>, IMotionEstimate
{
    /// <summary>The last stretch that starts by this time, or the first.</summary>
    public Stretch At(double timeSeconds) => this[Math.Max(0, Stamps.CountUpTo<Stretch>(CollectionsMarshal.AsSpan(this), timeSeconds) - 1)];

    public Constants ConstantsAt(double timeSeconds) => At(timeSeconds).Constants;

    public void SampleSubject(int subject, double timeSeconds, BodyState state) => At(timeSeconds).Subject(subject).Sample(timeSeconds, state);

    public CameraPose CameraPose(int camera, double timeSeconds)
    {
        var stretch = At(timeSeconds);
        if (stretch.Handheld(camera) is not { } trajectory)
            return stretch.Constants.StaticCamera(camera);
        var state = new BodyState(isPerson: false);
        trajectory.Sample(timeSeconds, state);
        return new(state.WorldFromBone[0], state.Position);
    }

    /// <summary>Gives constants new values and a new prior from one stretch on, discarding what was concluded from the old ones.</summary>
    public void Replace(int firstStretch, IReadOnlyCollection<Restart> restarts)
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
