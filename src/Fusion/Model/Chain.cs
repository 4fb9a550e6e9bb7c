using VipLive.Sessions;

namespace VipLive.Fusion.Model;

/// <summary>
/// The bodies whose frames are solved together. Static cameras are constants, so each subject
/// gets a chain of its own and the work grows linearly. A hand-held camera ties all who are seen by it into one chain.
/// </summary>
internal sealed class Chain
{
    private Chain(int index, Session session, IEnumerable<int> subjects, IEnumerable<int> handheldCameras)
    {
        Index = index;
        Session = session;
        var bodies = new List<ChainBody>();
        var owners =
            subjects.Select(subject => (subject, true)).Concat(handheldCameras.Select(camera => (camera, false)));
        foreach (var (owner, isPerson) in owners)
        {
            bodies.Add(new(bodies.Count, owner, isPerson, VariableCount));
            VariableCount += BodyState.VariableCount(isPerson);
        }

        Bodies = [.. bodies];
        People = [.. bodies.Where(body => body.IsPerson)];
    }

    public int Index { get; }
    public Session Session { get; }
    public int VariableCount { get; }

    /// <summary>People first, then hand-held cameras.</summary>
    public ChainBody[] Bodies { get; }

    public ChainBody[] People { get; }
    /// <summary>Each module's list of the sensors that observe these bodies.</summary>
    public Slots Slots { get; } = new();

    public static Chain[] Split(Session session)
    {
        var subjects = Enumerable.Range(0, session.Subjects.Count);
        var handheld = session.Cameras.Index()
            .Where(camera => camera.Item.Motion == CameraMotion.Handheld)
            .Select(camera => camera.Index)
            .ToList();
        return handheld.Count > 0
            ? [new(0, session, subjects, handheld)]
            : [.. subjects.Select(subject => new Chain(subject, session, [subject], []))];
    }

    /// <summary>Which of the chains from <see cref="Split"/> holds a subject.</summary>
    public static int IndexOf(int subject, int chainCount) => chainCount > 1 ? subject : 0;

    public ChainBody? Person(int subject) => Find(isPerson: true, subject);

    public ChainBody? Handheld(int camera) => Find(isPerson: false, camera);

    private ChainBody? Find(bool isPerson, int owner)
    {
        foreach (var body in Bodies)
        {
            if (body.IsPerson == isPerson && body.Owner == owner)
                return body;
        }

        return null;
    }
}

/// <param name="Slot">Its place among the chain's bodies.</param>
/// <param name="Owner">The session's index of the subject, or of the camera.</param>
/// <param name="IsPerson">False for a hand-held camera.</param>
/// <param name="Column">Where its variables start within a frame.</param>
internal readonly record struct ChainBody(int Slot, int Owner, bool IsPerson, int Column);
