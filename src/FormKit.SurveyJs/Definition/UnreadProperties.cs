using System.Collections.Frozen;
using FormKit.Diagnostics;

namespace FormKit.SurveyJs.Definition;

/// <summary>Reports the properties that the translation did not use, once for each name.</summary>
internal static class UnreadProperties
{
    // SurveyJS's own properties that change no verdict where the translation leaves them unread.
    private static readonly FrozenSet<string> ForDisplay = ReadNames();

    /// <param name="survey">The definition, after it has been translated.</param>
    /// <param name="problems">Gets the properties that SurveyJS does not have.</param>
    /// <param name="notes">Gets those that only SurveyJS's own front end uses.</param>
    public static void Report(Node survey, ProblemList problems, ProblemList notes)
    {
        foreach (IGrouping<string, string> places in survey.Unread().GroupBy(one => one.Name, one => one.Place))
        {
            int others = places.Count() - 1;
            string subject = others == 0 ? $"'{places.Key}'" : $"'{places.Key}', here and in {others} more places,";
            if (ForDisplay.Contains(places.Key))
            {
                notes.Warn(places.First(), $"{subject} is not carried over. It changes no verdict.");
            }
            else
            {
                problems.Warn(
                    places.First(), $"{subject} is not used. Check in a rule whatever your own code does with it.");
            }
        }
    }

    private static FrozenSet<string> ReadNames()
    {
        using var reader = new StreamReader(
            typeof(UnreadProperties).Assembly.GetManifestResourceStream("DisplayProperties.txt")!);
        return reader.ReadToEnd().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).ToFrozenSet();
    }
}
