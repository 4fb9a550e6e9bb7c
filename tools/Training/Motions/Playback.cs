using VipLive.Body;
using VipLive.Training.Clips;

namespace VipLive.Training.Motions;

/// <summary>A clip being played from somewhere: perhaps mirrored, faster or slower, or backwards.</summary>
internal sealed class Playback
{
    private readonly SourceClip clip;
    private readonly bool isMirrored;
    private readonly double framesPerSecond;
    private double place;
    private Rotation turn = Rotation.Identity;
    private double floor;

    public Playback(Repertoire repertoire, Dice dice)
    {
        (clip, place) = repertoire.Draw(dice);
        isMirrored = dice.Chance(0.5);

        // Only the long trials make sense in slow motion. The short ones are runs and jumps. Getting up, played
        // backwards, is lying down.
        var speed = clip.FrameCount > 6 * Clip.RateHz && dice.Chance(0.07)
            ? dice.Uniform(0.4, 0.7)
            : Math.Exp(Math.Clamp(0.15 * dice.Gaussian(), -0.3, 0.35));
        var isBackwards = dice.Chance(Posture == Posture.Upright ? 0.05 : 0.35);
        framesPerSecond = Clip.RateHz * (isBackwards ? -speed : speed);
    }

    public double RemainingSeconds => ((framesPerSecond > 0 ? clip.FrameCount - 1 : 0) - place) / framesPerSecond;

    public Posture Posture => clip.Postures[(int)place];

    /// <inheritdoc cref="SourceClip.Paces"/>
    public double Pace => clip.Paces[(int)place];

    private Rotation WorldFromPelvis => turn * clip.ParentFrom(Joint.Pelvis, (int)place, isMirrored);

    /// <summary>In the pelvis's frame.</summary>
    private Vector3D Velocity =>
        clip.ParentFrom(Joint.Pelvis, (int)place, isMirrored).Inverse()
        * (clip.Pelvis(place + 3, isMirrored) - clip.Pelvis(place - 3, isMirrored)) * (framesPerSecond / 6);

    private double SupportHeight =>
        floor + clip.Pelvis(place, isMirrored).Y + clip.SupportFromPelvis(place, isMirrored).Y;

    /// <summary>
    /// How unlike another's the trunk and the legs are just now. Below 1, one can fade into the other.
    /// </summary>
    public double DistanceTo(Playback other)
    {
        var squared = (WorldFromPelvis.Inverse() * Vector3D.UnitY
            - other.WorldFromPelvis.Inverse() * Vector3D.UnitY).LengthSquared;
        foreach (var joint in (ReadOnlySpan<Joint>)[Joint.LeftHip, Joint.RightHip, Joint.LeftKnee, Joint.RightKnee])
        {
            var difference = clip.ParentFrom(joint, (int)place, isMirrored).Inverse()
                * other.clip.ParentFrom(joint, (int)other.place, other.isMirrored);
            squared += 2 * difference.Imaginary.LengthSquared;
        }

        var tolerance = Posture == Posture.Upright ? 0.2 + 0.05 * Pace : 0.6;
        return Math.Sqrt(
            squared / tolerance + (Velocity - other.Velocity).LengthSquared / (0.3 + 0.5 * Math.Max(Pace, other.Pace)));
    }

    /// <summary>Turns and lifts the clip to go on from another.</summary>
    public void Follow(Playback other)
    {
        turn = Rotation.AboutY((other.WorldFromPelvis * WorldFromPelvis.Inverse()).YawRadians);
        floor = other.SupportHeight - SupportHeight;
    }

    public void Advance(double seconds, Stance stance)
    {
        var before = clip.Pelvis(place, isMirrored);
        place = Math.Clamp(place + seconds * framesPerSecond, 0, clip.FrameCount - 1);
        var after = clip.Pelvis(place, isMirrored);
        clip.Sample(place, isMirrored, stance);
        stance.ParentFromBone[0] = turn * stance.ParentFromBone[0];
        stance.SupportFromPelvis = turn * stance.SupportFromPelvis;
        stance.Travel = turn * (after - before).Horizontal;
        stance.Height = floor + after.Y;
        stance.Floor = floor;
    }
}
