namespace VipLive.Vision;

internal enum DetectorQuality
{
    /// <summary>Keeps up with a camera on one core.</summary>
    Live,

    /// <summary>The heavy model, with every picture checked by the second network.</summary>
    Offline,
}

/// <summary>The networks of one quality. Several cameras may share them.</summary>
internal sealed class DetectorModels : IDisposable
{
    private readonly Network people;
    private readonly Network landmarks;

    private DetectorModels(DetectorQuality quality, ModelStore store, int threads)
    {
        Quality = quality;
        people = new(store.PathOf(PublishedModel.MoveNet), threads);
        landmarks =
            new(store.PathOf(quality == DetectorQuality.Live ? PublishedModel.BlazePoseFull : PublishedModel.BlazePoseHeavy), threads);
    }

    public DetectorQuality Quality { get; }
    public PersonFinder People => new(people);
    public LandmarkFinder Landmarks => new(landmarks);

    /// <summary>Fetches the weights first, if neither the program nor this user has them.</summary>
    /// <param name="threads">How many cores one picture may use.</param>
    public static DetectorModels Load(
        DetectorQuality quality, int threads, Action<string, double> show, CancellationToken cancellation)
    {
        NativeLibraries.RequireOnnxRuntime();
        var store = ModelStore.Find();
        store.Install(show, cancellation);
        return new(quality, store, threads);
    }

    public void Dispose()
    {
        people.Dispose();
        landmarks.Dispose();
    }
}
