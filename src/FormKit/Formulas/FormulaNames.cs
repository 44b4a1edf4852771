using FormKit.Formulas.Values;

namespace FormKit.Formulas;

/// <summary>Says what the names in a formula stand for. This base class reads them from a JSON document.</summary>
internal class FormulaNames
{
    public static readonly FormulaNames InDocument = new();

    /// <summary>Binds a name, such as <c>kids[0].age</c>. Null where nothing has that name.</summary>
    /// <param name="path">The name.</param>
    /// <param name="offset">Where it stands in the formula, for a problem's message.</param>
    /// <param name="whole">Whether choices that are kept as objects stay objects, as the list functions need.</param>
    public virtual Term? Find(string path, int offset, bool whole)
    {
        var way = new MemberPath(path);
        return Term.Of(work => way.Read(work.Document, work));
    }

    /// <summary>The sentence that says that <see cref="Find"/> knows no such name.</summary>
    public virtual string Unknown(string path) => $"No question or variable is named '{path}'.";

    /// <summary>The labels of a question's choices, by the text of their values.</summary>
    public virtual IReadOnlyDictionary<string, string> LabelsOf(string path) => new Dictionary<string, string>();

    /// <summary>A property of a question, such as its <c>title</c>; null where it is not known.</summary>
    public virtual Value? PropertyOf(string path, string property) => null;

    /// <summary>Whether a step or a container has no error; null where there is none of that name.</summary>
    public virtual Term? Readiness(string name, int offset) => null;
}
