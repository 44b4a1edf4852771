using System.Buffers.Text;
using System.Text.Json;
using FormKit.AspNetCore.Access;
using FormKit.AspNetCore.Uploads;

namespace FormKit.Sites;

/// <summary>What a page allows its visitor to upload. It travels, signed, in the fields of the upload's form.</summary>
internal sealed record UploadPermit(UploadPlace Place, long LeastBytes, long MostBytes, string? Type, string? TypeStart)
{
    public const string Field = "policy";
    public const string SignatureField = "signature";

    /// <summary>Null if the fields are not those of a permit that still holds.</summary>
    public static async Task<UploadPermit?> ReadAsync(
        string? text,
        string? signature,
        SigningKey signer,
        CancellationToken cancellationToken) =>
        await signer.IsGrantedAsync($"upload\n{text}", signature, cancellationToken).ConfigureAwait(false)
            ? JsonSerializer.Deserialize<UploadPermit>(Base64Url.DecodeFromChars(text))
            : null;

    /// <summary>The form's fields. Uploaders that are written for S3 expect the first two.</summary>
    public async Task<Hash> WriteAsync(SigningKey signer, DateTimeOffset expires, CancellationToken cancellationToken)
    {
        string text = Base64Url.EncodeToString(JsonSerializer.SerializeToUtf8Bytes(this));
        return Plain.ToHash(
            ("key", "${filename}"),
            ("success_action_status", "201"),
            (Field, text),
            (SignatureField,
                await signer.GrantAsync($"upload\n{text}", expires, cancellationToken).ConfigureAwait(false)));
    }

    /// <summary>Null if the file is allowed. Its type is what its bytes show, whatever the sender says.</summary>
    public string? FindFault(Upload upload) => upload switch
    {
        _ when upload.Size > MostBytes => $"The file may be {FileSizes.Show(MostBytes)} at most.",
        _ when upload.Size < LeastBytes => $"The file must be at least {FileSizes.Show(LeastBytes)}.",
        _ when (Type is not null && !upload.ContentType.Equals(Type, StringComparison.OrdinalIgnoreCase))
            || !upload.ContentType.StartsWith(TypeStart ?? "", StringComparison.OrdinalIgnoreCase) =>
            $"The file must be of the type {Type ?? TypeStart}.",
        _ => null,
    };
}
