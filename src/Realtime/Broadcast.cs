using System.Collections.Immutable;
using System.Threading.Channels;

namespace VipLive.Realtime;

/// <summary>
/// Hands each item to every subscriber's own queue. Publishing never waits: a full queue loses its oldest item.
/// </summary>
internal sealed class Broadcast<T>
{
    private readonly Lock gate = new();
    private ImmutableArray<Subscription> subscriptions = [];
    private bool isComplete;
    private Exception? failure;
    private long droppedCount;

    public int SubscriberCount => subscriptions.Length;

    /// <summary>How many items subscribers have lost by being slow, past subscribers included.</summary>
    public long DroppedCount => Interlocked.Read(ref droppedCount);

    public Subscription Subscribe(int capacity)
    {
        var options = new BoundedChannelOptions(capacity) { FullMode = BoundedChannelFullMode.DropOldest };
        var subscription =
            new Subscription(this, Channel.CreateBounded<T>(options, _ => Interlocked.Increment(ref droppedCount)));
        lock (gate)
        {
            if (isComplete)
                subscription.Queue.Writer.Complete(failure);
            else
                subscriptions = subscriptions.Add(subscription);
        }

        return subscription;
    }

    public void Publish(T item)
    {
        foreach (var subscription in subscriptions)
            subscription.Queue.Writer.TryWrite(item);
    }

    /// <summary>Subscribers read what they still have, and then see the end or the error.</summary>
    public void Complete(Exception? error = null)
    {
        lock (gate)
        {
            isComplete = true;
            failure = error;
            foreach (var subscription in subscriptions)
                subscription.Queue.Writer.TryComplete(error);
        }
    }

    internal sealed class Subscription(Broadcast<T> owner, Channel<T> queue) : IDisposable
    {
        public ChannelReader<T> Reader => queue.Reader;

        internal Channel<T> Queue => queue;

        public void Dispose()
        {
            lock (owner.gate)
                owner.subscriptions = owner.subscriptions.Remove(this);
            queue.Writer.TryComplete();
        }
    }
}
