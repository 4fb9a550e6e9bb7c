using System.Text.RegularExpressions;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>
/// What a column's name says that it holds, as in <c>AccX (g)</c>, <c>pelvis_gyro_y</c> or <c>q0</c>.
/// </summary>
/// <param name="Owner">The other words in it, which tell one sensor's columns from another's.</param>
internal sealed partial record HeaderWords(string Header, Quantity Quantity, string Owner)
{
    private const string Acceleration = "a|acc|accel|accl|acceleration|accelerometer";
    private const string AngularVelocity =
        "g|w|gyr|gyro|gyroscope|omega|angular velocity|angular rate|rotation rate|ang vel";
    private const string MagneticField = "m|mag|magn|magnetometer|magnetic field|magnetic";
    private const string Quaternion = "q|quat|quaternion|orientation";

    /// <summary>The columns whose names are understood.</summary>
    public static List<HeaderWords> Read(string[] headers)
    {
        // Bare x, y and z are a position unless there is a w.
        var hasBareQuaternion = headers.Any(header => SampleColumns.Bare(header) == "w");
        return [.. headers.Select(header => Read(header, hasBareQuaternion)).OfType<HeaderWords>()];
    }

    /// <summary>Whether the name has one of these words, as its unit or otherwise.</summary>
    public bool Says(params string[] words) => Split(Header).Any(words.Contains);

    private static HeaderWords? Read(string header, bool hasBareQuaternion)
    {
        var words = string.Join(' ', Split(header.Split('(', '[')[0]));
        if (hasBareQuaternion && words is "w" or "x" or "y" or "z")
            words = $"q {words}";
        if (words.Split(' ') is ["sensor" or "device" or "imu", .. [] or ["id" or "name"]])
            return new(header, Quantity.Sensor, "");
        if (Component().Match(words) is not { Success: true } match)
            return TimeName().IsMatch(words) ? new(header, Quantity.Time, "") : null;

        var axis =
            match.Groups["axis"].Value switch { "0" => "w", "1" => "x", "2" => "y", "3" => "z", var letter => letter };
        var name = match.Groups["angle"].Success ? match.Groups["angle"].Value
            : match.Groups["euler"].Success ? axis switch { "x" => "roll", "y" => "pitch", _ => "yaw" }
            : "agmq".First(kind => match.Groups[$"{kind}"].Success) + axis;
        var owner = string.Join('_', match.Groups["owner"].Captures
            .SelectMany(capture => CsvTable.SplitAtSpaces(UnitWords().Replace(capture.Value, ""))));
        return Enum.TryParse<Quantity>(name, ignoreCase: true, out var quantity) ? new(header, quantity, owner) : null;
    }

    private static IEnumerable<string> Split(string name) =>
        Word().Matches(name).Select(word => word.Value.ToLowerInvariant());

    [GeneratedRegex("[A-Z]+(?![a-z])|[A-Z]?[a-z]+|[0-9]+|[°µμ]")]
    private static partial Regex Word();

    [GeneratedRegex(
        $"^(?<owner>(.* )??)(((?<a>{Acceleration})|(?<g>{AngularVelocity})|(?<m>{MagneticField})|(?<q>{Quaternion})"
            + "|(?<euler>euler|angle))(?<owner> [0-9]+)? ?(?<axis>[wxyz])"
            + $"|(?<q>{Quaternion}) (?<axis>[0-3])|(?<angle>roll|pitch|yaw))(?<owner>( .*)?)$",
        RegexOptions.ExplicitCapture)]
    private static partial Regex Component();

    [GeneratedRegex(@"\b(time|timestamp|datetime|stamp|millis|micros|seconds)\b|^(t|ts|ms|us)( [a-z]*s)?$")]
    private static partial Regex TimeName();

    [GeneratedRegex(@"\b((m s|m ?ps|ms) 2|m ?ss|m?g|dps|(deg|rad)( s)?|rads|u ?t|gauss)$")]
    private static partial Regex UnitWords();
}
