namespace FormKit.Webhooks.Receiving.Handling;

/// <summary>Says who handles a receiver's messages.</summary>
/// <param name="Receiver">The receiver's name.</param>
/// <param name="HandleAsync">Handles one message, with the services of its attempt's scope.</param>
internal sealed record HandlerBinding(
    string Receiver,
    Func<IServiceProvider, ReceivedSubmission, CancellationToken, Task> HandleAsync);
