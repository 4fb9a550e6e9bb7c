// Prints where each subject's left wrist is, and how far their knees are bent, ten times a second.
// With `viplive demo` running: dotnet run --project examples/csharp [HOST:PORT]
using Grpc.Core;
using Grpc.Net.Client;
using VipLive.V1;
using static System.FormattableString;

var address = args.FirstOrDefault() ?? "127.0.0.1:50051";
using var channel = GrpcChannel.ForAddress($"http://{address}", new() { HttpHandler = new SocketsHttpHandler { UseProxy = false } });
var client = new PoseService.PoseServiceClient(channel);
try
{
    var skeleton = (await client.GetSkeletonAsync(new())).Skeletons[0];
    var wrist = skeleton.Joints.Select(joint => joint.Name).ToList().IndexOf("left_wrist");

    using var call = client.StreamPoses(new() { MaxRateHz = 10 });
    await foreach (var frame in call.ResponseStream.ReadAllAsync())
    {
        foreach (var pose in frame.Subjects)
        {
            var at = pose.Joints[wrist].Position;
            var left = pose.Angles.Left.KneeFlexionDegrees;
            var right = pose.Angles.Right.KneeFlexionDegrees;
            Console.Write(Invariant($"{frame.CaptureTimeSeconds:F2} s {pose.SubjectId}: "));
            Console.WriteLine(Invariant($"wrist {at.X:F3} {at.Y:F3} {at.Z:F3} m, knees {left:F1} {right:F1} deg"));
        }
    }

    return 0;
}
catch (RpcException error)
{
    Console.Error.WriteLine($"{address}: {error.Status.Detail}");
    return 1;
}
