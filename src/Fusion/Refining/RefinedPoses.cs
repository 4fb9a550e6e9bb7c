using System.Collections;
using VipLive.Body;
using VipLive.Fusion.Model;
using VipLive.Fusion.Priors.Ground;
using VipLive.Fusion.Priors.Motion;
using VipLive.Sessions;

namespace VipLive.Fusion.Refining;

/// <summary>One subject's refined frames, stored compactly and turned into poses as they are read.</summary>
internal sealed class RefinedPoses(int subject, FrameTimes times, Proportions proportions) : IReadOnlyList<SubjectPose>
{
    private readonly Trajectory trajectory = new(times, isPerson: true);
    private readonly (Footing Footing, TrackingState State, bool IsInView)[] flags =
        new (Footing, TrackingState, bool)[times.Count];
    private readonly BodyState present = new(isPerson: true);
    private readonly BodyState incoming = new(isPerson: true);

    // Null unless the take has a treadmill.
    private Vector3D[]? groundVelocities;
    private (FootCorrection[] Corrections, FootLockOptions Options)? footLock;
    private int first;

    public int Count => times.Count - first;

    public SubjectPose this[int index]
    {
        get
        {
            index += first;
            var state = new BodyState(isPerson: true);
            trajectory.Load(index, state);
            var (footing, tracking, isInView) = flags[index];
            var pose = state.ToPose(proportions);
            if (footLock is var (corrections, options))
                pose = FootPlacement.Apply(pose, proportions, footing, corrections[index], options);

            return new(subject, times[index], pose, footing.Contacts, tracking, isInView)
            {
                GroundVelocity = groundVelocities?[index] ?? default,
            };
        }
    }

    public void Store(int index, Frame frame, ChainBody person, bool isSolved)
    {
        trajectory.Store(index, frame.Bodies[person.Slot]);
        var isInView = frame.People[person.Slot].IsInView;
        var state = isSolved ? frame.People[person.Slot].State(isInView) : TrackingState.Lost;
        flags[index] = (Footing.Of(frame, person), state, isInView);
        StoreGround(index, frame.Expectations[person.Slot].GroundVelocity);
    }

    /// <summary>Leaves out the frames from before the subject joined.</summary>
    public void StartAt(double timeSeconds)
    {
        while (first < times.Count && times[first] < timeSeconds)
            first++;
    }

    /// <summary>
    /// Has the poses read with their planted feet held. A lock that runs forwards and one that runs backwards each hold
    /// a foot still, so their mean does too, and strays half as far.
    /// </summary>
    public void LockFeet(FootLockOptions options)
    {
        var offsets = new FootOffsets[times.Count];
        foreach (var isForwards in (bool[])[true, false])
        {
            var pass = new FootLock(options);
            for (var step = 0; step < times.Count; step++)
            {
                var frame = isForwards ? step : times.Count - 1 - step;
                trajectory.Load(frame, present);
                var pose = present.ToPose(proportions);
                var (left, right) =
                    pass.Advance(times[frame], pose, flags[frame].Footing, groundVelocities?[frame] ?? default);
                offsets[frame] = new(offsets[frame].Left + left / 2, offsets[frame].Right + right / 2);
            }
        }

        var corrections = new FootCorrection[times.Count];
        for (var frame = 0; frame < times.Count; frame++)
        {
            trajectory.Load(frame, present);
            var pose = present.ToPose(proportions);
            corrections[frame] = FootPlacement.Wanted(pose, proportions, flags[frame].Footing, offsets[frame], options);
            if (frame > 0)
                Filter(frame, frame - 1);
        }

        for (var frame = times.Count - 2; frame >= 0; frame--)
            Filter(frame, frame + 1);

        footLock = (corrections, options);

        void Filter(int frame, int from) => corrections[frame] =
            corrections[from].Follow(corrections[frame], Math.Abs(times[frame] - times[from]), options, isLive: false);
    }

    public Vector3D PositionAt(int frame) => trajectory.Positions[frame];

    /// <summary>
    /// Moves a frame towards another solve's, which is shifted first. With a share of 1, that replaces it.
    /// </summary>
    public void Blend(int frame, RefinedPoses other, int otherFrame, Vector3D shift, double share)
    {
        other.trajectory.Load(otherFrame, incoming);
        incoming.Position += shift;
        if (share < 1)
        {
            trajectory.Load(frame, present);
            incoming.Interpolate(present, incoming, share);
        }

        trajectory.Store(frame, incoming);
        if (share >= 0.5)
            flags[frame] = other.flags[otherFrame];
        StoreGround(frame, other.groundVelocities?[otherFrame] ?? default);
    }

    public IEnumerator<SubjectPose> GetEnumerator() =>
        Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private void StoreGround(int index, Vector3D velocity)
    {
        if (velocity != default || groundVelocities is not null)
            (groundVelocities ??= new Vector3D[times.Count])[index] = velocity;
    }
}
