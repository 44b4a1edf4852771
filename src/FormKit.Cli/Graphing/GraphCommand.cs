using System.CommandLine;
using FormKit.Projects;
using FormKit.Sites.Graph;

namespace FormKit.Cli.Graphing;

/// <summary><c>formkit graph</c>.</summary>
internal sealed class GraphCommand : Command
{
    public GraphCommand(Terminal terminal)
        : base("graph", "Prints which files of a site depend on which, and what is missing or unused.")
    {
        var folder = new Argument<string>("DIR")
        {
            Description = "The project folder.",
            Validators = { FolderOption.RefuseEmpty },
        };
        var format = new Option<string>("--format")
        {
            Description = "What to print.",
            DefaultValueFactory = _ => "json",
        };
        format.AcceptOnlyFromAmong("json", "mermaid");
        Add(folder);
        Add(format);
        SetAction(parsed =>
        {
            var graph = SiteGraph.Read(ProjectFolder.Read(parsed.GetRequiredValue(folder)));
            terminal.Out.WriteLine(parsed.GetValue(format) == "json" ? graph.ToJson() : graph.ToMermaid());
            terminal.Out.Flush();
            terminal.Error.WriteLine(
                $"Files: {graph.Nodes.Count - graph.Missing.Count}. Dependencies: {graph.Edges.Count}. "
                + $"Missing: {graph.Missing.Count}. Unused: {graph.Unused.Count}.");
            if (graph.Unreadable.Count > 0)
            {
                terminal.Error.WriteLine(
                    $"Files with faults, which may hide dependencies: {graph.Unreadable.Count}. See 'formkit check'.");
            }
        });
    }
}
