using Microsoft.ML.OnnxRuntime;
using Microsoft.ML.OnnxRuntime.Tensors;
using VipLive.Sessions;

namespace VipLive.Vision;

/// <summary>A loaded model that looks at a part of a picture. Several threads may run it at once.</summary>
internal sealed class Network : IDisposable
{
    private readonly InferenceSession session;
    private readonly RunOptions runOptions = new();

    public Network(string path, int threads)
    {
        using var options = new SessionOptions
        {
            IntraOpNumThreads = threads,
            LogSeverityLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL,
        };
        options.AddSessionConfigEntry("session.intra_op.allow_spinning", "0");
        try
        {
            session = new(path, options);
        }
        catch (OnnxRuntimeException error)
        {
            throw new InputException(
                new(path), "This cached model is damaged.", "Delete it, and it will be fetched again.", error);
        }
    }

    /// <summary>The model's outputs, in order, for the crop of a picture.</summary>
    public IDisposableReadOnlyCollection<OrtValue> Run(Picture picture, Crop crop)
    {
        using var input = OrtValue.CreateAllocatedTensorValue(
            OrtAllocator.DefaultInstance, TensorElementType.UInt8, [1, crop.Height, crop.Width, 3]);
        crop.Cut(picture, input.GetTensorMutableDataAsSpan<byte>());
        return session.Run(runOptions, [OnnxGraph.InputName], [input], session.OutputNames);
    }

    public void Dispose()
    {
        session.Dispose();
        runOptions.Dispose();
    }

    public static float Sigmoid(float logit) => 1 / (1 + MathF.Exp(-logit));
}
