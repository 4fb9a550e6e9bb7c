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

    public static double ChooseRate(double requestedHz, double defaultHz, double highestHz)
    {
        if (!double.IsFinite(requestedHz) || requestedHz < 0)
            throw new RpcException(new(StatusCode.InvalidArgument, "max_rate_hz must be a positive number, or 0 for the default."));
        return requestedHz == 0 ? defaultHz : Math.Min(requestedHz, highestHz);
    }
}
