using Microsoft.ML.OnnxRuntime;
using Microsoft.ML.OnnxRuntime.Tensors;
using OpenCvSharp;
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

    /// <summary>
    /// The model's outputs, in order, for the crop of a BGR picture. What lies outside the picture is black.
    /// </summary>
    public IDisposableReadOnlyCollection<OrtValue> Run(Mat picture, Crop crop)
    {
        using var pixels = crop.Cut(picture);
        Cv2.CvtColor(pixels, pixels, ColorConversionCodes.BGR2RGB);
        using var input = OrtValue.CreateTensorValueWithData(
            OrtMemoryInfo.DefaultInstance,
            TensorElementType.UInt8,
            [1, crop.Height, crop.Width, 3],
            pixels.Data,
            3 * pixels.Total());
        return session.Run(runOptions, [OnnxGraph.InputName], [input], session.OutputNames);
    }

    public void Dispose()
    {
        session.Dispose();
        runOptions.Dispose();
    }

    public static float Sigmoid(float logit) => 1 / (1 + MathF.Exp(-logit));
}
