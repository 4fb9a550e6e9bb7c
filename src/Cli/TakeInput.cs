using System.CommandLine;
using VipLive.Cli.Live;
using VipLive.Formats;
using VipLive.Sessions;

namespace VipLive.Cli;

/// <summary>The one step from a command's INPUT to a take that has passed its checks.</summary>
/// <param name="Warnings">What weakens the take without ruining it.</param>
internal sealed record TakeInput(Take Take, IReadOnlyList<string> Warnings)
{
    public static Argument<string> CreateArgument() => new("INPUT") { Description = "A session file, or a recording." };

    /// <summary>Reads and checks everything but the pictures in videos.</summary>
    public static TakeInput Inspect(string path)
    {
        var session = SessionFile.Load(path);
        DeviceInput.RequireNone(session);
        foreach (var camera in session.Cameras)
        {
            if (camera.VideoFile is { } video)
                TextFile.OpenBytes(video, camera.Location).Dispose();
        }

        var take = TakeReader.Read(session);
        return new(take, TakeChecks.Run(take));
    }

    /// <summary>A take that is ready to be solved: every camera has its keypoints.</summary>
    public static TakeInput Load(string path)
    {
        var input = Inspect(path);
        return input.Take.Session.Cameras.FirstOrDefault(camera => camera.VideoFile is not null) is { } filmed
            ? throw new InputException(
                filmed.Location, "This version cannot detect keypoints in a video.", "Give the camera a keypoints file.")
            : input;
    }
}
