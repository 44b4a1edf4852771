using FormKit.Channels;

namespace FormKit.AspNetCore.Channels;

/// <summary>
/// This host's clients by room. Delivering only queues, so one lock is enough, and it gives all the clients of a room
/// the same order.
/// </summary>
internal sealed class Rooms
{
    private readonly Dictionary<(string Channel, string Room), HashSet<Subscription>> _rooms = [];
    private readonly Lock _gate = new();

    public Rooms(ChannelBroadcaster broadcaster)
    {
        broadcaster.Delivering += Deliver;
    }

    /// <summary>No broadcast comes before the confirmation, and none after it is missed.</summary>
    public void Join(Subscription subscription, byte[] confirmation)
    {
        lock (_gate)
        {
            if (!_rooms.TryGetValue((subscription.Channel, subscription.Room), out HashSet<Subscription>? members))
            {
                _rooms[(subscription.Channel, subscription.Room)] = members = [];
            }

            members.Add(subscription);
            subscription.Wire.Send(confirmation);
        }
    }

    public void Leave(Subscription subscription)
    {
        lock (_gate)
        {
            HashSet<Subscription> members = _rooms[(subscription.Channel, subscription.Room)];
            if (members.Remove(subscription) && members.Count == 0)
            {
                _rooms.Remove((subscription.Channel, subscription.Room));
            }
        }
    }

    private void Deliver(string channel, string room, byte[] message)
    {
        lock (_gate)
        {
            foreach (Subscription member in _rooms.GetValueOrDefault((channel, room)) ?? [])
            {
                member.Deliver(message);
            }
        }
    }
}
