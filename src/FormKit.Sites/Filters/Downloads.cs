using System.Net;
using FormKit.Http;

namespace FormKit.Sites;

/// <summary>Fetches files for <c>download_file</c>. Each address, a redirect's too, passes the address guard.</summary>
internal sealed class Downloads(OutboundHttp http) : IDisposable
{
    private const int MostRedirects = 5;
    private const decimal MostMegabytes = 50;
    private const int Megabyte = 1024 * 1024;

    private readonly HttpClient _client = new(http.CreateHandler()) { Timeout = Timeout.InfiniteTimeSpan };

    public async Task<byte[]> GetAsync(string address, decimal megabytes, CancellationToken cancellationToken)
    {
        if (megabytes is <= 0 or > MostMegabytes)
        {
            throw new ArgumentException($"A download's size limit is above 0 and at most {MostMegabytes} megabytes.");
        }

        Uri url = Uri.TryCreate(address.Trim(), UriKind.Absolute, out Uri? parsed) && parsed.Scheme is "http" or "https"
            ? parsed
            : throw new ArgumentException("A file is downloaded from a whole http or https address.");
        for (int redirects = 0; redirects <= MostRedirects; redirects++)
        {
            using HttpResponseMessage reply = await _client
                .GetAsync(url, HttpCompletionOption.ResponseHeadersRead, cancellationToken).ConfigureAwait(false);
            if (reply is { StatusCode: >= HttpStatusCode.Ambiguous and < HttpStatusCode.BadRequest, Headers.Location: { } next })
            {
                url = new Uri(url, next);
                continue;
            }

            if (!reply.IsSuccessStatusCode)
            {
                throw new ArgumentException($"{url.Host} answered the download with status {(int)reply.StatusCode}.");
            }

            try
            {
                await reply.Content.LoadIntoBufferAsync((long)(megabytes * Megabyte), cancellationToken)
                    .ConfigureAwait(false);
            }
            catch (HttpRequestException fault) when (fault.HttpRequestError == HttpRequestError.ConfigurationLimitExceeded)
            {
                throw new ArgumentException($"The file is larger than {megabytes} MB.", fault);
            }

            return await reply.Content.ReadAsByteArrayAsync(cancellationToken).ConfigureAwait(false);
        }

        throw new ArgumentException($"The download was redirected more than {MostRedirects} times.");
    }

    public void Dispose() => _client.Dispose();
}
