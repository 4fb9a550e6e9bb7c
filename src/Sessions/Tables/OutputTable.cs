using System.Net;

namespace VipLive.Sessions;

/// <summary>Reads the <c>[[outputs]]</c> tables.</summary>
internal static class OutputTable
{
    private const double FurthestPredictionMilliseconds = 100;

    private static readonly string[] Keys = ["protocol", "subject", "host", "port", "predict_ms", "upper_chest", "trackers", "head"];

    public static IReadOnlyList<OutputSettings> ReadAll(SettingsTable root, Session session)
    {
        List<OutputSettings> outputs = [];
        foreach (var table in root.Tables("outputs", Limits.Outputs))
        {
            // Only MVN tells characters apart. Elsewhere two senders would fight over one avatar.
            var output = Read(table, session);
            bool IsApart(OutputSettings other) => other.Destination != output.Destination
                || (other.SubjectIndex != output.SubjectIndex
                    && (other.Protocol, output.Protocol) is (OutputProtocol.Mvn, OutputProtocol.Mvn));
            if (!outputs.TrueForAll(IsApart))
            {
                throw new InputException(
                    table.Location,
                    $"Another output already sends to {output.Destination}.",
                    output.Protocol == OutputProtocol.SteamVR ? "Remove one of them." : "Change the port.");
            }
            outputs.Add(output);
        }

        return outputs;
    }

    private static OutputSettings Read(SettingsTable table, Session session)
    {
        table.AllowOnly(Keys);
        var protocol = table.Require("protocol", "\"vmc\"")
            .Choice(Enum.GetValues<OutputProtocol>(), option => option.ToString().ToLowerInvariant());
        if (protocol != OutputProtocol.Vmc)
            table.Forbid("only vmc has it", "upper_chest");
        if (protocol != OutputProtocol.Vrchat)
            table.Forbid("only vrchat has it", "head");

        if (protocol is not (OutputProtocol.Vrchat or OutputProtocol.SteamVR))
            table.Forbid("only vrchat and steamvr have it", "trackers");

        if (protocol == OutputProtocol.SteamVR)
            table.Forbid("SteamVR's driver connects to the socket in [steamvr]", "host", "port");

        string[] ids = [.. session.Subjects.Select(subject => subject.Id)];
        var usual = new OutputSettings
        {
            Location = table.Location,
            Protocol = protocol,
            Port = protocol switch { OutputProtocol.Vmc => 39539, OutputProtocol.Vrchat => 9000, _ => 9763 },
        };
        return usual with
        {
            SubjectIndex = (ids.Length > 1 ? table.Require("subject", $"\"{ids[0]}\"") : table["subject"])?.IndexIn(ids, "subjects") ?? 0,
            Host = table["host"] is { } host ? ReadHost(host) ?? usual.Host : usual.Host,
            Port = table["port"]?.WholeNumber(1, IPEndPoint.MaxPort) ?? usual.Port,
            PredictionSeconds = (table["predict_ms"]?.Number(0, FurthestPredictionMilliseconds) ?? 0) / 1000,
            HasUpperChest = table["upper_chest"]?.Flag() ?? usual.HasUpperChest,
            Trackers = table["trackers"] is { } trackers ? ReadTrackers(trackers) : usual.Trackers,
            SendsHead = table["head"]?.Flag() ?? usual.SendsHead,
        };
    }

    /// <summary>Null for localhost, which some systems turn into ::1 while the receiver listens on 127.0.0.1.</summary>
    private static string? ReadHost(Setting setting)
    {
        var host = setting.Text().Trim();
        if (host.Equals("localhost", StringComparison.OrdinalIgnoreCase))
            return null;

        // .NET would also take 192.168.1 for an address, and read a leading 0 as octal.
        var isSound = IPAddress.TryParse(host, out var address)
            ? (address.ToString() == host || (host.Contains(':') && !host.Contains('['))) && !address.Equals(IPAddress.Any)
            : Uri.CheckHostName(host) == UriHostNameType.Dns && host.Any(char.IsLetter);
        return isSound
            ? host
            : throw setting.Fault(
                $"host = {Spelling.Quote(host)} is not the address or the name of a computer.",
                    "Write it as \"192.168.1.20\", and the port as port = N.");
    }

    private static TrackerRole[] ReadTrackers(Setting setting) => setting.Items().Count > 0
        ? [.. setting.Items().Select(item => item.Choice<TrackerRole>()).Distinct().Order()]
        : throw setting.Fault("trackers is empty.", "Name some, such as [\"hip\", \"left_foot\", \"right_foot\"].");
}
