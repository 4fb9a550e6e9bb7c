using VipLive.Body;
using static VipLive.Sessions.ErrorState;

namespace VipLive.Sessions;

/// <summary>
/// The magnetometer's part in the orientation filter. A reading m, taken a little late and turned into the world, is
/// <c>R (m - hard iron) = Earth's field + disturbance</c>. The disturbance belongs to a place, so it changes as the
/// sensor moves. Its spread follows its size, so a field that is off in strength or dip says little about north.
/// Fields are in units of the Earth's strength.
/// </summary>
internal struct Compass()
{
    private const double QuietDisturbance = 0.01;
    private const double DisturbanceSeconds = 5;
    private const double HardIronDeviation = 0.005;
    private const double HardIronError = 0.1;
    private const double HardIronWanderPerRootSecond = 5e-5;
    private const double DelayDeviationSeconds = 0.02;

    // Densities of noise, in √s: at rest, what any movement adds, and what each rad/s adds through uneven timing.
    private const double RestingNoise = 0.002;
    private const double MovingNoise = 0.005;
    private const double TurningNoise = 0.003;

    // A residual of this many deviations is a jump: something was brought near, or less often, fixed to the sensor.
    private const double JumpDeviations = 2;
    private const double HardIronShareOfJump = 0.2;

    // From this rate of turn on, the sensor counts as moving about. Things move around one that rests, too.
    private const double MovingRadiansPerSecond = 0.3;
    private const double RestingActivity = 0.05;

    // Two fields this close are the same. One that is met for longer than the Earth's was takes its place.
    private const double SameField = 0.15;
    private const double ShortestTrialSeconds = 5;
    private const double LongestTrialSeconds = 60;

    private double scale = 1;
    private double seconds;
    private Vector3D field;
    private Vector3D turning;
    private Matrix3 byHardIron;
    private double unreadSeconds;
    private double trustedSeconds;
    private FieldFit rival;
    private double rivalSeconds;

    /// <summary>False until north has been taken from a field that was seen with a good tilt.</summary>
    public bool HasNorth { get; set; }

    public readonly bool HasReadings => seconds > 0;

    /// <summary>How long the sensor has moved with readings, and for how much of that they were disturbed.</summary>
    public (double All, double Disturbed) MovingSeconds { get; private set; }

    /// <param name="rate">In the sensor's axes, over the delay before now.</param>
    public void Add(Vector3D reading, in Matrix3 worldFromSensor, Vector3D rate, double stepSeconds, ErrorState state)
    {
        var now = Rotation.Exp(rate * -state[FieldDelay]) * (reading * scale - state.Vector(HardIron));
        seconds += stepSeconds;
        field += worldFromSensor * now * stepSeconds;
        turning += worldFromSensor * rate.Cross(now) * stepSeconds;
        byHardIron += worldFromSensor * stepSeconds;
    }

    /// <summary>
    /// Takes the field just read for the Earth's. Returns the turn about Z that makes it point north.
    /// </summary>
    public double FindNorth(ErrorState state, Rotation correction)
    {
        var mean = correction * field / seconds;
        var radians = Math.Atan2(mean.X, mean.Y);
        var strength = Math.Max(mean.Length, 1e-9);
        var hardIron = state.Vector(HardIron) / strength;
        scale /= strength;
        state.Decay(Heading, 1, 0);
        state.Decay(EarthField, Count - EarthField, 0);
        state.Set(EarthField, Rotation.AboutZ(radians) * mean / strength);
        state.Set(HardIron, hardIron);
        state.AddVariance(Heading, 1, 1);
        state.AddVariance(EarthField + 1, 2, 0.1);
        state.AddVariance(Disturbance, 3, QuietDisturbance * QuietDisturbance);
        state.AddVariance(HardIron, 3, Math.Pow(HardIronDeviation + HardIronError * hardIron.Length, 2));
        state.AddVariance(FieldDelay, 1, DelayDeviationSeconds * DelayDeviationSeconds);
        trustedSeconds = 0;
        rival = default;
        rivalSeconds = 0;
        return radians;
    }

