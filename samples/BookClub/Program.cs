using FormKit;

WebApplicationBuilder builder = WebApplication.CreateBuilder(args);
builder.Services.AddFormKit()
    .UseSqlite("formkit.db")
    .AddSite(builder.Environment.ContentRootPath);

WebApplication app = builder.Build();
app.MapSite();
app.Run();
