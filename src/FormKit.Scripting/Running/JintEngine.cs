using Acornima;
using Acornima.Ast;
using FormKit.Diagnostics;
using FormKit.Scripting.Erasing;
using FormKit.Validation.Lookups;
using FormKit.Validation.Pipeline;
using Jint;
using Script = FormKit.Validation.Lookups.Script;

namespace FormKit.Scripting.Running;

/// <summary>Turns a script's source into a function that can be called.</summary>
internal sealed class JintEngine(ScriptOptions limits) : ScriptEngine
{
    public const int MaxLength = 100_000;

    public ScriptOptions Limits => limits;

    public override Script? Compile(string source, RuleEnvironment environment, string place, ProblemList problems)
    {
        try
        {
            if (source.Length > MaxLength)
            {
                problems.Error(place, $"The script is longer than the limit of {MaxLength} characters.");
            }
            else if (Prepare(ErasedScript.From(source), environment) is { } script)
            {
                return script;
            }
            else
            {
                problems.Error(
                    place, $"The script has no function to call. Write one named {FunctionSyntax.EntryName}.");
            }
        }
        catch (ScriptSyntaxException error)
        {
            problems.Error(place, $"Line {source.AsSpan(0, error.Offset).Count('\n') + 1}: {error.Message}");
        }
        catch (Exception error) when (error is ParseErrorException or ScriptPreparationException)
        {
            problems.Error(place, (error as ParseErrorException ?? error.InnerException) is ParseErrorException fault
                ? $"Line {fault.LineNumber}: {fault.Description}."
                : $"The script cannot be read: {error.InnerException?.Message}");
        }
        catch (InsufficientExecutionStackException)
        {
            problems.Error(place, "The script nests too deeply.");
        }

        return null;
    }

    private JintScript? Prepare(ErasedScript erased, RuleEnvironment environment)
    {
        Acornima.Ast.Script tree = new Parser().ParseScript(erased.JavaScript);
        var names = new ScriptNames(tree);
        if (names.FindEntry() is not var (name, function))
        {
            return null;
        }

        var options = new ScriptPreparationOptions
        {
            ParsingOptions = new() { RegexTimeout = limits.Timeout, Tolerant = false },
        };

        // A script's value is that of its last expression, which is made to be the function.
        return new JintScript(
            Engine.PrepareScript(name is null ? erased.JavaScript : $"{erased.JavaScript}\n;{name}", options: options),
            new Sandbox(limits, environment, names),
            [.. function.Params.Select(parameter => Describe(parameter, erased))],
            function.Async || names.Has("fetch") || names.Has("Promise"));
    }

    private static (string? Name, bool Optional) Describe(Node parameter, ErasedScript erased) => parameter switch
    {
        Identifier plain => (plain.Name, erased.OptionalParameters.Contains(plain.Start)),
        AssignmentPattern { Left: Identifier named } => (named.Name, true),
        _ => (null, false),
    };
}
