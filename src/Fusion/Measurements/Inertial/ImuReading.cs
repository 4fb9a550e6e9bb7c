using VipLive.Body;
using VipLive.Fusion.Factors;

namespace VipLive.Fusion.Measurements.Inertial;

/// <summary>What an IMU read at a frame, in its own world turned Y-up.</summary>
internal struct ImuReading
{
    public bool IsPresent;
    public Rotation YUpFromSensor;

    /// <summary>The doubt that comes from bridging a gap between samples.</summary>
    public double GapRadians;

    /// <summary>
    /// The mounting when the frame was read. It gives the axes of <see cref="ShakeDensity"/> and <see cref="Error"/>.
    /// </summary>
    public Rotation BoneFromSensor;

    /// <summary>The spectral density of the sensor's shake around this time, in rad² s.</summary>
    public Vector3D ShakeDensity;

    /// <summary>Without gravity, and averaged as a second difference of positions averages it.</summary>
    public Vector3D Acceleration;

    /// <summary>The acceleration's rate of change, which only calibration needs.</summary>
    public Vector3D Jerk;

    /// <summary>The delay of the acceleration that reading it assumed.</summary>
    public double AccelerationDelaySeconds;

    /// <summary>How much of the acceleration's average the samples cover, from 0 to 1.</summary>
    public double AccelerationCoverage;

    /// <summary>Whether later samples had come, so that no more can change this.</summary>
    public bool IsComplete;

    /// <summary>The turn of the sensor's heading at this time.</summary>
    public Rotation WorldFromOwn;

    /// <summary>Prepared by <see cref="OrientationFactor"/>.</summary>
    public RotationError Error;

    /// <summary>Where the variables put the sensor. Prepared by <see cref="AccelerationFactor"/>.</summary>
    public Vector3D Position;

    /// <summary>The rotation of the bone that the reading implies.</summary>
    public readonly Rotation WorldFromBone => WorldFromOwn * YUpFromSensor * BoneFromSensor.Inverse();
}
