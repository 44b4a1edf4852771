using System.Diagnostics;
using System.Runtime.CompilerServices;
using FormKit.Jobs;
using FormKit.Records;

namespace FormKit.Testing.Conformance;

/// <summary>Assertions that need no test framework.</summary>
internal static class Expect
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    public static void Equal<T>(T expected, T actual, [CallerArgumentExpression(nameof(actual))] string what = "")
    {
        if (!EqualityComparer<T>.Default.Equals(expected, actual))
        {
            throw new InvalidOperationException(
                $"The store does not conform: {what} should be <{expected}>, not <{actual}>.");
        }
    }

    public static void True(bool condition, [CallerArgumentExpression(nameof(condition))] string what = "") =>
        Equal(true, condition, what);

    public static void Sequence<T>(
        IEnumerable<T> expected,
        IEnumerable<T> actual,
        [CallerArgumentExpression(nameof(actual))] string what = "") =>
        Equal(string.Join(", ", expected), string.Join(", ", actual), what);

    /// <summary>Compares the records' external ids, run together.</summary>
    public static void Are(
        string expected,
        IEnumerable<TableRecord> records,
        [CallerArgumentExpression(nameof(records))] string what = "") =>
        Equal(expected, string.Concat(records.Select(record => record.ExternalId)), what);

    /// <summary>Compares the jobs' types, run together.</summary>
    public static void Are(
        string expected,
        IEnumerable<Job> jobs,
        [CallerArgumentExpression(nameof(jobs))] string what = "") =>
        Equal(expected, string.Concat(jobs.Select(job => job.Type)), what);

    /// <summary>The filter finds these records, and its negation exactly the others.</summary>
    public static async Task FindsAsync(
        string expected,
        RecordQuery query,
        RecordFilter filter,
        [CallerArgumentExpression(nameof(filter))] string what = "")
    {
        const int All = 100;
        Are(expected, await query.Where(filter).ToListAsync(All), what);
        Equal(expected.Length, await query.Where(filter).CountAsync(), $"the count of {what}");
        Equal(
            await query.CountAsync() - expected.Length,
            await query.Where(!filter).CountAsync(),
            $"the count of !{what}");
    }

    public static void Refused(
        WriteProblemKind kind,
        CommitResult result,
        [CallerArgumentExpression(nameof(result))] string what = "") =>
        Sequence([kind], result.Problems.Select(problem => problem.Kind), what);

    public static async Task<T> ThrowsAsync<T>(
        Func<Task> action,
        [CallerArgumentExpression(nameof(action))] string what = "")
        where T : Exception
    {
        try
        {
            await action();
        }
        catch (T exception)
        {
            return exception;
        }

        throw new InvalidOperationException($"The store does not conform: {what} should throw {typeof(T).Name}.");
    }

    public static async Task EventuallyAsync(
        Func<Task<bool>> condition,
        [CallerArgumentExpression(nameof(condition))] string what = "")
    {
        long start = Stopwatch.GetTimestamp();
        while (!await condition())
        {
            True(Stopwatch.GetElapsedTime(start) < Patience, what);
            await Task.Delay(5);
        }
    }
}
