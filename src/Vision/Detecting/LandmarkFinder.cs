using System.Numerics;
using VipLive.Sessions;

namespace VipLive.Vision;

/// <summary>BlazePose (Bazarevsky et al. 2020): 33 points of the one person who fills a crop, and the crop for the next picture.</summary>
internal sealed class LandmarkFinder(Network network)
{
    /// <summary>The points, the probability that there is a person, and a heat map for each point.</summary>
    public static readonly string[] Outputs = ["Identity", "Identity_1", "Identity_3"];

    private const int CropPixels = 256;
    private const int CellPixels = 4;
    private const int ValuesPerPoint = 5;

    // Two extra points mark the middle of the hips and the edge of a circle about it that holds the body.
    private const int CenterPoint = 33;
    private const int EdgePoint = 34;

    /// <summary>A first crop, for somebody whom another network has found.</summary>
    public static Crop CropAround(Figure person) => Crop.Square(person.Hips, person.Shoulders - person.Hips, 3 * person.Reach, CropPixels);

    /// <summary>Null if the crop shows nobody.</summary>
    public (Figure Figure, Crop Next)? Find(Picture picture, Crop crop)
    {
        using var outputs = network.Run(picture, crop);
        if (outputs[1].GetTensorDataAsSpan<float>()[0] < 0.5f)
            return null;

        var values = outputs[0].GetTensorDataAsSpan<float>();
        var heat = new Grid(outputs[2].GetTensorDataAsSpan<float>(), CropPixels / CellPixels, CropPixels / CellPixels);
        var points = new Keypoint[EdgePoint + 1];
        for (var index = 0; index < points.Length; index++)
        {
            var point = values.Slice(ValuesPerPoint * index, ValuesPerPoint);
            var place = Refine(heat, index, new(point[0], point[1]));
            var visibleAndPresent = Network.Sigmoid(Math.Min(point[3], point[4]));
            points[index] = crop.ToPicture(place.X, place.Y).WithConfidence(visibleAndPresent);
        }

        var center = points[CenterPoint].Position();
        var up = points[EdgePoint].Position() - points[CenterPoint].Position();
        return (new(KeypointLayout.BlazePose33, points[..CenterPoint]), Crop.Square(center, up, 2.5f * up.Length(), CropPixels));
    }

    /// <summary>The centre of the heat around a point, where there is enough of it.</summary>
    private static Vector2 Refine(Grid heat, int index, Vector2 place)
    {
        const int Radius = 3;
        var column = (int)MathF.Floor(place.X / CellPixels);
        var row = (int)MathF.Floor(place.Y / CellPixels);
        var sum = Vector2.Zero;
        var total = 0f;
        var hottest = 0f;
        for (var y = Math.Max(0, row - Radius); y <= Math.Min(heat.Height - 1, row + Radius); y++)
        {
            for (var x = Math.Max(0, column - Radius); x <= Math.Min(heat.Width - 1, column + Radius); x++)
            {
                var weight = Network.Sigmoid(heat[index, x, y]);
                sum += weight * new Vector2(x, y);
                total += weight;
                hottest = Math.Max(hottest, weight);
            }
        }

        return hottest >= 0.5f ? CellPixels * sum / total : place;
    }
}
