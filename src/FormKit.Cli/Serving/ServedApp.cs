using FormKit.AspNetCore;
using FormKit.Projects;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.HttpOverrides;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace FormKit.Cli.Serving;

/// <summary>The application that one version of a project folder makes.</summary>
internal static class ServedApp
{
    public const string Prefix = "/formkit";

    private const string Theme = "theme.css";

    public static void AddServices(IServiceCollection services, ServeSettings settings, ProjectFolder project)
    {
        // The keys outlive a reload, so that a page that is open can still be sent.
        services.AddDataProtection()
            .SetApplicationName("formkit")
            .PersistKeysToFileSystem(new DirectoryInfo(Path.Combine(settings.Folder, ".formkit", "keys")));

        FormKitBuilder formKit = services.AddFormKit()
            .AddTenants()
            .AddScripting()
            .AddSurveyJs()
            .AddHttp(http =>
            {
                http.Allow(settings.AllowedHosts);
                foreach (string host in settings.AllowedTenantHosts)
                {
                    http.AllowedTenantHosts.Add(host);
                }
            })
            .AddProject(project)
            .AddImportExport()
            .AddSite(project.Root, site =>
                site.Environment = Environment.GetEnvironmentVariable("FORMKIT_ENVIRONMENT") ?? site.Environment)
            .ConfigureEvents(events => events.AlsoKeep.Add("*"))
            .AddEmail(email =>
                (email.ProjectFolder, email.Folder) = (settings.Folder, Path.Combine(settings.Folder, "mail")))
            .AddWeb(web =>
            {
                web.ApiKey = settings.ApiKey;
                web.PublicUrl = settings.PublicUrl;
                web.Stylesheet = File.Exists(Path.Combine(settings.Folder, Theme)) ? $"{Prefix}/{Theme}" : null;
                web.Uploads.Folder = Path.Combine(settings.Folder, "uploads");
                foreach (string origin in settings.EmbedOrigins)
                {
                    web.EmbedOrigins.Add(origin);
                }
            });
        if (settings.RateLimit is { } posts)
        {
            formKit.AddRateLimit(limit => limit.PostsPerMinute = posts);
        }

        services.Configure<Email.EmailOptions>(
            new ConfigurationBuilder().AddEnvironmentVariables("FORMKIT_EMAIL_").Build());
        DatabaseOption.Use(formKit, settings.Folder, settings.Database);
    }

    public static void MapRoutes(WebApplication app, ServeSettings settings)
    {
        if (settings.IsBehindProxy)
        {
            // The proxy's address is not known, as in a container. Only the last entry, which it wrote, is believed.
            var forwarded = new ForwardedHeadersOptions
            {
                ForwardedHeaders = ForwardedHeaders.XForwardedFor | ForwardedHeaders.XForwardedProto,
            };
            forwarded.KnownIPNetworks.Clear();
            forwarded.KnownProxies.Clear();
            app.UseForwardedHeaders(forwarded);
        }

        app.UseFormKitTenants(TenantSource.Path(withDefault: true));
        app.MapFormKit(Prefix);
        string theme = Path.Combine(settings.Folder, Theme);
        app.MapGet($"{Prefix}/{Theme}", () =>
            File.Exists(theme) ? Results.File(theme, "text/css") : Results.NotFound());
        if (Directory.Exists(Path.Combine(settings.Folder, "app", "views"))
            || Directory.Exists(Path.Combine(settings.Folder, "modules")))
        {
            app.MapSite();
        }

        if (!Directory.Exists(Path.Combine(settings.Folder, "app", "views", "pages")))
        {
            app.Use(LeadHomeToDashboard);
        }
    }

    // A module may have a home page, so the dashboard takes its place only once none has been found.
    private static Task LeadHomeToDashboard(HttpContext http, RequestDelegate next)
    {
        if (http.Request is { Method: "GET", Path.Value: "/" })
        {
            http.Response.OnStarting(() =>
            {
                if (http.Response.StatusCode == StatusCodes.Status404NotFound)
                {
                    http.Response.Redirect($"{Prefix}/admin");
                }

                return Task.CompletedTask;
            });
        }

        return next(http);
    }
}
