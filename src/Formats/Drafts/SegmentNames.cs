using System.Text.RegularExpressions;
using VipLive.Body;

namespace VipLive.Formats;

/// <summary>Reads a body segment out of a name such as <c>femur_r_imu</c>, <c>LTibia</c> or <c>L_UpArm</c>.</summary>
internal static partial class SegmentNames
{
    // Limbs are listed by their left side.
    private static readonly Dictionary<string, Segment> Parts = new (Segment Segment, string Words)[]
    {
        (Segment.Pelvis, "pelvis sacrum hips waist lumbar lowerback lowback"),
        (Segment.Chest, "chest sternum stern torso thorax trunk upperback"),
        (Segment.Head, "head forehead"),
        (Segment.LeftShoulder, "shoulder shou scapula clavicle collar"),
        (Segment.LeftUpperArm, "upperarm uparm uarm humerus"),
        (Segment.LeftForearm, "forearm lowerarm lowarm farm radius ulna wrist"),
        (Segment.LeftHand, "hand"),
        (Segment.LeftThigh, "thigh femur upperleg upleg uleg"),
        (Segment.LeftShank, "shank shin tibia calf lowerleg lowleg ankle"),
        (Segment.LeftFoot, "foot calcn calcaneus shoe"),
    }.SelectMany(part => part.Words.Split(' '), (part, word) => (word, part.Segment)).ToDictionary();

    /// <summary>Null unless the name has exactly one part of the body in it, and one side if the part needs it.</summary>
    public static Segment? Guess(string name)
    {
        // MVN names the sensor on the breastbone after a vertebra.
        if (name == "T8")
            return Segment.Chest;

        var words = Words(name).SelectMany(SplitSide).ToList();
        var parts = new HashSet<Segment>();
        for (var index = 0; index < words.Count; index++)
        {
            var withNext = words[index] + words.ElementAtOrDefault(index + 1);
            if (Parts.TryGetValue(withNext, out var part) || Parts.TryGetValue(words[index], out part))
                parts.Add(part);
        }

        var isLeft = words.Exists(word => word is "l" or "lt" or "left");
        var isRight = words.Exists(word => word is "r" or "rt" or "right");
        return parts.ToList() switch
        {
            [var middle and <= Segment.Head] => middle,
            [var limb] when isLeft != isRight => isLeft ? limb : limb + 1,
            _ => null,
        };
    }

    /// <summary>In lower case, split at punctuation and at capitals.</summary>
    private static IEnumerable<string> Words(string name) => Word().Matches(name).Select(word => word.Value.ToLowerInvariant());

    private static string[] SplitSide(string word) =>
        JoinedSide().Match(word) is { Success: true } match && Parts.ContainsKey(match.Groups["part"].Value)
            ? [match.Groups["side"].Value, match.Groups["part"].Value]
            : [word];

    [GeneratedRegex("[A-Z]+(?![a-z])|[A-Z]?[a-z]+")]
    private static partial Regex Word();

    [GeneratedRegex("^(?<side>left|right|l|r)(?<part>.+)$|^(?<part>.+)(?<side>left|right)$")]
    private static partial Regex JoinedSide();
}
