using System.Text.RegularExpressions;
using VipLive.Sessions;

namespace VipLive.Cli.Tests.Compatibility;

/// <summary>The keys and fixed words of a session file, as the reader lists them when it meets one that it does not know.</summary>
internal static class SessionVocabulary
{
    private const string Unknown = "qqqqqqqqqqqq";
    private const string Person = "[[subjects]]\nid = 'a'\nheight_m = 1.7\n";
    private const string Imu = Person + "[[imus]]\nid = 'a'\nsubject = 'a'\n";
    private const string Table = Imu + "segment = 'head'\nfile = 'a.csv'\n";
    private const string Columns = Table + "columns = ['roll', 'pitch', 'yaw']\n";
    private const string Tracker = Person + "[[trackers]]\nid = 'a'\nsubject = 'a'\n";
    private const string Camera = Person + "[[cameras]]\nid = 'a'\n";
    private const string Output = Person + "[[outputs]]\n";

    public static IEnumerable<string> Lines() =>
    [
        .. Keys("", ""),
        .. Keys("calibration.", "[calibration]\n"),
        .. Keys("slimevr.", Person + "[slimevr]\n"),
        .. Keys("movella-dot.", Person + "[movella-dot]\n"),
        .. Keys("subjects.", Person),
        .. Keys("subjects.lengths_m.", Person + "lengths_m."),
        .. Keys("subjects.smpl.", Person + "smpl."),
        .. Keys("imus.", Imu),
        .. Keys("imus.columns.", Table + "columns."),
        .. Keys("imus.units.", Columns + "units."),
        .. Keys("trackers.", Tracker),
        .. Keys("steamvr.", Person + "[steamvr]\n"),
        .. Keys("vrchat.", Person + "[vrchat]\n"),
        .. Keys("vmc.", Person + "[vmc]\n"),
        .. Keys("cameras.", Camera),
        .. Keys("outputs.", Output),
        .. Words("calibration", "pose", "[calibration]\n"),
        .. Words("imus", "segment", Imu),
        .. Words("imus", "heading", Imu),
        .. Words("imus", "driver", Imu),
        .. Words("imus", "forward", Imu + "segment = 'head'\n"),
        .. Words("imus", "world_up", Table),
        .. Words("imus", "units.time", Columns),
        .. Words("imus", "units.acceleration", Columns),
        .. Words("imus", "units.angular_velocity", Columns),
        .. Words("imus", "units.angles", Columns),
        .. Words("trackers", "segment", Tracker),
        .. Words("trackers", "driver", Tracker + "segment = 'head'\n"),
        .. Words("cameras", "motion", Camera),
        .. Words("cameras", "driver", Camera),
        .. Words("cameras", "layout", Camera + "keypoints = 'a.jsonl'\n"),
        .. Words("outputs", "protocol", Output),
        .. Offered($"{Output}protocol = 'vrchat'\ntrackers = ['{Unknown}']").Select(word => $"word outputs.trackers {word}"),
    ];

    private static IEnumerable<string> Keys(string prefix, string before) =>
        Offered($"{before}{Unknown} = 1").Select(key => $"key {prefix}{key}");

    private static IEnumerable<string> Words(string table, string key, string before) =>
        Offered($"{before}{key} = '{Unknown}'").Select(word => $"word {table}.{key} {word}");

    private static string[] Offered(string text)
    {
        var remedy = Assert.Throws<InputException>(() => SessionFile.Parse(text, "session.toml")).Remedy;
        var offer = Regex.Match(remedy, @"^Use one of: (.+)\.$");
        Assert.True(offer.Success, $"{text}\ngave: {remedy}");
        return offer.Groups[1].Value.Split(", ");
    }
}
