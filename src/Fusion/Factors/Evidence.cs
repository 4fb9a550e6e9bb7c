using VipLive.Fusion.Model;
using VipLive.Sessions;

namespace VipLive.Fusion.Factors;

/// <summary>Everything that was measured over some time. Each kind of measurement keeps its tracks in a slot.</summary>
internal sealed class Evidence(Session session)
{
    public Slots Slots { get; } = new();

    /// <summary>By subject: how their tracking last began. Null until it has.</summary>
    public SubjectStart?[] Starts { get; } = new SubjectStart?[session.Subjects.Count];
}
