using System.Numerics;
using VipLive.Sessions;

namespace VipLive.Vision;

/// <summary>MoveNet MultiPose: finds everybody in a crop, with 17 rough points each. It seldom confuses left and right.</summary>
internal sealed class PersonFinder(Network network)
{
    public static readonly string[] Heads =
    [
        "center_0/conv2d_4", "box_scale_0/conv2d_5", "box_offset_0/conv2d_6",
        "kpt_heatmap_0/conv2d_7", "kpt_regress_0/conv2d_8", "kpt_offset_0/conv2d_9",
    ];

    private const int CellPixels = 4;
    private const float LeastScore = 0.2f;

    /// <summary>The people in the crop, the surest first.</summary>
    public List<Figure> Find(Picture picture, Crop crop)
    {
        using var outputs = network.Run(picture, crop);
        Grid Head(int index) => new(outputs[index].GetTensorDataAsSpan<float>(), crop.Width / CellPixels, crop.Height / CellPixels);
        var centers = Head(0);
        var people = new List<(float Score, Figure Figure)>();
        for (var y = 0; y < centers.Height; y++)
        {
            for (var x = 0; x < centers.Width; x++)
            {
                var score = Network.Sigmoid(centers[0, x, y]);
                if (score < LeastScore || !IsPeak(centers, x, y))
                    continue;

                var cell = new Vector2(x, y);
                var middle = cell + Head(2).Pair(0, x, y);
                var half = Vector2.Abs(Head(1).Pair(0, x, y)) / 2;
                var points = new Keypoint[KeypointLayout.Coco17.PointCount];
                for (var joint = 0; joint < points.Length; joint++)
                {
                    var (place, confidence) =
                        Locate(joint, cell + Head(4).Pair(joint, x, y), middle - half, middle + half, Head(3), Head(5));
                    points[joint] = crop.ToPicture(CellPixels * place.X, CellPixels * place.Y).WithConfidence(confidence);
                }

                people.Add((score, new(KeypointLayout.Coco17, points)));
            }
        }

        return [.. people.OrderByDescending(person => person.Score).Select(person => person.Figure)];
    }

    private static bool IsPeak(Grid scores, int x, int y)
    {
        for (var row = Math.Max(0, y - 2); row <= Math.Min(scores.Height - 1, y + 2); row++)
        {
            for (var column = Math.Max(0, x - 2); column <= Math.Min(scores.Width - 1, x + 2); column++)
            {
                if (scores[0, column, row] > scores[0, x, y])
                    return false;
            }
        }

        return true;
    }

    /// <summary>The hottest cell in the person's box, favouring those near the guess that was made from the person's centre.</summary>
    private static (Vector2 Place, float Score) Locate(int joint, Vector2 guess, Vector2 low, Vector2 high, Grid heat, Grid offsets)
    {
        var spread = 0.3f * Math.Min(heat.Width, heat.Height);
        var best = (Place: guess, Score: 0f);
        for (var y = Math.Max(0, (int)low.Y); y <= Math.Min(heat.Height - 1, high.Y); y++)
        {
            for (var x = Math.Max(0, (int)low.X); x <= Math.Min(heat.Width - 1, high.X); x++)
            {
                var cell = new Vector2(x, y);
                var score = Network.Sigmoid(heat[joint, x, y]) * MathF.Exp(-Vector2.DistanceSquared(cell, guess) / spread);
                if (score > best.Score)
                    best = (cell + offsets.Pair(joint, x, y), score);
            }
        }

        return best;
    }
}
