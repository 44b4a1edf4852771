namespace FormKit.Hooks;

/// <summary>One implementation. <paramref name="Run"/> is a function of the hook's own types.</summary>
internal sealed record HookImplementation(string Name, int Order, Delegate Run);
