using VipLive.Body;

namespace VipLive.Sessions;

/// <summary>What the samples between two corrections add up to. Each field is an integral over time.</summary>
internal struct Epoch
{
    public double Seconds;
    public int SampleCount;

    /// <summary>Of the orientation, and of that times each axis's reading: how bias and scale reach the world.</summary>
    public Matrix3 ByBias;
    public Matrix3 ByScaleX;
    public Matrix3 ByScaleY;
    public Matrix3 ByScaleZ;

    /// <summary>Of the gyroscope's reading, and of the square of its change from one sample to the next.</summary>
    public Vector3D Reading;
    public double SquaredReadingChange;

    public double SquaredRate;

    /// <summary>Of the specific force in the world, and of how fast the sensor's turning changes it.</summary>
    public Vector3D Force;
    public Vector3D ForceTurning;

    /// <summary>Of what clipping may have hidden of the rate and of the force, in the world.</summary>
    public Vector3D HiddenTurn;
    public Vector3D HiddenVelocity;
}
