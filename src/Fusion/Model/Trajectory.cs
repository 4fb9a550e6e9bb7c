using VipLive.Body;

namespace VipLive.Fusion.Model;

/// <summary>Evenly spaced frames.</summary>
internal readonly record struct FrameTimes(double StartSeconds, double StepSeconds, int Count)
{
    public double EndSeconds => this[Count - 1];

    public double this[int frame] => StartSeconds + frame * StepSeconds;

    /// <summary>
    /// The frames either side of a time and how far it lies between them; beyond either end, the frame at that end.
    /// </summary>
    public (int Before, int After, double Fraction) Around(double timeSeconds)
    {
        var place = Math.Clamp((timeSeconds - StartSeconds) / StepSeconds, 0, Count - 1);
        return ((int)place, Math.Min((int)place + 1, Count - 1), place % 1);
    }
}

/// <summary>One body's states over time, stored compactly: an hour of a person at 60 Hz takes 75 MB.</summary>
internal sealed class Trajectory(FrameTimes times, bool isPerson)
{
    private readonly int boneCount = BodyState.VariableCount(isPerson) / 3 - 1;
    private readonly Vector3D[] positions = new Vector3D[times.Count];
    private readonly (float W, float X, float Y, float Z)[] rotations =
        new (float, float, float, float)[times.Count * (BodyState.VariableCount(isPerson) / 3 - 1)];

    public FrameTimes Times => times;

    /// <summary>By frame.</summary>
    public Span<Vector3D> Positions => positions;

    public void Store(int frame, BodyState state)
    {
        positions[frame] = state.Position;
        for (var bone = 0; bone < boneCount; bone++)
        {
            var rotation = state.WorldFromBone[(int)state.Bones[bone]];
            rotations[frame * boneCount + bone] =
                ((float)rotation.W, (float)rotation.X, (float)rotation.Y, (float)rotation.Z);
        }
    }

    public void Load(int frame, BodyState state)
    {
        state.Position = positions[frame];
        for (var bone = 0; bone < boneCount; bone++)
            state.WorldFromBone[(int)state.Bones[bone]] = RotationAt(frame, bone);
    }

    /// <summary>The state at any time; beyond either end, the state at that end.</summary>
    public void Sample(double timeSeconds, BodyState state)
    {
        var (before, after, fraction) = times.Around(timeSeconds);
        state.Position = PositionAt(timeSeconds);
        for (var bone = 0; bone < boneCount; bone++)
        {
            state.WorldFromBone[(int)state.Bones[bone]] =
                Rotation.Slerp(RotationAt(before, bone), RotationAt(after, bone), fraction);
        }
    }

    public Vector3D PositionAt(double timeSeconds)
    {
        var (before, after, fraction) = times.Around(timeSeconds);
        return Vector3D.Lerp(positions[before], positions[after], fraction);
    }

    /// <summary>See <see cref="BodyState.Transform"/>.</summary>
    public void Transform(double yawRadians, Vector3D shift)
    {
        var state = new BodyState(isPerson);
        for (var frame = 0; frame < times.Count; frame++)
        {
            Load(frame, state);
            state.Transform(yawRadians, shift);
            Store(frame, state);
        }
    }

    private Rotation RotationAt(int frame, int bone)
    {
        var (w, x, y, z) = rotations[frame * boneCount + bone];
        return new Rotation(w, x, y, z).Normalized();
    }
}
