using FormKit.Jobs.Storage;

namespace FormKit.Jobs.Running;

/// <summary>The lanes that one run of the worker serves. It decides whose turn it is. Only the loop calls it.</summary>
internal sealed class LaneSet(IReadOnlyDictionary<string, JobKind> kinds, Shift shift)
{
    private readonly Dictionary<(string Kind, string Lane), LaneRunner> _lanes = [];
    private long _turn;

    public bool HoldsJobs => _lanes.Values.Any(lane => lane.Held > 0);

    /// <summary>Decides what to claim, and when a lane that cannot be served now will next be worth a look.</summary>
    public async ValueTask<(List<JobClaim> Claims, DateTimeOffset NextLook)> PlanAsync(
        IReadOnlyList<JobLane> stored,
        CancellationToken cancellationToken)
    {
        DateTimeOffset now = shift.Time.GetUtcNow();
        DateTimeOffset nextLook = DateTimeOffset.MaxValue;
        List<(LaneRunner Lane, LanePolicy Policy)> due = [];
        foreach (JobLane lane in stored)
        {
            // A kind with no handler here is left for a host that has one.
            if (!kinds.TryGetValue(lane.Kind, out JobKind? kind))
            {
                continue;
            }

            DateTimeOffset readyAt = lane.DueAt;
            if (readyAt <= now)
            {
                await kind.PrepareAsync(lane.Name, cancellationToken).ConfigureAwait(false);
                LanePolicy policy = kind.PolicyFor(lane.Name, now);
                readyAt = policy.ResumeAt ?? DateTimeOffset.MaxValue;
                if (policy.Concurrency > 0)
                {
                    due.Add((RunnerFor(kind, lane.Name), policy));
                }
            }

            nextLook = readyAt < nextLook ? readyAt : nextLook;
        }

        ForgetEmptied(stored);
        return (Share(due, now), nextLook);
    }

    public void Start(IReadOnlyList<Job> jobs)
    {
        DateTimeOffset now = shift.Time.GetUtcNow();
        foreach (Job job in jobs.Where(shift.Leases.TakeIfNew))
        {
            _lanes[(job.Kind, job.Lane)].Add(job, now);
        }

        foreach (LaneRunner lane in _lanes.Values)
        {
            lane.Start();
        }
    }

    public void Tend()
    {
        DateTimeOffset now = shift.Time.GetUtcNow();
        foreach (LaneRunner lane in _lanes.Values)
        {
            lane.Tend(now);
        }
    }

    public void Close()
    {
        foreach (LaneRunner lane in _lanes.Values)
        {
            lane.Close();
        }
    }

    /// <summary>Gives the shared slots to the highest priority first, and to lanes of equal priority in turn.</summary>
    private List<JobClaim> Share(List<(LaneRunner Lane, LanePolicy Policy)> due, DateTimeOffset now)
    {
        int free = shift.Options.MaxConcurrency
            - _lanes.Values.Where(lane => lane.Kind.PolicyFor(lane.Name, now).Priority is not null)
                .Sum(lane => lane.Held);
        List<JobClaim> claims = [];
        foreach ((LaneRunner lane, LanePolicy policy) in
            due.OrderByDescending(one => one.Policy.Priority).ThenBy(one => one.Lane.LastTurn))
        {
            int limit = lane.Want(policy, now);
            if (policy.Priority is not null)
            {
                limit = Math.Min(limit, free);
                free -= limit;
            }

            if (limit > 0)
            {
                lane.LastTurn = ++_turn;
                claims.Add(new JobClaim
                {
                    Kind = lane.Kind.Name,
                    Lane = lane.Name,
                    Limit = limit,
                    Lease = shift.Options.Lease,
                });
            }
        }

        return claims;
    }

    private LaneRunner RunnerFor(JobKind kind, string name)
    {
        if (!_lanes.TryGetValue((kind.Name, name), out LaneRunner? lane))
        {
            _lanes[(kind.Name, name)] = lane = new LaneRunner(kind, name, shift);
        }

        return lane;
    }

    private void ForgetEmptied(IReadOnlyList<JobLane> stored)
    {
        HashSet<(string, string)> alive = [.. stored.Select(lane => (lane.Kind, lane.Name))];
        foreach (((string, string) key, LaneRunner lane) in _lanes)
        {
            if (lane.Held == 0 && !alive.Contains(key))
            {
                _lanes.Remove(key);
            }
        }
    }
}
