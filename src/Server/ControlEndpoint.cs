using System.Threading.Channels;
using Grpc.Core;
using VipLive.Realtime;

namespace VipLive.Server;

internal sealed class ControlEndpoint(ServedSession served) : V1.ControlService.ControlServiceBase
{
    private readonly LivePipeline pipeline = served.Pipeline;

    public override async Task<V1.CalibrateResponse> Calibrate(V1.CalibrateRequest request, ServerCallContext context)
    {
        var subjects = Requests.ChooseSubjects(pipeline.Session, request.SubjectIds);
        return new() { Subjects = { await ControlAsync(ControlAction.Calibrate, subjects, context) } };
    }

    public override async Task<V1.ResetHeadingResponse> ResetHeading(V1.ResetHeadingRequest request, ServerCallContext context)
    {
        var subjects = Requests.ChooseSubjects(pipeline.Session, request.SubjectIds);
        foreach (var subject in subjects)
        {
            if (pipeline.Status.Tracker.Subjects[subject].CalibrationCount > 0)
                continue;
            var id = pipeline.Session.Subjects[subject].Id;
            throw new RpcException(new(StatusCode.FailedPrecondition, $"'{id}' is not calibrated yet. Hold the calibration pose first."));
        }

        return new() { Subjects = { await ControlAsync(ControlAction.ResetHeading, subjects, context) } };
    }

    private async Task<IEnumerable<V1.SubjectStatus>> ControlAsync(ControlAction action, int[] subjects, ServerCallContext context)
    {
        try
        {
            var status = await pipeline.ControlAsync(action, subjects, context.CancellationToken);
            return subjects.Select(index => StatusMessages.Describe(status.Tracker.Subjects[index], pipeline.Session.Subjects[index]));
        }
        catch (ChannelClosedException)
        {
            throw new RpcException(new(StatusCode.Unavailable, "The session has ended."));
        }
    }
}
