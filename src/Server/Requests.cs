using Grpc.Core;
using VipLive.Sessions;

namespace VipLive.Server;

/// <summary>Checks the fields that several requests share.</summary>
internal static class Requests
{
    // A status message travels in a header, which clients limit in size.
    private const int LongestQuotedId = 64;

    /// <summary>The indices of the named subjects in the session's order, or of all if none is named.</summary>
    public static int[] ChooseSubjects(Session session, IReadOnlyCollection<string> subjectIds)
    {
        var known = session.Subjects.Select(subject => subject.Id).ToArray();
        if (subjectIds.FirstOrDefault(id => !known.Contains(id)) is { } unknown)
        {
            var quoted = string.Concat(unknown.EnumerateRunes().Take(LongestQuotedId));
            var reason = $"There is no subject '{quoted}'. This session has: {string.Join(", ", known)}.";
            throw new RpcException(new(StatusCode.NotFound, reason));
        }

        return [.. Enumerable.Range(0, known.Length).Where(index => subjectIds.Count == 0 || subjectIds.Contains(known[index]))];
    }

    /// <summary>
    /// Runs something that fails for the user's mistakes or the disk's, and gives either this status.
    /// </summary>
    public static T Refusing<T>(StatusCode code, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception error) when (IsUsersTrouble(error))
        {
            throw Refusal(code, error.Message, error);
        }
    }

    public static void Refusing(StatusCode code, Action work) => Refusing(code, () =>
    {
        work();
        return true;
    });

    public static bool IsUsersTrouble(Exception error) =>
        error is InputException or IOException or UnauthorizedAccessException;

    public static RpcException Refusal(StatusCode code, string reason, Exception? cause = null) =>
        new(new(code, reason, cause));

    public static double ChooseRate(double requestedHz, double defaultHz, double highestHz)
    {
        if (!double.IsFinite(requestedHz) || requestedHz < 0)
            throw new RpcException(new(StatusCode.InvalidArgument, "max_rate_hz must be a positive number, or 0 for the default."));
        return requestedHz == 0 ? defaultHz : Math.Min(requestedHz, highestHz);
    }
}
