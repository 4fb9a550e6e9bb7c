using VipLive.Acquisition;
using VipLive.Sessions;

namespace VipLive.Vision;

/// <summary>The capture stage of a camera.</summary>
internal interface IPictureFeed
{
    /// <summary>Hands over pictures, as the camera delivers them, until there are no more.</summary>
    /// <exception cref="InputException">The camera cannot be reached, or was lost.</exception>
    Task RunAsync(SessionClock clock, Action<CapturedPicture> deliver, CancellationToken cancellation);
}

/// <summary>
/// A picture as JPEG or as pixels, whichever it came as. One that the detector skips is thus never decoded.
/// </summary>
internal sealed class CapturedPicture(double timeSeconds, byte[]? jpeg, Picture? pixels) : IDisposable
{
    public double TimeSeconds => timeSeconds;

    /// <summary>Its pixels, for the caller to dispose of. Null if it is damaged.</summary>
    public Picture? Decode() => pixels?.Share() ?? Skia.DecodeJpeg(jpeg!);

    public byte[] ToJpeg() => jpeg ?? pixels!.ToJpeg();

    /// <summary>The same picture, for another stage to dispose of.</summary>
    public CapturedPicture Share() => new(timeSeconds, jpeg, pixels?.Share());

    public void Dispose() => pixels?.Dispose();
}
