using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using VipLive.Body;

namespace VipLive.Sessions;

/// <summary>What the samples between two corrections add up to. Each field is an integral over time.</summary>
internal struct Epoch
{
    public double Seconds;
    public int SampleCount;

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

    // Of each entry of the orientation's matrix, times the reading's x, y and z and times one.
    private InlineArray9<Vector256<double>> turnedReading;

    /// <summary>Of the orientation: how a bias reaches one of the world's axes.</summary>
    public readonly Vector3D ByBias(int axis) => ByScale(axis, 3);

    /// <summary>Of the orientation times one part of the reading: how a column of scale reaches that axis.</summary>
    public readonly Vector3D ByScale(int axis, int column) =>
        new(turnedReading[3 * axis][column], turnedReading[3 * axis + 1][column], turnedReading[3 * axis + 2][column]);

    public void AddTurned(in Matrix3 worldFromSensor, Vector3D reading, double seconds)
    {
        var step = Vector256.Create(reading.X, reading.Y, reading.Z, 1) * seconds;
        turnedReading[0] += step * worldFromSensor.Row0.X;
        turnedReading[1] += step * worldFromSensor.Row0.Y;
        turnedReading[2] += step * worldFromSensor.Row0.Z;
        turnedReading[3] += step * worldFromSensor.Row1.X;
        turnedReading[4] += step * worldFromSensor.Row1.Y;
        turnedReading[5] += step * worldFromSensor.Row1.Z;
        turnedReading[6] += step * worldFromSensor.Row2.X;
        turnedReading[7] += step * worldFromSensor.Row2.Y;
        turnedReading[8] += step * worldFromSensor.Row2.Z;
    }
}
