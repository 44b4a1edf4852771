namespace FormKit.AspNetCore.Dashboard;

internal sealed record SignInAttempt(bool Failed);