    /// <summary>Lets the field change over an epoch, and takes in its readings.</summary>
    /// <param name="recentRate">The root mean square rate of turn of the last second.</param>
    public void Observe(ErrorState state, in Epoch epoch, double recentRate)
    {
        unreadSeconds += epoch.Seconds;
        if (!HasNorth || !HasReadings)
            return;

        var elapsedSeconds = unreadSeconds;
        var movement = Math.Min(1, recentRate / MovingRadiansPerSecond);
        var activity = Math.Max(movement, RestingActivity);
        Wander(state, elapsedSeconds, activity);

        var earth = state.Vector(EarthField);
        var mean = field / seconds;
        var residual = mean - earth - state.Vector(Disturbance);
        var noise = (RestingNoise * RestingNoise + MovingNoise * MovingNoise * activity * activity
            + TurningNoise * TurningNoise * epoch.SquaredRate / epoch.Seconds) / elapsedSeconds;

        // The Earth's field alone stands in the heading's derivative, or a changing disturbance would seem to tell
        // where north is. The tilt has none, so that no magnet can tip the horizon.
        var byHeading = earth.Cross(Vector3D.UnitZ);
        Span<StateRow> rows = [default, default, default];
        var expected = 0.0;
        for (var axis = 0; axis < 3; axis++)
        {
            rows[axis][Heading] = byHeading[axis];
            rows[axis][EarthField + axis] = 1;
            rows[axis][Disturbance + axis] = 1;
            rows[axis].Set(HardIron, byHardIron.Row(axis) / seconds);
            rows[axis][FieldDelay] = turning[axis] / seconds;
            expected += state.Variance(rows[axis]) + noise;
        }

        var jump = Math.Max(0, residual.LengthSquared - JumpDeviations * JumpDeviations * expected);
        state.AddVariance(Disturbance, 3, jump);
        state.AddVariance(HardIron, 3, jump * HardIronShareOfJump);
        for (var axis = 0; axis < 3; axis++)
            state.Observe(rows[axis], residual[axis], noise);
        if (movement > RestingActivity)
            JudgeEarthField(state, (mean - earth).Length > SameField, movement * elapsedSeconds);
    }

    public void EndEpoch()
    {
        if (HasReadings)
            unreadSeconds = 0;
        seconds = 0;
        field = default;
        turning = default;
        byHardIron = default;
    }

    private static void Wander(ErrorState state, double elapsedSeconds, double activity)
    {
        // The part that points east counts for less, since a wrong heading would look the same.
        var disturbance = state.Vector(Disturbance);
        var variance = QuietDisturbance * QuietDisturbance + 2 * disturbance.Scale(new(0.5, 1, 1)).LengthSquared;
        var kept = Math.Exp(-elapsedSeconds * activity / DisturbanceSeconds);
        state.Decay(Disturbance, 3, kept);
        state.AddVariance(Disturbance, 3, variance * (1 - kept * kept));
        state.AddVariance(HardIron, 3, HardIronWanderPerRootSecond * HardIronWanderPerRootSecond * elapsedSeconds);
    }

    /// <summary>
    /// A sensor may be switched on beside a magnet, or never have been calibrated. A rival fit that goes on explaining
    /// the readings while they seem disturbed then has the Earth's field.
    /// </summary>
    private void JudgeEarthField(ErrorState state, bool isDisturbed, double movingSeconds)
    {
        var disturbedSeconds = isDisturbed ? movingSeconds : 0;
        MovingSeconds = (MovingSeconds.All + movingSeconds, MovingSeconds.Disturbed + disturbedSeconds);
        trustedSeconds += movingSeconds - disturbedSeconds;
        rivalSeconds += disturbedSeconds;
        var hardIron = state.Vector(HardIron);
        var uncorrected = field + byHardIron * hardIron;
        if (rival.Add(uncorrected / seconds, byHardIron * (1 / seconds), movingSeconds, hardIron) > SameField)
        {
            rival = default;
            rivalSeconds = 0;
        }
        else if (rivalSeconds > Math.Clamp(trustedSeconds, ShortestTrialSeconds, LongestTrialSeconds))
        {
            state.Set(HardIron, rival.HardIron);
            field = uncorrected - byHardIron * rival.HardIron;
            HasNorth = false;
        }
    }
}
