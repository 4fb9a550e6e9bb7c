using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using VipLive.Body;
using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Server;

/// <summary>
/// Turns a session file into the studio's <see cref="V1.Rig"/>, and changes its text to say what one says.
/// </summary>
internal sealed class RigText
{
    private const string BrowserSource = "browser";
    private const string DeviceSource = "device";
    private const string NewSubjectId = "performer";

    private readonly TomlEditor editor;
    private readonly V1.Rig before;
    private readonly V1.Rig rig;
    private readonly string subject;

    private RigText(string text, V1.Rig before, V1.Rig rig, string subjectId)
    {
        editor = new(text);
        this.before = before;
        this.rig = rig;
        subject = TomlFile.Quote(subjectId);
    }

    public static V1.Rig Describe(Session session, string name) => session.Subjects is not [var wearer]
        ? throw new InputException(session.Location, "This rig has several subjects.", "Change it in a text editor.")
        : new()
        {
            Name = name,
            Revision = RevisionOf(session),
            HeightMeters = wearer.IsHeightGiven ? wearer.HeightMeters : 0,
            Imus = { session.Imus.Select(Describe) },
            Trackers =
            {
                session.Trackers.Select(tracker =>
                    new V1.RigTracker { Segment = tracker.Segment.Name(), Driver = tracker.Driver?.Name() ?? "" }),
            },
            Cameras = { session.Cameras.Select(Describe) },
            Outputs = { session.Outputs.Select(Describe) },
        };

    /// <param name="slimeVRListen">Null for the usual socket.</param>
    public static string Create(V1.Rig rig, IPEndPoint? slimeVRListen)
    {
        // The calibration is not named after the rig, whose name may change and then be another's.
        var text = $"""
            # Made by VipLive's studio. It is an ordinary session file, and your own changes and comments are kept.
            format = {SessionFile.Format}

            [calibration]
            pose = "t-pose"
            file = "{RigFolder.CalibrationsName}/{RandomNumberGenerator.GetHexString(8, lowercase: true)}.toml"
            {(slimeVRListen is null ? "" : $"\n[slimevr]\nlisten = \"{slimeVRListen}\"\n")}
            [[subjects]]
            id = "{NewSubjectId}"

            """;
        return new RigText(text.ReplaceLineEndings("\n"), new(), rig, NewSubjectId).Apply();
    }

    public static string Change(Session session, V1.Rig rig) =>
        new RigText(session.Source!.Text, Describe(session, rig.Name), rig, session.Subjects[0].Id).Apply();

    /// <summary>A sensor is told by its id, which only those of the file have.</summary>
    public static bool IsSame(V1.RigImu known, V1.RigImu wanted) =>
        (known.Id, known.Driver, known.Address) == (wanted.Id, wanted.Driver, wanted.Address);

    public static string RevisionOf(Session session) =>
        Convert.ToHexStringLower(
            SHA256.HashData(Encoding.UTF8.GetBytes(session.Source!.Text.ReplaceLineEndings("\n").Trim())));

    private static V1.RigImu Describe(ImuSettings imu) => new()
    {
        Id = imu.Id,
        Segment = imu.SubjectIndex is null ? "" : imu.Segment.Name(),
        Driver = imu.Device?.Driver.Name() ?? "",
        Address = imu.Device?.Address ?? "",
        Forward = ImuTable.Axes.FirstOrDefault(axis => axis.Direction == imu.Forward).Name ?? "",
    };

    private static V1.RigCamera Describe(CameraSettings camera) =>
        new() { Id = camera.Id, Source = camera.IsBrowser ? BrowserSource : camera.Device == "0" ? DeviceSource : "" };

    private static V1.RigOutput Describe(OutputSettings output) => output.Protocol == OutputProtocol.SteamVR
        ? new() { Protocol = output.ProtocolName }
        : new() { Protocol = output.ProtocolName, Host = output.Host, Port = (uint)output.Port };

    private static string? Quoted(string text) => text.Length == 0 ? null : TomlFile.Quote(text);

    private static string? PortOf(V1.RigOutput output) => output.Port == 0 ? null : Invariant($"{output.Port}");

    private static string UsualId(string segment) => segment.Replace('_', '-');

