using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Sessions;

namespace VipLive.Fusion.Measurements.Tracked;

/// <summary>One of the session's trackers, and the bone that carries it.</summary>
internal sealed record ChainTracker(int Index, ChainBody Body, Joint Bone, TrackerConstants Places)
{
    public bool IsHeadset => Bone == Joint.Head;
}

/// <summary>What a frame knows of one tracker.</summary>
internal struct TrackerReading
{
    public bool IsPresent;

    /// <summary>Whether a sample from after it has come.</summary>
    public bool IsComplete;

    public TrackerSample Pose;

    /// <summary>See <see cref="TrackerTrack.TryRead"/>.</summary>
    public double GapSecondsSquared;

    /// <summary>The delay with which it was read. For any other, it is carried on at its velocities.</summary>
    public double DelaySeconds;

    /// <summary>In m/s. Only calibration reads it.</summary>
    public Vector3D Velocity;

    /// <summary>In rad/s, likewise.</summary>
    public Vector3D AngularVelocity;

    /// <summary>Prepared by <see cref="TrackerFactor"/>, as are the errors.</summary>
    public Rotation WorldFromDevice;

    public Vector3D ErrorMeters;

    public RotationError Error;
}

/// <summary>What <see cref="TrackedModule"/> keeps in the shared types.</summary>
internal static class TrackedSlots
{
    extension(ConstantLayout layout)
    {
        public TrackerConstants Tracker(int tracker) => layout.Slots.Get<TrackerConstants[]>()[tracker];
    }

    extension(Chain chain)
    {
        public ChainTracker[] Trackers => chain.Slots.Get<ChainTracker[]>();
    }

    extension(Frame frame)
    {
        /// <summary>Indexed as the chain's trackers are.</summary>
        public TrackerReading[] TrackerReadings => frame.Slots.Get<TrackerReading[]>();
    }

    extension(Evidence evidence)
    {
        /// <summary>
        /// Indexed as the session's trackers are, and as <see cref="TrackerScreen"/> lets them through.
        /// </summary>
        public TrackerTrack[] Trackers => evidence.Slots.Get<TrackerTrack[]>();
    }
}
