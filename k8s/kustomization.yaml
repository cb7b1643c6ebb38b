# Run ./make-secrets first, and set the image to one that your cluster can pull. See docs/cluster.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: fedsim
resources:
  - namespace.yaml
  - silo-role.yaml
  - silo.yaml
  - redis.yaml
  - jaeger.yaml
  - network-policy.yaml
  - job.yaml
configMapGenerator:
  - name: scenario
    files: [scenario.yaml]
secretGenerator:
  - name: silo-tls
    type: kubernetes.io/tls
    files: [secrets/tls.crt, secrets/tls.key, secrets/ca.crt]
  - name: redis
    files: [secrets/password]
images:
  - name: fedsim
    newName: fedsim
    newTag: 0.3.0
