using Grpc.Core;
using VipLive.Sessions;

namespace VipLive.Server;

internal sealed class RigEndpoint(StudioHost host, SessionSlot sessions, StreamLimit streams)
    : V1.RigService.RigServiceBase
{
    private RigRunner Runner => host.Rigs
        ?? throw Requests.Refusal(
            StatusCode.FailedPrecondition, "This service has one session. 'viplive studio' has rigs.");

    private RigFolder Folder => Runner.Folder;

    public override Task<V1.RigList> ListRigs(V1.ListRigsRequest request, ServerCallContext context) =>
        Task.FromResult(List());

    public override Task<V1.Rig> GetRig(V1.GetRigRequest request, ServerCallContext context) => Task.FromResult(
        Requests.Refusing(StatusCode.FailedPrecondition, () => RigText.Describe(Read(request.Name), request.Name)));

    public override Task<V1.RigList> SaveRig(V1.SaveRigRequest request, ServerCallContext context) => ChangeAsync(() =>
    {
        var rig = request.Rig ?? new();
        var write = rig.Revision.Length == 0 ? PrepareNew(rig) : PrepareChange(rig);
        return () =>
        {
            write();
            Folder.Choose(rig.Name);
        };
    });

    public override Task<V1.RigList> UseRig(V1.UseRigRequest request, ServerCallContext context) => ChangeAsync(() =>
    {
        Read(request.Name);
        return () => Folder.Choose(request.Name);
    });

    public override Task<V1.RigList> RenameRig(V1.RenameRigRequest request, ServerCallContext context) =>
        ChangeAsync(() =>
        {
            var path = Folder.Locate(request.Name);
            var newPath = Folder.FreePath(request.NewName, request.Name);
            var chosen = Folder.Chosen()!;
            return NowUnlessChosen(request.Name, () =>
            {
                File.Move(path, newPath);
                Folder.Choose(chosen == request.Name ? request.NewName : chosen);
            });
        });

    public override Task<V1.RigList> DeleteRig(V1.DeleteRigRequest request, ServerCallContext context) =>
        ChangeAsync(() =>
        {
            var path = Folder.Locate(request.Name);
            return NowUnlessChosen(request.Name, () => File.Delete(path));
        });

    public override async Task FindSensors(
        V1.FindSensorsRequest request, IServerStreamWriter<V1.FoundSensors> responseStream, ServerCallContext context)
    {
        using var place = streams.Enter();
        await Runner.SearchAsync(
            found => responseStream.WriteAsync(found, context.CancellationToken), context.CancellationToken);
    }

    public override Task<V1.QuitResponse> Quit(V1.QuitRequest request, ServerCallContext context)
    {
        Runner.Quit();
        return Task.FromResult(new V1.QuitResponse());
    }

    /// <summary>The user is filling in a form, so the lines of a file that does not exist yet would not help.</summary>
    private static Session Validate(string text, string path)
    {
        try
        {
            return SessionFile.Parse(text, path);
        }
        catch (InputException error)
        {
            throw Requests.Refusal(StatusCode.InvalidArgument, $"{error.Cause} {error.Remedy}", error);
        }
    }

    private V1.RigList List() => Requests.Refusing(StatusCode.FailedPrecondition, () => new V1.RigList
    {
        Folder = host.Rigs?.Folder.Root ?? "",
        Names = { host.Rigs?.Folder.Names() ?? [] },
        ChosenName = host.Rigs?.Folder.Chosen() ?? "",
        Tracking = sessions.Current is not null,
        Message = host.Rigs?.Trouble ?? "",
    });

    private async Task<V1.RigList> ChangeAsync(Func<Action?> prepare)
    {
        await Runner.ChangeAsync(prepare);
        return List();
    }

    private Action? NowUnlessChosen(string name, Action change)
    {
        if (Folder.Chosen() == name)
            return change;
        change();
        return null;
    }

    private Session Read(string name)
    {
        var path = Folder.Locate(name);
        return SessionFile.Parse(TextFile.ReadAll(path), path);
    }

    private Action PrepareNew(V1.Rig rig)
    {
        var path = Folder.FreePath(rig.Name);
        if (Folder.Names().Length >= RigFolder.MostRigs)
        {
            throw Requests.Refusal(
                StatusCode.ResourceExhausted, $"There are {RigFolder.MostRigs} rigs. Delete one first.");
        }

        RequireSound(rig, known: new());
        var text = RigText.Create(rig, Runner.SlimeVRListen);
        Validate(text, path);
        return () =>
        {
            Directory.CreateDirectory(Folder.Root);
            EditedFile.Replace(path, text);
        };
    }

    private Action PrepareChange(V1.Rig rig)
    {
        var session = Read(rig.Name);
        var path = Folder.PathOf(rig.Name);
        var known = RigText.Describe(session, rig.Name);
        if (known.Revision != rig.Revision)
        {
            throw Requests.Refusal(
                StatusCode.Aborted, "The rig's file has changed meanwhile. Cancel, and edit it again.");
        }

        RequireSound(rig, known);
        Validate(RigText.Change(session, rig), path);
        var isWornAsBefore = rig.HeightMeters == known.HeightMeters && rig.Imus.ToHashSet().SetEquals(known.Imus);
        return () =>
        {
            EditedFile.Change(path, text => RigText.Change(SessionFile.Parse(text, path), rig));
            if (!isWornAsBefore)
                SessionEditor.SetCalibrationAside(session);
        };
    }

    private void RequireSound(V1.Rig rig, V1.Rig known)
    {
        if (rig.Imus.Count > Limits.ImusPerSubject + Limits.Cameras || rig.Trackers.Count > Limits.Trackers
            || rig.Cameras.Count > Limits.Cameras || rig.Outputs.Count > Limits.Outputs
            || rig.ToString().Length > Limits.SettingsFileCharacters / 16)
        {
            throw Requests.Refusal(StatusCode.InvalidArgument, "This rig is larger than a session may be.");
        }

        var unheard = rig.Imus.FirstOrDefault(imu =>
            !known.Imus.Any(old => RigText.IsSame(old, imu)) && !Runner.Search.HasHeard(imu.Driver, imu.Address));
        if (unheard is not null)
        {
            throw Requests.Refusal(
                StatusCode.InvalidArgument,
                    $"The sensor {Spelling.Quote(unheard.Address)} has not been found. Look for it again.");
        }
    }
}
