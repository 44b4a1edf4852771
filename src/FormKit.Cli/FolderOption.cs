using System.CommandLine;
using System.CommandLine.Parsing;

namespace FormKit.Cli;

/// <summary><c>--dir</c>, for the commands whose arguments are names and that work on the current folder.</summary>
internal static class FolderOption
{
    public static Option<string> Create() => new("--dir")
    {
        HelpName = "DIR",
        Description = "The project folder.",
        DefaultValueFactory = _ => ".",
        Recursive = true,
        Validators = { RefuseEmpty },
    };

    /// <summary>A list of names would otherwise swallow a misspelled option.</summary>
    public static void RefuseOptions(ArgumentResult names)
    {
        foreach (Token token in names.Tokens.Where(token => token.Value.StartsWith('-')))
        {
            names.AddError($"There is no option '{token.Value}'.");
        }
    }

    public static void RefuseEmpty(SymbolResult folder)
    {
        if (folder.Tokens.Any(token => token.Value.Length == 0))
        {
            folder.AddError("The folder's path is empty. Write '.' for the current one.");
        }
    }
}
