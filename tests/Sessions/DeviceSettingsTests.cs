namespace VipLive.Sessions.Tests;

public class DeviceSettingsTests
{
    private const string Head = """
        [[subjects]]
        id = "a"
        height_m = 1.7
        [[imus]]
        id = "hips"
        subject = "a"
        segment = "pelvis"
        forward = "+x"

        """;

    [Theory]
    [InlineData("xsens")]
    [InlineData("movella-dot")]
    [InlineData("witmotion")]
    [InlineData("slimevr")]
    [InlineData("grpc")]
    public void Each_family_has_an_example(string driver)
    {
        var session = SessionFile.Load(Path.Combine(SharedData.RepositoryRoot, "config", $"{driver}.toml"));
        Assert.Equal([driver], session.Imus.Select(imu => imu.Device!.Driver.Name()).Distinct());
    }

    [Fact]
    public void SteamVR_has_an_example()
    {
        var session = SessionFile.Load(Path.Combine(SharedData.RepositoryRoot, "config", "steamvr.toml"));
        Assert.Equal(3, session.Trackers.Count(tracker => tracker.Driver == TrackerDriver.SteamVR));
        Assert.Equal(OutputProtocol.SteamVR, Assert.Single(session.Outputs).Protocol);
    }

    [Theory]
    [InlineData("Xsens", "com3", "COM3", false)]
    [InlineData("witmotion", " c0-00-00-00-00-0a ", "C0:00:00:00:00:0A", true)]
    [InlineData("slimevr", "02:00:00:00:00:0a", "02:00:00:00:00:0A/0", false)]
    [InlineData("slimevr", "127.0.0.2 / 01", "127.0.0.2/1", false)]
    public void Addresses_get_one_spelling(string driver, string typed, string address, bool isBluetooth)
    {
        var device = Parse($"driver = '{driver}'\naddress = '{typed}'").Imus[0].Device!;
        Assert.Equal((address, isBluetooth), (device.Address, device.IsBluetooth));
    }

    [Fact]
    public void Trackers_have_free_headings_and_their_usual_port()
    {
        var session = Parse("driver = 'slimevr'\naddress = '02:00:00:00:00:01/0'\n[slimevr]\nlisten = '127.0.0.1'");
        Assert.Equal((HeadingKind.Free, "127.0.0.1:6969"), (session.Imus[0].Heading, session.SlimeVRListen.ToString()));
    }

    [Theory]
    [InlineData(9, "\"movella-dot\"?", "driver = 'movella_dot'")]
    [InlineData(4, "has no address", "driver = 'xsens'")]
    [InlineData(4, "has no driver", "address = 'COM3'")]
    [InlineData(10, "has a driver", "driver = 'xsens'\nfile = 'a.csv'")]
    [InlineData(10, "from a file", "file = 'a.csv'\nbaud = 9600")]
    [InlineData(10, "by its id", "driver = 'grpc'\naddress = 'a'")]
    [InlineData(10, "not a Bluetooth address", "driver = 'movella-dot'\naddress = 'COM3'")]
    [InlineData(10, "witmotion can use", "driver = 'witmotion'\naddress = 'C0:00:00:00:01'")]
    [InlineData(10, "sensor number", "driver = 'slimevr'\naddress = '02:00:00:00:00:01/256'")]
    [InlineData(11, "10, 20, 50", "driver = 'witmotion'\naddress = 'COM3'\nrate_hz = 60")]
    [InlineData(11, "true or false", "driver = 'grpc'\n[movella-dot] # Pasted\u2028text\nsynchronize = 'no'")]
    [InlineData(9, "control character", "driver = \"\\uFFFE\"")]
    [InlineData(11, "IP address and a port", "driver = 'grpc'\n[slimevr]\nlisten = '6969'")]
    [InlineData(11, "both have the address", "driver = 'xsens'\naddress = 'COM3'\n[[imus]]\nid = 'b'\nsubject = 'a'\nsegment = 'head'\n"
        + "driver = 'xsens'\naddress = 'com3'")]
    public void Mistakes_are_refused_at_their_line(int line, string words, string lines) => Refusal.At(line, words, () => Parse(lines));

    private static Session Parse(string lines) => SessionFile.Parse(Head + lines, "session.toml");
}
