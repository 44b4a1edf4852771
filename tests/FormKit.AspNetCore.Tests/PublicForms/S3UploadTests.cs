using System.Diagnostics;
using System.Net.Http.Headers;
using System.Security.Cryptography;
using Amazon.Runtime;
using Amazon.S3;
using Amazon.S3.Model;
using Microsoft.Extensions.Options;

namespace FormKit.AspNetCore.Tests.PublicForms;

/// <summary>Runs against s3rver on loopback.</summary>
internal sealed class S3UploadTests
{
    private const string Bucket = "forms";

    private DirectoryInfo? _folder;
    private Process? _server;
    private AmazonS3Client _client = null!;

    [OneTimeSetUp]
    public async Task StartServerAsync()
    {
        // The SDK is given all that it needs. These keep it from the machine's own AWS settings all the same.
        _folder = Directory.CreateTempSubdirectory("formkit-");
        Environment.SetEnvironmentVariable("AWS_EC2_METADATA_DISABLED", "true");
        Environment.SetEnvironmentVariable("AWS_CONFIG_FILE", Path.Combine(_folder.FullName, "none"));
        Environment.SetEnvironmentVariable("AWS_SHARED_CREDENTIALS_FILE", Path.Combine(_folder.FullName, "none"));

        _server = await NodeScripts.StartAsync("s3.js", _folder.FullName, Bucket);
        var config = new AmazonS3Config
        {
            ServiceURL = $"http://127.0.0.1:{await NodeScripts.ReadLineAsync(_server)}",
            AuthenticationRegion = "us-east-1",
            ForcePathStyle = true,
        };
        _client = new AmazonS3Client(new BasicAWSCredentials("S3RVER", "S3RVER"), config);
    }

    [OneTimeTearDown]
    public async Task StopServerAsync()
    {
        _client?.Dispose();
        _server?.Kill();
        await (_server?.WaitForExitAsync() ?? Task.CompletedTask);
        _server?.Dispose();
        _folder?.Delete(recursive: true);
    }

    [Test]
    public async Task A_submissions_file_goes_to_the_bucket_comes_back_whole_or_in_part_and_is_erased()
    {
        await using WebHost host = await StartAsync("whole/");
        byte[] photo = [.. Png, .. RandomNumberGenerator.GetBytes(6_000_000)];

        Reply sent = await host.SendAsync("POST api/flows/f/submissions", WebHost.Multipart("photo", photo, "a.png"));
        string link = (await host.AdminAsync("GET", $"submissions/{sent["id"]}"))["answers.photo.url"]!;
        using var ranged = new HttpRequestMessage(HttpMethod.Get, link);
        ranged.Headers.Range = new RangeHeaderValue(5_000_000, 5_000_099);
        using HttpResponseMessage part = await host.Client.SendAsync(ranged);

        Assert.That(await KeysAsync("whole/"), Is.EqualTo([$"whole/{sent["answers.photo.id"]}"]));
        Assert.That(host.StoredFiles, Is.Empty);
        Assert.That(SHA256.HashData(await host.Client.GetByteArrayAsync(link)), Is.EqualTo(SHA256.HashData(photo)));
        Assert.That(await part.Content.ReadAsByteArrayAsync(), Is.EqualTo(photo[5_000_000..5_000_100]));
        await host.AdminAsync("DELETE", $"submissions/{sent["id"]}");
        await host.DrainAsync();
        Assert.That(await KeysAsync("whole/"), Is.Empty);
    }

    [TestCase(0)]
    [TestCase(300_000)]
    public async Task What_one_host_writes_another_reads_replaces_and_removes(int length)
    {
        await using WebHost one = await StartAsync("shared/");
        await using WebHost other = await StartAsync("shared/");
        (UploadStore first, UploadStore second) = (one.Get<UploadStore>(), other.Get<UploadStore>());
        (string id, byte[] bytes) = (Guid.NewGuid().ToString("N"), RandomNumberGenerator.GetBytes(length));

        await second.WriteAsync(id, new MemoryStream([1, 2, 3]), default);
        await first.WriteAsync(id, new MemoryStream(bytes), default);
        using var read = new MemoryStream();
        await using (Stream opened = (await second.OpenAsync(id, default))!)
        {
            await opened.CopyToAsync(read);
        }

        await second.DeleteAsync(id, default);
        await second.DeleteAsync(id, default);
        Assert.That(read.ToArray().SequenceEqual(bytes));
        Assert.That(await first.OpenAsync(id, default), Is.Null);
    }

    [Test]
    public async Task A_file_past_the_limit_leaves_nothing_and_an_orphan_is_swept()
    {
        await using WebHost host = await StartAsync("left/", mostBytes: 1_000_000);

        Reply large = await UploadAsync(host, new byte[1_000_001]);
        await UploadAsync(host, Png);
        Assert.That((large.Status, (await KeysAsync("left/")).Length), Is.EqualTo((413, 1)));
        host.Time.Advance(TimeSpan.FromDays(2));
        await host.DrainAsync();
        Assert.That(await KeysAsync("left/"), Is.Empty);
    }

    [Test]
    public async Task A_missing_bucket_is_a_failure_and_not_a_missing_file()
    {
        await using WebHost host = await StartAsync("", bucket: "absent");

        Assert.That((await UploadAsync(host, Png)).Status, Is.EqualTo(503));
        await Assert.ThatAsync(
            () => host.Get<UploadStore>().OpenAsync(Guid.NewGuid().ToString("N"), default),
            Throws.InstanceOf<AmazonS3Exception>());
    }

    [Test]
    public async Task A_limit_above_what_one_request_can_put_stops_the_start() => await Assert.ThatAsync(
        () => StartAsync("", mostBytes: 6L << 30),
        Throws.InstanceOf<OptionsValidationException>().With.Message.Contains("5 GB"));

    private static Task<Reply> UploadAsync(WebHost host, byte[] bytes) =>
        host.SendAsync("POST api/flows/f/uploads", WebHost.Multipart("file", bytes, "a.png"));

    private Task<WebHost> StartAsync(string prefix, string bucket = Bucket, long mostBytes = 10_000_000) =>
        WebHost.StartAsync(kit => kit
            .AddFlow("f", OneStep(Ask("file", "photo")))
            .UseS3Uploads(_client, bucket, prefix)
            .AddWeb(web => web.Uploads.MaxFileBytes = mostBytes));

    private async Task<string[]> KeysAsync(string prefix)
    {
        ListObjectsV2Response listed = await _client.ListObjectsV2Async(new() { BucketName = Bucket, Prefix = prefix });
        return [.. listed.S3Objects?.Select(one => one.Key) ?? []];
    }
}
