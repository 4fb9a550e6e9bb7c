using System.Net;
using Grpc.Core;
using VipLive.Formats;
using static VipLive.Server.Tests.ServerTest;

namespace VipLive.Server.Tests;

public sealed class TakeLibraryTests : StudioServerTest
{
    private const string Blank = "[[subjects]]\nid = \"anna\"\nheight_m = \"?\"   # FILL IN: The height.\n";

    private V1.RecordingService.RecordingServiceClient Recordings => new(Channel);
    private V1.RefinementService.RefinementServiceClient Refinements => new(Channel);

    [Fact]
    public async Task A_recording_has_its_duration_unless_it_was_cut_short()
    {
        var bytes = File.ReadAllBytes(SharedData.Released("0.1.0/take.mcap"));
        var path = Folder.Write("takes/whole.mcap", "");
        File.WriteAllBytes(path, bytes);
        File.WriteAllBytes(Folder.Locate("takes/cut.mcap"), bytes[..^100]);
        var files = (await Recordings.ListRecordingsAsync(new(), Call)).Recordings.ToDictionary(file => file.Name);

        Assert.Equal(Recording.TryOpen(path)!.Span.DurationSeconds, files["whole"].DurationSeconds, 0.1);
        Assert.False(files["cut"].HasDurationSeconds);
    }

    [Fact]
    public async Task A_take_is_renamed_and_deleted_with_its_own_results_and_videos_and_no_others()
    {
        string[] others = ["takes/walk.2.front.mkv", "takes/walk.2.mcap", "takes/walking.front.mkv"];
        foreach (var file in (string[])["takes/walk.mcap", "takes/walk.front.mkv", "takes/walk.results/refined/ana.bvh",
            .. others])
        {
            Folder.Write(file, "");
        }

        Task RenameAsync(string newName) =>
            Recordings.RenameRecordingAsync(new() { Name = "walk", NewName = newName }, Call).ResponseAsync;

        await AssertRefusedAsync(StatusCode.AlreadyExists, RenameAsync("walk.2"));
        await AssertRefusedAsync(StatusCode.InvalidArgument, RenameAsync("../walk"));
        await RenameAsync("run");
        Assert.Equal(
            ["takes/run.front.mkv", "takes/run.mcap", "takes/run.results/refined/ana.bvh", .. others], Files());
        using var download = await Http.GetAsync("/recordings/run/ana.bvh", Cancellation);
        Assert.Equal("run-ana.bvh", download.Content.Headers.ContentDisposition?.FileName);

        await Recordings.DeleteRecordingAsync(new() { Name = "run" }, Call);
        Assert.Equal(others, Files());
    }

    [Fact]
    public async Task An_import_gets_a_free_name_and_its_blanks_are_answered()
    {
        Assert.Equal((HttpStatusCode.Created, "trial"),
            await ImportAsync("trial", ("session.toml", Blank), ("imu/ü 1.csv", "")));
        Assert.Equal((HttpStatusCode.Created, "trial 2"), await ImportAsync("trial", ("session.toml", Blank)));
        Assert.Contains("takes/trial.import/imu/ü 1.csv", Files());

        var blank = (await Refinements.ListRefinementsAsync(new(), Call)).Imports[0].Blanks.Single();
        Assert.Equal(("height_m", "anna", "The height.", ""), (blank.Key, blank.OwnerId, blank.Message, blank.Value));
        blank.Value = "1\nsmpl = 2";
        await AssertRefusedAsync(
            StatusCode.InvalidArgument,
                Refinements.StartRefinementAsync(new() { Name = "trial", Answers = { blank } }, Call).ResponseAsync);
        blank.Value = "1,75";
        await Refinements.StartRefinementAsync(new() { Name = "trial", Answers = { blank } }, Call);
        Assert.Equal(
            Blank.Replace("\"?\"", "1.75"), File.ReadAllText(Folder.Locate("takes/trial.import/session.toml")));
    }

    [Theory]
    [InlineData("../outside.csv", "", "cannot be the path")]
    [InlineData("imu\\..\\..\\outside.csv", "", "cannot be the path")]
    [InlineData("1/2/3/4/5/6/7/8/9.csv", "", "8 levels")]
    [InlineData("notes.docx", "", "No sensor files")]
    [InlineData("session.toml", "imus = [{ file = '../other.csv' }]", "outside the dropped folder")]
    [InlineData("session.toml", "calibration.file = 'C:\\other.toml'", "outside the dropped folder")]
    public async Task A_refused_import_leaves_nothing(string path, string text, string words)
    {
        var (code, reason) = await ImportAsync("trial", (path, text));

        Assert.Equal(HttpStatusCode.BadRequest, code);
        Assert.Contains(words, reason);
        Assert.DoesNotContain(".partial", reason);
        Assert.Empty(Files());
    }

    [Fact]
    public async Task An_import_is_guarded_and_one_past_the_limit_is_refused_before_it_is_sent()
    {
        using var large = new HttpRequestMessage(HttpMethod.Post, "/imports/large")
        {
            Headers = { ExpectContinue = true },
            Content = new ByteArrayContent([]) { Headers = { ContentLength = Uploads.MostBytes + 1 } },
        };
        using var patient = new HttpClient(
            new SocketsHttpHandler { UseProxy = false, Expect100ContinueTimeout = TimeSpan.FromMinutes(1) })
        {
            BaseAddress = Http.BaseAddress,
            DefaultRequestHeaders = { Authorization = Http.DefaultRequestHeaders.Authorization },
        };
        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, (await patient.SendAsync(large, Cancellation)).StatusCode);

        Http.DefaultRequestHeaders.Authorization = null;
        Assert.Equal(HttpStatusCode.Unauthorized, (await ImportAsync("trial", ("session.toml", Blank))).Code);
        Http.DefaultRequestHeaders.Add("Origin", "http://elsewhere.test");
        Assert.Equal(HttpStatusCode.Forbidden, (await ImportAsync("trial", ("session.toml", Blank))).Code);
        Assert.Empty(Files());
    }

    private async Task<(HttpStatusCode Code, string Text)> ImportAsync(
        string name, params (string Path, string Text)[] files)
    {
        using var form = new MultipartFormDataContent();
        foreach (var (path, text) in files)
            form.Add(new StringContent(text), Uri.EscapeDataString(path), "file");
        using var response = await Http.PostAsync($"/imports/{name}", form, Cancellation);
        return (response.StatusCode, await response.Content.ReadAsStringAsync(Cancellation));
    }
}
