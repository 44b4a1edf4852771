// What the manual's examples take for granted. It is compiled with them, not with the tests.
global using System;
global using System.Collections.Generic;
global using System.Data.Common;
global using System.Globalization;
global using System.IO;
global using System.Linq;
global using System.Net.Http;
global using System.Text.Json;
global using System.Text.Json.Nodes;
global using System.Threading;
global using System.Threading.Tasks;
global using FormKit;
global using FormKit.Access;
global using FormKit.AspNetCore;
global using FormKit.Channels;
global using FormKit.Commands;
global using FormKit.Conditions;
global using FormKit.Email;
global using FormKit.Events;
global using FormKit.Flows;
global using FormKit.Flows.Content;
global using FormKit.GraphQL;
global using FormKit.Hooks;
global using FormKit.Http;
global using FormKit.ImportExport;
global using FormKit.Jobs;
global using FormKit.Projects;
global using FormKit.Records;
global using FormKit.Sites;
global using FormKit.Storage.Sqlite;
global using FormKit.Submissions;
global using FormKit.Testing;
global using FormKit.Validation;
global using FormKit.Webhooks;
global using FormKit.Webhooks.Receiving;
global using Microsoft.AspNetCore.Builder;
global using Microsoft.AspNetCore.Http;
global using Microsoft.EntityFrameworkCore;
global using Microsoft.EntityFrameworkCore.Storage;
global using Microsoft.Extensions.Configuration;
global using Microsoft.Extensions.DependencyInjection;
global using Microsoft.Extensions.Time.Testing;
global using NUnit.Framework;

public class Given
{
    protected readonly string[] args = null!;
    protected readonly IServiceCollection services = null!;
    protected readonly IServiceProvider provider = null!;
    protected readonly IConfiguration configuration = null!;
    protected readonly WebApplication app = null!;
    protected readonly CancellationToken cancellationToken;
    protected readonly FormService forms = null!;
    protected readonly RecordRepository records = null!;
    protected readonly string answers = null!;
    protected readonly string secret = null!;
}

public abstract class Company
{
    public abstract Task<bool> HasUserAsync(string handle, CancellationToken cancellationToken = default);

    public abstract Task<decimal> BudgetLeftAsync(string team, CancellationToken cancellationToken = default);

    public abstract Task<string?> FindNameAsync(string id, CancellationToken cancellationToken = default);
}
