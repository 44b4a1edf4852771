using System.Numerics;

namespace FormKit.Projects.Modules.Resolution;

/// <summary>
/// Picks one version of each needed module, so that every range is met. Like PubGrub, it learns a clause from each
/// dead end and jumps back to the choice at fault, so it never tries one mistake under many unrelated choices.
/// </summary>
internal sealed class Resolver(IReleaseSource source, long maxSteps = Resolver.MaxSteps)
{
    private const int MaxModules = 500;
    private const int MaxReleases = 20_000;
    private const long MaxSteps = 20_000_000;

    // Modules are decided in this order: the project's own as given, and then as they are met.
    private readonly OrderedDictionary<string, Choice> _modules = [];

    // Every narrowing in force. One without a cause is a decision, and begins a level.
    private readonly List<(Choice Module, Clause? Cause, int Level)> _trail = [];
    private readonly Queue<Clause> _pending = new();
    private int _releases;

    /// <summary>How many terms of clauses have been looked at, and versions held against a range.</summary>
    public long Steps { get; private set; }

    private int Level => _trail.Count == 0 ? 0 : _trail[^1].Level;

    /// <param name="needs">The project's dependencies. An earlier one has the first pick of its versions.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <exception cref="ModuleException">There is no solution, or the search is past a limit.</exception>
    public async Task<Dictionary<string, string>> SolveAsync(
        IEnumerable<Need> needs, CancellationToken cancellationToken)
    {
        foreach (Need need in needs)
        {
            Choice module = await MeetAsync(need.Name, cancellationToken).ConfigureAwait(false);
            Learn(new Clause(need, (module, module.Within(need.Range))));
        }

        Propagate();
        while (_modules.Values.FirstOrDefault(one => one.IsNeeded && !one.IsDecided) is { } next)
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (next.Read.Add(next.Best))
            {
                await ReadAsync(next, next.Best, cancellationToken).ConfigureAwait(false);
            }
            else
            {
                next.IsDecided = true;
                Narrow(next, Choice.Only(next.Best), cause: null);
            }

            Propagate();
        }

        return _modules.Values.Where(one => one.IsDecided).ToDictionary(one => one.Name, one => one.Offered[one.Best]);
    }

    private async Task<Choice> MeetAsync(string name, CancellationToken cancellationToken)
    {
        if (!_modules.TryGetValue(name, out Choice? module))
        {
            _modules[name] = module = _modules.Count < MaxModules
                ? new Choice(name, await source.VersionsAsync(name, cancellationToken).ConfigureAwait(false))
                : throw new ModuleException($"The dependencies lead to over {MaxModules} modules, which is the limit.");
        }

        return module;
    }

    private async Task ReadAsync(Choice module, int position, CancellationToken cancellationToken)
    {
        if (++_releases > MaxReleases)
        {
            throw GiveUp($"{MaxReleases} releases");
        }

        string version = module.Offered[position];
        foreach ((string name, string range) in
            await source.DependenciesAsync(module.Name, version, cancellationToken).ConfigureAwait(false))
        {
            Choice other = await MeetAsync(name, cancellationToken).ConfigureAwait(false);
            Count(other.Offered.Length);
            Learn(new Clause(
                new Need(module.Name, version, name, range),
                (module, module.All ^ Choice.Only(position)),
                (other, other.Within(range))));
        }
    }

    private void Learn(Clause clause)
    {
        Array.ForEach(clause.Terms, term => term.Module.Clauses.Add(clause));
        _pending.Enqueue(clause);
    }

    private void Narrow(Choice module, BigInteger mask, Clause? cause)
    {
        module.History.Add((module.Left & mask, _trail.Count));
        _trail.Add((module, cause, cause is null ? Level + 1 : Level));
        module.Clauses.ForEach(_pending.Enqueue);
    }

    // Where a clause has one term left that can hold, it must.
    private void Propagate()
    {
        while (_pending.TryDequeue(out Clause? clause))
        {
            Count(clause.Terms.Length);
            int open = 0;
            (Choice? module, BigInteger mask) = (null, default);
            foreach ((Choice Module, BigInteger Mask) term in clause.Terms)
            {
                if (!(term.Module.Left & term.Mask).IsZero)
                {
                    open++;
                    (module, mask) = term;
                }
            }

            if (module is null)
            {
                _pending.Clear();
                Retreat(clause);
            }
            else if (open == 1 && (module.Left & mask) != module.Left)
            {
                Narrow(module, mask, clause);
            }
        }
    }

    // Replaces the broken clause's latest reason by what caused it, until only one is of the latest level.
    private void Retreat(Clause broken)
    {
        Clause clause = broken;
        while (clause.Terms.Length > 0)
        {
            Count(clause.Terms.Length);
            int[] steps =
            [
                .. clause.Terms.Select(term => term.Module.History.Find(past => (past.Left & term.Mask).IsZero).Step)
                    .OrderDescending(),
            ];
            (Choice module, Clause? cause, int level) = _trail[steps[0]];
            int earlier = steps.Length > 1 ? _trail[steps[1]].Level : 0;
            if (earlier < level)
            {
                UndoTo(earlier);
                Action<Clause> resume = clause == broken ? _pending.Enqueue : Learn;
                resume(clause);
                return;
            }

            clause = new Clause(clause, cause!, module);
        }

        throw new ModuleException(Conflict.Explain([.. clause.Needs()], _modules, source)) { IsConflict = true };
    }

    private void UndoTo(int level)
    {
        while (Level > level)
        {
            (Choice module, Clause? cause, _) = _trail[^1];
            _trail.RemoveAt(_trail.Count - 1);
            module.History.RemoveAt(module.History.Count - 1);
            module.IsDecided &= cause is not null;
        }
    }

    private void Count(int steps)
    {
        Steps += steps;
        if (Steps > maxSteps)
        {
            throw GiveUp($"{maxSteps} steps");
        }
    }

    private ModuleException GiveUp(string limit)
    {
        IEnumerable<Choice> contested = _modules.Values.OrderByDescending(one => one.Clauses.Count).Take(3);
        return new ModuleException(
            $"No set of versions was found within {limit}, which is the limit. Narrow the ranges of "
            + $"{string.Join(", ", contested.Select(one => one.Name))}.");
    }
}
