using Grpc.Core;
using VipLive.Formats;
using VipLive.Realtime.Recordings;

namespace VipLive.Server;

internal sealed class RecordingEndpoint(SessionSlot sessions, TakeLibrary takes)
    : V1.RecordingService.RecordingServiceBase
{
    private Recorder Recorder => sessions.Require().Pipeline.Recorder!;

    public override async Task<V1.RecordingStatus> StartRecording(
        V1.StartRecordingRequest request, ServerCallContext context)
    {
        var name = request.Name.Length > 0
            ? request.Name
            : takes.Folder.FreshName(sessions.Require().Pipeline.Clock.Time.GetLocalNow());
        try
        {
            var status = await Recorder.StartAsync(takes.PathToRecord(name));
            return status.State == RecordingState.Failed
                ? throw new RpcException(new(StatusCode.FailedPrecondition, status.Message))
                : Describe(status);
        }
        catch (RecordingRefusedException error)
        {
            var code = error.Refusal switch
            {
                RecordingRefusal.Exists => StatusCode.AlreadyExists,
                RecordingRefusal.SessionEnded => StatusCode.Unavailable,
                _ => StatusCode.FailedPrecondition,
            };
            throw new RpcException(new(code, error.Message, error));
        }
    }

    public override async Task<V1.RecordingStatus> StopRecording(
        V1.StopRecordingRequest request, ServerCallContext context) => Describe(await Recorder.StopAsync());

    public override Task<V1.RecordingStatus> GetRecordingStatus(
        V1.GetRecordingStatusRequest request, ServerCallContext context) => Task.FromResult(Describe(Recorder.Status));

    public override Task<V1.ListRecordingsResponse> ListRecordings(
        V1.ListRecordingsRequest request, ServerCallContext context) =>
        Task.FromResult(Requests.Refusing(StatusCode.FailedPrecondition, () => new V1.ListRecordingsResponse
        {
            Recordings = { takes.Folder.List().Select(takes.Describe) },
            Imports = { takes.Imports().Select(takes.Describe) },
            Folder = takes.Folder.Root,
        }));

    public override Task<V1.RenameRecordingResponse> RenameRecording(
        V1.RenameRecordingRequest request, ServerCallContext context)
    {
        takes.Rename(request.Name, request.NewName);
        return Task.FromResult(new V1.RenameRecordingResponse());
    }

    public override Task<V1.DeleteRecordingResponse> DeleteRecording(
        V1.DeleteRecordingRequest request, ServerCallContext context)
    {
        takes.Delete(request.Name);
        return Task.FromResult(new V1.DeleteRecordingResponse());
    }

    public static V1.RecordingStatus Describe(RecordingStatus status) => new()
    {
        State = status.State switch
        {
            RecordingState.Idle => V1.RecordingState.Idle,
            RecordingState.Recording => V1.RecordingState.Recording,
            RecordingState.Stopped => V1.RecordingState.Stopped,
            _ => V1.RecordingState.Failed,
        },
        Name = RecordingFolder.NameOf(status.Path),
        SizeBytes = (ulong)status.SizeBytes,
        DurationSeconds = status.DurationSeconds,
        Message = status.Message,
    };
}
