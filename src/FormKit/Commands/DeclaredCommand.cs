using FormKit.Flows;

namespace FormKit.Commands;

/// <summary>A command's name, its rules, and how to make it.</summary>
internal sealed record DeclaredCommand(string Name, Flow Rules, Func<IServiceProvider, FormCommand> Create)
{
    public string Kind => KindOf(Name);

    public static string KindOf(string name) => $"formkit.command/{name}";
}
