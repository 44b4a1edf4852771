using FormKit.Json;
using FormKit.Validation.Lookups;
using Jint;

namespace FormKit.Scripting.Running;

/// <summary>
/// A parsed function. Each call gets an engine of its own, so nothing passes from one responder to the next.
/// </summary>
internal sealed class JintScript(
    Prepared<Acornima.Ast.Script> program,
    Sandbox sandbox,
    IReadOnlyList<(string? Name, bool Optional)> parameters,
    bool isAsync) : Script
{
    public override IReadOnlyList<(string? Name, bool Optional)> Parameters => parameters;

    public override bool IsAsync => isAsync;

    public override JsonSlice Call(JsonSlice[] arguments)
    {
        using var call = new ScriptCall(sandbox, CancellationToken.None);
        call.Start(program, arguments);
        return call.Result ?? throw new InvalidOperationException("The script gave a promise that is never settled.");
    }

    public override async Task<JsonSlice> CallAsync(JsonSlice[] arguments, CancellationToken cancellationToken)
    {
        using var call = new ScriptCall(sandbox, cancellationToken);
        call.Start(program, arguments);
        while (call.Result is null)
        {
            await call.ContinueAsync().ConfigureAwait(false);
        }

        return call.Result.Value;
    }
}
