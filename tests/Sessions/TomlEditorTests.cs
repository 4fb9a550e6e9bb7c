namespace VipLive.Sessions.Tests;

public sealed class TomlEditorTests
{
    private const string Sections = """
        # Zoë's 😀 rig
        [[imus]]  # first
        id = 'a'   # kept
        size = [1, 2]
        # baud = 9600

        # About b
        [[IMUS]]
        "id" = "b"

        [slimevr]
        listen = "127.0.0.1"
        """;

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    public void Only_what_must_change_does(string newLine)
    {
        var editor = new TomlEditor(Sections.ReplaceLineEndings(newLine));
        editor.Set("imus", 0, "id", "\"left\"");
        editor.Set("imus", 0, "size", null);
        editor.Set("imus", 0, "forward", "\"+z\"");
        editor.Add("imus", ("id", "\"c\""), ("forward", null));
        editor.Remove("imus", 1);
        editor.Add("outputs", ("port", "1"));

        const string Expected = """
            # Zoë's 😀 rig
            [[imus]]  # first
            id = "left"   # kept
            forward = "+z"
            # baud = 9600

            # About b

            [[imus]]
            id = "c"

            [slimevr]
            listen = "127.0.0.1"

            [[outputs]]
            port = 1
            """;
        Assert.Equal(Expected.ReplaceLineEndings(newLine), editor.Text);
    }

    [Fact]
    public void A_removed_entry_leaves_its_comments()
    {
        var editor = new TomlEditor(Sections);
        editor.Remove("imus", 0);

        Assert.StartsWith("# Zoë's 😀 rig\n# first\n# kept\n# baud = 9600\n\n# About b\n[[IMUS]]",
            editor.Text.ReplaceLineEndings("\n"));
    }

    [Fact]
    public void Inline_tables_stay_inline()
    {
        var editor =
            new TomlEditor("imus = [\n  { id = 'a', x = 1, y = 2 }, # one\n  { id = 'b' },\n]\noutputs = []\n");
        editor.Set("imus", 0, "y", null);
        editor.Set("imus", 0, "id", null);
        editor.Set("imus", 0, "z", "3");
        editor.Add("imus", ("id", "'c'"));
        editor.Remove("imus", 1);
        editor.Add("outputs", ("port", "1"));

        Assert.Equal(
            "imus = [\n  { x = 1, z = 3 }, # one\n  { id = 'c' },\n]\noutputs = [{ port = 1 }]\n", editor.Text);
    }
}
