using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace FederationActors.Testing;

/// <summary>The PEM files of a new certificate authority and of one certificate that it signed.</summary>
internal sealed record TestAuthority(string Authority, string Certificate, string Key)
{
    public (string Name, string Value)[] Variables =>
        [("FEDSIM_TLS_AUTHORITY", Authority), ("FEDSIM_TLS_CERTIFICATE", Certificate), ("FEDSIM_TLS_KEY", Key)];

    /// <summary>All authorities get the same names, so that only their keys tell them apart.</summary>
    public static TestAuthority Create(TempFolder folder, string subfolder, int daysLeft = 1)
    {
        using ECDsa rootKey = ECDsa.Create(ECCurve.NamedCurves.nistP256), key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var (now, rootRequest) =
            (DateTimeOffset.UtcNow, new CertificateRequest("CN=fedsim authority", rootKey, HashAlgorithmName.SHA256));
        rootRequest.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        using var root = rootRequest.CreateSelfSigned(now.AddDays(-9), now.AddDays(9));

        var (request, names) =
            (new CertificateRequest("CN=fedsim", key, HashAlgorithmName.SHA256), new SubjectAlternativeNameBuilder());
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using var certificate = request.Create(root, now.AddDays(-8), now.AddDays(daysLeft), [1]);
        return new(
            folder.Write($"{subfolder}/ca.crt", root.ExportCertificatePem()),
            folder.Write($"{subfolder}/tls.crt", certificate.ExportCertificatePem()),
            folder.Write($"{subfolder}/tls.key", key.ExportPkcs8PrivateKeyPem()));
    }
}
