using System.Text;
using FormKit.Json;
using Jint;
using Jint.Native;
using Jint.Native.Json;
using Jint.Runtime;
using Jint.Runtime.Interop;

namespace FormKit.Scripting.Running;

/// <summary>
/// One call of a script. The engine runs in bursts: at the start, and whenever a <c>fetch</c> has its reply.
/// </summary>
internal sealed class ScriptCall : IDisposable
{
    private readonly Sandbox _sandbox;
    private readonly Budget _budget;
    private readonly Engine _engine;
    private readonly CancellationTokenSource _stop;
    private readonly Dictionary<Task<string>, JsValue> _fetches = [];
    private int _fetchCount;
    private string? _failure;

    public ScriptCall(Sandbox sandbox, CancellationToken cancellationToken)
    {
        _sandbox = sandbox;
        _stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        _budget = new Budget(sandbox.Limits, _stop.Token);
        _engine = sandbox.CreateEngine(_budget);
    }

    /// <summary>Null until the function has given its value.</summary>
    public JsonSlice? Result { get; private set; }

    public void Start(Prepared<Acornima.Ast.Script> program, JsonSlice[] arguments) => Run(() =>
    {
        _sandbox.Furnish(_engine, Native(Send));
        var parser = new JsonParser(_engine, Sandbox.DeepestValue);
        JsValue[] values = Array.ConvertAll(
            arguments,
            value => value.IsMissing ? JsValue.Undefined : parser.Parse(Encoding.UTF8.GetString(value.Raw)));
        JsValue result = _engine.Invoke(_engine.Evaluate(program), JsValue.Undefined, values);
        if (!result.IsPromise())
        {
            Finish([result]);
            return;
        }

        JsValue[] handlers = [Native(Finish), Native(reason => _failure = reason.At(0).ToString())];
        _engine.Invoke(result.Get("then"), result, handlers);
    });

    /// <summary>Waits for the next reply, and lets the script go on with it.</summary>
    public async Task ContinueAsync()
    {
        if (_fetches.Count == 0)
        {
            throw new InvalidOperationException("The script gave a promise that is never settled.");
        }

        Task<string> done = await Task.WhenAny(_fetches.Keys).ConfigureAwait(false);
        _fetches.Remove(done, out JsValue? settle);
        string reply = await done.ConfigureAwait(false);
        Run(() => _engine.Invoke(settle!, JsValue.Undefined, [new JsString(reply)]));
    }

    public void Dispose()
    {
        _stop.Cancel();
        _stop.Dispose();
        _engine.Dispose();
    }

    private void Run(Action burst)
    {
        _budget.Resume();
        try
        {
            burst();
            _engine.Advanced.ProcessTasks();
        }
        catch (JavaScriptException error)
        {
            _failure = $"{error.Message} (line {error.Location.Start.Line})";
        }

        _budget.Pause();
        if (_failure is not null)
        {
            throw new InvalidOperationException($"The script threw: {_failure}");
        }
    }

    private ClrFunction Native(Action<JsValue[]> act) => new(_engine, "", (_, arguments) =>
    {
        act(arguments);
        return JsValue.Undefined;
    });

    private void Finish(JsValue[] arguments)
    {
        JsValue json = new JsonSerializer(_engine).Serialize(arguments.At(0));
        byte[] utf8 = json.IsString() ? Encoding.UTF8.GetBytes(json.AsString()) : [];
        _failure =
            utf8.Length == 0 ? null : JsonGuard.Check(utf8, _sandbox.Environment.MaxDepth, handWritten: false)?.Message;
        Result = utf8.Length == 0 ? default(JsonSlice) : JsonSlice.Of(utf8);
    }

    private void Send(JsValue[] arguments)
    {
        if (++_fetchCount > _sandbox.Limits.MaxFetches)
        {
            throw new JavaScriptException(
                _engine.Intrinsics.Error, $"fetch may be called {_sandbox.Limits.MaxFetches} times at most");
        }

        _fetches[ScriptFetch.SendAsync(_sandbox.Environment.Http, arguments[0].AsString(), _stop.Token)] = arguments[1];
    }
}
