using System.Security.Cryptography;
using FormKit;
using Microsoft.Extensions.FileProviders;

WebApplicationBuilder builder = WebApplication.CreateBuilder(args);
string folder = builder.Environment.ContentRootPath;
string packages = Path.Combine(folder, "node_modules");
if (!Directory.Exists(packages))
{
    Console.Error.WriteLine($"SurveyJS is not installed. Run \"npm install\" in {folder} first.");
    return 1;
}

string key = builder.Configuration["FORMKIT_API_KEY"] ?? RandomNumberGenerator.GetHexString(40);
HashSet<string> cards = ["A-100", "A-200"];

builder.Logging.SetMinimumLevel(LogLevel.Warning);
builder.Services.AddFormKit()
    .UseSqlite("formkit.db")
    .AddSurveyJs()
    .AddRules(rules => rules.AddFunction("isMember", arguments => cards.Contains(arguments[0].AsString() ?? "")))
    .AddFlow("regatta", File.ReadAllText(Path.Combine(folder, "flows", "regatta.json")))
    .AddWeb(web => web.ApiKey = key);

WebApplication app = builder.Build();
app.UseDefaultFiles();
app.UseStaticFiles();
app.UseStaticFiles(new StaticFileOptions { FileProvider = new PhysicalFileProvider(packages), RequestPath = "/lib" });
app.MapFormKit();

await app.StartAsync();
string root = app.Urls.First();
Console.WriteLine($"The form in SurveyJS      {root}/");
Console.WriteLine($"The form in FormKit       {root}/formkit/forms/regatta");
Console.WriteLine($"The dashboard             {root}/formkit/admin/sign-in?key={key}");
await app.WaitForShutdownAsync();
return 0;
