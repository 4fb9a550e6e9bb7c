namespace VipLive.Sessions;

/// <summary>What a column of sensor data can hold. Sessions spell these in lower case.</summary>
internal enum Quantity
{
    Time, Sensor,
    Qw, Qx, Qy, Qz,
    Roll, Pitch, Yaw,
    Ax, Ay, Az,
    Gx, Gy, Gz,
    Mx, My, Mz,
}

/// <summary>
/// What the session says of a table whose format is not known: where each quantity stands, and in which unit.
/// </summary>
internal sealed record ColumnSettings
{
    /// <summary>Quantities that come together or not at all.</summary>
    public static readonly Quantity[] Quaternion = [Quantity.Qw, Quantity.Qx, Quantity.Qy, Quantity.Qz];

    public static readonly Quantity[] Angles = [Quantity.Roll, Quantity.Pitch, Quantity.Yaw];
    public static readonly Quantity[] Acceleration = [Quantity.Ax, Quantity.Ay, Quantity.Az];
    public static readonly Quantity[] AngularVelocity = [Quantity.Gx, Quantity.Gy, Quantity.Gz];
    public static readonly Quantity[] MagneticField = [Quantity.Mx, Quantity.My, Quantity.Mz];
    public static readonly Quantity[][] Groups = [Quaternion, Angles, Acceleration, AngularVelocity, MagneticField];

    /// <summary>Each quantity's place from 0, if they are given by place.</summary>
    public IReadOnlyDictionary<Quantity, int> Places { get; init; } = new Dictionary<Quantity, int>();

    /// <summary>Each quantity's name in the header, if they are given by name.</summary>
    public IReadOnlyDictionary<Quantity, string> Headers { get; init; } = new Dictionary<Quantity, string>();

    public ColumnUnits Units { get; init; } = new();

    /// <summary>Whether an orientation is given, or can be worked out.</summary>
    public bool GivesOrientation => Has(Quantity.Qw) || Has(Quantity.Roll) || (Has(Quantity.Ax) && Has(Quantity.Gx));

    /// <summary>
    /// The name or place at which its readings begin. Sensors that stand side by side differ in this.
    /// </summary>
    public string FirstMotionColumn =>
        Groups.First(group => Has(group[0]))[0] is var first && Headers.ContainsKey(first)
        ? Headers[first].ToUpperInvariant()
        : FormattableString.Invariant($"{Places[first]}");

    public bool Has(Quantity quantity) => Places.ContainsKey(quantity) || Headers.ContainsKey(quantity);
}

/// <summary>What each kind of number is multiplied by to give seconds, m/s², rad/s and radians.</summary>
internal sealed record ColumnUnits(
    double Time = 1, double Acceleration = 1, double AngularVelocity = 1, double Angles = ColumnUnits.Degree)
{
    public const double Degree = Math.PI / 180;
    public const double Gravity = ImuSample.GravityMetersPerSecondSquared;

    public static readonly (string Name, double Scale)[] OfTime = [("s", 1), ("ms", 1e-3), ("us", 1e-6), ("ns", 1e-9)];
    public static readonly (string Name, double Scale)[] OfAcceleration =
        [("m/s2", 1), ("g", Gravity), ("mg", Gravity / 1000)];
    public static readonly (string Name, double Scale)[] OfAngularVelocity = [("rad/s", 1), ("deg/s", Degree)];
    public static readonly (string Name, double Scale)[] OfAngles = [("deg", Degree), ("rad", 1)];
}
