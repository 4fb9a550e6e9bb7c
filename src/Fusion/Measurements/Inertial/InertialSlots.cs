using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;

namespace VipLive.Fusion.Measurements.Inertial;

/// <summary>One of the session's IMUs, and the bone that carries it.</summary>
/// <param name="Pivots">Those on the way from the pelvis to it.</param>
internal sealed record ChainImu(int Index, ChainBody Body, Joint Bone, ImuConstants Places, Pivot[] Pivots);

/// <summary>Where accelerometers have a joint. See <see cref="AccelerationFactor"/>.</summary>
/// <param name="Offset">The place of a constant: metres from the joint, in its parent bone's frame.</param>
internal readonly record struct Pivot(Joint Joint, int Offset);

/// <summary>What <see cref="InertialModule"/> keeps in the shared types.</summary>
internal static class InertialSlots
{
    extension(ConstantLayout layout)
    {
        public ImuConstants Imu(int imu) => layout.Slots.Get<ImuConstants[]>()[imu];
    }

    extension(Constants constants)
    {
        public Rotation BoneFromSensor(int imu) => constants.Rotation(constants.Layout.Imu(imu).Mounting);

        /// <inheritdoc cref="ImuConstants.HeadingRadians"/>
        public double HeadingRadians(int imu, double timeSeconds) =>
            constants.Layout.Imu(imu).HeadingRadians(constants, timeSeconds);
    }

    extension(Chain chain)
    {
        public ChainImu[] Imus => chain.Slots.Get<ChainImu[]>();
    }

    extension(Frame frame)
    {
        /// <summary>Indexed as the chain's IMUs are.</summary>
        public ImuReading[] Readings => frame.Slots.Get<ImuReading[]>();
    }

    extension(Evidence evidence)
    {
        /// <summary>Indexed as the session's IMUs are. Empty for a sensor that has not been calibrated.</summary>
        public ImuTrack[] Imus => evidence.Slots.Get<ImuTrack[]>();
    }
}
