using System.Runtime.CompilerServices;
using VipLive.Body;

namespace VipLive.Sessions;

/// <summary>
/// The orientation filter's variables and their covariance. Every change to them is one of a few steps of rank one,
/// which are quick, and which a <see cref="FilterJournal"/> can retrace.
/// </summary>
internal sealed class ErrorState
{
    /// <summary>The small turn, in the world's axes, from the integrated orientation to the true one.</summary>
    public const int Attitude = 0;

    public const int Heading = 2;
    public const int Velocity = 3;
    public const int RateBias = 6;

    /// <summary>The gyroscope's errors of scale and alignment: a matrix, column by column.</summary>
    public const int RateScale = 9;

    public const int ForceBias = 18;

    /// <summary>Seconds by which the accelerometer lags the gyroscope.</summary>
    public const int ForceDelay = 21;

    /// <summary>The Earth's field in the world's axes. Like the next two, it is in units of its own strength.</summary>
    public const int EarthField = 22;

    /// <summary>What the surroundings add to the field, in the world's axes.</summary>
    public const int Disturbance = 25;

    /// <summary>What the sensor carries with it, in its own axes.</summary>
    public const int HardIron = 28;

    /// <summary>Seconds by which the magnetometer lags the gyroscope.</summary>
    public const int FieldDelay = 31;

    public const int Count = 32;

    private readonly StateRow[] covariance = new StateRow[Count];
    private StateRow values;
    private StateRow corrections;

    public FilterJournal? Journal { get; set; }

    public double this[int variable] => values[variable];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3D Vector(int first) => new(values[first], values[first + 1], values[first + 2]);

    public void Set(int first, Vector3D value) => values.Set(first, value);

    public double Variance(int variable) => covariance[variable][variable];

    /// <summary>The variance of a weighted sum of the variables.</summary>
    public double Variance(in StateRow weights) => weights.Dot(CovarianceWith(weights));

    public StateRow CovarianceWith(int variable) => covariance[variable];

    public ErrorState Copy()
    {
        var copy = new ErrorState { values = values };
        covariance.CopyTo(copy.covariance, 0);
        return copy;
    }

    public void AddVariance(int first, int count, double variance)
    {
        for (var variable = first; variable < first + count; variable++)
            covariance[variable][variable] += variance;
    }

    /// <summary>Adds an error that lies along one direction, and whose deviation is that vector's length.</summary>
    public void AddError(int first, Vector3D deviation)
    {
        for (var row = 0; row < 3; row++)
        {
            for (var column = 0; column < 3; column++)
                covariance[first + row][first + column] += deviation[row] * deviation[column];
        }
    }

    /// <summary>One variable's error grows by a weighted sum of the others'.</summary>
    public void Couple(int variable, in StateRow weights)
    {
        var with = CovarianceWith(weights);
        covariance[variable].Add(with, 1);
        for (var other = 0; other < Count; other++)
            covariance[other][variable] += with[other];
        AddVariance(variable, 1, weights.Dot(with));
        Journal?.Coupled(variable, weights);
    }

    /// <summary>Turns a vector among the variables, and its errors with it, as three shears.</summary>
    public void TurnAboutZ(int first, double radians)
    {
        // A shear grows without bound towards half a turn, which a change of sign makes instead.
        var turned = Rotation.AboutZ(radians) * Vector(first);
        if (Math.Abs(radians) > Math.PI / 2)
        {
            Decay(first, 2, -1);
            radians -= Math.CopySign(Math.PI, radians);
        }

        var byX = default(StateRow);
        var byY = default(StateRow);
        byX[first] = Math.Sin(radians);
        byY[first + 1] = -Math.Tan(radians / 2);
        Couple(first, byY);
        Couple(first + 1, byX);
        Couple(first, byY);
        Set(first, turned);
    }

    /// <summary>Shrinks variables towards zero. A factor of zero forgets them.</summary>
    public void Decay(int first, int count, double factor)
    {
        for (var variable = first; variable < first + count; variable++)
        {
            values[variable] *= factor;
            for (var other = 0; other < Count; other++)
            {
                covariance[variable][other] *= factor;
                covariance[other][variable] *= factor;
            }

            Journal?.Decayed(variable, factor);
        }
    }

    /// <summary>Takes in a measurement of three variables.</summary>
    public void Observe(int first, Vector3D measured, double variance)
    {
        for (var axis = 0; axis < 3; axis++)
        {
            var weights = default(StateRow);
            weights[first + axis] = 1;
            Observe(weights, measured[axis] - values[first + axis], variance);
        }
    }

    /// <summary>Takes in a measurement of a weighted sum. Its effect waits for <see cref="Correct"/>.</summary>
    /// <param name="residual">What was measured, less what the variables predict.</param>
    public void Observe(in StateRow weights, double residual, double variance)
    {
        var with = CovarianceWith(weights);
        var precision = 1 / (weights.Dot(with) + variance);
        var pull = (residual - weights.Dot(corrections)) * precision;
        corrections.Add(with, pull);

        // Both factors get the root, so that rounding leaves the covariance symmetric.
        var root = default(StateRow);
        root.Add(with, Math.Sqrt(precision));
        for (var variable = 0; variable < Count; variable++)
        {
            if (root[variable] != 0)
                covariance[variable].Add(root, -root[variable]);
        }

        Journal?.Observed(weights, with, precision, pull);
    }

    /// <summary>Applies what was observed. Returns the attitude's correction, which the caller applies.</summary>
    public Vector3D Correct()
    {
        values.Add(corrections, 1);
        corrections = default;
        var turn = Vector(Attitude);
        Set(Attitude, default);
        return turn;
    }

    private StateRow CovarianceWith(in StateRow weights)
    {
        var with = default(StateRow);
        for (var variable = 0; variable < Count; variable++)
        {
            if (weights[variable] != 0)
                with.Add(covariance[variable], weights[variable]);
        }

        return with;
    }
}
