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

    private const string Board = "driver = 'text'\naddress = 'COM3'\ncolumns = ['qw', 'qx', 'qy', 'qz']\n";
    private const string Second = "[[imus]]\nid = 'b'\nsubject = 'a'\nsegment = 'head'\n";

    [Fact]
    public void A_board_has_a_north_only_with_a_magnetometer_and_its_sensors_are_told_apart()
    {
        var session = SessionFile.Load(Path.Combine(SharedData.RepositoryRoot, "config", "text.toml"));
        Assert.Equal([false, false, false, true], session.Imus.Select(imu => imu.Heading == HeadingKind.Magnetic));
        Assert.Equal([0, 1, 2, 3], session.Imus.Select(imu => SensorAssignment.IndexOf(session, imu)));
    }

    [Theory]
    [InlineData("xsens")]
    [InlineData("movella-dot")]
    [InlineData("witmotion")]
    [InlineData("slimevr")]
    [InlineData("slimevr-dongle")]
    [InlineData("x-imu3")]
    [InlineData("text")]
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
    [InlineData("slimevr-dongle", "a1:b2:c3:d4:e5:f6", "A1B2C3D4E5F6", false)]
    [InlineData("x-imu3", " 127.0.0.2", "127.0.0.2:7000", false)]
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
    [InlineData(10, "12 hexadecimal digits", "driver = 'slimevr-dongle'\naddress = 'D4E5F6'")]
    [InlineData(11, "50, 80, 100", "driver = 'x-imu3'\naddress = 'COM3'\nrate_hz = 60")]
    [InlineData(11, "on the network", "driver = 'x-imu3'\naddress = '127.0.0.2'\nbaud = 9600")]
    [InlineData(11, "the text driver", "driver = 'xsens'\naddress = 'COM3'\nsensor = 'a'")]
    [InlineData(4, "has no columns", "driver = 'text'\naddress = 'COM3'")]
    [InlineData(10, "has no port", "driver = 'text'\naddress = '127.0.0.2'")]
    [InlineData(11, "must be a list", "driver = 'text'\naddress = 'COM3'\ncolumns = { qw = 'w' }")]
    [InlineData(12, "columns has no \"sensor\"", Board + "sensor = 'a'")]
    [InlineData(12, "its own sensor, prefix or columns", Board + Second + Board)]
    [InlineData(12, "its own device", Board + Second + "driver = 'xsens'\naddress = 'COM3'")]
    [InlineData(13, "different baud rates", Board + "baud = 9600\n" + Second + Board + "prefix = 'b'\nbaud = 19200")]
    public void Mistakes_are_refused_at_their_line(int line, string words, string lines) => Refusal.At(line, words, () => Parse(lines));

    private static Session Parse(string lines) => SessionFile.Parse(Head + lines, "session.toml");
}
