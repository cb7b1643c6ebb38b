using System.Security.Cryptography;
using k8s;

namespace FederationActors.Cli.Tests;

/// <summary>A real Kubernetes API server and its etcd, on loopback. With no nodes or controllers, it runs no pod.</summary>
internal sealed class ApiServer : IDisposable
{
    private readonly (string Etcd, string Server, string Kubectl) _programs =
        (TestFiles.Program("etcd"), TestFiles.Program("kube-apiserver"), TestFiles.Program("kubectl"));

    private readonly TempFolder _folder = new();
    private readonly int _port = Ports.Free();
    private readonly TestAuthority _tls;
    private readonly Child _etcd;
    private readonly Child _server;
    private readonly string _adminConfig;

    public ApiServer()
    {
        var (clients, peers) = ($"http://127.0.0.1:{Ports.Free()}", $"http://127.0.0.1:{Ports.Free()}");
        var token = RandomNumberGenerator.GetHexString(32);
        _tls = TestAuthority.Create(_folder, "tls");
        _etcd = new(_programs.Etcd,
        [
            $"--data-dir={_folder["etcd"]}", $"--listen-client-urls={clients}", $"--advertise-client-urls={clients}",
            $"--listen-peer-urls={peers}", $"--initial-advertise-peer-urls={peers}", $"--initial-cluster=default={peers}",
        ]);
        _server = new(_programs.Server,
        [
            $"--etcd-servers={clients}", "--bind-address=127.0.0.1", $"--secure-port={_port}",
            "--advertise-address=127.0.0.1", "--endpoint-reconciler-type=none", "--service-cluster-ip-range=10.96.0.0/24",
            $"--tls-cert-file={_tls.Certificate}", $"--tls-private-key-file={_tls.Key}",
            "--authorization-mode=RBAC", $"--token-auth-file={_folder.Write("tokens.csv", $"{token},admin,1,system:masters")}",
            "--service-account-issuer=fedsim-test", $"--service-account-key-file={_tls.Certificate}",
            $"--service-account-signing-key-file={_tls.Key}",
        ]);
        _adminConfig = ConfigFor(token);
        Admin = new(KubernetesClientConfiguration.BuildConfigFromConfigFile(_adminConfig));
    }

    public Kubernetes Admin { get; }

    public void WaitUntilReady() => _server.WaitUntil(IsReady, "the API server");

    /// <summary>Writes a kubeconfig for this server, and returns its path.</summary>
    public string ConfigFor(string token) => _folder.Write($"{Guid.NewGuid():N}.kubeconfig", $$$"""
        current-context: test
        contexts: [{name: test, context: {cluster: test, user: test}}]
        clusters:
          - {name: test, cluster: {server: "https://127.0.0.1:{{{_port}}}", certificate-authority: "{{{_tls.Authority}}}"}}
        users: [{name: test, user: {token: "{{{token}}}"}}]
        """);

    /// <summary>What kubectl prints to the administrator. It must succeed without a warning.</summary>
    public string Kubectl(params string[] args)
    {
        using var kubectl =
            new Child(_programs.Kubectl, [.. args, "--warnings-as-errors"], ("KUBECONFIG", _adminConfig), ("HOME", _folder.Root));
        return kubectl.Ends().Log;
    }

    public void Dispose() => Array.ForEach<IDisposable>([Admin, _server, _etcd, _folder], each => each.Dispose());

    private bool IsReady()
    {
        try
        {
            using var request = new HttpRequestMessage(HttpMethod.Get, new Uri(Admin.BaseUri, "readyz"));
            return Admin.HttpClient.SendAsync(request).GetAwaiter().GetResult().IsSuccessStatusCode;
        }
        catch (HttpRequestException)
        {
            return false;
        }
    }
}
