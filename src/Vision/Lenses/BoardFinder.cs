using OpenCvSharp;
using OpenCvSharp.Aruco;

namespace VipLive.Vision;

/// <summary>The corners of a board in one picture, and their places on the board, counted in squares.</summary>
internal sealed record BoardView(Point2f[] Pixels, Point3f[] Corners);

/// <summary>
/// Finds a chessboard or a ChArUco board. People count squares or corners, either side first, and seldom know their markers'
/// dictionary, so every reading of the board's size is tried until one has been found clearly. That one is then kept.
/// </summary>
internal sealed class BoardFinder
{
    private const int LeastCorners = 12;

    // It only guides the search for each corner between the markers, so it need not be exact.
    private const float MarkerShareOfSquare = 0.75f;

    // Each smaller dictionary is the start of the largest of its kind.
    private static readonly PredefinedDictionaryType[] Dictionaries =
    [
        PredefinedDictionaryType.Dict4X4_1000, PredefinedDictionaryType.Dict5X5_1000, PredefinedDictionaryType.Dict6X6_1000,
        PredefinedDictionaryType.Dict7X7_1000, PredefinedDictionaryType.DictArucoOriginal,
    ];

    private Func<Mat, BoardView?>[] readings;

    public BoardFinder(int columns, int rows, bool isCharuco) => readings = isCharuco
        ?
        [
            .. from dictionary in Dictionaries
               from squares in (Size[])[new(columns, rows), new(rows, columns)]
               from isLegacy in squares.Height % 2 == 0 ? [false, true] : (bool[])[false]
               select (Func<Mat, BoardView?>)(gray => FindCharuco(gray, squares, dictionary, isLegacy)),
        ]
        : [gray => FindChessboard(gray, new(columns, rows)), gray => FindChessboard(gray, new(columns - 1, rows - 1))];

    /// <summary>Null if the picture shows too little of the board.</summary>
    public BoardView? Find(Mat gray)
    {
        var (reading, view) = readings.Select(each => (each, View: each(gray))).MaxBy(found => found.View?.Pixels.Length ?? 0);
        if (view is not null)
            readings = [reading];
        return view;
    }

    private static Point3f Corner(int index, int cornersInRow) => new(index % cornersInRow, index / cornersInRow, 0);

    private static BoardView? FindChessboard(Mat gray, Size corners)
    {
        const ChessboardFlags Flags = ChessboardFlags.AdaptiveThresh | ChessboardFlags.NormalizeImage | ChessboardFlags.FastCheck;
        if (!Cv2.FindChessboardCorners(gray, corners, out var pixels, Flags))
            return null;

        // The window must not reach the next corner.
        var across = Enumerable.Range(1, pixels.Length - 1).Min(index => pixels[index].DistanceTo(pixels[index - 1]));
        var down = Enumerable.Range(corners.Width, pixels.Length - corners.Width)
            .Min(index => pixels[index].DistanceTo(pixels[index - corners.Width]));
        var radius = Math.Clamp((int)(0.4 * Math.Min(across, down)), 2, 11);
        var precise = Cv2.CornerSubPix(gray, pixels, new(radius, radius), new(-1, -1), TermCriteria.Both(40, 0.001));
        return new(precise, [.. Enumerable.Range(0, precise.Length).Select(index => Corner(index, corners.Width))]);
    }

    private static BoardView? FindCharuco(Mat gray, Size squares, PredefinedDictionaryType type, bool isLegacy)
    {
        using var dictionary = CvAruco.GetPredefinedDictionary(type);
        using var board = new CharucoBoard(squares.Width, squares.Height, 1, MarkerShareOfSquare, dictionary) { LegacyPattern = isLegacy };
        using var detector = new CharucoDetector(board);
        detector.DetectBoard(gray, out var pixels, out var ids, out _, out _);
        Point3f[] corners = [.. ids.Select(id => Corner(id, squares.Width - 1))];
        var spansPlane = corners.DistinctBy(corner => corner.X).Count() > 2 && corners.DistinctBy(corner => corner.Y).Count() > 2;
        return ids.Length >= LeastCorners && spansPlane ? new(pixels, corners) : null;
    }
}
