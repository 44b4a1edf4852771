namespace FormKit.Flows;

/// <summary>A flow that the host's code or files declare.</summary>
internal sealed record DeclaredFlow(string Name, string Variant, FlowSource Source);
