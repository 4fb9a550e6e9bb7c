using VipLive.Sessions;
using Xunit;

namespace VipLive.Testing;

internal static class Refusal
{
    /// <summary>Asserts that input is refused at a line (0: the file as a whole), with these words in the cause or the remedy.</summary>
    public static void At(long line, string words, Action read)
    {
        var error = Assert.Throws<InputException>(read);
        Assert.True(error.Message.Contains(words, StringComparison.Ordinal), $"Expected \"{words}\" in: {error.Message}");
        Assert.True(line == error.Location.Line, $"Expected line {line} in: {error.Message}");
    }
}
