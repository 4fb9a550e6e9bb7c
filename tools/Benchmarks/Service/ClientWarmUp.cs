using System.Buffers.Binary;
using System.Collections;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Grpc.Core;
using Grpc.Net.Client;

namespace VipLive.Benchmarks;

/// <summary>
/// Has the gRPC client read a canned frame. The client shares the benchmark's process, and compiling it is no part of the service's
/// latency. No server takes part, so nothing of the server's is compiled.
/// </summary>
internal sealed class ClientWarmUp : HttpMessageHandler
{
    public static async Task RunAsync(CancellationToken cancellation)
    {
        using var channel = GrpcChannel.ForAddress("http://localhost", new() { HttpHandler = new ClientWarmUp() });
        using var call = new V1.PoseService.PoseServiceClient(channel).StreamPoses(new(), cancellationToken: cancellation);
        await foreach (var frame in call.ResponseStream.ReadAllAsync(cancellation))
            _ = frame.CaptureTimeSeconds;
    }

    protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        await Task.Yield();
        var message = ((V1.PoseFrame)Filled(V1.PoseFrame.Descriptor)).ToByteArray();
        var framed = new byte[5 + message.Length];
        BinaryPrimitives.WriteInt32BigEndian(framed.AsSpan(1), message.Length);
        message.CopyTo(framed, 5);
        return new()
        {
            Version = new(2, 0),
            Content = new ByteArrayContent(framed) { Headers = { ContentType = new("application/grpc") } },
            TrailingHeaders = { { "grpc-status", "0" } },
        };
    }

    /// <summary>With one of each message inside it, so that each parser runs.</summary>
    private static IMessage Filled(MessageDescriptor type)
    {
        var message = type.Parser.ParseFrom([]);
        foreach (var field in type.Fields.InDeclarationOrder().Where(field => field.FieldType == FieldType.Message))
        {
            if (field.IsRepeated)
                ((IList)field.Accessor.GetValue(message)).Add(Filled(field.MessageType));
            else
                field.Accessor.SetValue(message, Filled(field.MessageType));
        }

        return message;
    }
}
