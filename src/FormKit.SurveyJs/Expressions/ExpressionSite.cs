using FormKit.SurveyJs.Definition;

namespace FormKit.SurveyJs.Expressions;

/// <summary>Where an expression is used, which decides what its names mean.</summary>
internal sealed record ExpressionSite(Level Level, Element? Self = null)
{
    /// <summary>The choice, row or column that <c>{item}</c> stands for.</summary>
    public Node? Item { get; init; }

    /// <summary>
    /// Gives a formula to read in place of a path that starts at one of the form's questions, or null.
    /// </summary>
    public Func<Element, string, string?>? Substitute { get; init; }

    public static implicit operator ExpressionSite(Element element) => new(element.Level, element);

    /// <summary>The path by which a formula here reads a key of this level or of one around it.</summary>
    public string PathTo(Level target, string key)
    {
        if (target.Parent is null)
        {
            return Level.Parent is null ? key : "/" + key;
        }

        string up = "";
        for (Level level = Level; level != target; level = level.Parent!)
        {
            up += "../";
        }

        return (up.Length == 0 ? "./" : up) + key;
    }

    public string PathTo(Element question) => PathTo(question.Level, question.Key);

    /// <summary>The nearest level that expressions call by this word, after skipping some.</summary>
    public Level? Around(string prefix, int skip = 0)
    {
        Level? level = Level;
        while (level is not null && (level.Prefix != prefix || skip-- > 0))
        {
            level = level.Parent;
        }

        return level;
    }

    /// <summary>Finds an element by its name, in the nearest level that has one.</summary>
    public Element? Find(string name)
    {
        string bare = name.Split('.', 2) is ["panel" or "row" or "composite", var rest] ? rest : name;
        for (Level? level = Level; level is not null; level = level.Parent)
        {
            if ((level.Named(name) ?? level.Named(bare)) is { } found)
            {
                return found;
            }
        }

        return null;
    }
}
