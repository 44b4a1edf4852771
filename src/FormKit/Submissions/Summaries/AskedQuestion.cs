using FormKit.Flows;
using FormKit.Flows.Showing;
using FormKit.Json;
using FormKit.Validation;

namespace FormKit.Submissions.Summaries;

/// <summary>One key of a flow's answers, as all its revisions have asked it.</summary>
internal sealed class AskedQuestion
{
    private AskedQuestion(FlowField[] versions, AskedQuestion? parent, bool isRemoved)
    {
        (Versions, Parent, IsRemoved) = (versions, parent, isRemoved);
        Field = versions[0] with
        {
            Choices = [.. versions.SelectMany(one => one.Choices).DistinctBy(one => JsonOrder.Canonical(one.Value.Json))],
            AllowsOther = versions.Any(one => one.AllowsOther),
        };
        Path = [.. parent?.Path ?? [], Field.Key];
        Label = (parent is null ? "" : $"{parent.Label}: ")
            + (PlainLabel.Of(Field, null) is { Length: > 0 } label ? label : Field.Key);
        Children = IsContainer ? Merge([.. versions.Select(one => one.Children)], isRemoved ? 0 : 1, this) : [];
    }

    /// <summary>The newest version, with the choices of all.</summary>
    public FlowField Field { get; }

    /// <summary>Each revision's version, the newest first.</summary>
    public IReadOnlyList<FlowField> Versions { get; }

    public AskedQuestion? Parent { get; }

    public IReadOnlyList<AskedQuestion> Children { get; }

    public string[] Path { get; }

    public string Key => string.Join('.', Path);

    public string Label { get; }

    public bool IsRemoved { get; }

    public bool IsContainer => AnswerScope.IsContainer(Field);

    /// <summary>The innermost list that holds it.</summary>
    public AskedQuestion? List => Parent is { Field.AnswerType: AnswerType.Array } ? Parent : Parent?.List;

    /// <summary>Its path from an item of <see cref="List"/>, or else from the answers.</summary>
    public string[] PathInList => Path[(List?.Path.Length ?? 0)..];

    /// <summary>Itself, or what a container holds at any depth.</summary>
    public IEnumerable<AskedQuestion> Leaves => IsContainer ? Children.SelectMany(child => child.Leaves) : [this];

    public SummaryKind Kind => Field.Type switch
    {
        QuestionType.Ranking => SummaryKind.Ranking,
        QuestionType.Number or QuestionType.Rating or QuestionType.Slider or QuestionType.Computed => SummaryKind.Numbers,
        QuestionType.Boolean or QuestionType.Confirm => SummaryKind.Choices,
        { } type when type.HasChoices() => SummaryKind.Choices,
        _ => SummaryKind.Texts,
    };

    /// <summary>The top-level keys of some revisions, which come newest first.</summary>
    public static IReadOnlyList<AskedQuestion> In(IReadOnlyList<FlowRevision> revisions)
    {
        FlowRevision[] current = [.. revisions.DistinctBy(revision => revision.Variant)];
        return Merge([.. current.Union(revisions).Select(revision => revision.Flow.Fields)], current.Length, null);
    }

    // The database counts all revisions together, so a key that was ever a password's is left out whole.
    private static AskedQuestion[] Merge(IReadOnlyList<FlowField>[] revisions, int current, AskedQuestion? parent)
    {
        HashSet<string> asked = [.. revisions.Take(current).SelectMany(fields => fields).Select(field => field.Key)];
        return
        [
            .. from field in revisions.SelectMany(fields => fields)
               where !field.IsVirtual
               group field by field.Key into versions
               where !versions.Any(one => one.Type == QuestionType.Password)
                   && (AnswerScope.IsContainer(versions.First()) || !versions.Any(PasswordAnswers.AreIn))
               select new AskedQuestion([.. versions], parent, !asked.Contains(versions.Key)),
        ];
    }
}
