using System.Text.Json.Nodes;

namespace VipLive.Formats;

/// <summary>How far a result is from the truth.</summary>
/// <param name="PaMillimeters">Mean joint error after a similarity fit of each frame.</param>
/// <param name="MpjpeMillimeters">Mean joint error about the middle of the hips, with one yaw for the whole take.</param>
/// <param name="RootMillimeters">Mean error of the path of the hips, with that yaw and one shift.</param>
/// <param name="KneeDegrees">Root mean square error of knee flexion.</param>
/// <param name="JerkRatio">Jerk against the truth's: above 1 shakes, below 1 is smoothed over.</param>
internal sealed record Score(double PaMillimeters, double MpjpeMillimeters, double RootMillimeters, double KneeDegrees, double JerkRatio)
{
    /// <summary>Null where the truth has no assignments.</summary>
    public (double PrecisionPercent, double RecallPercent)? Assignments { get; init; }

    public static Score Mean(IReadOnlyList<Score> subjects) => new(
        subjects.Average(score => score.PaMillimeters),
        subjects.Average(score => score.MpjpeMillimeters),
        subjects.Average(score => score.RootMillimeters),
        subjects.Average(score => score.KneeDegrees),
        subjects.Average(score => score.JerkRatio));

    /// <summary>One JSON object, to two decimals. A figure that is undefined, such as jerk against a motionless truth, is null.</summary>
    public string ToJson()
    {
        var figures = new JsonObject();
        void Add(string name, double value) => figures[name] = double.IsFinite(value) ? Math.Round(value, 2) : null;

        Add("pa_mm", PaMillimeters);
        Add("mpjpe_mm", MpjpeMillimeters);
        Add("root_mm", RootMillimeters);
        Add("knee_deg", KneeDegrees);
        Add("jerk_ratio", JerkRatio);
        if (Assignments is var (precision, recall))
        {
            Add("precision_pct", precision);
            Add("recall_pct", recall);
        }

        return figures.ToJsonString();
    }
}
