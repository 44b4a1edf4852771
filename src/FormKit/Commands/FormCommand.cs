using System.Text.Json.Nodes;

namespace FormKit.Commands;

/// <summary>
/// One piece of business logic, in three stages: it builds its input, FormKit checks that by the command's rules, and
/// it executes. It is made for each run, and takes the host's scoped services.
/// </summary>
public abstract class FormCommand
{
    /// <summary>
    /// Prepares the input before it is checked: trims, fills in defaults, adds ids. By default it does nothing.
    /// </summary>
    /// <param name="input">The input as it was given, unchecked. Change it in place.</param>
    /// <param name="cancellationToken">Cancelled when the caller gives up.</param>
    public virtual ValueTask BuildAsync(JsonObject input, CancellationToken cancellationToken) => default;

    /// <summary>
    /// Does the work, by adding to <see cref="CommandContext.Changes"/>, which are then committed as one.
    /// </summary>
    /// <param name="context">The checked input, and the changes.</param>
    /// <param name="cancellationToken">Cancelled when the caller gives up, or at a job's time limit.</param>
    public abstract ValueTask ExecuteAsync(CommandContext context, CancellationToken cancellationToken);
}
