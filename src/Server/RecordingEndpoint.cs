using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using VipLive.Formats;
using VipLive.Realtime;
using VipLive.Realtime.Recordings;
using VipLive.Sessions;

namespace VipLive.Server;

internal sealed class RecordingEndpoint(LivePipeline pipeline, ServerSettings settings)
    : V1.RecordingService.RecordingServiceBase
{
    private readonly Recorder recorder = pipeline.Recorder!;

    public override async Task<V1.RecordingStatus> StartRecording(
        V1.StartRecordingRequest request, ServerCallContext context)
    {
        try
        {
            var name = request.Name.Length > 0
                ? request.Name
                : settings.Recordings.FreshName(pipeline.Clock.Time.GetLocalNow());
            var status = await recorder.StartAsync(settings.Recordings.Locate(name));
            return status.State == RecordingState.Failed
                ? throw new RpcException(new(StatusCode.FailedPrecondition, status.Message))
                : Describe(status);
        }
        catch (InputException error)
        {
            throw new RpcException(new(StatusCode.InvalidArgument, error.Message, error));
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
        V1.StopRecordingRequest request, ServerCallContext context) => Describe(await recorder.StopAsync());

    public override Task<V1.RecordingStatus> GetRecordingStatus(
        V1.GetRecordingStatusRequest request, ServerCallContext context) => Task.FromResult(Describe(recorder.Status));

    public override Task<V1.ListRecordingsResponse> ListRecordings(
        V1.ListRecordingsRequest request, ServerCallContext context)
    {
        try
        {
            return Task.FromResult(
                new V1.ListRecordingsResponse { Recordings = { settings.Recordings.List().Select(Describe) } });
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new RpcException(
                new(StatusCode.FailedPrecondition, $"The recordings folder cannot be read: {error.Message}", error));
        }
    }

    private static V1.RecordingFile Describe(FileInfo file) => new()
    {
        Name = RecordingFolder.NameOf(file.Name),
        SizeBytes = (ulong)file.Length,
        ModifiedTime = Timestamp.FromDateTime(file.LastWriteTimeUtc),
    };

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
