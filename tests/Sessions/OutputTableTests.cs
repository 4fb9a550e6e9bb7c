namespace VipLive.Sessions.Tests;

public class OutputTableTests
{
    [Fact]
    public void A_protocol_alone_sends_to_its_usual_port_on_this_computer()
    {
        var outputs = Parse("protocol = 'VMC'\n[[outputs]]\nprotocol = 'vrchat'\nhost = 'localhost'\n[[outputs]]\nprotocol = 'mvn'");
        Assert.Equal(["127.0.0.1:39539", "127.0.0.1:9000", "127.0.0.1:9763"], outputs.Select(output => output.Destination));
    }

    [Fact]
    public void Every_key_is_read()
    {
        var output = Parse(
            "protocol = 'vrchat'\nsubject = 'A'\nhost = '::1'\nport = 9\npredict_ms = 20\ntrackers = ['chest', 'hip']\nhead = false")[0];
        Assert.Equal(("[::1]:9", 0.02, false), (output.Destination, output.PredictionSeconds, output.SendsHead));
        Assert.Equal([TrackerRole.Hip, TrackerRole.Chest], output.Trackers);
        Assert.False(Parse("protocol = 'vmc'\nupper_chest = false")[0].HasUpperChest);
    }

    [Theory]
    [InlineData("host = '127.0.0.1:39539'", "port = N")]
    [InlineData("host = '127.1'", "not the address")]
    [InlineData("predict_ms = 500", "0 to 100")]
    [InlineData("trackers = ['hip']", "only vrchat")]
    [InlineData("subject = 'b'", "not known")]
    [InlineData("[[outputs]]\nprotocol = 'vmc'", "already sends")]
    public void A_mistake_is_refused_at_its_line(string line, string words) =>
        Refusal.At(3, words, () => Parse($"protocol = 'vmc'\n{line}"));

    private static IReadOnlyList<OutputSettings> Parse(string output) => SessionFile.Parse(
        $"""
        [[outputs]]
        {output}
        [[subjects]]
        id = "a"
        height_m = 1.7
        [[imus]]
        id = "hips"
        subject = "a"
        segment = "pelvis"
        forward = "+x"
        heading = "free"
        file = "hips.csv"
        """,
        "session.toml").Outputs;
}
