using System.Net;
using System.Runtime.Versioning;
using FederationActors.Actors.Hosting;
using k8s;
using k8s.Autorest;
using k8s.Models;

namespace FederationActors.Cli.Tests;

/// <summary>The manifests, applied to a real API server for the first test that needs them.</summary>
public sealed class AppliedManifests : IDisposable
{
    private readonly Lazy<ApiServer> _applied;
    private ApiServer _server;

    public AppliedManifests() => _applied = new(Apply);

    internal ApiServer Server => _applied.Value;

    public void Dispose() => _server?.Dispose();

    private ApiServer Apply()
    {
        TestFiles.Program("openssl");
        _server = new();
        using var folder = new TempFolder();
        var source = Path.Combine(TestFiles.Repository, "k8s");
        using var secrets = new Child(TestFiles.Program("bash"), [Path.Combine(source, "make-secrets"), folder["secrets"]]);
        secrets.Ends();
        Array.ForEach(Directory.GetFiles(source, "*.yaml"), file => File.Copy(file, folder[Path.GetFileName(file)]));
        _server.WaitUntilReady();
        _server.Kubectl("apply", "--kustomize", folder.Root, "--validate=strict");

        // In a cluster, a controller makes this account.
        _server.Kubectl("create", "serviceaccount", "default", "--namespace", KubernetesTests.Namespace);
        return _server;
    }
}

[Collection(TestProcess.OwnSilos)]
public sealed class KubernetesTests(AppliedManifests manifests) : IClassFixture<AppliedManifests>, IDisposable
{
    public const string Namespace = "fedsim";

    private readonly ApiServer _server = manifests.Server;
    private readonly TempFolder _folder = new();

    private Kubernetes Api => _server.Admin;

    private V1DeploymentSpec Silos => Api.ReadNamespacedDeployment("silo", Namespace).Spec;

    private V1PodTemplateSpec Job => Api.ReadNamespacedJob("run-500", Namespace).Spec.Template;

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Every_workloads_pod_is_admitted_and_one_that_is_less_restricted_is_not()
    {
        var redis = Api.ReadNamespacedStatefulSet("redis", Namespace).Spec;
        redis.Template.Spec.Volumes = [.. redis.VolumeClaimTemplates.Select(claim =>
            new V1Volume { Name = claim.Name(), PersistentVolumeClaim = new() { ClaimName = claim.Name() } })];
        var jaeger = Api.ReadNamespacedDeployment("jaeger", Namespace).Spec.Template;

        Assert.All([Silos.Template, Job, redis.Template, jaeger], (pod, index) => CreatePod($"trial-{index}", pod, "All"));

        jaeger.Spec.SecurityContext = null;
        var refusal = Assert.Throws<HttpOperationException>(() => CreatePod("lax", jaeger, "All"));
        Assert.Contains("violates PodSecurity", refusal.Response.Content);
    }

    [Theory]
    [InlineData(Namespace, "pods [] [] [get list watch]")]
    [InlineData("default", "")]
    public void The_silos_role_adds_only_the_right_to_read_their_namespaces_pods(string where, string added)
    {
        IEnumerable<string> Rights(string account) =>
            _server.Kubectl("auth", "can-i", "--list", "--namespace", where, $"--as=system:serviceaccount:{Namespace}:{account}")
                .Split('\n').Select(line => string.Join(' ', line.Split(' ', StringSplitOptions.RemoveEmptyEntries)));

        Assert.Equal(added, string.Join('\n', Rights(Silos.Template.Spec.ServiceAccountName).Except(Rights("default"))));
    }

    [Fact]
    [UnsupportedOSPlatform("windows")]
    public void The_pods_settings_start_silos_that_notice_a_lost_pod_and_the_job()
    {
        var (silo, health) = (Silos.Template, Ports.Free());
        var settings = Settings(silo, "any");
        using var cluster = new ProcessCluster("--requirepass", settings["FEDSIM_REDIS_PASSWORD"]);
        (string, string) redis = ("FEDSIM_REDIS_ADDRESS", $"127.0.0.1:{cluster.RedisPort}");
        AssertPortsAgree(silo, settings);

        using var lost = StartSilo("silo-0", redis, ("FEDSIM_HEALTH_PORT", $"{Ports.Free()}"));
        lost.WaitFor("mutual TLS");
        Api.DeleteNamespacedPod("silo-0", Namespace);
        using var next = StartSilo("silo-1", redis, ("FEDSIM_HEALTH_PORT", $"{health}"));
        next.WaitFor("mutual TLS");

        // The first silo still answers probes, so only the API server can have told of its end.
        Assert.Contains("does not correspond to any known pod", next.Log);
        var (container, service) = (silo.Spec.Containers[0], Api.ReadNamespacedService("silo", Namespace).Spec);
        Assert.All([container.StartupProbe, container.ReadinessProbe, container.LivenessProbe], probe =>
            Assert.Equal(HttpStatusCode.OK, MockServer.Get(health, probe.HttpGet.Path).Status));
        Assert.Equal(("None", "silo"), (service.ClusterIP, service.Selector["app"]));
        Assert.Contains("500 clouds", RunJob(Job, redis));
        Assert.Equal(Silos.Replicas, File.ReadAllLines(_folder["ready"]).Length);
        Assert.Contains("Nothing to resume", RunJob(Job, redis));
        Assert.Contains("no longer part of the cluster", lost.Ends(1).Log);
        Assert.DoesNotContain("Forbidden", lost.Log + next.Log);
    }

