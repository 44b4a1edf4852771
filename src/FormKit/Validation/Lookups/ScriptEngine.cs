using FormKit.Diagnostics;
using FormKit.Validation.Pipeline;

namespace FormKit.Validation.Lookups;

/// <summary>The seam at which the scripting package plugs in.</summary>
internal abstract class ScriptEngine
{
    /// <summary>Parses one function, or reports why it cannot be run.</summary>
    public abstract Script? Compile(string source, RuleEnvironment environment, string place, ProblemList problems);
}