    private string Apply()
    {
        if (rig.HeightMeters != before.HeightMeters)
        {
            editor.Set(
                "subjects", 0, "height_m", rig.HeightMeters == 0 ? null : Invariant($"{rig.HeightMeters:0.0##}"));
        }

        Match("imus", before.Imus, rig.Imus, IsSame, MoveImu, imu =>
        [
            ("id", Quoted(IdOf(imu))), ("subject", subject), ("segment", Quoted(imu.Segment)),
            ("forward", Quoted(imu.Forward)), ("driver", Quoted(imu.Driver)), ("address", Quoted(imu.Address)),
        ]);
        Match("trackers", before.Trackers, rig.Trackers, Equals, null, tracker =>
        [
            ("id", Quoted(UsualId(tracker.Segment).Replace("head", "headset").Replace("hand", "controller"))),
            ("subject", subject), ("segment", Quoted(tracker.Segment)), ("driver", Quoted(tracker.Driver)),
        ]);
        Match("cameras", before.Cameras, rig.Cameras, Equals, null, camera =>
        [
            ("id", Quoted(camera.Id)),
            camera.Source == DeviceSource ? ("device", "0") : ("driver", Quoted(camera.Source)),
        ]);
        Match("outputs", before.Outputs, rig.Outputs, (old, next) => old.Protocol == next.Protocol, MoveOutput, next =>
        [
            ("protocol", Quoted(next.Protocol)), ("host", Quoted(next.Host)), ("port", PortOf(next)),
            ("trackers", next.Protocol is "steamvr" or "vrchat" ? MeasuredRoles() : null),
        ]);
        return editor.Text;
    }

    /// <summary>
    /// Entries that are still wanted are changed where they stand, the others go, and new ones come last.
    /// </summary>
    private void Match<T>(
        string list,
        IList<T> known,
        IList<T> wanted,
        Func<T, T, bool> isSame,
        Action<int, T, T>? change,
        Func<T, (string, string?)[]> pairsOf)
    {
        List<T> added = [.. wanted];
        List<int> removed = [];
        foreach (var (index, old) in known.Index())
        {
            var place = added.FindIndex(entry => isSame(old, entry));
            if (place < 0)
            {
                removed.Insert(0, index);
                continue;
            }

            change?.Invoke(index, old, added[place]);
            added.RemoveAt(place);
        }

        added.ForEach(entry => editor.Add(list, pairsOf(entry)));
        removed.ForEach(index => editor.Remove(list, index));
    }

    private void SetIfChanged(string list, int index, string key, string? old, string? value)
    {
        if (old != value)
            editor.Set(list, index, key, value);
    }

    private void MoveImu(int index, V1.RigImu old, V1.RigImu imu)
    {
        SetIfChanged("imus", index, "id", Quoted(old.Id), Quoted(IdOf(imu)));
        SetIfChanged("imus", index, "segment", Quoted(old.Segment), Quoted(imu.Segment));
        SetIfChanged("imus", index, "forward", Quoted(old.Forward), Quoted(imu.Forward));
    }

    private void MoveOutput(int index, V1.RigOutput old, V1.RigOutput output)
    {
        SetIfChanged("outputs", index, "host", Quoted(old.Host), Quoted(output.Host));
        SetIfChanged("outputs", index, "port", PortOf(old), PortOf(output));
    }

    /// <summary>
    /// An id that only repeats a device's segment follows it. Any other is the user's own, or a client's.
    /// </summary>
    private string IdOf(V1.RigImu imu)
    {
        bool KeepsId(V1.RigImu sensor) => before.Imus.FirstOrDefault(old => IsSame(old, sensor)) is { } old
            && (old.Segment == sensor.Segment || old.Id != UsualId(old.Segment) || old.Address.Length == 0);
        if (KeepsId(imu))
            return imu.Id;
        var usual = UsualId(imu.Segment);
        return Enumerable.Range(1, rig.Imus.Count).Select(count => count == 1 ? usual : Invariant($"{usual}-{count}"))
            .First(id =>
                !rig.Imus.Any(other => KeepsId(other) && other.Id.Equals(id, StringComparison.OrdinalIgnoreCase)));
    }

    /// <summary>
    /// The hip and the feet, which games need, and each other virtual tracker that a sensor measures.
    /// </summary>
    private string MeasuredRoles()
    {
        var roles = Enum.GetValues<TrackerRole>().Where(role => role switch
        {
            TrackerRole.Chest => IsWorn(Segment.Chest),
            TrackerRole.LeftKnee => IsWorn(Segment.LeftThigh),
            TrackerRole.RightKnee => IsWorn(Segment.RightThigh),
            TrackerRole.LeftElbow => IsWorn(Segment.LeftUpperArm),
            TrackerRole.RightElbow => IsWorn(Segment.RightUpperArm),
            _ => true,
        });
        var names = roles.Select(role => TomlFile.Quote(JsonNamingPolicy.SnakeCaseLower.ConvertName(role.ToString())));
        return $"[{string.Join(", ", names)}]";

        bool IsWorn(Segment segment) => rig.Imus.Any(imu => imu.Segment == segment.Name());
    }
}