    private void CreatePod(string name, V1PodTemplateSpec template, string? dryRun = null) => Api.CreateNamespacedPod(
        new() { Metadata = new() { Name = name, Labels = template.Metadata.Labels }, Spec = template.Spec }, Namespace, dryRun);

    /// <summary>Under the pod's own account. Only addresses and ports change, from the pod network's to loopback.</summary>
    private Child StartSilo(string name, params (string, string)[] addresses)
    {
        var pod = Silos.Template;
        CreatePod(name, pod);
        var settings = Settings(pod, name);
        settings.Remove("OTEL_EXPORTER_OTLP_ENDPOINT");
        settings["KUBECONFIG"] =
            _server.ConfigFor(_server.Kubectl("create", "token", pod.Spec.ServiceAccountName, "--namespace", Namespace).Trim());
        return Child.Fedsim(
            [.. pod.Spec.Containers[0].Args.Select(Local), "--port", $"{Ports.Free()}", "--gateway-port", $"{Ports.Free()}"],
            [.. settings.Select(each => (each.Key, each.Value)), .. addresses, TestProcess.Recompiling]);
    }

    private void AssertPortsAgree(V1PodTemplateSpec silo, Dictionary<string, string> settings)
    {
        var (container, jaeger) = (silo.Spec.Containers[0], new Uri(settings["OTEL_EXPORTER_OTLP_ENDPOINT"]));
        var config = SiloConfigFile.Load(Local(container.Args[^1]), settings.GetValueOrDefault, []);
        var open = Api.ReadNamespacedNetworkPolicy("silo", Namespace).Spec.Ingress
            .SelectMany(rule => rule.Ports).Select(port => port.Port.Value);

        Assert.Equal(
            [config.Port, config.GatewayPort, config.HealthPort.Value], container.Ports.Select(port => port.ContainerPort));
        Assert.Equal([$"{config.Port}", $"{config.GatewayPort}"], open);
        Assert.All([(config.Redis.Host, config.Redis.Port), (jaeger.Host, jaeger.Port)], service =>
            Assert.Contains(Api.ReadNamespacedService(service.Host, Namespace).Spec.Ports, port => port.Port == service.Port));
    }

    /// <summary>Lays out a pod's volumes under the test's folder as a kubelet would, and returns its variables.</summary>
    private Dictionary<string, string> Settings(V1PodTemplateSpec pod, string podName)
    {
        Dictionary<string, string> SecretData(string name) => Api.ReadNamespacedSecret(name, Namespace).Data
            .ToDictionary(each => each.Key, each => System.Text.Encoding.UTF8.GetString(each.Value));
        var fields = pod.Metadata.Labels.ToDictionary(label => $"metadata.labels['{label.Key}']", label => label.Value);
        (fields["metadata.name"], fields["metadata.namespace"], fields["status.podIP"]) = (podName, Namespace, "127.0.0.1");
        foreach (var mount in pod.Spec.Containers[0].VolumeMounts)
        {
            var volume = pod.Spec.Volumes.Single(each => each.Name == mount.Name);
            var files = volume.Secret is { } secret ? SecretData(secret.SecretName)
                : volume.ConfigMap is { } map ? Api.ReadNamespacedConfigMap(map.Name, Namespace).Data.ToDictionary()
                : [];
            files.ToList().ForEach(file => _folder.Write($"pod{mount.MountPath}/{file.Key}", file.Value));
        }

        return pod.Spec.Containers[0].Env.ToDictionary(variable => variable.Name, variable => variable.ValueFrom switch
        {
            { FieldRef: { } field } => fields[field.FieldPath],
            { SecretKeyRef: { } secret } => SecretData(secret.Name)[secret.Key],
            _ => Local(variable.Value),
        });
    }

    /// <summary>A path in the pod as a path here. A file of the image is copied, with the paths in it changed alike.</summary>
    private string Local(string value) => value.StartsWith("/app/", StringComparison.Ordinal)
        ? _folder.Write($"pod{value}", ImageFile(value).Replace("\"/", $"\"{_folder["pod"]}/"))
        : value.StartsWith('/') ? _folder[$"pod{value}"] : value;

    private static string ImageFile(string path) =>
        File.ReadAllText(Path.Combine(TestFiles.Repository, Path.GetRelativePath("/app", path)));

    [UnsupportedOSPlatform("windows")]
    private string RunJob(V1PodTemplateSpec job, (string, string) redis)
    {
        void Script(string name, string text) => File.SetUnixFileMode(
            _folder.Write($"bin/{name}", $"#!/bin/sh\n{text}\n"),
            UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        Script("fedsim", $"exec '{Child.Dotnet}' '{typeof(Fedsim).Assembly.Location}' \"$@\"");

        // In place of the cluster's DNS: one more silo is ready at each look-up.
        Script("getent", $"echo \"127.0.0.1 $2\" >> '{_folder["ready"]}'; cat '{_folder["ready"]}'");
        Script("sleep", "");
        var (command, path) = (job.Spec.Containers[0].Command, $"{_folder["bin"]}:{Environment.GetEnvironmentVariable("PATH")}");
        var settings = Settings(job, "job");
        if (!TestProcess.IncludesSlow)
        {
            File.WriteAllText(settings["SCENARIO"], File.ReadAllText(settings["SCENARIO"]).Replace("slots: 168", "slots: 6"));
        }

        using var pod = new Child(
            command[0], command.Skip(1), [.. settings.Select(each => (each.Key, each.Value)), redis, ("PATH", path)]);
        return pod.Ends().Log;
    }
}
