using VipLive.Body;

namespace VipLive.Training.Clips;

/// <summary>What the motion predictor never trains on.</summary>
internal static class HeldOut
{
    // CMU's subject numbers. Between them they walk, run, box, sit, and lie down.
    private static readonly string[] Actors = ["02", "17", "35", "56", "104", "113", "143"];

    /// <summary>
    /// The clips that the estimator is tuned on, grouped into the takes that are simulated from them.
    /// </summary>
    public static IReadOnlyList<(string Name, CalibrationPose Pose, string[] Clips)> Takes { get; } =
    [
        ("walking", CalibrationPose.TPose, ["16_15", "16_17", "16_31", "16_19", "16_21", "16_11", "16_47", "16_33"]),
        ("running", CalibrationPose.NPose, ["127_04", "127_17", "127_21", "127_05", "127_25", "127_19", "127_09"]),
        ("exercise", CalibrationPose.TPose, ["49_02", "14_07"]),
        ("martial-arts", CalibrationPose.TPose, ["135_04", "135_10"]),
        ("boxing", CalibrationPose.NPose, ["17_10", "02_05"]),
        ("chores", CalibrationPose.NPose, ["14_13", "14_04"]),
        ("everyday", CalibrationPose.TPose, ["02_06", "14_30"]),
    ];

    /// <summary>Whether the clip is of an actor whom the predictor is scored on.</summary>
    public static bool IsOfUnseenActor(string clipName) => Actors.Contains(clipName.Split('_')[0]);

    public static bool IsInTake(string clipName) => Takes.Any(take => take.Clips.Contains(clipName));
}
