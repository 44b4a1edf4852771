using FormKit.Jobs;

namespace FormKit.Storage.Sql;

/// <summary>
/// Finds the jobs of a commit that can share a payload. A message's deliveries to several endpoints follow one another,
/// and those in the same format have the same bytes.
/// </summary>
internal sealed class SharedPayloads
{
    // Below this, a row of its own would take more room than it saves.
    private const int Smallest = 64;

    // Keeps the search linear where every endpoint of a message has a body of its own.
    private const int MostBodies = 8;

    private readonly Dictionary<int, int> _firsts = [];
    private readonly OrderedDictionary<int, int> _uses = [];

    public SharedPayloads(IReadOnlyList<NewJob> jobs)
    {
        List<int> bodies = [];
        for (int at = 0; at < jobs.Count; at++)
        {
            NewJob job = jobs[at];
            if (at > 0 && (job.MessageId, job.TenantId) != (jobs[at - 1].MessageId, jobs[at - 1].TenantId))
            {
                bodies.Clear();
            }

            if (job.Payload.Length >= Smallest && !TryShare(jobs, at, bodies) && bodies.Count < MostBodies)
            {
                bodies.Add(at);
            }
        }
    }

    /// <summary>Each shared payload, as the position of its first job and the number of its jobs.</summary>
    public IReadOnlyList<KeyValuePair<int, int>> Uses => _uses;

    /// <summary>The position of the first job with this one's payload, or null if it shares none.</summary>
    public int? FirstOf(int position) => _firsts.TryGetValue(position, out int first) ? first : null;

    private bool TryShare(IReadOnlyList<NewJob> jobs, int position, List<int> bodies)
    {
        foreach (int first in bodies)
        {
            if (jobs[first].Payload.Span.SequenceEqual(jobs[position].Payload.Span))
            {
                _firsts[first] = _firsts[position] = first;
                _uses[first] = _uses.GetValueOrDefault(first, 1) + 1;
                return true;
            }
        }

        return false;
    }
}
